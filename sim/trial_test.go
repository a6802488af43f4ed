package sim_test

import (
	"context"
	"slices"
	"testing"

	"github.com/lastmile/lastmile/internal/plumbing/fixture"
	"github.com/lastmile/lastmile/internal/plumbing/input"
	"github.com/lastmile/lastmile/policy"
	"github.com/lastmile/lastmile/scenario"
	"github.com/lastmile/lastmile/sim"
)

// A bookkeeper sends each order at once, and notes what has been spent.
type bookkeeper struct {
	trial *sim.Trial
	spent []float64
}

func (b *bookkeeper) Decide(ctx context.Context, obs *policy.Observation) ([]policy.Trip, error) {
	b.spent = append(b.spent, b.trial.Spent())
	return obs.Route(ctx, obs.Orders)
}

func TestATrialPlaysTheWholeUnitAndTellsWhatIsSpent(t *testing.T) {
	file := fixture.Files(t, "road.toml", `
calendar = { start = "08:00", end = "10:00" }
orders = { file = "orders.csv", max_delay_days = 1 }
vehicle.van = { speed = 60, cost_per_distance = 1, fixed_cost = 7 }
facility.depot = { x = 0, y = 0 }
strategy.vans.fleet = [{ at = "depot", vehicle = "van", count = 1 }]`, "orders.csv", "day,x,y\n1,10,0\n2,5,0\n")
	trial := fixture.Must(sim.NewTrial(t.Context(), fixture.Must(scenario.Load(file))(t).Cells[0]))(t)
	b := &bookkeeper{trial: trial}
	got := fixture.Must(trial.Play(t.Context(), b, 1, 2))(t)
	if got != (sim.Outcome{Cost: 44, Km: 30, Served: 2}) || !slices.Equal(b.spent, []float64{0, 20, 27, 37}) {
		t.Errorf("got %+v, after spending %v", got, b.spent)
	}
	if _, err := trial.Play(t.Context(), b, 1, 3); !input.IsBad(err) {
		t.Errorf("a day beyond the calendar: got %v", err)
	}
}
