import base64
import json
import re
import shutil
import subprocess
import threading
import time
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

import pytest
from conftest import PROGRAM, TABLES, TINY, lastmile, needs, run


def wait_until(done):
    deadline = time.monotonic() + 120
    while not done():
        assert time.monotonic() < deadline
        time.sleep(0.2)


def test_a_cancelled_task_is_made_up_for(tmp_path):
    needs("SLURM_CONF")
    home = tmp_path / """it's a "folder" %j $HOME"""
    home.mkdir()
    shutil.copy(TINY, home / "a 'tiny' one.toml")
    command = ["run", "a 'tiny' one.toml", "--set", "calendar.days=12", "--set", 'name="two words"']
    lastmile(*command, "--out", "local", cwd=home)

    # The jobs are held, so that the task is cancelled before it can finish.
    command += ["--out", "on slurm", "--slurm", "--sbatch=--cpus-per-task=2"]
    held = [PROGRAM, *command, "--detach", "--sbatch=--hold"]
    said = subprocess.run(held, cwd=home, capture_output=True, text=True).stderr
    design, array, merge = re.search(r"jobs (\d+), (\d+), (\d+);", said).groups()
    tasks = run("squeue", "--noheader", "--array", f"--jobs={array}").splitlines()
    assert len(tasks) == 4, "the cluster's MaxArraySize"
    again = subprocess.run([PROGRAM, *command], cwd=home, capture_output=True, text=True)
    assert again.returncode == 1 and "are still working" in again.stderr
    run("scancel", f"{array}_2")
    run("scontrol", "release", f"{design},{array}_0,{array}_1,{array}_3,{merge}")
    wait_until(lambda: not run("squeue", "--noheader"))
    assert json.loads((home / "on slurm" / "manifest.json").read_text())["status"] == "incomplete"
    assert "12 units of work are missing" in lastmile("report", "on slurm", cwd=home)

    assert "is cheapest" in lastmile(*command, cwd=home)
    for name in TABLES:
        assert (home / "local" / f"{name}.arrow").read_bytes() == (home / "on slurm" / f"{name}.arrow").read_bytes()


BY_ROAD = """
calendar.days = 1
search.effort = 0
travel = { metric = "osrm", cache = "cache" }
demand = { per_day = 3, clusters = [{ lat = 0, lon = 10, spread = 1 }] }
facility.d = { lat = 0, lon = 10 }
strategy.s.fleet = [{ at = "d", vehicle = "cargo-bike", count = 1 }]
"""


class GuardedRoads(BaseHTTPRequestHandler):
    """Every way is 100 m and 100 s, for those who have the login."""

    def do_GET(self):
        self.server.asked.set()
        self.server.open.wait(120)
        if self.headers["Authorization"] != "Basic " + base64.b64encode(b"ann:hunter2").decode():
            return self.send_error(401)
        sources, destinations = (part.count(";") + 1 for part in self.path.split("?")[1].split("&")[:2])
        cells = [[100] * destinations] * sources
        answer = {"code": "Ok", "distances": cells, "durations": cells}
        self.send_response(200)
        self.end_headers()
        self.wfile.write(json.dumps(answer | {"sources": [{}] * sources, "destinations": [{}] * destinations}).encode())


@pytest.fixture
def roads():
    with ThreadingHTTPServer(("127.0.0.1", 0), GuardedRoads) as server:
        server.asked, server.open = threading.Event(), threading.Event()
        threading.Thread(target=server.serve_forever).start()
        yield server
        server.open.set()
        server.shutdown()


def test_a_login_reaches_the_jobs_and_slurms_reasons_reach_the_user(tmp_path, roads):
    needs("SLURM_CONF")
    home = tmp_path / "100%j"
    home.mkdir()
    (home / "s.toml").write_text(BY_ROAD)
    command = ["run", "s.toml", "--out=out", f"--set=travel.server=http://ann:hunter2@127.0.0.1:{roads.server_port}"]
    command += ["--slurm", "--sbatch=--export=NONE"]

    # The server keeps the first job waiting, so that all are cancelled while it runs.
    with subprocess.Popen([PROGRAM, *command], cwd=home, stderr=subprocess.PIPE, text=True) as watcher:
        jobs = re.search(r"jobs ([\d, ]+);", watcher.stderr.readline()).group(1).split(", ")
        assert roads.asked.wait(120)
        run("scancel", *reversed(jobs))
        said = watcher.stderr.read()
    assert watcher.returncode == 1 and re.search(r"\.log: \*\*\* JOB \d+ ON \S+ CANCELLED", said), said

    roads.open.set()
    lastmile(*command, cwd=home)
    assert json.loads((home / "out" / "manifest.json").read_text())["status"] == "complete"
    assert [path for path in home.rglob("*") if path.is_file() and b"hunter2" in path.read_bytes()] == []
