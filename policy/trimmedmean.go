package policy

import (
	"context"
	"slices"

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
		today:  delayCommit{reoptimize: true, care: 1},
	}
	if !s.HasPast() {
		return nil, ErrNoPast
	}
	return t, nil
}

func (t *trimmedMean) Decide(ctx context.Context, obs *Observation) (trips []Trip, err error) {
	tasks, canWait := obs.flexible(1)
	if canWait {
		known := len(tasks)
		tasks = append(tasks, imagined(obs, obs.Scenario.StandIn(obs.Day+1, t.shape), obs.Day+1, 0)...)
		b := obs.budget(steps(len(tasks), freshSteps, standInSteps, standInCap) / float64(len(obs.Scenario.Calendar.Decisions())))
		if t.thesis {
			t.today.plan, err = searchAsThesis(ctx, obs, tasks, b)
		} else {
			t.today.plan, err = solve(ctx, obs, tasks, t.today.plan, b)
		}
		if err != nil {
			return nil, err
		}
		days := t.today.plan.days()
		tasks = slices.DeleteFunc(obs.tasksToday()[:known], func(t task) bool { return days[t.ID] > obs.Day })
		t.today.plan = t.today.plan.on(obs.Day)
	}
	if err := t.today.update(ctx, obs, tasks); err != nil {
		return nil, err
	}
	trips, t.today.plan, err = commit(ctx, obs, tasks, t.today.plan, obs.cannotWait)
	return trips, err
}
