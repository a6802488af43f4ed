"""Our optimiser beside its peers on the public routing sets. docs/benchmarks.md has the protocol."""

import csv
import os
import re
import sys
import uuid
from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from functools import cache, partial
from itertools import pairwise
from pathlib import Path
from statistics import mean

import fleets
import strongest
from electric import electric
from measure import PROGRAM, ROOT, Part, main, measure, show
from rush_hour import rush_hour

SEEDS = range(1, 1 + int(os.environ.get("SEEDS", "3")))
AT_ONCE = 2  # runs, each on one thread; neighbouring runs are of different solvers on one instance


@dataclass(frozen=True)
class Job:
    path: Path
    solver: str  # a peer, or one of our methods
    budget: str  # seconds such as "1s", or iterations
    seed: int


@dataclass
class Outcome:
    job: Job
    cost: float | None  # as checked; None if there is no feasible solution
    seconds: float
    megabytes: float


def instances(shared: Path, name: str) -> list[Path]:
    return sorted(p for p in (shared / "data" / name).iterdir() if p.suffix in (".vrp", ".txt", ".dat"))


@cache
def best_known(path: Path) -> float:
    if path.with_suffix(".sol").exists():
        return float(measure(PROGRAM, "check", path, path.with_suffix(".sol")).fact("cost"))
    for listed in path.parent.glob("*.csv"):
        return float(dict(csv.reader(listed.read_text().splitlines()))[path.stem])
    return float(re.findall(r"value: (\d+)", path.read_text())[0])


def solve(scratch: Path, job: Job) -> Outcome:
    out = scratch / f"{uuid.uuid4()}.sol"
    if job.solver == "AILS-II":
        cost, run = strongest.ails2(job.path, float(job.budget[:-1]))
        return Outcome(job, cost, run.wall, run.megabytes)
    if job.solver == "FILO2":
        run = strongest.filo2(job.path, float(job.budget[:-1]), job.seed, out)
        seconds = run.wall
    elif job.solver in ("PyVRP", "HGS", "VROOM"):
        rounding = measure(PROGRAM, "check", job.path, job.path.with_suffix(".sol")).fact("rounding")
        run = measure(
            sys.executable, ROOT / "bench" / "peers.py", job.solver, job.path, rounding, job.budget[:-1], job.seed, out
        )
        if not run.ok:
            raise RuntimeError(run.text)
        seconds = float(run.fact("seconds"))
    else:
        budget = "--time" if job.budget.endswith("s") else "--iterations"
        run = measure(
            PROGRAM, "solve", job.path, budget, job.budget, "--seed", job.seed, "--method", job.solver, "--out", out
        )
        seconds = run.wall
    check = measure(PROGRAM, "check", job.path, out)
    return Outcome(job, float(check.fact("cost")) if check.ok else None, seconds, run.megabytes)


def solve_all(scratch: Path, jobs: Sequence[Job]) -> list[Outcome]:
    with ThreadPoolExecutor(AT_ONCE) as pool:
        return list(pool.map(partial(solve, scratch), jobs))


