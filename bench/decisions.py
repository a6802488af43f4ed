"""Uncertain inputs, break-evens and --until. docs/benchmarks.md has the protocol."""

import math
import subprocess
from collections.abc import Iterable
from pathlib import Path

import numpy as np
import pandas as pd
from measure import PROGRAM, ROOT, Part, measure, show
from scipy import stats

SEEDS = 200


def lastmile(*args: object) -> str:
    run = measure(PROGRAM, *args, threads={})
    if not run.ok:
        raise RuntimeError(run.text)
    return run.text


def logged_rows(package: str, test: str) -> list[list[str]]:
    """Runs a Go test on all the seeds, and returns the table rows that it logs."""
    command = ["go", "test", "-C", str(ROOT), package, "-v", "-run", test, f"-seeds={SEEDS}"]
    text = subprocess.run(command, capture_output=True, text=True, check=True).stdout
    return [[cell.strip() for cell in line.split("|")[1:-1]] for line in text.splitlines() if "|" in line]


def known_answers(_shared: Path, _scratch: Path) -> None:
    show(
        "Break-evens with a known answer",
        ["difference", "covered", "days", "rounds"],
        logged_rows("./sim/internal/crossing", "KnownCrossing"),
    )
    show(
        "Draws with a known answer",
        ["draws", "inputs in order", "chance", "regret", "share", "worth"],
        logged_rows("./report/internal/summary", "DoubtMatchesArithmetic"),
    )
    show(
        "--until 1% with a known best",
        ["cells", "picks it", "all intervals hold", "days"],
        logged_rows("./sim/internal/sequential", "TrueBest"),
    )


def daily_differences(one: pd.DataFrame, other: pd.DataFrame) -> pd.Series:
    """Returns a figure for each day whose mean and spread are those of the difference in cost per parcel."""

    def linearised(days: pd.DataFrame) -> pd.Series:
        days = days.set_index("day")
        ratio = days.cost.sum() / days.served_parcels.sum()
        return ratio + (days.cost - ratio * days.served_parcels) / days.served_parcels.mean()

    return linearised(one) - linearised(other)


def days_needed(deviation: float, half_width: float, intervals: int = 1) -> int:
    """Returns the days of a fixed plan whose interval reaches no farther than half_width."""
    days = 2
    while stats.t.ppf(1 - 0.025 / intervals, days - 1) * deviation / math.sqrt(days) > half_width:
        days += 1
    return days


def units_of(scenario: str, sets: Iterable[str]) -> int:
    return int(lastmile("validate", scenario, *sets).split(" units of work")[0].split()[-1])


def against_grid(scratch: Path, key: str, low: float, high: float) -> list[object]:
    sets = ["--set=policy=delay-commit", "--set=search.effort=0.1", "--set=output.details=false"]
    folder = scratch / key
    lastmile("break-even", "starter", f"--vary={key}={low}:{high}", "--out", folder, *sets)
    (found,) = pd.read_feather(folder / "break_even.arrow").itertuples()
    units = pd.read_json(folder / "manifest.json", typ="series")["units"]

    days = pd.read_feather(folder / "days.arrow")
    by_value = {
        value: daily_differences(rows[rows.strategy == "vans"], rows[rows.strategy == "bikes"])
        for value, rows in days.groupby(key)
    }
    near = sorted(by_value, key=lambda value: abs(value - found.value))[:4]
    slope = abs(np.polyfit(near, [by_value[value].iloc[:6].mean() for value in near], 1)[0])
    width = found.value_hi - found.value_lo
    grid_days = days_needed(max(by_value.values(), key=len).std(), slope * width / 2)
    values = np.linspace(low, high, round((high - low) / width) + 1).tolist()
    grid = units_of("starter", [*sets, f"--set=sweep.{key}={values}", f"--set=calendar.days={grid_days}"])
    interval = f"{found.value:.1f} ({found.value_lo:.1f} to {found.value_hi:.1f})"
    return [f"{key}={low}:{high}", interval, units, f"{len(values)} x {grid_days}", grid, f"{units / grid:.0%}"]


def break_even(_shared: Path, scratch: Path) -> None:
    ranges = [
        ("vehicle.cargo-bike.cost_per_hour", 20, 50),
        ("facility.hub.fixed_cost", 0, 200),
        ("vehicle.van.cost_per_hour", 20, 50),
    ]
    show(
        "A break-even on starter, against a grid",
        ["range", "break-even", "units", "the grid's values x days", "its units", "share"],
        [against_grid(scratch, *one) for one in ranges],
    )


def fixed_plan(days: pd.DataFrame, precision: float) -> tuple[int, int]:
    """Returns the days that each cell of a fixed plan needs for all gaps to the cheapest to be that precise, and
    those that it needs if a gap may instead be clearly above zero."""
    cells = dict(list(days.groupby("strategy")))
    costs = {name: rows.cost.sum() / rows.served_parcels.sum() for name, rows in cells.items()}
    best = min(costs, key=costs.__getitem__)
    gaps = [daily_differences(rows, cells[best]) for name, rows in cells.items() if name != best]
    pairs = math.comb(len(cells), 2)
    tolerance = precision * costs[best]
    return (
        max(days_needed(gap.std(), tolerance, pairs) for gap in gaps),
        max(days_needed(gap.std(), max(tolerance, gap.mean()), pairs) for gap in gaps),
    )


def until(_shared: Path, scratch: Path) -> None:
    common = ["run", "la-strategies", "--out", scratch, "--set=policy=delay-commit", "--set=output.details=false"]
    lastmile(*common)
    fixed = pd.read_feather(scratch / "days.arrow")
    rows = []
    for percent in (2, 1):
        lastmile(*common, f"--until={percent}%")
        played = pd.read_feather(scratch / "summary.arrow").days
        plans = [days * len(played) for days in fixed_plan(fixed, percent / 100)]
        rows.append([f"{percent}%", played.sum(), *plans])
    show("Days played on la-strategies", ["--until", "it plays", "all gaps as precise", "as settled"], rows)


PARTS: dict[str, Part] = {"known-answers": known_answers, "break-even": break_even, "until": until}
