import os

import gymnasium
import numpy as np
import pytest
from gymnasium.utils.env_checker import check_env, data_equivalence

import lastmile
from lastmile.gym import FEATURES, DispatchEnv

SMALL = {"demand.per_day": 25, "search.effort": 0.02, "calendar.days": 3}
ROUGH = SMALL | {"traffic.leg_cv": 0.8, "disruption": [{"kind": "breakdown", "day": 2, "at": "12:30"}]}


def play(env, choose, **reset):
    steps = [env.reset(**reset)]
    while len(steps) == 1 or not steps[-1][2]:
        steps.append(env.step(choose(steps[-1][0])))
    return steps


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("scenario", ["waves", "same-or-next-day"])
def test_check_env_passes(scenario):
    one_cell = {"policy.trimmed-mean.keep": 0.8} if scenario != "waves" else {}
    with gymnasium.make("lastmile/Dispatch-v0", scenario=scenario, set=SMALL | one_cell) as env:
        check_env(env.unwrapped)


def test_a_seed_repeats_an_episode():
    def every_other(seen):
        return np.arange(len(seen["waiting"])) % 2

    with DispatchEnv(set=ROUGH) as env, DispatchEnv(set=ROUGH) as other:
        first = play(env, every_other, seed=5)
        other.reset(seed=1)  # an episode that is left
        assert data_equivalence(first, play(other, every_other, seed=5), exact=True)
        assert play(env, every_other, seed=6)[-1][4] != first[-1][4]
        assert all(step[0] in env.observation_space for step in first)


def test_sending_all_earns_minus_what_immediate_costs():
    days = lastmile.run("waves", set=ROUGH, policies=["immediate"]).days
    with DispatchEnv(set=ROUGH) as env:
        for day in days.itertuples():
            steps = play(env, lambda seen: seen["waiting"], options={"replication": 1, "day": day.day})
            rewards = [step[1] for step in steps[1:]]
            assert sum(rewards) == pytest.approx(-day.cost) and np.count_nonzero(rewards) > 2
            assert (steps[-1][4]["cost"], steps[-1][4]["served"]) == (day.cost, day.served_parcels)


def test_urgent_orders_go_whatever_the_action(tmp_path):
    (tmp_path / "orders.csv").write_text("x,y,parcels,latest\n9,0,2,10:00\n")
    with DispatchEnv("waves", orders=tmp_path / "orders.csv", set={"calendar.days": 1}) as env:
        steps = play(env, lambda seen: 0 * seen["waiting"])
    row = dict(zip(FEATURES, steps[0][0]["orders"][0], strict=True))
    assert (row["x"], row["parcels"], row["latest"], row["days_left"]) == (9, 2, 2, 0)
    assert [(step[0]["waiting"][0], step[0]["urgent"][0]) for step in steps[:3]] == [(1, 0), (1, 1), (0, 0)]
    assert steps[-1][4]["cost"] == pytest.approx(2 * 9 * 1.3 * 0.9)


def test_misuse_is_named_and_closing_ends_the_process():
    with pytest.raises(lastmile.InputError, match='plays one cell.*set "strategy"'):
        DispatchEnv("starter")
    with DispatchEnv(set=SMALL, max_orders=1) as env:
        with pytest.raises(gymnasium.error.ResetNeeded):
            env.step([1])
        with pytest.raises(lastmile.InputError, match="there is no day 9"):
            env.reset(options={"day": 9})
        with pytest.warns(UserWarning, match="max_orders"):
            env.reset(seed=1)
        for action in ([1, 1], [0.5]):
            with pytest.raises(lastmile.InputError, match="1 zeros and ones"):
                env.step(action)
    assert not os.path.exists(f"/proc/{env._engine.process.pid}")
    with pytest.raises(lastmile.Error, match="closed"):
        env.reset()