def compare(
    name: str, budgets: Sequence[str], solvers: Sequence[str], seeds: Sequence[int], shared: Path, scratch: Path
) -> None:
    paths = instances(shared, name)
    outcomes = solve_all(
        scratch, [Job(p, s, b, seed) for b in budgets for p in paths for seed in seeds for s in solvers]
    )
    rows, ours = [], {}
    for budget in budgets:
        for solver in solvers:
            own = [o for o in outcomes if (o.job.budget, o.job.solver) == (budget, solver)]
            gaps = {
                p: [100 * (o.cost / best_known(p) - 1) for o in own if o.job.path == p and o.cost is not None]
                for p in paths
            }
            means = {p.stem: mean(g) for p, g in gaps.items() if g}
            if solver == "default":
                ours[budget] = means
            reached = [
                sum(o.job.seed == seed and (o.cost or 1e99) <= best_known(o.job.path) + 1e-3 for o in own)
                for seed in seeds
            ]
            worst = sorted(means, key=means.__getitem__)[-3:]
            rows.append(
                [
                    budget,
                    solver,
                    f"{mean(means.values()):.3f}",
                    ", ".join(f"{p} {means[p]:.2f}" for p in reversed(worst)),
                    "/".join(map(str, reached)) + f" of {len(paths)}",
                    sum(o.cost is None for o in own),
                    f"{mean(o.seconds for o in own):.2f}",
                    f"{max(o.megabytes for o in own):.0f}",
                ]
            )
    show(name, ["budget", "solver", "mean gap %", "worst", "best known reached", "infeasible", "seconds", "MB"], rows)
    for short, long in pairwise(ours):
        gaps_of = {p: (gap, ours[long][p]) for p, gap in ours[short].items() if p in ours[long]}
        worse = [f"{p} ({before:.2f}, then {after:.2f})" for p, (before, after) in gaps_of.items() if after > before]
        print(f"Ours is worse at {long} than at {short} on: {', '.join(worse) or 'no instance'}")


def beside_the_strongest(budgets: Sequence[str], shared: Path, scratch: Path) -> None:
    compare("cvrp", budgets, ["default", *strongest.available()], SEEDS, shared, scratch)


def vendors(shared: Path, scratch: Path) -> None:
    """Short runs on generated e-grocery instances, against the best of all runs, a long one among them."""
    paths = []
    for source, category in (("R104", 1), ("RC105", 6), ("R207", 10), ("C104", 9)):
        paths.append(scratch / f"{source}-{category}.vrp")
        measure(
            PROGRAM,
            "generate",
            shared / "data" / "solomon" / f"{source}.txt",
            "--category",
            category,
            "--out",
            paths[-1],
        )
    short = [Job(p, method, "3s", seed) for p in paths for seed in SEEDS for method in ("default", "emec")]
    outcomes = solve_all(scratch, [Job(p, "default", "100s", 9) for p in paths] + short)
    rows = []
    for path in paths:
        costs = [(o.job.solver, o.job.budget, o.cost or 1e99) for o in outcomes if o.job.path == path]
        best = min(cost for *_, cost in costs)
        gaps = [mean(c for s, b, c in costs if (s, b) == (method, "3s")) / best - 1 for method in ("default", "emec")]
        rows.append([path.stem, best, *(f"{100 * gap:.2f}" for gap in gaps)])
    show("vendors", ["instance", "best", "default at 3 s, %", "emec at 3 s, %"], rows)


PARTS: dict[str, Part] = {
    "cvrp": partial(compare, "cvrp", ["1s", "10s"], ["default", "PyVRP", "HGS"], SEEDS),
    "strongest": partial(beside_the_strongest, ["1s", "10s"]),
    "minute": partial(beside_the_strongest, ["60s"]),
    "vroom": partial(compare, "cvrp", ["0s"], ["VROOM"], [1]),  # it takes no seed and no time limit
    **{
        name: partial(compare, name, ["1s", "10s"], ["default", "PyVRP"], SEEDS)
        for name in ("vrptw", "multi-trip", "multi-depot", "mixed-fleet")
    },
    "augerat": partial(compare, "augerat", ["0.5s"], ["default"], SEEDS),
    "solomon": partial(compare, "solomon", ["2s"], ["default"], SEEDS),
    "emec": partial(compare, "solomon", ["25000"], ["emec"], [1]),
    "large": partial(compare, "large", ["60s"], ["default"], [1]),
    "location": partial(compare, "location", ["10s"], ["default"], [1]),
    "two-echelon": partial(compare, "two-echelon", ["10s"], ["default"], [1]),
    "vendors": vendors,
    "rush-hour": rush_hour,
    "pickups": partial(fleets.pickups, SEEDS),
    "electric": electric,
    "fewest": fleets.fewest,
}

if __name__ == "__main__":
    main(__doc__, PARTS)
