"""Road travel against a real osrm-routed on loopback, with a map of our own."""

import socket
import subprocess
import time

import pytest
from conftest import PROGRAM, lastmile, needs, run, table

STEP = 0.01  # degrees between streets
BLOCK_KM = STEP * 111.2  # about, on the equator

SCENARIO = """
[calendar]
days = 1
end = "14:00"
[travel]
metric = "osrm"
servers = {{ electric-van = "http://127.0.0.1:{car}", cargo-bike = "http://127.0.0.1:{bicycle}" }}
cache = "cache"
retries = 0
[demand]
per_day = 12
dynamic_share = 0.5
cutoff = "10:00"
clusters = [{{ lat = 0.02, lon = 10.02, spread = 0.5 }}]
[facility]
depot = {{ lat = 0, lon = 10 }}
[strategy.vans]
fleet = [{{ at = "depot", vehicle = "electric-van", count = 1 }}]
[strategy.bikes]
fleet = [{{ at = "depot", vehicle = "cargo-bike" }}]
[policy.lookahead]
futures = 2
[design]
days = 2
[search]
effort = 0.01
"""


def town():
    """Five streets each way, a cycle path across, and far to the east a ring that no road leads to."""
    nodes = {1 + 5 * r + c: (r * STEP, 10 + c * STEP) for r in range(5) for c in range(5)}
    nodes |= {100: (0, 10.2), 101: (0, 10.21), 102: (0.01, 10.21)}
    ways = [("residential", [1 + 5 * r + c for c in range(5)]) for r in range(5)]
    ways += [("residential", [1 + 5 * r + c for r in range(5)]) for c in range(5)]
    ways += [("cycleway", [1, 7, 13, 19, 25])] + [
        ("residential", [100, 101]),
        ("residential", [101, 102]),
        ("residential", [102, 100]),
    ]
    xml = [f'<node id="{n}" version="1" lat="{lat:.6f}" lon="{lon:.6f}"/>' for n, (lat, lon) in nodes.items()]
    for i, (kind, refs) in enumerate(ways, 1):
        points = "".join(f'<nd ref="{n}"/>' for n in refs)
        xml.append(f'<way id="{i}" version="1">{points}<tag k="highway" v="{kind}"/></way>')
    return '<?xml version="1.0"?><osm version="0.6">' + "\n".join(xml) + "</osm>"


@pytest.fixture
def servers(tmp_path, request):
    osrm, ports, running = needs("LASTMILE_OSRM"), {}, []
    for profile in ("car", "bicycle"):
        osm = tmp_path / f"{profile}.osm"
        osm.write_text(town())
        run(osrm / "bin/osrm-extract", "--small-component-size", 1, "-p", osrm / f"share/profiles/{profile}.lua", osm)
        run(osrm / "bin/osrm-contract", osm.with_suffix(".osrm"))
        with socket.socket() as free:
            free.bind(("127.0.0.1", 0))
            ports[profile] = free.getsockname()[1]
        options = ["--ip", "127.0.0.1", "--port", str(ports[profile]), "--threads", "2"]
        options += getattr(request, "param", ["--max-table-size", "6"])
        log = tmp_path / f"{profile}.log"
        with log.open("w") as out:
            running.append(subprocess.Popen([osrm / "bin/osrm-routed", *options, osm.with_suffix(".osrm")], stdout=out))
        while "waiting for requests" not in log.read_text() and running[-1].poll() is None:
            time.sleep(0.05)
    (tmp_path / "roads.toml").write_text(SCENARIO.format(**ports))

    def stop():
        for server in running:
            server.kill()
            server.wait()

    yield stop
    stop()


@pytest.mark.parametrize("servers", [["--max-table-size", "6"], ["--default-radius", "300"]], indirect=True, ids=str)
def test_each_vehicle_takes_its_own_roads(tmp_path, servers):
    (tmp_path / "o.csv").write_text("id,lat,lon\ncorner,0.04,10.04\nisland,0,10.21\nfield,0.09,10.02\n")
    lastmile("run", "roads.toml", "--out", "out", "--set", "orders.file=o.csv", cwd=tmp_path)
    km = table(tmp_path / "out", "days").set_index("strategy").distance_km
    assert km.vans == pytest.approx(16 * BLOCK_KM, rel=0.01)
    assert km.bikes == pytest.approx(8 * 2**0.5 * BLOCK_KM, rel=0.01)
    reasons = table(tmp_path / "out", "orders").query("strategy == 'vans'").set_index("order").reason
    assert reasons.dropna().to_dict() == {"island": "no-road", "field": "no-road"}


@pytest.mark.parametrize("servers", [["--max-table-size", "1000"]], indirect=True)
def test_a_tile_too_long_for_an_address(tmp_path, servers):
    rows = "".join(f"{0.04 * i / 600:.6f},10.01\n" for i in range(600))
    (tmp_path / "o.csv").write_text("lat,lon\n" + rows)
    command = ["run", "roads.toml", "--set=orders.file=o.csv", "--set=strategy=vans", "--set=policy=immediate"]
    for tile in (100, 700):
        lastmile(*command, f"--set=travel.tile={tile}", f"--out={tile}", cwd=tmp_path)
    assert table(tmp_path / "100", "stops").equals(table(tmp_path / "700", "stops"))


def test_a_second_run_needs_no_server(tmp_path, servers):
    command = ["run", "roads.toml", "--set", 'sweep.policy=["lookahead","hindsight"]']
    assert "unserved" not in lastmile(*command, "--out", "first", cwd=tmp_path)
    servers()
    lastmile(*command, "--out", "second", cwd=tmp_path)
    assert table(tmp_path / "first", "stops").equals(table(tmp_path / "second", "stops"))
    command += ["--out", "third", "--set", "seed=2"]
    other = subprocess.run([PROGRAM, *command], cwd=tmp_path, capture_output=True, text=True)
    assert other.returncode == 1 and "check that it runs" in other.stderr
