import inspect
import os
import random
import re
import subprocess
import sys
import threading
import time
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from conftest import PROGRAM, ROOT, TABLES, TINY, run, table
from conftest import lastmile as command

import lastmile
from lastmile._fingerprint import Fingerprint

VANS = {"strategy": "vans", "calendar.days": 3}
ROUGH = {"calendar.days": 2, "demand.per_day": 40, "search.effort": 0.02, "traffic.leg_cv": 1, "traffic.day_cv": 0.5}
WITH_PACKAGE = os.environ | {
    "PYTHONPATH": str(ROOT / "python"),
    "PATH": os.path.dirname(sys.executable) + os.pathsep + os.environ["PATH"],
}


@pytest.fixture(autouse=True)
def policies_go_by_value():
    """Sends this module's policies as those of a notebook go, so that their processes need not import it."""
    import cloudpickle

    cloudpickle.register_pickle_by_value(sys.modules[__name__])


def costs(results):
    return results.days.pivot(index="day", columns="policy", values="cost")


def test_the_example_gives_the_same_tables_as_its_go_twin(tmp_path):
    run("go", "build", "-o", tmp_path / "example", "./examples/custom-policy", cwd=ROOT)
    assert "vans · batch" in run(tmp_path / "example", cwd=tmp_path)
    study = ROOT / "examples" / "python-policy" / "study.toml"
    command("run", study, "--out", tmp_path / "python", "--allow-programs", env=WITH_PACKAGE)
    for name in TABLES:
        ours = table(tmp_path / "python", name).replace({"policy_kind": {"program": "batch"}})
        pd.testing.assert_frame_equal(ours, table(tmp_path / "out-batch", name), check_exact=True)


class AtOnce:
    def decide(self, obs):
        print("printing is harmless")
        return obs.route(obs.orders)


class Mending(AtOnce):
    def replan(self, obs):
        revisions = obs.mend()
        assert all(obs.forecast(r).km > 0 for r in revisions if r.stops)
        return revisions


def test_a_policy_that_mends_is_the_twin_of_immediate():
    tight = ROUGH | {"demand.windows": [{"latest": "11:00"}, {"latest": "13:00"}, {}], "demand.dynamic_share": 0}
    cost = costs(lastmile.run("waves", set=tight, policies=["immediate", Mending, AtOnce()]))
    assert cost.Mending.tolist() == cost.immediate.tolist() != cost.AtOnce.tolist()


def test_charges_and_breaks_are_passed_on():
    short = {"strategy": "public-chargers", "vehicle.van.range": 70, "vehicle.van.break.after": "2h"}
    settings = short | {"calendar.days": 2, "demand.per_day": 16, "search.effort": 0.01}
    stops = lastmile.run("van-range", set=settings, policies=["immediate", Mending]).stops
    ours, theirs = (part.drop(columns="policy").reset_index(drop=True) for _, part in stops.groupby("policy"))
    pd.testing.assert_frame_equal(ours, theirs, check_exact=True)
    assert {"charge", "break"} <= set(ours.kind)


def test_break_even_takes_ones_own_policy():
    quick = {"strategy.bikes.fleet.1.count": 1, "search.effort": 0, "output.details": False}
    search = {"vary": {"vehicle.van.fixed_cost": (1, 500)}, "max_days": 4, "precision": "10%", "set": quick}
    found = lastmile.break_even(TINY, policies=["immediate", Mending], **search).break_even.set_index("policy")
    assert found.value["Mending"] == found.value["immediate"] > 1
    with pytest.raises(lastmile.PolicyError, match="ZeroDivisionError"):
        lastmile.break_even(TINY, policies=[raises], **search)


def test_trips_built_by_hand_cost_what_travel_says():
    def one_each(obs, after=0):
        if obs.next != float("inf"):
            return []
        depot = obs.scenario.strategy.facilities[0].place
        km, _ = obs.travel([depot, *(order.place for order in obs.orders)])
        assert km[0][1] == pytest.approx(np.hypot(obs.orders[0].place.x, obs.orders[0].place.y))
        assert obs.urgent() == obs.orders and obs.sample(1) != obs.sample(2)
        with pytest.raises(lastmile.InputError, match="not among those waiting"):
            obs.route(["no such order"])
        return (lastmile.Trip(0, np.int64(i), obs.now + after, [lastmile.Stop(o)]) for i, o in enumerate(obs.orders))

    results = lastmile.run(TINY, set=VANS | {"sweep.policy.one_each.after": [0, 60]}, policies=[one_each])
    orders = results.orders
    assert results.days.distance_km.sum() == pytest.approx(2 * np.hypot(orders.x_km, orders.y_km).sum())
    assert set(results.trips.load_s) == {14 * 3600, 14 * 3600 + 60}


