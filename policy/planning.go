package policy

import (
	"slices"

	"github.com/lastmile/lastmile/internal/planning/planner"
)

// These translate between what a policy sees and returns, and the planner's own terms.

func (obs *Observation) state() *planner.State {
	s := &planner.State{
		Scenario: obs.Scenario, Seed: obs.Seed, Day: obs.Day, Now: obs.Now, Next: obs.Next,
		Through: obs.Through, Held: obs.Held,
	}
	for _, f := range obs.Fleets {
		fleet := planner.FleetState{Limit: f.Limit}
		for _, v := range f.Used {
			fleet.Used = append(fleet.Used, planner.Vehicle{
				Trips: v.Trips, FirstLoad: v.FirstLoad, Return: v.Return, Free: v.Free,
				Sorties: v.Sorties, FirstSortie: v.FirstSortie, RestedAt: v.RestedAt,
			})
		}
		s.Fleets = append(s.Fleets, fleet)
	}
	return s
}

// today returns the tasks of delivering orders on the day of the observation. One that can wait for a
// later day gives way to those that cannot.
func (obs *Observation) today(orders []Order) []planner.Task {
	tasks := make([]planner.Task, len(orders))
	for i, o := range orders {
		t := planner.On(o.Order, obs.Day, obs.Now)
		t.Due = o.Due
		t.Hub = o.Hub
		t.AtHub = o.AtHub
		t.GivesWay = o.Due > obs.Day
		tasks[i] = t
	}
	return tasks
}

// flexible returns the tasks of the known orders, free to wait for up to so many days if they may,
// and whether any may.
func (obs *Observation) flexible(days int) (tasks []planner.Task, canWait bool) {
	tasks = obs.today(obs.Orders)
	for i := range tasks {
		t := &tasks[i]
		if t.Due > obs.Day {
			t.LastDay = min(t.Due, obs.Day+days)
			t.GivesWay = false
			canWait = true
		}
	}
	return tasks, canWait
}

// commit returns the trips of a plan that go now by the rule, and the plan that is left.
func commit(s *planner.State, p planner.Plan, goes planner.Rule) ([]Trip, planner.Plan) {
	commitments, rest := s.Commit(p, goes)
	var trips []Trip
	for _, c := range commitments {
		trips = append(trips, Trip{Fleet: c.Fleet, Vehicle: c.Vehicle, Load: c.Load, Stops: stopsWithPauses(c)})
	}
	return trips, rest
}

func stopsWithPauses(c planner.Commitment) []Stop {
	var stops []Stop
	for _, s := range c.Stops {
		stops = append(stops, Stop{Order: s.Order, Kind: StopKind(s.Kind), Site: s.Site, Item: s.Item, Place: s.Place})
	}
	for k, p := range c.Pauses {
		pause := Stop{Kind: Break}
		if p.Charger >= 0 {
			pause = Stop{Kind: Charge, Site: p.Charger, Km: p.Range, WithBreak: p.Break}
		}
		stops = slices.Insert(stops, p.After+k, pause)
	}
	return stops
}

// hasWindows reports whether any task must be served before the day ends.
func hasWindows(state *planner.State, tasks []planner.Task) bool {
	return slices.ContainsFunc(tasks, func(t planner.Task) bool {
		_, latest := t.Window(state.Day)
		return latest < state.Scenario.Calendar.End
	})
}
