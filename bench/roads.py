"""Travel on a map, beside OSRM. docs/benchmarks.md has the protocol."""

import io
import os
import random
import re
import shutil
import socket
import subprocess
import time
import urllib.request
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

import numpy as np
import pandas as pd
from measure import PROGRAM, ROOT, Run, measure, show

VEHICLES = {"car": "van", "bicycle": "bike"}  # of the case, by profile
TABLE_PLACES = 600
TIMED_DAYS = 4


def checked(*args: object) -> Run:
    run = measure(*args, threads={})
    if not run.ok:
        raise RuntimeError(run.text)
    return run


def travel(scenario: Path, pairs: Path, vehicle: str, cache: Path) -> tuple[pd.DataFrame, Run]:
    run = checked(PROGRAM, "travel", scenario, pairs, "--vehicle", vehicle, f"--set=travel.cache={cache}")
    return pd.read_csv(io.StringIO(run.text[run.text.index("km,seconds") :]), skip_blank_lines=False), run


def accuracy(case: Path, scratch: Path) -> None:
    """The first half of the pairs was looked at while the profiles were written, and the second was not."""
    rows = []
    for profile, vehicle in VEHICLES.items():
        pairs = case.with_name(f"osrm-{profile}.csv")
        ours, _ = travel(case, pairs, vehicle, scratch / "cache")
        off = (100 * abs(1000 * ours.km / pd.read_csv(pairs).metres - 1)).fillna(np.inf)
        for name, half in (("first", off[: len(off) // 2]), ("second", off[len(off) // 2 :])):
            rows.append([profile, name, len(half), f"{half.median():.2f}", f"{half.quantile(0.9):.1f}"])
    show("Distance against OSRM's", ["profile", "half", "pairs", "median % off", "nine in ten within"], rows)


def exactness(shared: Path) -> None:
    test = ["./internal/roads/router", "-run", "RealCity", "-v", "-count=1", "-args", "-shared", shared]
    counts = re.findall(r"(\d+) pairs equal", checked("go", "test", "-C", ROOT, *test).text)
    print(f"\nShortest paths: all {sum(map(int, counts))} pairs under three profiles equal plain Dijkstra's")


@contextmanager
def serving(osrm: Path, prepared: Path) -> Iterator[str]:
    with socket.socket() as free:
        free.bind(("127.0.0.1", 0))
        port = free.getsockname()[1]
    options = ["--ip", "127.0.0.1", "--port", str(port), "--max-table-size", str(TABLE_PLACES)]
    log = prepared.with_suffix(".log")
    with log.open("w") as out, subprocess.Popen([osrm / "bin/osrm-routed", *options, prepared], stdout=out) as server:
        try:
            while "waiting for requests" not in log.read_text() and server.poll() is None:
                time.sleep(0.05)
            yield f"http://127.0.0.1:{port}"
        finally:
            server.kill()


def osrm_seconds(osrm: Path, extract: Path, profile: str, places: pd.DataFrame, scratch: Path) -> tuple[float, float]:
    """Returns the time that OSRM takes to prepare a map, and the least of five for a table from its server."""
    copy = Path(shutil.copyfile(extract, scratch / f"{profile}.osm.pbf"))
    prepared = scratch / f"{profile}.osrm"
    preparing = checked(osrm / "bin/osrm-extract", "-p", osrm / f"share/profiles/{profile}.lua", copy).wall
    preparing += checked(osrm / "bin/osrm-contract", prepared).wall
    points = ";".join(f"{lon:.5f},{lat:.5f}" for lon, lat in zip(places.lon, places.lat, strict=True))
    tables = []
    with serving(osrm, prepared) as server:
        # Flatbuffers spares it the writing of JSON, which is no part of the search.
        request = f"{server}/table/v1/any/{points}.flatbuffers?annotations=distance,duration&skip_waypoints=true"
        for _ in range(5):
            began = time.perf_counter()
            with urllib.request.build_opener(urllib.request.ProxyHandler({})).open(request) as answer:
                answer.read()
            tables.append(time.perf_counter() - began)
    return preparing, min(tables)


def table_seconds(extract: Path, profile: str, places: Path) -> float:
    """Returns the time of a table of places that have not been met before."""
    test = ["./internal/roads/router", "-run", "-", "-bench", "Table", "-benchtime", "5x"]
    flags = ["-args", "-map", extract, "-profile", profile, "-places", places]
    text = checked("go", "test", "-C", ROOT, *test, *flags).text
    return float(re.findall(r"([\d.]+) ns/op", text)[0]) / 1e9


def beside_osrm(case: Path, scratch: Path) -> None:
    extract = next(case.parent.glob("*.osm.pbf"))
    places = pd.read_csv(case.with_name("zones.csv")).query("population > 0").sample(TABLE_PLACES, random_state=1)
    places[["lon", "lat"]].to_csv(scratch / "places.txt", sep=" ", header=False, index=False)
    pd.read_csv(case.with_name("osrm-car.csv")).head(1).to_csv(scratch / "one.csv", index=False)
    osrm = os.environ.get("LASTMILE_OSRM")
    rows = []
    for profile, vehicle in VEHICLES.items():
        _, cold = travel(case, scratch / "one.csv", vehicle, scratch / f"cold-{profile}")
        table = table_seconds(extract, profile, scratch / "places.txt")
        theirs = osrm_seconds(Path(osrm), extract, profile, places, scratch) if osrm else (np.nan, np.nan)
        rows.append([profile, f"{cold.wall:.2f}", f"{theirs[0]:.2f}", f"{table:.3f}", f"{theirs[1]:.3f}"])
    title = "Seconds beside OSRM" if osrm else "Seconds (set LASTMILE_OSRM for OSRM's)"
    show(title, ["profile", "preparing", "OSRM", f"table of {TABLE_PLACES}", "OSRM"], rows)


def whole_case(case: Path, scratch: Path) -> None:
    """Times some of the days, and plays all of them at a low effort for the size of the report."""
    straight = re.sub(r'metric = "roads"\nmap = .*', 'metric = "great-circle"', case.read_text())
    (scratch / "straight.toml").write_text(straight)
    shutil.copyfile(case.with_name("zones.csv"), scratch / "zones.csv")
    cache, days = f"--set=travel.cache={scratch / 'cache'}", f"--set=calendar.days={TIMED_DAYS}"
    quick = checked(PROGRAM, "run", case, cache, "--set=search.effort=0.02", "--out", scratch / "quick")
    runs = {
        "roads": checked(PROGRAM, "run", case, cache, days, "--out", scratch / "roads"),
        "great-circle": checked(PROGRAM, "run", scratch / "straight.toml", days, "--out", scratch / "straight"),
        "roads, all days at an effort of 0.02": quick,
    }
    rows = [[name, f"{run.cpu:.1f}", f"{run.wall:.1f}", f"{run.megabytes:.0f}"] for name, run in runs.items()]
    show(f"The case, {TIMED_DAYS} days", ["travel", "core-s", "s", "MB"], rows)
    ratio = runs["roads"].wall / runs["great-circle"].wall
    size = (scratch / "quick" / "report.html").stat().st_size / 1e6
    print(f"\nRoads take {ratio:.2f} times as long. The report of all days has {size:.1f} MB")


def draw_grid(path: Path, side: int) -> None:
    """Writes streets about 100 m apart. Every 8th is tertiary, every 32nd primary and every 128th a trunk road."""
    import osmium  # no other part needs it

    rng = random.Random(1)
    with osmium.SimpleWriter(path) as writer:
        for i in range(side * side):
            at = (10 + 0.0009 * (i % side + rng.uniform(-0.2, 0.2)), 0.0009 * (i // side + rng.uniform(-0.2, 0.2)))
            writer.add_node(osmium.osm.mutable.Node(id=i + 1, location=at))
        for k in range(side):
            classes = ((128, "trunk"), (32, "primary"), (8, "tertiary"), (1, "residential"))
            tags = {"highway": next(name for every, name in classes if k % every == 0)}
            row, column = range(k * side + 1, (k + 1) * side + 1), range(k + 1, side * side + 1, side)
            writer.add_way(osmium.osm.mutable.Way(id=2 * k + 1, nodes=list(row), tags=tags))
            writer.add_way(osmium.osm.mutable.Way(id=2 * k + 2, nodes=list(column), tags=tags))


def grids(scratch: Path) -> None:
    rows = []
    for side in (316, 1000):
        far = 0.0009 * (side - 1)
        draw_grid(scratch / f"{side}.osm.pbf", side)
        (scratch / "grid.toml").write_text(
            f'travel = {{ metric = "roads", map = "{side}.osm.pbf" }}\n'
            f"demand = {{ per_day = 1, clusters = [{{ lat = {far}, lon = {10 + far} }}] }}\n"
            "facility.depot = { lat = 0, lon = 10 }\n"
            'strategy.vans.fleet = [{ at = "depot", vehicle = "electric-van", count = 1 }]\n'
        )
        (scratch / "across.csv").write_text(f"from_lat,from_lon,to_lat,to_lon\n0,10,{far},{10 + far}\n")
        cold, warm = (
            travel(scratch / "grid.toml", scratch / "across.csv", "electric-van", scratch / "grids")[1]
            for _ in range(2)
        )
        rows.append([side * side, *(f"{run.wall:.1f} s, {run.megabytes:.0f} MB" for run in (cold, warm))])
    show("A drawn grid", ["junctions", "preparing", "from the cache"], rows)


def roads(shared: Path, scratch: Path) -> None:
    case = shared / "cases" / "porto-alegre" / "vans-vs-bikes.toml"
    accuracy(case, scratch)
    exactness(shared)
    beside_osrm(case, scratch)
    whole_case(case, scratch)
    grids(scratch)
