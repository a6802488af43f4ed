"""Traffic, chance and plans that allow for them. docs/benchmarks.md has the protocol."""

from pathlib import Path

import pandas as pd
from measure import PROGRAM, Part, measure, show

CHANCE = ["traffic.day_cv=0.1", "traffic.leg_cv=0.25", "doorstep.time_cv=0.5"]


def play(folder: Path, scenarios: list[Path], *sets: str) -> float:
    """Runs scenarios into a folder, and returns the core-seconds that this took."""
    run = measure(PROGRAM, "run", *scenarios, "--out", folder, "--workers=2", *(f"--set={s}" for s in sets), threads={})
    if not run.ok:
        raise RuntimeError(run.text)
    return run.cpu


def rough_days(shared: Path, scratch: Path) -> None:
    """Ten Los Angeles days as planned, and with traffic, chance and absent customers."""
    cells = ['strategy=["DD-EV","MH-ECB"]', 'policy=["delay-commit","hindsight"]']
    columns = ["cost_per_parcel", "operational_variance", "vehicles_per_day", "back_by_closing_share"]
    for name in ("ev-vs-bikes", "rough-days"):
        cpu = play(scratch / name, [shared / "cases" / "la" / f"{name}.toml"], "calendar.days=10", *cells)
        summary = pd.read_feather(scratch / name / "summary.arrow")[["strategy", "policy", *columns]].round(4)
        show(f"{name}: {cpu:.1f} core-s", list(summary.columns), summary.values.tolist())


def on_time(shared: Path, scratch: Path) -> None:
    """The held-out waves with random times, planned on mean times and for 98% on time."""
    episodes = sorted((shared / "cases" / "waves" / "held-out").glob("episode-*.toml"))
    rows = []
    costs: list[float] = []
    for name, sets in (("mean times", []), ("98% on time", ["service.on_time=0.98"])):
        cpu = play(scratch / name, episodes, "policy=immediate", "search.effort=0.2", *CHANCE, *sets)
        days = pd.read_feather(scratch / name / "days.arrow")
        costs.append(days.cost.sum())
        share = 1 - days.late_orders.sum() / days.delivered_orders.sum()
        more = costs[-1] / costs[0] - 1
        rows.append([name, f"{100 * share:.2f}", f"{100 * more:.2f}", days.unserved_parcels.sum(), f"{cpu:.1f}"])
    show("on-time", ["planned for", "% on time", "% more cost", "unserved parcels", "core-s"], rows)


PARTS: dict[str, Part] = {"rough-days": rough_days, "on-time": on_time}
