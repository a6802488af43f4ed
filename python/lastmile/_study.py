"""The commands that play a scenario."""

import os
import shutil
import tempfile
import weakref
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import Any, TypeAlias

from lastmile import _shipping
from lastmile._errors import Error, PolicyError
from lastmile._program import call
from lastmile._progress import Bar
from lastmile._protocol import Policy
from lastmile._results import Results, open_results
from lastmile._settings import Arguments, Scenario, Settings
from lastmile._shipping import Policies

Folder: TypeAlias = str | os.PathLike[str]
Watcher: TypeAlias = bool | Callable[[int, int], None]


def run(
    scenario: Scenario,
    out: Folder | None = None,
    *,
    set: Settings | None = None,
    orders: Any = None,  # noqa: ANN401
    policies: Policies | None = None,
    until: str | None = None,
    max_days: int | None = None,
    workers: int | None = None,
    allow_programs: bool = False,
    progress: Watcher = True,
) -> Results:
    """Plays a scenario, as `lastmile run` does.

    Args:
        scenario: A file, the name of a bundled scenario, or a dict with a file's tables and keys.
        out: The results folder, in which the same call resumes. The default is a temporary one.
        set: Overrides by their dotted keys, such as {"calendar.days": 2}.
        orders: An order log, as a table of pandas, polars or Arrow, or as a path.
        policies: The policies to sweep, in place of the scenario's: names, and functions, classes or objects of
            your own. A dict names them.
        until: Plays days until each comparison is settled to this share of its cheapest cost, such as "1%".
        max_days: The most days that `until` plays.
        workers: How many cores to use. The default is all.
        allow_programs: Lets the scenario start the programs that it names. Your own `policies` need no permission.
        progress: Whether to show a bar, or a function that is told how many units are done, and of how many.

    Raises:
        InputError: If the scenario or its data are at fault.
        PolicyError: If some units failed. Its `results` has the others.
    """
    flags = options(until=until, max_days=max_days, workers=workers)
    with prepared(scenario, set, orders, policies, allow_programs) as (words, variables):
        return play(["run", *flags], words, variables, out, progress)


def break_even(
    scenario: Scenario,
    vary: Mapping[str, tuple[float | str, float | str]],
    out: Folder | None = None,
    *,
    between: tuple[str, str] | None = None,
    precision: str | None = None,
    levels: int | None = None,
    max_days: int | None = None,
    set: Settings | None = None,
    orders: Any = None,  # noqa: ANN401
    policies: Policies | None = None,
    workers: int | None = None,
    allow_programs: bool = False,
    progress: Watcher = True,
) -> Results:
    """Finds where two strategies cost the same, as `lastmile break-even` does. The answer is the table `break_even`.

    Args:
        vary: One or two keys, each with its lowest and highest value.
        between: The two strategies, if the sweep has more.
        precision: Half the width of the answer's interval, as a share of the first range, such as "2.5%".
        levels: How many values of a second key get a search of their own.
        max_days: The most days at one value.

    The other arguments are those of `run`.
    """
    flags = [f"--vary={key}={joined(':', ends)}" for key, ends in vary.items()]
    pair = between and joined(",", between)
    flags += options(between=pair, precision=precision, levels=levels, max_days=max_days, workers=workers)
    with prepared(scenario, set, orders, policies, allow_programs) as (words, variables):
        return play(["break-even", *flags], words, variables, out, progress)


def check_policy(policy: Policy, **params: object) -> None:
    """Puts a policy through the conformance kit, and raises a PolicyError that lists the worlds in which it fails."""
    name = _shipping.name_of(policy)
    settings = {f"policy.{name}.{key}": value for key, value in params.items()}
    with prepared("starter", settings, None, {name: policy}, allow_programs=False) as (words, variables):
        call(["check-policy", *words], variables=variables)


def joined(separator: str, parts: Iterable[object]) -> str:
    """Joins the parts of a flag's value, unless they are text already."""
    return parts if isinstance(parts, str) else separator.join(map(str, parts))


def options(**values: object) -> list[str]:
    return [f"--{name.replace('_', '-')}={value}" for name, value in values.items() if value is not None]


@contextmanager
def prepared(
    scenario: Scenario, settings: Settings | None, orders: object, policies: Policies | None, allow_programs: bool
) -> Iterator[tuple[list[str], dict[str, str]]]:
    """Yields the last words of a command, and its environment. The files that they name last until the block ends."""
    with tempfile.TemporaryDirectory(prefix="lastmile-") as scratch:
        arguments = Arguments(Path(scratch), scenario)
        if orders is not None:
            arguments.update({"orders.file": orders})
        variables = {} if policies is None else _shipping.ship(policies, arguments)
        arguments.update(settings)
        if allow_programs:
            arguments.flags.append("--allow-programs")
        try:
            yield arguments.words(), variables
        except Error as error:
            error.args = (str(error).replace(scratch + os.sep, ""),)  # the folder is gone by the time it is read
            raise


def play(
    command: Sequence[str], words: Sequence[str], variables: Mapping[str, str], out: Folder | None, progress: Watcher
) -> Results:
    folder = os.fspath(out) if out is not None else tempfile.mkdtemp(prefix="lastmile-")
    watcher = Bar() if progress is True else progress or None
    results = None
    try:
        text = call([*command, f"--out={folder}", *words], variables=variables, progress=watcher)
        results = Results(Path(folder), text)
        return results
    except PolicyError as error:
        results = error.results = open_results(folder)
        raise
    finally:
        if out is None and results is None:
            shutil.rmtree(folder, ignore_errors=True)
        elif out is None:
            weakref.finalize(results, shutil.rmtree, folder, ignore_errors=True)
