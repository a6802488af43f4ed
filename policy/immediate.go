package policy

import (
	"context"

	"github.com/lastmile/lastmile/scenario"
)

// immediate routes and commits every known order at each decision.
type immediate struct{}

func newImmediate(*scenario.Scenario, *scenario.Params) (Policy, error) { return immediate{}, nil }

func (immediate) Decide(ctx context.Context, obs *Observation) ([]Trip, error) {
	return obs.Route(ctx, obs.Orders)
}

// Route returns the cheapest trips that it finds to deliver some of the observation's orders
// today, with the vehicles as they stand. Orders that it has no room for are on no trip.
// A policy of one's own can choose the orders, and return these trips.
func (obs *Observation) Route(ctx context.Context, orders []Order) ([]Trip, error) {
	tasks := make([]task, len(orders))
	for i, o := range orders {
		tasks[i] = obs.today(o)
	}
	p, err := solve(ctx, obs, tasks, plan{}, obs.budget(freshPlanSteps(len(tasks))))
	if err != nil {
		return nil, err
	}
	trips, _, err := commit(ctx, obs, tasks, p, always)
	return trips, err
}
