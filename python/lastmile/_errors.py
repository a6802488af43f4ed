"""The exceptions. Each has the program's own message."""

from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from lastmile._results import Results


class Error(Exception):
    """The program failed."""


class InputError(Error, ValueError):
    """A scenario, a table or an argument is at fault."""


class PolicyError(Error):
    """A policy spoiled some units, or does not conform. After a run, `results` has all the other units."""

    results: "Results | None" = None
