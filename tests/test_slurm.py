import json
import re
import shutil
import subprocess
import time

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
    said = subprocess.run([PROGRAM, *command, "--detach", "--sbatch=--hold"], cwd=home, capture_output=True, text=True).stderr
    design, array, merge = re.search(r"jobs (\d+), (\d+), (\d+);", said).groups()
    assert len(run("squeue", "--noheader", "--array", f"--jobs={array}").splitlines()) == 4, "the cluster's MaxArraySize"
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
