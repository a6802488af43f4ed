package policy

import (
	"context"
	"slices"

	"github.com/lastmile/lastmile/internal/planning/planner"
	"github.com/lastmile/lastmile/policy/internal/dayshift"
	"github.com/lastmile/lastmile/policy/internal/futures"
	"github.com/lastmile/lastmile/scenario"
)

// trimmedMean plans today together with a cautious stand-in for tomorrow, and defers what fits there better.
type trimmedMean struct {
	shape  scenario.StandIn
	thesis bool
	today  delayCommit
}

func newTrimmedMean(s *scenario.Scenario, params *scenario.Params) (Policy, error) {
	t := &trimmedMean{
		shape:  scenario.StandIn{Grid: params.Int("grid", 1, 100, 5), Keep: params.Float("keep", 0.01, 1, 0.8)},
		thesis: params.Choice("method", "default", "thesis") == "thesis",
		today:  delayCommit{reoptimize: true, reserve: true, budgetScale: 1},
	}
	if !s.HasPast() {
		return nil, ErrNoPast
	}
	return t, nil
}

func (t *trimmedMean) Decide(ctx context.Context, obs *Observation) ([]Trip, error) {
	state := obs.state()
	tasks := obs.today(obs.Orders)
	if flexible, canWait := obs.flexible(1); canWait {
		both, err := t.planBothDays(ctx, state, flexible)
		if err != nil {
			return nil, err
		}
		days := both.Days()
		tasks = slices.DeleteFunc(tasks, func(t planner.Task) bool { return days[t.ID] > obs.Day })
		t.today.plan = both.On(obs.Day)
	}
	return t.today.dispatch(ctx, state, tasks)
}

func (*trimmedMean) Replan(ctx context.Context, obs *Observation) ([]Revision, error) {
	return obs.Mend(ctx)
}

func (t *trimmedMean) planBothDays(ctx context.Context, s *planner.State, known []planner.Task) (planner.Plan, error) {
	tasks := slices.Concat(known, futures.StandIn(s.Scenario, s.Day+1, t.shape))
	budget := s.Budget(standInPlan.steps(len(tasks)) / float64(len(s.Scenario.Calendar.Decisions())))
	budget.Rough = true
	if t.thesis {
		return dayshift.Search(ctx, s, tasks, budget)
	}
	return s.Solve(ctx, tasks, t.today.plan, budget)
}
