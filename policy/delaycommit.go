package policy

import (
	"context"

	"github.com/lastmile/lastmile/scenario"
)

// delayCommit keeps a plan, folds new orders into it, and commits each trip at its last decision.
type delayCommit struct {
	reoptimize bool
	care       float64 // scales its budget
	plan       plan
	day        int // of the plan
}

func newDelayCommit(_ *scenario.Scenario, params *scenario.Params) (Policy, error) {
	return &delayCommit{reoptimize: params.Bool("reoptimize", true), care: 1}, nil
}

func (d *delayCommit) Decide(ctx context.Context, obs *Observation) (trips []Trip, err error) {
	tasks := obs.tasksToday()
	if err := d.update(ctx, obs, tasks); err != nil {
		return nil, err
	}
	trips, d.plan, err = commit(ctx, obs, tasks, d.plan, obs.cannotWait)
	return trips, err
}

// update makes the plan one for the given tasks.
func (d *delayCommit) update(ctx context.Context, obs *Observation, tasks []task) (err error) {
	planned, fresh := d.plan.days(), 0
	for _, t := range tasks {
		if _, known := planned[t.ID]; !known {
			fresh++
		}
	}
	var b budget
	switch n := float64(len(tasks)); {
	case d.day != obs.Day && n > 0:
		b, d.day = obs.budget(d.care*steps(len(tasks), newSteps, smallSteps, smallCap)), obs.Day
	case d.reoptimize && (fresh > 0 || len(d.plan.going(obs.Day, obs.cannotWait)) > 0):
		b = obs.budget(d.care * (newSteps*float64(fresh) + reviewSteps*n))
	}
	d.plan, err = solve(ctx, obs, tasks, d.plan, b)
	return err
}
