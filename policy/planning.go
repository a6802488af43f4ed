package policy

import (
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
				Sorties: v.Sorties, FirstSortie: v.FirstSortie,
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
		trip := Trip{Fleet: c.Fleet, Vehicle: c.Vehicle, Load: c.Load}
		for _, stop := range c.Stops {
			trip.Stops = append(trip.Stops, Stop{stop.Order, StopKind(stop.Kind), stop.Site, stop.Item, stop.Place})
		}
		trips = append(trips, trip)
	}
	return trips, rest
}
