"""Our optimiser beside kayros on the time-dependent set, with one seed. docs/benchmarks.md has the protocol."""

import sys
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from pathlib import Path
from statistics import mean

from measure import PROGRAM, ROOT, measure, show

SECONDS = 10
SEED = 1
SOLVERS = ("default", "kayros")


def refereed(shared: Path, instance: Path, solution: Path) -> float:
    run = measure(sys.executable, shared / "tools" / "referee.py", instance, solution)
    if not run.ok:
        raise RuntimeError(f"{solution.name}: {run.text}")
    return float(run.text.split()[-1])


def gap(shared: Path, scratch: Path, job: tuple[Path, str]) -> float:
    """Returns the percentage by which a solver's cost is above that of the published solution."""
    instance, solver = job
    out = scratch / f"{instance.stem}-{solver}.sol"
    if solver == "kayros":
        run = measure(sys.executable, ROOT / "bench" / "peer_kayros.py", instance, SECONDS, SEED, out)
    else:
        run = measure(PROGRAM, "solve", instance, "--time", f"{SECONDS}s", "--seed", SEED, "--out", out)
    if not run.ok:
        raise RuntimeError(run.text)
    published = measure(PROGRAM, "check", instance, instance.parent / "solutions" / f"{instance.stem}.sol")
    return 100 * (refereed(shared, instance, out) / float(published.fact("cost")) - 1)


def rush_hour(shared: Path, scratch: Path) -> None:
    instances = sorted((shared / "data" / "rush-hour").glob("*.json"))
    jobs = [(instance, solver) for instance in instances for solver in SOLVERS]
    with ThreadPoolExecutor(len(SOLVERS)) as pool:
        gaps = dict(zip(jobs, pool.map(partial(gap, shared, scratch), jobs), strict=True))
    rows = [[i.stem, *(f"{gaps[i, solver]:.3f}" for solver in SOLVERS)] for i in instances]
    rows.append(["mean", *(f"{mean(gaps[i, solver] for i in instances):.3f}" for solver in SOLVERS)])
    show(f"rush-hour: % above the published solutions at {SECONDS} s", ["instance", *SOLVERS], rows)
