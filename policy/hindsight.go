package policy

import (
	"context"
	"slices"

	"github.com/lastmile/lastmile/scenario"
)

// hindsight knows every order of its days, and commits each day whole at its first decision.
type hindsight struct {
	atStart bool
	future  []Order
	plan    plan // of all days; made on the first, if an order can wait
	planned bool
}

func newHindsight(_ *scenario.Scenario, params *scenario.Params) (Policy, error) {
	return &hindsight{atStart: params.Choice("parcels_ready", "when-placed", "at-start") == "at-start"}, nil
}

// Foresee is the door through which the engine hands hindsight the future. For any other policy
// it does nothing and does not call orders. atStart says whether parcels are ready before they are placed.
func Foresee(p Policy, orders func() []Order) (foresees, atStart bool) {
	h, foresees := p.(*hindsight)
	if !foresees {
		return false, false
	}
	h.future = orders()
	return true, h.atStart
}

func (h *hindsight) task(obs *Observation, o Order) task {
	t := obs.today(o)
	t.first, t.last, t.release = max(o.Day, obs.Day), max(o.Day, obs.Day), obs.Scenario.Calendar.Start
	if !h.atStart && o.Day >= obs.Day {
		t.release = max(t.release, o.Placed)
	}
	return t
}

func (h *hindsight) Decide(ctx context.Context, obs *Observation) ([]Trip, error) {
	if obs.Now > obs.Scenario.Calendar.Start {
		return nil, nil
	}
	if !h.planned && slices.ContainsFunc(h.future, func(o Order) bool { return o.Due > o.Day }) {
		if err := h.planAllDays(ctx, obs); err != nil {
			return nil, err
		}
	}
	var tasks []task
	days := h.plan.days()
	for _, o := range obs.Orders {
		if days[o.ID] <= obs.Day {
			tasks = append(tasks, h.task(obs, o))
		}
	}
	// A day of the whole plan is solved again, for the drivers and compartments that it really has.
	b := obs.budget(freshPlanSteps(len(tasks)))
	if h.planned {
		b = b.part(0.25, 0)
	}
	p, err := solve(ctx, obs, tasks, h.plan.on(obs.Day), b)
	if err != nil {
		return nil, err
	}
	trips, _, err := commit(ctx, obs, tasks, p, always)
	return trips, err
}

func (h *hindsight) planAllDays(ctx context.Context, obs *Observation) (err error) {
	calendar := obs.Scenario.Calendar
	var tasks []task
	for _, o := range h.future {
		t := h.task(obs, o)
		t.last, t.spare = o.Due, false
		tasks = append(tasks, t)
	}
	b := obs.budget(steps(len(tasks), freshSteps, weekSteps, weekCap))
	if calendar.Open {
		tasks = append(tasks, imagined(obs, obs.Scenario.StandIn(calendar.Days+1, calendar.StandIn), calendar.Days+1, 0)...)
	}
	h.plan, err = solve(ctx, obs, tasks, plan{}, b)
	h.planned = true
	return err
}
