"""What a policy sees and returns. Distances are km, and times are seconds after midnight.

A record holds whatever keys the engine has sent, and sends them all back. A limit that does not bind is math.inf.
"""

import math
from collections.abc import Callable, Iterable
from functools import cached_property
from typing import Any, ClassVar, Self


class Record:
    """An object of the protocol, with its keys as attributes. The key `return` is also `return_`."""

    _parts: ClassVar[dict[str, "type[Record]"]] = {}  # the keys that hold records, or lists of them

    @classmethod
    def _of(cls, fields: dict[str, Any]) -> Self:
        for key, value in fields.items():
            if value is None:
                fields[key] = math.inf
        for key, kind in cls._parts.items():
            if part := fields.get(key):
                fields[key] = [kind._of(item) for item in part] if type(part) is list else kind._of(part)
        record = object.__new__(cls)
        record.__dict__ = fields
        return record

    def __getattr__(self, name: str) -> Any:  # noqa: ANN401
        try:
            return self.__dict__[name.removesuffix("_")]
        except KeyError:
            raise AttributeError(f"{type(self).__name__} has no {name!r}; it has {', '.join(self.__dict__)}") from None

    def __eq__(self, other: object) -> bool:
        return type(other) is type(self) and vars(other) == vars(self)

    def __repr__(self) -> str:
        return f"{type(self).__name__}({', '.join(f'{key}={value!r}' for key, value in vars(self).items())})"


class Place(Record):
    """Km east and north, or longitude and latitude. Where travel is by matrix, only the location may be known."""

    x: float = math.nan
    y: float = math.nan
    location: str = ""

    def __init__(self, x: float, y: float) -> None:
        self.x = x
        self.y = y

    def __hash__(self) -> int:
        return hash((self.x, self.y, self.location))


class Item(Record):
    """An order's amount of one premium product."""

    product: str
    volume: int


class Order(Record):
    """A delivery, a collection or both. One from `Observation.sample` has no `due`, `hub` or `at_hub`."""

    _parts: ClassVar = {"place": Place, "items": Item}

    id: str
    place: Place
    parcels: int
    pickup_parcels: int
    weight_kg: float
    volume_l: float
    service: float
    day: int
    placed: float
    max_delay: int
    earliest: float
    latest: float
    dated: bool  # the window counts from the midnight that begins `day`; else it holds on any day
    willing: bool
    items: list[Item]
    due: int  # the last day on which it may be delivered
    hub: int
    at_hub: float

    def __hash__(self) -> int:
        return hash(self.id)


class Stop(Record):
    """Something done for one order, or a charge or a break. The other keys are keyword arguments."""

    _parts: ClassVar = {"place": Place}

    order: str = ""
    kind: str
    site: int = 0
    item: int = 0
    place: Place | None = None
    km: float = 0
    with_break: bool = False

    def __init__(self, order: Order | str = "", kind: str = "door", **keys: object) -> None:
        self.order = id_of(order)
        self.kind = kind
        vars(self).update((key, value) for key, value in keys.items() if value is not None)


class Trip(Record):
    """A commitment. `vehicle` is an index in the fleet's `used`, and the next index takes on a new vehicle."""

    _parts: ClassVar = {"stops": Stop}

    def __init__(self, fleet: int, vehicle: int, load: float, stops: Iterable[Stop]) -> None:
        self.fleet = fleet
        self.vehicle = vehicle
        self.load = load
        self.stops = list(stops)


class Revision(Record):
    """New stops for the rest of a trip under way. With none, a trip that has not loaded is recalled."""

    _parts: ClassVar = {"stops": Stop}

    def __init__(self, fleet: int, trip: int, stops: Iterable[Stop] = ()) -> None:
        self.fleet = fleet
        self.trip = trip
        self.stops = list(stops)


class Call(Record):
    """A stop that is still to come."""

    _parts: ClassVar = {"stop": Stop, "order": Order, "place": Place}

    stop: Stop
    order: Order  # blank for a charge or a break
    place: Place
    start: float
    late: float


class Progress(Record):
    """A committed trip that is not back yet. Its times are expected, not known."""

    __slots__ = ("_ask",)
    _ask: Callable[[], list[Call]]
    _parts: ClassVar = {"ahead": Call}

    vehicle: int
    loaded: bool
    load: float
    return_: float
    km: float

    @cached_property
    def ahead(self) -> list[Call]:
        """The stops that can still be changed. The engine is asked for them when they are first read."""
        return self._ask()


class Vehicle(Record):
    """The committed work of one vehicle."""

    _parts: ClassVar = {"place": Place, "heading": Place}

    trips: int
    first_load: float
    return_: float
    free: float
    sorties: int
    first_sortie: float
    rested_at: float
    place: Place
    heading: Place


class FleetState(Record):
    """A fleet's day so far."""

    _parts: ClassVar = {"used": Vehicle, "trips": Progress}

    limit: float
    used: list[Vehicle]
    trips: list[Progress]


def id_of(order: Order | str) -> str:
    return order.id if isinstance(order, Order) else order


def tree(value: object) -> Any:  # noqa: ANN401
    """Turns each object of a message into a record, for the parts that have no classes of their own."""
    if isinstance(value, dict):
        return (Place if "location" in value else Record)._of({key: tree(item) for key, item in value.items()})
    if isinstance(value, list):
        return [tree(item) for item in value]
    return math.inf if value is None else value


def plain(value: object) -> object:
    """Returns what JSON can hold of a record, or of one of NumPy's numbers or arrays."""
    if isinstance(value, Record):
        return value.__dict__
    if hasattr(value, "tolist"):
        return value.tolist()
    raise TypeError(f"a {type(value).__name__} cannot be sent to the engine")
