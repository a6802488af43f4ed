// Package reserve keeps a fleet that cannot hire from spending the time, or the trips, that later orders need.
package reserve

import (
	"context"
	"math"
	"slices"

	"github.com/lastmile/lastmile/internal/planning/planner"
	"github.com/lastmile/lastmile/policy/internal/futures"
)

// The reserve is for the busiest of some futures, and a margin on top. A plan that knows its future
// fits more than a policy will, which meets the orders one decision at a time.
const (
	samples = 10
	margin  = 0.5
)

// A Choice is a plan, and the rule for which of its trips go now.
type Choice struct {
	Plan planner.Plan
	Goes planner.Rule

	// Short is set by Keep if a busy future does not fit, whichever orders go now.
	Short bool
}

// Keep returns the wanted choice if a busy future would still fit after it. If not, it plans the tasks together
// with that future, and follows this plan if it serves more. The future covers tomorrow if a task may go then.
func Keep(
	ctx context.Context, state *planner.State, tasks []planner.Task, wanted Choice, b planner.Budget,
) (Choice, error) {
	if len(tasks) == 0 || !state.MayRunShort() {
		return wanted, nil
	}
	horizon := futures.Horizon{Today: math.Inf(1)}
	if slices.ContainsFunc(tasks, func(t planner.Task) bool { return t.LastDay > state.Day }) {
		horizon.Days = 1
	}
	future := busyFuture(state, horizon)
	if len(future) == 0 {
		return wanted, nil
	}
	b.Rough = true
	going := state.Going(wanted.Plan, wanted.Goes)
	settled := slices.Clone(tasks)
	for i := range settled {
		state.Settle(&settled[i], going[settled[i].ID])
	}
	settled = append(settled, future...)
	inserted, err := state.Solve(ctx, settled, wanted.Plan, planner.Budget{Rough: true})
	if err != nil || inserted.Unserved == 0 {
		return wanted, err
	}
	after, err := state.Solve(ctx, settled, inserted, b.Part(0.5, -10))
	if after.Unserved < inserted.Unserved {
		// The same orders go, but the future fits only if they go on these trips.
		wanted = Choice{Plan: after, Goes: state.CannotWait}
	}
	if err != nil || after.Unserved == 0 {
		return wanted, err
	}
	free, err := state.Solve(ctx, slices.Concat(tasks, future), after, b.Part(0.5, -11))
	wanted.Short = free.Unserved > 0
	if err != nil || free.Unserved >= after.Unserved {
		return wanted, err
	}
	// Time is short, so each trip goes as soon as it can. One that loads before the next decision has only real orders.
	return Choice{free, func(t *planner.Trip) bool { return t.Load < state.Next }, wanted.Short}, nil
}

// busyFuture returns the busiest of the samples, with orders of the others as the margin.
func busyFuture(state *planner.State, horizon futures.Horizon) []planner.Task {
	var busiest, others []planner.Task
	for k := range samples {
		future := futures.Sample(state, k, horizon)
		if len(future) > len(busiest) {
			busiest, future = future, busiest
		}
		others = append(others, future...)
	}
	extra := min(int(margin*float64(len(busiest))), len(others))
	for i := range extra {
		busiest = append(busiest, others[i*len(others)/extra])
	}
	return busiest
}
