package policy

import (
	"context"
	"math"
	"slices"

	"github.com/lastmile/lastmile/optimize"
)

// commit returns the trips of a plan that go now by the given rule, after any feeders that they
// need, and the plan that is left.
func commit(ctx context.Context, obs *Observation, tasks []task, p plan, goes func(*tour) bool) ([]Trip, plan, error) {
	if !obs.Scenario.Strategy.Routed {
		trips, rest := p.split(obs, goes)
		return trips, rest, nil
	}
	going := p.going(obs.Day, goes)
	among := func(t *tour) bool { return slices.ContainsFunc(t.stops, func(st Stop) bool { return going[st.Order] }) }
	tasks = slices.Clone(tasks)
	m, err := newFeederModel(ctx, obs, tasks, p)
	if err != nil {
		return nil, plan{}, err
	}
	supply, err := m.solve(ctx, plan{}, budget{steps: min(newSteps*float64(len(m.tasks)), 5000)})
	if err != nil {
		return nil, plan{}, err
	}
	feeders, _ := supply.split(obs, func(t *tour) bool { return among(t) || obs.cannotWait(t) })
	index := emptyModel(obs, tasks).taskOf
	for i := range feeders {
		m.recordArrivals(&feeders[i], func(id string) *task { return &tasks[index[id]] })
	}
	// The plan took its feeders on trust. Now that their arrivals are known, it is timed again.
	if m, err = newModel(ctx, obs, tasks); err != nil {
		return nil, plan{}, err
	}
	for i, t := range tasks {
		if o := &m.problem.Orders[i]; t.Hub < 0 && going[t.ID] {
			o.Sources = slices.DeleteFunc(o.Sources, func(s optimize.Source) bool { return m.Strategy.Fed(s.Facility % len(m.Strategy.Facilities)) })
		}
	}
	if p, err = m.solve(ctx, p, budget{}); err != nil {
		return nil, plan{}, err
	}
	for r, t := range p.tours {
		if m.Strategy.Fed(m.Strategy.Fleets[r.fleet].Facility) && r.day == obs.Day && r.leaving(obs.Day, among) > 0 {
			// If timing again moved an order that has no feeder yet, it stays behind.
			if last := &r.trips[r.leaving(obs.Day, among)-1]; t.load <= last.load {
				t.stops = slices.DeleteFunc(t.stops, func(st Stop) bool { return tasks[index[st.Order]].Hub < 0 })
			}
		}
	}
	for i := range p.routes {
		p.routes[i].trips = slices.DeleteFunc(p.routes[i].trips, func(t tour) bool { return len(t.stops) == 0 })
	}
	trips, rest := p.split(obs, among)
	return append(feeders, trips...), rest, nil
}

// going returns the orders on the tours that go now by the given rule.
func (p plan) going(day int, goes func(*tour) bool) map[string]bool {
	going := map[string]bool{}
	for i := range p.routes {
		r := &p.routes[i]
		for _, t := range r.trips[:r.leaving(day, goes)] {
			for _, st := range t.stops {
				going[st.Order] = true
			}
		}
	}
	return going
}

// newFeederModel is the problem of bringing to each hub what today's tours from it still lack, in
// time for their latest loading. Each order is an option at its hub, so that one visit serves many.
func newFeederModel(ctx context.Context, obs *Observation, tasks []task, p plan) (*model, error) {
	all, s := emptyModel(obs, tasks), &obs.Scenario.Strategy
	var needs []task
	for r, t := range p.tours {
		hub := s.Fleets[r.fleet].Facility
		for _, st := range t.stops {
			if need := tasks[all.taskOf[st.Order]]; r.day == obs.Day && s.Fed(hub) && need.Hub < 0 && st.Kind != Pickup {
				need.Hub, need.AtHub, need.last = hub, t.latestLoad, obs.Day
				needs = append(needs, need)
			}
		}
	}
	m := emptyModel(obs, needs)
	for i, f := range s.Facilities {
		m.problem.Facilities = append(m.problem.Facilities, optimize.Facility{Place: m.place(f.Place)})
		for k, fleet := range s.Fleets {
			if fleet.Feeder && fleet.Facility == i {
				m.addFleet(0, k)
			}
		}
	}
	for _, need := range needs {
		hub, at := s.Facilities[need.Hub], Stop{Kind: Feed, Site: need.Hub}
		site := m.site(keyFor(at, crew{}), at, func() optimize.Site {
			return optimize.Site{Place: m.place(hub.Place), Fleets: m.crewsWhere(func(c crew) bool { return s.Fleets[c.fleet].Feeds(hub) })}
		})
		// The allowance keeps an arrival that was planned to the tick from being lost to rounding.
		deadline := math.Max(need.AtHub-hub.HandlingTime-hub.SuppliedBy.StopTime+1e-5, 0)
		m.problem.Orders = append(m.problem.Orders, optimize.Order{
			Place: m.place(hub.Place), Size: need.Parcels, Release: need.release,
			Options: []optimize.Option{{Site: site, Latest: optimize.AtMost(deadline)}},
		})
	}
	return m, m.addTravel(ctx)
}

// recordArrivals notes when each order of a feeder trip can be loaded at its hub.
func (m *model) recordArrivals(trip *Trip, taskOf func(id string) *task) {
	f := &m.Strategy.Fleets[trip.Fleet]
	now, here := trip.Load, f.Facility
	for _, st := range trip.Stops {
		now += f.Vehicle.LoadTime * float64(taskOf(st.Order).Parcels)
	}
	for _, st := range trip.Stops {
		hub := &m.Strategy.Facilities[st.Site]
		if st.Site != here {
			_, seconds := m.Travel.Leg(f.Vehicle, m.Strategy.Facilities[here].Place, hub.Place)
			now, here = now+seconds+f.Vehicle.StopTime, st.Site
		}
		t := taskOf(st.Order)
		t.Hub, t.AtHub = st.Site, max(now+hub.HandlingTime-2e-5, 0)
	}
}