def test_every_key_on_the_wire_has_its_type_in_python():
    def check(value):
        for item in value if isinstance(value, list) else [value]:
            if isinstance(item, lastmile._records.Record):
                kind = type(item)
                declared = {*dir(kind), *inspect.get_annotations(kind), *inspect.signature(kind).parameters}
                assert set(vars(item)) <= {name.removesuffix("_") for name in declared}, kind
                check(list(vars(item).values()))
            elif isinstance(item, list):
                check(item)

    def inspector(obs):
        assert all(hasattr(obs, key) for key in obs._fields)
        trips = obs.route(obs.orders)
        ahead = [trip.ahead for fleet in obs.fleets for trip in fleet.trips]
        assert obs.now != 9 * 3600 or ahead[0][0].order.id == ahead[0][0].stop.order
        check([obs.orders, obs.fleets, trips, obs.mend()])
        return trips

    lastmile.run("e-grocery", set=ROUGH | {"premium.share": 0.5}, policies=[inspector])


def test_state_and_random_numbers_do_not_depend_on_the_workers():
    seen = []

    def fickle(obs):
        seen.append(obs.day)
        assert set(seen) == {obs.day}
        return obs.route(order for order in obs.orders if random.random() < np.random.random() or obs.now >= 14 * 3600)

    one, two = (lastmile.run(TINY, set=VANS, policies=[fickle], workers=n) for n in (1, 2))
    pd.testing.assert_frame_equal(one.stops, two.stops)


def raises(obs):
    return 1 / 0


def hangs(obs):
    time.sleep(600)


def crashes(obs):
    import ctypes

    ctypes.string_at(0)


def exits(obs):
    os._exit(3)


def returns_orders(obs):
    return obs.orders


@pytest.mark.parametrize(
    ("fault", "message"),
    [
        (raises, r"(?s)ZeroDivisionError.*in raises\n    return 1 / 0"),
        (hangs, r"(?s)did not answer within 3s.*in hangs"),
        (crashes, r"(?s)ended without an answer \(signal: segmentation fault.*in crashes"),
        (exits, r"ended without an answer \(exit status 3\)"),
        (returns_orders, "must return a list of Trip, and gave Order"),
        (lambda obs: None, "must return a list of Trip, and gave None"),
    ],
)
def test_a_fault_spoils_only_its_unit_and_leaves_no_process(fault, message, tmp_path):
    pids = tmp_path / "pids"

    def faulty(obs):
        if obs.day != 2:
            return obs.route(obs.orders)
        pids.write_text(f"{os.getpid()} {subprocess.Popen(['sleep', '600']).pid}")
        return fault(obs)

    settings = VANS | ({"policy.faulty.timeout": "3s"} if fault is hangs else {})
    with pytest.raises(lastmile.PolicyError, match=message) as failure:
        lastmile.run(TINY, set=settings, policies=[faulty, "immediate"], workers=1)
    days = failure.value.results.days
    assert days.groupby("policy").day.apply(list).to_dict() == {"faulty": [1, 3], "immediate": [1, 2, 3]}
    for pid in pids.read_text().split():
        status = Path("/proc", pid, "status")
        assert not status.exists() or "zombie" in status.read_text()


SESSION = """
import dataclasses, lastmile, helper
SKIPPED = {"x", "y", "z"}
SIZE = 3

@dataclasses.dataclass
class Batch:
    size: int
    def decide(self, obs):
        ready = len(obs.orders) >= self.size + SIZE + helper.MORE and "a" not in {"p", "q"} | SKIPPED
        return obs.route(obs.orders) if ready else []

told = []
lastmile.run(%r, "out", set=%r, policies=[Batch(2)], workers=1, progress=lambda done, total: told.append(total))
print(told[0])
"""


