"""A simulator for last-mile delivery. This package carries the `lastmile` program, and leaves all the work to it."""

from lastmile._errors import Error, InputError, PolicyError
from lastmile._observation import Observation
from lastmile._protocol import Policy, serve
from lastmile._records import Call, FleetState, Item, Order, Place, Progress, Revision, Stop, Trip, Vehicle
from lastmile._results import Results
from lastmile._results import open_results as open
from lastmile._routing import Fleet, Solution, SolvedTrip, solve
from lastmile._study import break_even, check_policy, run

__all__ = [
    "Call",
    "Error",
    "Fleet",
    "FleetState",
    "InputError",
    "Item",
    "Observation",
    "Order",
    "Place",
    "Policy",
    "PolicyError",
    "Progress",
    "Results",
    "Revision",
    "Solution",
    "SolvedTrip",
    "Stop",
    "Trip",
    "Vehicle",
    "break_even",
    "check_policy",
    "open",
    "run",
    "serve",
    "solve",
]
