"""Solves one routing problem, given as arrays."""

import json
import math
import sys
from collections.abc import Sequence
from dataclasses import asdict, dataclass
from typing import TYPE_CHECKING, Any, Literal

from lastmile._errors import InputError
from lastmile._program import call

if TYPE_CHECKING:
    from numpy.typing import ArrayLike


@dataclass(frozen=True, kw_only=True)
class Fleet:
    """Identical vehicles at one depot."""

    depot: int = 0  # its place
    count: float = math.inf
    capacity: float = math.inf
    max_distance: float = math.inf  # of one trip
    max_trips: float = 1  # of one vehicle
    shift: float = math.inf  # from its first loading to its last return
    speed: float = 1  # distance per unit of time, unless there are durations
    fixed_cost: float = 0  # per vehicle used
    distance_cost: float = 1
    time_cost: float = 0


@dataclass(frozen=True)
class SolvedTrip:
    """One round from a depot and back."""

    fleet: int
    vehicle: int  # counted across all fleets
    load: float  # when it leaves
    places: list[int]  # as visited, without the depot


@dataclass(frozen=True)
class Solution:
    """The best plan found. It keeps every rule, and leaves out the places that it has no room for."""

    cost: float  # with the prizes of the places left out
    trips: list[SolvedTrip]
    unserved: list[int]
    iterations: int


def solve(
    coordinates: "ArrayLike | None" = None,
    *,
    distances: "ArrayLike | None" = None,
    durations: "ArrayLike | None" = None,
    demand: "ArrayLike | None" = None,
    windows: "ArrayLike | None" = None,
    service: "ArrayLike | None" = None,
    release: "ArrayLike | None" = None,
    prizes: "ArrayLike | None" = None,
    fleets: Fleet | Sequence[Fleet] = Fleet(),  # noqa: B008
    metric: Literal["euclidean", "manhattan", "great-circle"] = "euclidean",
    rounding: Literal["exact", "nearest", "dimacs"] = "exact",
    iterations: int | None = None,
    seconds: float | None = None,
    seed: int = 1,
    method: str = "default",
) -> Solution:
    """Routes vehicles from their depots to all other places. Use any units, consistently.

    Each array has an entry for each place, depots too.

    Args:
        coordinates: x and y, or longitude and latitude under the metric "great-circle".
        distances: A matrix, in place of coordinates.
        durations: A matrix beside `distances`. Without it, time is distance over a fleet's speed.
        demand: Whole numbers, against a fleet's capacity. The default is 1.
        windows: The earliest and the latest start of service. A depot's are the hours of its vehicles.
        service: The time at each place.
        release: The earliest time at which each order can leave its depot.
        prizes: What it costs to leave a place out. With math.inf it must be served.
        iterations: The steps of the search, with which a seed fixes the result. The default is 100,000.
        seconds: A time limit instead.
    """
    arrays = {
        "coordinates": coordinates,
        "distances": distances,
        "durations": durations,
        "demand": demand,
        "windows": windows,
        "service": service,
        "release": release,
        "prizes": prizes,
    }
    request: dict[str, Any] = {key: finite(key, array) for key, array in arrays.items()}
    request["fleets"] = [
        {key: whole(finite(key, value)) for key, value in asdict(fleet).items()}
        for fleet in ([fleets] if isinstance(fleets, Fleet) else fleets)
    ]
    request |= {"iterations": whole(finite("iterations", iterations)), "seconds": finite("seconds", seconds)}
    request |= {"metric": metric, "rounding": rounding, "seed": int(seed), "method": method}
    reply = json.loads(call(["python", "solve"], json.dumps(request)))
    trips = [SolvedTrip(t["fleet"], t["vehicle"], float(t["load"]), t["places"]) for t in reply["trips"]]
    return Solution(float(reply["cost"]), trips, reply["unserved"], reply["iterations"])


def finite(key: str, array: "ArrayLike | None") -> object:
    """Returns numbers as JSON can hold them. The program takes the largest for infinity."""
    import numpy as np

    if array is None:
        return None
    try:
        numbers = np.asarray(array, dtype=float)
    except (TypeError, ValueError) as error:
        raise InputError(f"{key} must hold numbers, in rows of one length: {error}") from error
    if np.isnan(numbers).any():
        position = "".join(f"[{i}]" for i in np.argwhere(np.isnan(numbers))[0])
        raise InputError(f"{key}{position} is missing; give a number, or math.inf for no limit")
    return numbers.clip(-sys.float_info.max, sys.float_info.max).tolist()


def whole(number: object) -> object:
    return int(number) if isinstance(number, float) and number.is_integer() else number
