package reserve

import (
	"testing"

	"github.com/lastmile/lastmile/internal/planning/planner"
	"github.com/lastmile/lastmile/internal/planning/plannertest"
	"github.com/lastmile/lastmile/internal/plumbing/fixture"
)

// The van has one trip of ten, and a few orders are still to come.
func TestTheOnlyTripIsHeldBackForLaterOrders(t *testing.T) {
	for pool, wantGoing := range map[string]int{"0": 0, "9": 1} {
		state := plannertest.Morning(t, "vehicle.van.max_trips=1", "strategy.vans.fleet.1.pool="+pool,
			"demand.per_day=4", "demand.dynamic_share=1", "demand.cutoff=10:00")
		tasks := []planner.Task{plannertest.At("a", 20)}
		plan := fixture.Must(state.Solve(t.Context(), tasks, planner.Plan{}, planner.Budget{}))(t)
		wanted := Choice{Plan: plan, Goes: planner.Always}
		choice := fixture.Must(Keep(t.Context(), state, tasks, wanted, planner.Budget{Steps: 500}))(t)
		if got := len(state.Going(choice.Plan, choice.Goes)); got != wantGoing {
			t.Errorf("with %s more vans to hire, %d orders go", pool, got)
		}
	}
}
