"""Charging on the way, on the set of Schneider et al. (2014) with partial charging: fewest vehicles, then distance."""

import csv
import sys
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from pathlib import Path
from statistics import mean

from measure import PROGRAM, measure, show

BUDGET = "10s"
AT_ONCE = 2  # runs, each on one thread


def solve(shared: Path, scratch: Path, name: str) -> tuple[int, float]:
    """Returns the vehicles and the distance, as a referee that shares no code with us finds them."""
    path = shared / "data" / "electric" / f"{name}.txt"
    out = scratch / f"{name}.sol"
    run = measure(PROGRAM, "solve", path, "--time", BUDGET, "--seed", 1, "--out", out)
    if run.ok:
        run = measure(sys.executable, shared / "tools" / "referee.py", path, out)
    if not run.ok:
        raise RuntimeError(f"{name}: {run.text}")
    _, vehicles, _, distance = run.text.split()
    return int(vehicles), float(distance)


def electric(shared: Path, scratch: Path) -> None:
    known = list(csv.DictReader((shared / "data" / "electric" / "best-known.csv").read_text().splitlines()))
    with ThreadPoolExecutor(AT_ONCE) as pool:
        ours = list(pool.map(partial(solve, shared, scratch), [row["instance"] for row in known]))
    rows: list[list[object]] = []
    gaps = []
    for row, (vehicles, distance) in zip(known, ours, strict=True):
        gap = ""
        if vehicles == int(row["best_vehicles"]):
            gaps.append(100 * (distance / float(row["best_distance"]) - 1))
            gap = f"{gaps[-1]:.2f}"
        rows.append([row["instance"], vehicles, row["best_vehicles"], f"{distance:.2f}", row["best_distance"], gap])
    total = sum(vehicles for vehicles, _ in ours)
    best = sum(int(row["best_vehicles"]) for row in known)
    rows.append(["all", total, best, "", "", f"{mean(gaps):.2f}" if gaps else ""])
    show(f"electric at {BUDGET}", ["instance", "vehicles", "best known", "distance", "best known", "gap %"], rows)
