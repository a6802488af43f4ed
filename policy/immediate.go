package policy

import (
	"context"

	"github.com/lastmile/lastmile/internal/planning/planner"
	"github.com/lastmile/lastmile/scenario"
)

// immediate routes and commits every known order at each decision.
type immediate struct{}

func newImmediate(*scenario.Scenario, *scenario.Params) (Policy, error) { return immediate{}, nil }

func (immediate) Decide(ctx context.Context, obs *Observation) ([]Trip, error) {
	return obs.Route(ctx, obs.Orders)
}

func (immediate) Replan(ctx context.Context, obs *Observation) ([]Revision, error) {
	return obs.Mend(ctx)
}

// Route returns the cheapest trips that it finds to deliver some of the observation's orders
// today, with the vehicles as they stand. Orders that it has no room for are on no trip.
// A policy of one's own can choose the orders, and return these trips.
func (obs *Observation) Route(ctx context.Context, orders []Order) ([]Trip, error) {
	state := obs.state()
	plan, err := state.Solve(ctx, obs.today(orders), planner.Plan{}, state.Budget(singlePlan.steps(len(orders))))
	if err != nil {
		return nil, err
	}
	trips, _ := commit(state, plan, planner.Always)
	return trips, nil
}
