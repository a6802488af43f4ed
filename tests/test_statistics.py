"""The summary table, worked out again from the days table with SciPy."""

import numpy as np
import pytest
from conftest import TINY, lastmile, table
from scipy import stats

# With as many parcels every day, the cost per parcel is a plain mean, and SciPy's t-tests apply as they are.
EVEN = ["demand.per_day_cv=0", "demand.parcels=1", 'sweep.policy=["immediate","delay-commit","hindsight"]']


def results(folder, *sets):
    lastmile("run", TINY, "--out", folder, *(word for s in sets for word in ("--set", s)))
    cell = ["strategy", "policy"]
    return table(folder, "summary").set_index(cell), table(folder, "days").groupby(cell)


@pytest.mark.parametrize("linked", [False, True])
def test_intervals_agree_with_scipy(tmp_path, linked):
    calendar = ["calendar.days=7", "calendar.replications=4"]
    summary, days = results(tmp_path, *EVEN, *calendar, f"orders.max_delay_days={int(linked)}")

    def units(cell):
        unit = ["replication"] if linked else ["replication", "day"]
        sums = days.get_group(cell).groupby(unit)[["cost", "parcels"]].sum()
        return sums.cost / sums.parcels

    choices = summary[summary.policy_kind != "hindsight"]
    assert len(choices) == 4 and choices.meets_service.all()
    for cell, row in choices.iterrows():
        assert row.units == (4 if linked else 28)
        own = stats.ttest_1samp(units(cell), 0).confidence_interval()
        assert (row.cost_per_parcel_lo, row.cost_per_parcel_hi) == pytest.approx(own)
        information = stats.ttest_rel(units(cell), units((cell[0], "hindsight"))).confidence_interval()
        assert (row.value_of_information_lo, row.value_of_information_hi) == pytest.approx(information)
        if cell != (cheapest := choices.cost_per_parcel.idxmin()):
            above = stats.ttest_rel(units(cell), units(cheapest)).confidence_interval(1 - 0.05 / 6)  # all pairs of four
            assert (row.above_cheapest_lo, row.above_cheapest_hi) == pytest.approx(above)
        daily = days.get_group(cell).eval("cost / served_parcels")
        assert row.operational_variance == pytest.approx(stats.variation(daily, ddof=1))
        assert row.worst_days_cost_per_parcel == pytest.approx(daily.nlargest(2).mean())


def test_uneven_days_agree_with_the_bootstrap(tmp_path):
    summary, days = results(tmp_path, "calendar.days=300", "strategy=vans", "policy=immediate", "search.effort=0")
    d, row = days.get_group(("vans", "immediate")), summary.iloc[0]
    rng = np.random.default_rng(1)
    boot = stats.bootstrap((d.cost, d.served_parcels), lambda c, p: c.sum() / p.sum(), paired=True, rng=rng)
    half = (row.cost_per_parcel_hi - row.cost_per_parcel_lo) / 2
    assert half == pytest.approx(1.968 * boot.standard_error, rel=0.04)


def test_one_linked_replication_has_no_interval(tmp_path):
    summary, _ = results(tmp_path, "orders.max_delay_days=1")
    assert summary.cost_per_parcel.notna().all() and summary.cost_per_parcel_lo.isna().all()
    assert "There is no interval" in lastmile("report", tmp_path)
