package policy

import (
	"context"

	"github.com/lastmile/lastmile/internal/planning/planner"
	"github.com/lastmile/lastmile/policy/internal/reserve"
	"github.com/lastmile/lastmile/scenario"
)

// delayCommit keeps a plan, folds new orders into it, and commits each trip at its last decision.
type delayCommit struct {
	reoptimize  bool
	reserve     bool // it keeps room for the orders to come
	budgetScale float64

	plan planner.Plan
	day  int // of the plan
}

func newDelayCommit(_ *scenario.Scenario, params *scenario.Params) (Policy, error) {
	return &delayCommit{
		reoptimize:  params.Bool("reoptimize", true),
		reserve:     params.Bool("reserve", true),
		budgetScale: 1,
	}, nil
}

func (d *delayCommit) Decide(ctx context.Context, obs *Observation) ([]Trip, error) {
	return d.dispatch(ctx, obs.state(), obs.today(obs.Orders))
}

func (*delayCommit) Replan(ctx context.Context, obs *Observation) ([]Revision, error) {
	return obs.Mend(ctx)
}

// dispatch makes the plan one for the given tasks, and commits what cannot wait.
func (d *delayCommit) dispatch(ctx context.Context, state *planner.State, tasks []planner.Task) ([]Trip, error) {
	plan, err := state.Solve(ctx, tasks, d.plan, d.budget(state, tasks))
	if err != nil {
		return nil, err
	}
	if len(tasks) > 0 {
		d.day = state.Day
	}
	choice := reserve.Choice{Plan: plan, Goes: state.CannotWait}
	if d.reserve {
		choice, err = reserve.Keep(ctx, state, tasks, choice, state.Budget(d.budgetScale*reservePlan.steps(len(tasks))))
		if err != nil {
			return nil, err
		}
	}
	trips, rest := commit(state, choice.Plan, choice.Goes)
	d.plan = rest
	return trips, nil
}

// budget searches a day's first plan well. After that it searches only when orders arrive or a trip must go.
func (d *delayCommit) budget(state *planner.State, tasks []planner.Task) planner.Budget {
	if d.day != state.Day && len(tasks) > 0 {
		return state.Budget(d.budgetScale * firstPlan.steps(len(tasks)))
	}
	planned := d.plan.Days()
	arrived := 0.0
	for _, t := range tasks {
		if _, known := planned[t.ID]; !known {
			arrived++
		}
	}
	if d.reoptimize && (arrived > 0 || len(state.Going(d.plan, state.CannotWait)) > 0) {
		return state.Budget(d.budgetScale * (newOrderSteps*arrived + reviewPlan.steps(len(tasks))))
	}
	return planner.Budget{}
}
