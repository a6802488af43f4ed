"""Runs one peer solver on one instance, and writes its solution in CVRPLIB's form.

The clock starts before the file is read, and after Python and the solver are imported.
"""

import sys
import time
from collections.abc import Callable
from pathlib import Path
from typing import Any

import hygese
import numpy as np
import pyvrp
import vroom
import vrplib

# Route k is vehicle k. An empty route is an unused vehicle.
Routes = list[list[int]]

PYVRP_ROUNDING = {"nearest": "round", "dimacs": "dimacs", "exact": "exact", "as-given": "none"}


def run_pyvrp(path: Path, rounding: str, deadline: float, seed: int) -> Routes:
    data = pyvrp.read(path, round_func=PYVRP_ROUNDING[rounding])
    result = pyvrp.solve(data, stop=lambda _: time.perf_counter() >= deadline, seed=seed, collect_stats=False)
    # PyVRP groups equal vehicles into types, and keeps their numbers in the type's name.
    free = [[int(k) for k in kind.name.split(",")] for kind in data.vehicle_types()]
    routes: Routes = [[] for _ in range(data.num_vehicles)]
    for route in result.best.routes():
        visits = [a.idx + (data.num_depots if a.is_client() else 0) for a in route.schedule()]
        routes[free[route.vehicle_type()].pop(0)] = visits[1:-1]
    return routes


def read_cvrp(path: Path) -> tuple[dict[str, Any], Any]:
    instance = vrplib.read_instance(path)
    return instance, np.floor(instance["edge_weight"] + 0.5)


def run_hgs(path: Path, _: str, deadline: float, seed: int) -> Routes:
    instance, distances = read_cvrp(path)
    left = max(deadline - time.perf_counter(), 0.01)
    solver = hygese.Solver(parameters=hygese.AlgorithmParameters(timeLimit=left, seed=seed), verbose=False)
    result = solver.solve_cvrp(
        {
            "x_coordinates": instance["node_coord"][:, 0],
            "y_coordinates": instance["node_coord"][:, 1],
            "distance_matrix": distances,
            "demands": instance["demand"],
            "service_times": np.zeros(len(distances)),
            "vehicle_capacity": instance["capacity"],
            "depot": 0,
        }
    )
    return [list(route) for route in result.routes]


def run_vroom(path: Path, _: str, __: float, ___: int) -> Routes:
    instance, distances = read_cvrp(path)
    demands, capacity = instance["demand"], int(instance["capacity"])
    problem = vroom.Input()
    problem.set_durations_matrix(profile="car", matrix_input=distances.astype(np.uint32))
    fleet = int(np.ceil(demands.sum() / capacity * 1.1)) + 2
    problem.add_vehicle([vroom.Vehicle(k, start=0, end=0, capacity=[capacity]) for k in range(fleet)])
    problem.add_job([vroom.Job(i, location=i, delivery=[int(demands[i])]) for i in range(1, len(demands))])
    steps = problem.solve(exploration_level=1, nb_threads=1).routes
    return [[int(i) for i in stops["id"]] for _, stops in steps[steps["type"] == "job"].groupby("vehicle_id")]


PEERS: dict[str, Callable[[Path, str, float, int], Routes]] = {"PyVRP": run_pyvrp, "HGS": run_hgs, "VROOM": run_vroom}


def main(peer: str, instance: str, rounding: str, seconds: str, seed: str, out: str) -> None:
    began = time.perf_counter()
    routes = PEERS[peer](Path(instance), rounding, began + float(seconds), int(seed))
    print(f"seconds {time.perf_counter() - began:.3f}")
    Path(out).write_text("".join(f"Route #{k + 1}: {' '.join(map(str, r))}\n" for k, r in enumerate(routes)))


if __name__ == "__main__":
    main(*sys.argv[1:])
