"""The public cases at a low effort, re-driven by their own auditor."""

import sys

import pytest
from conftest import lastmile, needs, run


@pytest.mark.parametrize("case", ["la/ev-vs-bikes", "week/week-01", "waves/episode-00"])
def test_the_audit_finds_no_fault(tmp_path, case):
    shared = needs("LASTMILE_SHARED")
    path = shared / "cases" / f"{case}.toml"
    shorter = ["--set", "calendar.days=2", "--set", 'sweep.policy=["immediate","delay-commit","lookahead","hindsight"]']
    lastmile("run", path, "--out", tmp_path, "--set", "search.effort=0.01", *(shorter if case.startswith("la") else []))
    lastmile("export", tmp_path, "--format", "csv")
    assert run(sys.executable, shared / "tools" / "audit.py", tmp_path, path).endswith("\n0 faults\n")


def test_the_courier_log_runs(tmp_path):
    case = needs("LASTMILE_SHARED") / "cases" / "nyc" / "vans-vs-bikes.toml"
    assert "is cheapest" in lastmile("run", case, "--out", tmp_path, "--set", "search.effort=0.02")
