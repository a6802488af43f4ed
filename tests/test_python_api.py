import math
import os
import signal
import subprocess
import sys
import tomllib

import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pytest
from conftest import ROOT, TABLES, TINY, table
from conftest import lastmile as command

import lastmile


def test_a_path_a_dict_and_the_command_give_the_same_tables(tmp_path):
    command("run", TINY, "--out", tmp_path, "--set", "calendar.days=2", "--set", "sweep.demand.scale=[1.0, 1.5]")
    settings = {"calendar.days": np.int64(2), "sweep.demand.scale": np.array([1, 1.5])}
    as_dict = tomllib.loads(TINY.read_text())
    extending = {"extends": TINY, "sweep": {"demand": {"scale": (1.0, 1.5)}}, "calendar": {"days": 2}}
    runs = [lastmile.run(TINY, set=settings), lastmile.run(as_dict, set=settings), lastmile.run(extending)]
    for results in [*runs, lastmile.open(tmp_path)]:
        assert results.complete and results.tables == sorted(TABLES)
        for name in TABLES:
            pd.testing.assert_frame_equal(getattr(results, name), table(tmp_path, name))
    assert results.polars("days")["cost"].to_list() == results.arrow("days")["cost"].to_pylist() == [*results.days.cost]
    assert "is cheapest" in repr(results) and "is cheapest" in results._repr_html_()
    with pytest.raises(lastmile.InputError, match="no table 'day'"):
        results.pandas("day")


def test_results_stay_as_they_were_and_a_temporary_folder_goes(tmp_path):
    two = lastmile.run(TINY, tmp_path, set={"calendar.days": 2})
    three = lastmile.run(TINY, tmp_path, set={"calendar.days": 3})
    assert (two.days.day.max(), three.days.day.max()) == (2, 3)
    folder = lastmile.run(TINY).folder
    assert not folder.exists()


def test_a_folder_of_the_first_release_opens_untouched():
    folder = ROOT / "cmd" / "lastmile" / "testdata" / "format-1"
    before = {path: path.stat().st_mtime_ns for path in folder.rglob("*")}
    assert lastmile.open(folder / "results").days.cost.tolist() == pd.read_csv(folder / "days.csv").cost.tolist()
    assert len(lastmile.open(folder / "siting").centres) > 0
    assert before == {path: path.stat().st_mtime_ns for path in folder.rglob("*")}


LOG = pd.DataFrame({"id": ["a", "b"], "x": [3.0, 0], "y": [4, 1], "placed": pd.to_datetime(["2024-03-13 09:15"] * 2)})
ROAD = {
    "vehicle": {"van": {"speed": 60, "cost_per_distance": 1, "capacity": 1}},
    "facility": {"the depot": {"x": 0, "y": 0}},
    "strategy": {"vans": {"fleet": [{"at": "the depot", "vehicle": "van", "count": 1}]}},
}


@pytest.mark.parametrize(
    "orders", [LOG, LOG.set_index("id"), LOG.assign(note=[1, "mixed"]), pl.from_pandas(LOG), pa.table(LOG), "log.csv"]
)
def test_orders_from_a_table(orders, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    LOG.to_csv("log.csv")
    results = lastmile.run(ROAD, orders=orders)
    assert results.orders[["order", "placed_s"]].values.tolist() == [["a", 33300], ["b", 33300]]
    assert results.days.cost.tolist() == [12]


def test_progress_counts_only_what_is_new(tmp_path):
    told = []
    for days in (1, 2):
        settings = {"calendar.days": days, "strategy": "vans"}
        lastmile.run(ROAD | {"extends": TINY}, tmp_path, set=settings, progress=lambda *counts: told.append(counts))
    assert told == [(0, 2), (1, 2), (2, 2)] * 2


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: lastmile.run("startr"), "startr: no such file or bundled scenario; did you mean"),
        (lambda: lastmile.run("starter", set={"calendar.dys": 2}), "unknown key calendar.dys; did you mean"),
        (lambda: lastmile.run({"extends": "starter", "demand": {"per_day": -1}}), "demand.per_day is -1; it must be"),
        (lambda: lastmile.run("starter", set={"seed": None}), "seed holds None"),
        (lambda: lastmile.run(ROAD, orders=LOG.assign(x=["3", "east"])), r"^table-1.arrow.*east"),
        (lambda: lastmile.run("starter", workers=-1), "--workers is -1"),
        (lambda: lastmile.run("starter", ROOT / "docs"), "which is not a result of lastmile"),
        (lambda: lastmile.open(ROOT / "docs"), "is not a results folder"),
        (lambda: lastmile.break_even(TINY, {"demand.per_day": (9, 3)}), "demand.per_day"),
        (lambda: lastmile.solve([[0, 0], [1, math.nan]]), r"coordinates\[1\]\[1\] is missing"),
        (lambda: lastmile.solve([[0, 0], [1]]), "rows of one length"),
        (lambda: lastmile.solve([[0, 0], [1, 1]], demand=[1]), "demand has 1 entries for 2 places"),
        (lambda: lastmile.solve(distances=[[0, math.inf], [1, 0]]), "the entry from 0 to 1"),
    ],
)
def test_bad_input_raises_the_programs_message(call, message):
    with pytest.raises(lastmile.InputError, match=message):
        call()


