package rounds

import (
	"math"
	"testing"

	"github.com/lastmile/lastmile/internal/plumbing/fixture"
	"github.com/lastmile/lastmile/internal/results/record"
	"github.com/lastmile/lastmile/internal/results/stats"
	"github.com/lastmile/lastmile/internal/results/store"
	"github.com/lastmile/lastmile/scenario"
)

// finish stores a made-up cost per parcel for each unit that is asked for, until none is.
func finish(t *testing.T, r *Rounds, cost func(c *scenario.Cell, day int) float64) {
	t.Helper()
	folder := store.Read(t.TempDir())
	for r.Work.Plan.Provisional {
		for _, u := range r.Work.Units {
			r.days[u.Key] = []record.Day{{
				When: record.When{Replication: u.Replication, Day: u.FirstDay},
				Cost: 100 * cost(u.Cell, u.FirstDay), Served: 100,
			}}
		}
		fixture.Must(0, r.CatchUp(folder))(t)
	}
}

func TestHindsightPlaysAsLongAsItsStrategy(t *testing.T) {
	sweep := fixture.Must(scenario.Load("starter"))(t)
	r := fixture.Must(Until([]*scenario.Sweep{sweep}, 0.01, 365))(t)
	finish(t, r, func(c *scenario.Cell, day int) float64 {
		switch {
		case c.Strategy.Name == "bikes":
			return 9
		case c.Policy.Name == "immediate":
			return 2 + 0.03*math.Sin(float64(day))
		}
		return 2
	})
	longest := len(r.Work.Plan.Cells[0].Units)
	for _, c := range r.Work.Plan.Cells {
		want := map[string]int{"vans": longest, "bikes": stats.FirstLook}[c.Strategy]
		if len(c.Units) != want || longest < 8 {
			t.Errorf("%s under %s played %d days, want %d", c.Strategy, c.Policy, len(c.Units), want)
		}
	}
	if !r.Work.Manifest.Until.Settled {
		t.Error("it is not settled")
	}
}

func TestLinkedDaysGrowByReplications(t *testing.T) {
	sweep := fixture.Must(scenario.Load("starter", "orders.max_delay_days=1", "calendar.days=5"))(t)
	for _, u := range fixture.Must(Until([]*scenario.Sweep{sweep}, 0.01, 365))(t).Work.Units {
		if u.FirstDay != 1 || u.LastDay != 5 || u.Cell.Calendar.Replications != stats.FirstLook {
			t.Errorf("a unit has the days %d to %d of %+v", u.FirstDay, u.LastDay, u.Cell.Calendar)
		}
	}
	if _, err := Until([]*scenario.Sweep{sweep}, 0.01, 14); err == nil {
		t.Error("14 days pass for three replications of five")
	}
}

func TestAScheduleIsPlayedWhole(t *testing.T) {
	for _, set := range []string{
		"demand.per_day=[10,90]", "strategy.vans.fleet.1.count=[1,1,1,1,1,2,2]", `disruption=[{kind="surge",day=6}]`,
	} {
		sweep := fixture.Must(scenario.Load("starter", set, "calendar.days=7"))(t)
		for _, c := range fixture.Must(Until([]*scenario.Sweep{sweep}, 0.01, 365))(t).Work.Plan.Cells {
			if len(c.Units) != 7*stats.FirstLook {
				t.Errorf("with %s, %s begins with %d days", set, c.Strategy, len(c.Units))
			}
		}
	}
}

func TestEachLevelAndPolicyHasItsOwnCrossing(t *testing.T) {
	sweep := fixture.Must(scenario.Load("starter", `sweep.policy=["immediate","hindsight"]`))(t)
	r := fixture.Must(BreakEven(sweep, Question{
		Along:  fixture.Must(sweep.Range("vehicle.cargo-bike.cost_per_hour=10:50"))(t),
		Across: []scenario.Range{fixture.Must(sweep.Range("facility.hub.fixed_cost=0:42"))(t)},
		Levels: 3, Precision: 0.01, MostDays: 100,
	}))(t)
	// The vans cost 42.5, or 2 more under hindsight, and the bikes their wage and the hub's cost.
	finish(t, r, func(c *scenario.Cell, _ int) float64 {
		if c.Strategy.Name == "bikes" {
			return c.Axes[0].Value.(float64) + c.Axes[1].Value.(float64)
		}
		return map[string]float64{"immediate": 42.5, "hindsight": 44.5}[c.Policy.Name]
	})
	crossings := r.Work.Plan.Crossings
	for i, want := range []float64{42.5, 44.5, 21.5, 23.5} {
		row := crossings[i].Row
		if row.Verdict != record.Crosses || row.Low > want || row.High < want || row.High-row.Low > 0.8 ||
			row.CheaperBelow != "bikes" || row.CheaperAbove != "vans" || !row.MeetsService {
			t.Errorf("got %+v, want %g", row, want)
		}
	}
	if last := crossings[len(crossings)-1].Row; len(crossings) != 6 || last.Verdict != record.NoCross ||
		last.CheaperBelow != "vans" {
		t.Errorf("the last of %d rows is %+v", len(crossings), last)
	}
}
