"""How long a study takes: beside an earlier release, on very large days, and on two cores."""

import os
from pathlib import Path

from measure import PROGRAM, Part, show
from play import Played, play

SEEDS = "sweep.seed=[1,2,3]"


def release(_: Path, scratch: Path) -> None:
    """Three bundled scenarios under three seeds, with the program that LASTMILE_RELEASE names and with today's."""
    if "LASTMILE_RELEASE" not in os.environ:
        print("Skipped: LASTMILE_RELEASE does not name an earlier release's program.")
        return
    rows = []
    for name in ("la-ev-vs-bikes", "e-grocery", "lockers"):
        old, new = (play(scratch, [name], SEEDS, program=p) for p in (Path(os.environ["LASTMILE_RELEASE"]), PROGRAM))
        before, after = (p.table("days").groupby(["strategy", "policy"]).cost.sum() for p in (old, new))
        cells = ", ".join(f"{' '.join(cell)} {100 * (ratio - 1):+.2f}" for cell, ratio in (after / before).items())
        total = f"{100 * (after.sum() / before.sum() - 1):+.2f}"
        rows.append(
            [name, f"{old.run.cpu:.1f}", f"{new.run.cpu:.1f}", f"{new.run.cpu / old.run.cpu:.2f}", total, cells]
        )
    show("Beside the release", ["scenario", "its core-s", "ours", "ratio", "cost, %", "by strategy and policy"], rows)


def compare_workers(title: str, one: Played, two: Played) -> None:
    same = all(path.read_bytes() == (two.folder / path.name).read_bytes() for path in one.folder.glob("*.arrow"))
    print(f"{title}: one worker {one.usage()}; two {two.usage()}.")
    print(
        f"  Two are {one.run.wall / two.run.wall:.2f} times as fast. The tables {'are the same' if same else 'DIFFER'}."
    )


def la_scale(_: Path, scratch: Path) -> None:
    """One DD-EV day of 3,000 orders and one of 30,000, with the fleet and the depot in proportion."""

    def day(orders: int, policy: str, workers: int) -> Played:
        sets = [
            f"demand.per_day={orders}",
            "demand.per_day_cv=0",
            f"strategy.DD-EV.fleet.1.count={orders // 100}",
            f"facility.downtown.capacity={4 * orders}",
        ]
        cell = ["calendar.days=1", "strategy=DD-EV", f"policy={policy}"]
        return play(scratch, ["la-ev-vs-bikes"], *cell, *sets, workers=workers)

    for policy in ("delay-commit", "hindsight"):
        small = [day(3000, policy, 1)]
        large = day(30_000, policy, 1)
        small.append(day(3000, policy, 1))
        times = 2 * large.run.wall / sum(played.run.wall for played in small)
        print(f"3,000 orders under {policy}: {small[0].usage()}; again {small[1].usage()}.")
        print(f"  30,000 take {times:.1f} times as long, and cost {large.costs().iloc[0, 0]:.0f}.")
        compare_workers(f"30,000 orders under {policy}", large, day(30_000, policy, 2))


def linked(shared: Path, scratch: Path) -> None:
    """Weeks whose days pass orders on, so that each is one unit of work."""
    for case in sorted((shared / "cases" / "week").glob("week-*.toml"))[:2]:
        one, two = (play(scratch, [case], "policy=lookahead", workers=workers) for workers in (1, 2))
        compare_workers(f"{case.stem} under lookahead", one, two)


PARTS: dict[str, Part] = {"release": release, "la-scale": la_scale, "linked": linked}
