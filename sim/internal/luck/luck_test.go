package luck

import (
	"math"
	"slices"
	"testing"

	"github.com/lastmile/lastmile/internal/plumbing/fixture"
	"github.com/lastmile/lastmile/scenario"
)

func starter(t *testing.T, sets ...string) *scenario.Cell {
	t.Helper()
	return fixture.Must(scenario.Load("starter", sets...))(t).Cells[0]
}

func TestADisruptionHoldsForItsDays(t *testing.T) {
	c := starter(t, `disruption=[{kind="slowdown",day=3,days=2}]`)
	var days []int
	for day := 1; day <= 6; day++ {
		if len(Of(c, 1, day).Disruptions) > 0 {
			days = append(days, day)
		}
	}
	if !slices.Equal(days, []int{3, 4}) {
		t.Error(days)
	}
}

func TestAChanceIsOfBeginningOnEachDay(t *testing.T) {
	c := starter(t, `disruption=[{kind="breakdown",chance=0.1,days=2}]`)
	const days = 5000
	disrupted := 0.0
	for day := 1; day <= days; day++ {
		disrupted += float64(len(Of(c, 1, day).Disruptions))
	}
	if want := 1 - 0.9*0.9; math.Abs(disrupted/days-want) > 0.025 {
		t.Errorf("%g of the days are disrupted, want %g", disrupted/days, want)
	}
}

func TestASurgeOnlyAddsOrders(t *testing.T) {
	c := starter(t, "demand.per_day_cv=0", `disruption=[{kind="surge",day=1,factor=2.5}]`)
	ids := map[string]bool{}
	for _, o := range Orders(c, 1, 1) {
		ids[o.ID] = true
	}
	lost := slices.ContainsFunc(c.Orders(1, 1), func(o scenario.Order) bool { return !ids[o.ID] })
	if len(ids) != 300 || lost || len(Orders(c, 1, 2)) != 120 {
		t.Errorf("%d orders; one of the usual is lost: %v", len(ids), lost)
	}
}
