package policy

import (
	"context"
	"slices"

	"github.com/lastmile/lastmile/internal/planning/planner"
	"github.com/lastmile/lastmile/policy/internal/futures"
	"github.com/lastmile/lastmile/scenario"
)

// replanShare is the share of a day's budget with which a day of a longer plan is solved again.
const replanShare = 0.25

// hindsight knows every order of its days, and commits each day whole at its first decision.
type hindsight struct {
	atStart bool // parcels are ready before they are placed
	orders  []Order

	allDays *planner.Plan   // made on the first day, if an order can wait
	sent    map[string]bool // today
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
	h.orders = orders()
	return true, h.atStart
}

func (h *hindsight) Decide(ctx context.Context, obs *Observation) ([]Trip, error) {
	if obs.Now > obs.Scenario.Calendar.Start {
		return h.resend(ctx, obs)
	}
	state := obs.state()
	if h.allDays == nil && slices.ContainsFunc(h.orders, func(o Order) bool { return o.Due > o.Day }) {
		if err := h.planAllDays(ctx, obs); err != nil {
			return nil, err
		}
	}
	tasks := h.tasks(obs, obs.Orders)
	var from planner.Plan
	if h.allDays != nil {
		days := h.allDays.Days()
		tasks = slices.DeleteFunc(tasks, func(t planner.Task) bool { return days[t.ID] > obs.Day })
		from = h.allDays.On(obs.Day)
	}
	rate := dayPlan
	if hasWindows(state, tasks) {
		rate = timedDayPlan
	}
	budget := state.Budget(rate.steps(len(tasks)))
	if h.allDays != nil {
		// A day of the whole plan is solved again, for the drivers and compartments that it really has.
		budget = budget.Part(replanShare, 0)
	}
	plan, err := solveThoroughly(ctx, state, tasks, from, budget)
	if err != nil {
		return nil, err
	}
	h.sent = state.Going(plan, planner.Always)
	trips, _ := commit(state, plan, planner.Always)
	return trips, nil
}

// resend routes the orders that it sent out in the morning, and that have come back. It foresees no delay.
func (h *hindsight) resend(ctx context.Context, obs *Observation) ([]Trip, error) {
	back := slices.DeleteFunc(obs.Orders, func(o Order) bool { return !h.sent[o.ID] })
	if len(back) == 0 {
		return nil, nil
	}
	state := obs.state()
	plan, err := state.Solve(ctx, h.tasks(obs, back), planner.Plan{}, state.Budget(singlePlan.steps(len(back))))
	trips, _ := commit(state, plan, planner.Always)
	return trips, err
}

func (*hindsight) Replan(ctx context.Context, obs *Observation) ([]Revision, error) {
	return obs.Mend(ctx)
}

// tasks returns the tasks of delivering each order on the first day that it can be, from when it is placed.
func (h *hindsight) tasks(obs *Observation, orders []Order) []planner.Task {
	tasks := obs.today(orders)
	for i := range tasks {
		t := &tasks[i]
		t.FirstDay = max(t.Day, obs.Day)
		t.LastDay = t.FirstDay
		switch {
		case h.atStart:
			t.Placed = min(t.Placed, t.Release)
		case t.Day >= obs.Day && t.Parcels > 0: // a collection only has to wait at its door
			t.Release = max(t.Release, t.Placed)
		}
	}
	return tasks
}

func (h *hindsight) planAllDays(ctx context.Context, obs *Observation) error {
	tasks := h.tasks(obs, h.orders)
	for i := range tasks {
		tasks[i].LastDay = tasks[i].Due
		tasks[i].GivesWay = false
	}
	state := obs.state()
	budget := state.Budget(weekPlan.steps(len(tasks)))
	budget.Rough = true
	if calendar := obs.Scenario.Calendar; calendar.Open {
		tasks = append(tasks, futures.StandIn(obs.Scenario, calendar.Days+1, calendar.StandIn)...)
	}
	plan, err := solveThoroughly(ctx, state, tasks, planner.Plan{}, budget)
	h.allDays = &plan
	return err
}

// solveThoroughly searches once more if a short fleet leaves orders out. Choosing those is a harder search
// than routing, and the other policies get a new try at each decision.
func solveThoroughly(
	ctx context.Context, state *planner.State, tasks []planner.Task, from planner.Plan, b planner.Budget,
) (planner.Plan, error) {
	plan, err := state.Solve(ctx, tasks, from, b)
	if err != nil || plan.Unserved == 0 || !state.MayRunShort() || b.Time > 0 {
		return plan, err
	}
	b.Heat = 1
	again, err := state.Solve(ctx, tasks, plan, b.Part(2, 1))
	if again.Beats(plan) {
		plan = again
	}
	return plan, err
}
