"""Runs kayros on one time-dependent instance, and writes its solution in CVRPLIB's form.

Its clock starts after the file has been converted to its own form.
"""

import json
import sys
from pathlib import Path

import kayros
from mamut_routing_lib.td import LoadedTDInstance
from mamut_routing_lib.td.artifacts import InstanceATFs
from mamut_routing_lib.td.igp import build_arc_atf
from mamut_routing_lib.td.models import BenchmarkInstanceTDVRPTW


def convert(path: Path) -> LoadedTDInstance:
    p = json.loads(path.read_text())
    end = p["end_depot"]
    horizon = (float(p["horizon"][0]), float(p["horizon"][1]))
    arcs = {}
    for a in range(end):
        for b in range(end):
            if a != b:
                to = b or end  # the file has the depot twice
                speeds = p["cluster_speeds"][p["clusters"][a][to]]
                arcs[a, b] = build_arc_atf(p["speed_zones"], speeds, p["distances"][a][to], horizon)
    instance = BenchmarkInstanceTDVRPTW.model_construct(
        instance_name=path.stem,
        num_customers=end - 1,
        num_vehicles=p["vehicle_count"],
        vehicle_capacity=p["capacity"],
        demands=p["demands"][:end],
        service_times=p["service_times"][:end],
        time_windows=p["time_windows"][:end],
        horizon=horizon,
    )
    return LoadedTDInstance(instance, InstanceATFs(path.stem, "Dabia2013", horizon, end - 1, arcs), path, None)


def main(instance: str, seconds: str, seed: str, out: str) -> None:
    solution = kayros.solve(convert(Path(instance)), time_limit=float(seconds), seed=int(seed))
    routes = enumerate(solution.routes, 1)
    Path(out).write_text("".join(f"Route #{k}: {' '.join(map(str, route))}\n" for k, route in routes))


if __name__ == "__main__":
    main(*sys.argv[1:])