def test_a_later_session_computes_again_only_if_the_policy_has_changed(tmp_path):
    def units_to_do(script, helper="MORE = 0"):
        (tmp_path / "helper.py").write_text(helper)
        (tmp_path / "session.py").write_text(script % (str(TINY), VANS))
        return int(run(sys.executable, "session.py", cwd=tmp_path, env=WITH_PACKAGE))

    assert units_to_do(SESSION) == 3
    assert units_to_do("# Only the lines have moved.\n" + SESSION) == 0
    assert units_to_do(SESSION, helper="MORE = 10") == 3
    assert units_to_do(SESSION.replace(">=", ">")) == 3


def test_a_fingerprint_covers_all_that_a_policy_uses():
    def fingerprint(script):
        names = {"__name__": "__main__"}
        exec(script.partition("told =")[0].replace(", helper", ""), names)
        return Fingerprint(names["Batch"](2)).hex

    edits = [("", ""), ("SIZE = 3", "SIZE = 4"), ('"z"', '"w"'), ('"q"', '"r"'), ("size: int", "length: int")]
    assert len({fingerprint(SESSION.replace(old, new)) for old, new in edits}) == len(edits)
    assert fingerprint(SESSION) == fingerprint("\n" + SESSION)


def test_ones_own_policies_do_not_let_a_scenario_start_its_programs(tmp_path):
    theirs = tmp_path / "theirs.toml"
    touch = '{ kind = "program", command = ["touch", "started"] }'
    theirs.write_text(f'extends = "{TINY}"\ndesign.policy = "theirs"\npolicy.theirs = {touch}')
    sweeping = tmp_path / "sweeping.toml"
    sweeping.write_text(f'extends = "{TINY}"\n[sweep]\n"policy.AtOnce" = [{touch}]')
    for scenario in (theirs, sweeping):
        with pytest.raises(lastmile.InputError, match="allow_programs=True"):
            lastmile.run(scenario, policies=[AtOnce])
    assert not (tmp_path / "started").exists()
    with pytest.raises(lastmile.PolicyError, match="did not start"):
        lastmile.run(theirs, allow_programs=True)
    assert (tmp_path / "started").exists()


def test_what_is_no_policy_is_refused():
    lock = threading.Lock()
    for policies, message in [
        ([3], "is not a policy"),
        ([dict], "is not a policy"),
        (AtOnce, "must be a list or a dict"),
        ([AtOnce, AtOnce()], "two policies are called AtOnce"),
        ([lambda obs: lock], "cannot be sent to another process"),
    ]:
        with pytest.raises(lastmile.InputError, match=message):
            lastmile.run(TINY, policies=policies)


def test_the_conformance_kit():
    def unseeded(obs, share):
        dice = random.Random()
        return obs.route(
            [order for order in obs.orders if dice.random() < share] if obs.now < 12 * 3600 else obs.orders
        )

    lastmile.check_policy(Mending)
    with pytest.raises(lastmile.PolicyError, match="it does not repeat"):
        lastmile.check_policy(unseeded, share=0.3)


def test_the_snippets_in_the_docs(tmp_path):
    snippets = re.findall(r"```python\n(.*?)```", (ROOT / "docs" / "python.md").read_text(), re.S)
    printed = run(sys.executable, "-c", "\n".join(snippets), cwd=tmp_path, env=WITH_PACKAGE)
    assert "Batch, size 40" in printed and "\n22.0 " in printed


def test_the_example_of_the_protocol(tmp_path):
    opening = (ROOT / "docs" / "policy-protocol.md").read_text().split("\n## ")[0]
    blocks = dict(re.findall(r"```(\w+)\n(.*?)```", opening, re.S))
    (tmp_path / "mine.py").write_text(blocks["python"])
    (tmp_path / "study.toml").write_text(blocks["toml"])
    run(PROGRAM, *blocks["sh"].split()[1:], "--set=calendar.days=2", "--set=search.effort=0.01", cwd=tmp_path)
    days = table(tmp_path / "out", "days").query("policy == 'mine'")
    assert len(days) == 4 and days.served_parcels.sum() == days.parcels.sum()
