"""What a policy knows at a decision, and what it can ask of the engine."""

import math
from collections.abc import Iterable
from functools import cached_property, partial
from typing import Any

from lastmile._channel import Channel
from lastmile._errors import Error
from lastmile._records import Call, FleetState, Order, Place, Progress, Record, Revision, Trip, id_of, tree


class Observation:
    """All that the operator knows. Its methods work until the policy has answered, and raise InputError if refused."""

    def __init__(self, channel: Channel, fields: dict[str, Any], earlier: "Observation | None") -> None:
        self._channel: Channel | None = channel
        self._fields = fields
        if earlier is not None and "scenario" not in fields:  # it is sent once a day
            fields["scenario"] = earlier._fields["scenario"]
        self.seed: int = fields["seed"]  # for any random choice at this decision
        self.day: int = fields["day"]
        self.now: float = fields["now"]
        self.next: float = math.inf if fields["next"] is None else fields["next"]  # inf at the day's last decision
        self.through: list[int] = fields["through"]  # parcels committed today, by facility
        self.held: list[int] = fields["held"]  # compartments taken, by point
        self.orders: list[Order] = [Order._of(order) for order in fields["orders"]]  # those that wait, oldest first

    @cached_property
    def fleets(self) -> list[FleetState]:
        """The day so far of each of `scenario.strategy.fleets`."""
        fleets = [FleetState._of(fleet) for fleet in self._fields["fleets"]]
        for i, fleet in enumerate(fleets):
            for k, trip in enumerate(fleet.trips):
                trip._ask = partial(self._ahead, i, k)
        return fleets

    @cached_property
    def scenario(self) -> Record:
        """What is known in advance, such as `calendar`, `strategy` and `prices`."""
        scenario: Record = tree(self._fields["scenario"])
        return scenario

    def route(self, orders: Iterable[Order | str]) -> list[Trip]:
        """Returns the cheapest trips that the optimiser finds for some orders. Those with no room are on no trip."""
        return [Trip._of(trip) for trip in self._request("route", orders=[id_of(o) for o in orders])["trips"]]

    def urgent(self) -> list[Order]:
        """Returns the orders that are due today, and for which a quick plan at the next decision has no room."""
        ids = set(self._request("urgent")["orders"])
        return [order for order in self.orders if order.id in ids]

    def sample(self, number: int = 0, day: int | None = None) -> list[Order]:
        """Returns the orders that a whole day might bring, by default today. Each number gives another sample."""
        return [Order._of(order) for order in self._request("sample", number=number, day=day)["orders"]]

    def travel(self, places: Iterable[Place], fleet: int = 0) -> tuple[list[list[float]], list[list[float]]]:
        """Returns the km and the seconds, at free flow, from each of the places to each."""
        reply = self._request("travel", places=list(places), fleet=fleet)
        return tree(reply["km"]), tree(reply["seconds"])

    def launch_stops(self, place: Place, fleet: int = 0) -> list[Place]:
        """Returns the stops from which a fleet's robots or drones may serve a place, nearest first."""
        return [Place._of(stop) for stop in self._request("launch_stops", place=place, fleet=fleet)["places"]]

    def mend(self) -> list[Revision]:
        """Returns the revisions that the built-in policies make to trips that are expected to be late."""
        return [Revision._of(revision) for revision in self._request("mend")["revisions"]]

    def forecast(self, revision: Revision) -> Progress:
        """Returns what is expected of a trip after a revision, and changes nothing."""
        return Progress._of(self._request("forecast", revision=revision)["progress"])

    def _ahead(self, fleet: int, trip: int) -> list[Call]:
        return [Call._of(call) for call in self._request("ahead", fleet=fleet, trip=trip)["ahead"]]

    def _request(self, kind: str, **fields: object) -> dict[str, Any]:
        if self._channel is None:
            raise Error("this observation's decision is over; ask the newest one")
        return self._channel.request(kind, **fields)

    def _close(self) -> None:
        self._channel = None

    def __repr__(self) -> str:
        return f"Observation(day={self.day}, now={self.now}, {len(self.orders)} orders)"
