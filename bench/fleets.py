"""Two parts of the optimiser's benchmark: simultaneous pick-up and delivery, and the fewest vehicles."""

import csv
import re
import sys
import uuid
from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from pathlib import Path
from statistics import mean

from measure import PROGRAM, ROOT, measure, show

AT_ONCE = 2
FIXED_COST = 100_000  # of a vehicle: more than all the distance of any instance

# The fewest vehicles known for each class, as SINTEF lists them, and the steps that an instance gets.
SOLOMON = {"C1": 90, "C2": 24, "R1": 143, "R2": 30, "RC1": 92, "RC2": 26}
HOMBERGER = {"C1_10_4": 90, "C2_10_4": 28, "R1_10_4": 91, "R2_10_4": 19, "RC1_10_4": 90, "RC2_10_4": 18}
SOLOMON_STEPS = 200_000
HOMBERGER_STEPS = 500_000


def section(name: str, rows: Sequence[Sequence[str]], *columns: int) -> str:
    """Returns a VRPLIB section that has some columns of the rows."""
    lines = [" ".join([str(i + 1), *(row[c] for c in columns)]) for i, row in enumerate(rows)]
    return "\n".join([f"{name}_SECTION", *lines, ""])


def for_pyvrp(path: Path, scratch: Path) -> Path:
    """Restates one of LKH-3's files, which must have no binding times, in the sections that PyVRP reads."""
    head, rest = path.read_text().split("PICKUP_AND_DELIVERY_SECTION")
    head = re.sub(r"^(DISTANCE|SCALE).*\n", "", head, flags=re.M).replace("EXACT_2D", "EUC_2D")
    rows = [line.split() for line in rest.split("DEPOT_SECTION")[0].strip().splitlines()]
    restated = scratch / f"{path.stem}.vrp"
    restated.write_text(head + section("LINEHAUL", rows, 6) + section("BACKHAUL", rows, 5) + "DEPOT_SECTION\n1\n-1\n")
    return restated


def cost_with_pickups(scratch: Path, job: tuple[str, str, Path, int]) -> float | None:
    budget, solver, path, seed = job
    out = scratch / f"{uuid.uuid4()}.sol"
    if solver == "PyVRP":
        restated = scratch / f"{path.stem}.vrp"
        run = measure(sys.executable, ROOT / "bench" / "peers.py", solver, restated, "exact", budget[:-1], seed, out)
        if not run.ok:
            raise RuntimeError(run.text)
    else:
        measure(PROGRAM, "solve", path, "--time", budget, "--seed", seed, "--out", out)
    check = measure(PROGRAM, "check", path, out)
    return float(check.fact("cost")) if check.ok else None


def pickups(seeds: Sequence[int], shared: Path, scratch: Path, budgets: Sequence[str] = ("1s", "10s")) -> None:
    folder = shared / "data" / "pickups"
    best = dict(csv.reader((folder / "best-known.csv").read_text().splitlines()))
    paths = sorted(folder.glob("*.vrpspd"))
    for path in paths:
        for_pyvrp(path, scratch)
    solvers = ("default", "PyVRP")
    jobs = [(b, solver, path, seed) for b in budgets for path in paths for seed in seeds for solver in solvers]
    with ThreadPoolExecutor(AT_ONCE) as pool:
        costs = dict(zip(jobs, pool.map(partial(cost_with_pickups, scratch), jobs), strict=True))
    rows = []
    for budget in budgets:
        for solver in solvers:
            own = [(job[2].stem, cost) for job, cost in costs.items() if job[:2] == (budget, solver)]
            gaps = [(100 * (cost / float(best[name]) - 1), name) for name, cost in own if cost is not None]
            worst = "{1} {0:.2f}".format(*max(gaps))
            rows.append([budget, solver, f"{mean(gap for gap, _ in gaps):.3f}", worst, len(own) - len(gaps)])
    show("pickups", ["budget", "solver", "mean gap %", "worst", "infeasible"], rows)


def with_fixed_cost(path: Path) -> str:
    """Returns a file of Solomon's, or a VRPLIB file, as VRPLIB with a fixed cost for each vehicle."""
    text = path.read_text()
    if path.suffix == ".txt":
        (_, capacity), *rows = [line.split() for line in text.splitlines() if re.match(r"\s*\d+\s", line)]
        text = f"DIMENSION : {len(rows)}\nCAPACITY : {capacity}\nEDGE_WEIGHT_TYPE : EUC_2D\n"
        text += section("NODE_COORD", rows, 1, 2) + section("DEMAND", rows, 3)
        text += section("TIME_WINDOW", rows, 4, 5) + section("SERVICE_TIME", rows, 6) + "DEPOT_SECTION\n1\n-1\n"
    return f"VEHICLES_FIXED_COST : {FIXED_COST}\n{text}"


def vehicles_used(scratch: Path, path: Path) -> int:
    instance = scratch / f"{path.stem}.vrp"
    instance.write_text(with_fixed_cost(path))
    out = instance.with_suffix(".sol")
    steps = SOLOMON_STEPS if path.suffix == ".txt" else HOMBERGER_STEPS
    measure(PROGRAM, "solve", instance, "--round", "exact", "--iterations", steps, "--seed", 1, "--out", out)
    check = measure(PROGRAM, "check", instance, out, "--round", "exact")
    if not check.ok:
        raise RuntimeError(check.text)
    return out.read_text().count("Route")


def fewest(shared: Path, scratch: Path) -> None:
    classes = {name: sorted((shared / "data" / "solomon").glob(f"{name}??.txt")) for name in SOLOMON}
    classes |= {name: [shared / "data" / "vrptw" / f"{name}.vrp"] for name in HOMBERGER}
    rows = []
    with ThreadPoolExecutor(AT_ONCE) as pool:
        for name, known in (SOLOMON | HOMBERGER).items():
            used = sum(pool.map(partial(vehicles_used, scratch), classes[name]))
            rows.append([name, len(classes[name]), used, known])
    show("fewest", ["class", "instances", "vehicles", "fewest known"], rows)