def test_break_even_finds_the_price_at_which_two_vans_cost_the_same():
    scenario = ROAD | {
        "vehicle": {"van": ROAD["vehicle"]["van"], "other": {"like": "van", "cost_per_distance": 0.5}},
        "strategy": ROAD["strategy"] | {"others": {"fleet": [{"at": "the depot", "vehicle": "other", "count": 1}]}},
    }
    week = pd.concat(LOG.drop(columns="placed").assign(day=day, id=[f"a{day}", f"b{day}"]) for day in range(1, 11))
    found = lastmile.break_even(scenario, {"vehicle.other.fixed_cost": (1, 20)}, orders=week, precision="1%")
    (row,) = found.break_even.itertuples()
    assert (row.cheaper_below, row.cheaper_above) == ("others", "vans")
    assert row.value == pytest.approx(12 * 0.5, abs=0.2)


def test_solve_from_coordinates_and_from_a_matrix():
    places = np.array([[0, 0], [3, 4], [3, 0], [-5, 0]])
    matrix = np.linalg.norm(places[:, None] - places, axis=2)
    for given in ({"coordinates": places}, {"distances": matrix}):
        solution = lastmile.solve(**given, demand=[0, 1, 1, 2], fleets=lastmile.Fleet(capacity=2), iterations=200)
        assert (solution.cost, sorted(sorted(trip.places) for trip in solution.trips)) == (22, [[1, 2], [3]])
    windows = [[0, math.inf], [20, 30], [0, 5], [0, 1]]
    solution = lastmile.solve(places, windows=windows, iterations=200)
    assert ([trip.places for trip in solution.trips], solution.unserved, solution.cost) == ([[2, 1]], [3], 12)


INTERRUPTED = f"""
import os, time, lastmile

def slow(obs):
    if obs.day == 2:
        print(os.getpid(), os.getppid())
        time.sleep(600)
    return obs.route(obs.orders)

try:
    lastmile.run({str(TINY)!r}, "out", policies=[slow], set={{"strategy": "vans"}}, workers=1)
except KeyboardInterrupt:
    print("interrupted")
"""


def test_an_interrupt_stops_the_run_and_keeps_what_is_finished(tmp_path):
    environment = os.environ | {"PYTHONPATH": str(ROOT / "python")}
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "text": True}

    def heed():  # a shell has its background jobs ignore the signal
        signal.signal(signal.SIGINT, signal.SIG_DFL)

    words = [sys.executable, "-c", INTERRUPTED]
    with subprocess.Popen(words, cwd=tmp_path, env=environment, preexec_fn=heed, **pipes) as caller:
        policy, program = map(int, caller.stderr.readline().split())
        caller.send_signal(signal.SIGINT)
        assert caller.communicate(timeout=60)[0] == "interrupted\n"
    assert not os.path.exists(f"/proc/{policy}") and not os.path.exists(f"/proc/{program}")
    results = lastmile.open(tmp_path / "out")
    assert not results.complete and results.days.day.tolist() == [1]
