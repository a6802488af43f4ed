package planner

import (
	"context"

	"github.com/lastmile/lastmile/optimize"
)

// rounding keeps an arrival that was planned to the optimiser's tick from being lost, in seconds.
const rounding = 1e-5

// routeFeeders plans the feeders that bring each hub what today's deliveries from it still lack, in
// time for their latest loading. Each order is an option at its hub, so that one visit serves many.
func (s *State) routeFeeders(ctx context.Context, tasks []Task, deliveries, from Plan, b Budget) (Plan, error) {
	strategy := &s.Scenario.Strategy
	m := newModel(s, s.unsupplied(tasks, deliveries))
	for i, facility := range strategy.Facilities {
		m.problem.Facilities = append(m.problem.Facilities, optimize.Facility{Place: m.place(facility.Place)})
		for k, f := range strategy.Fleets {
			if f.Feeder && f.Facility == i {
				m.addFleet(s.Day, k)
			}
		}
	}
	for _, need := range m.tasks {
		hub := strategy.Facilities[need.Hub]
		site := m.site(Stop{Kind: Feed, Site: need.Hub}, 0, 0, func() optimize.Site {
			feeds := func(g Group) bool { return strategy.Fleets[g.Fleet].Feeds(hub) }
			return optimize.Site{Place: m.place(hub.Place), Fleets: m.fleetsWhere(feeds)}
		})
		deadline := max(need.AtHub-hub.HandlingTime-hub.SuppliedBy.StopTime+rounding, 0)
		m.problem.Orders = append(m.problem.Orders, optimize.Order{
			Place:   m.place(hub.Place),
			Size:    need.Parcels,
			Bulk:    need.bulk(need.Parcels),
			Release: need.Release,
			Options: []optimize.Option{{Site: site, Latest: optimize.AtMost(deadline)}},
		})
	}
	return m.solve(ctx, from, b)
}

// unsupplied returns the tasks that today's deliveries expect at a hub, and that no committed feeder
// carries. Each has its Hub, and as AtHub the time by which it must be there.
func (s *State) unsupplied(tasks []Task, deliveries Plan) []Task {
	var needs []Task
	strategy := &s.Scenario.Strategy
	taskOf := newModel(s, tasks).taskOf
	for route, trip := range deliveries.Trips {
		hub := strategy.Fleets[route.Fleet].Facility
		if route.Day != s.Day || !strategy.Fed(hub) {
			continue
		}
		for _, stop := range trip.Stops {
			need := tasks[taskOf[stop.Order]]
			if need.Hub == NoHub && need.Parcels > 0 && stop.Kind != Pickup {
				need.Hub = hub
				need.AtHub = trip.LatestLoad
				need.LastDay = s.Day
				needs = append(needs, need)
			}
		}
	}
	return needs
}

// A feederVisit is a planned feeder's visit to one hub.
type feederVisit struct {
	hub     int
	load    float64 // when the feeder starts loading
	ready   float64 // when its parcels can be loaded at the hub
	orders  []string
	parcels int
}

// visitsOf times the feeder trips of a plan.
func (s *State) visitsOf(tasks []Task, feeders Plan) []feederVisit {
	var visits []feederVisit
	strategy := &s.Scenario.Strategy
	taskOf := newModel(s, tasks).taskOf
	for route, trip := range feeders.Trips {
		f := &strategy.Fleets[route.Fleet]
		now := trip.Load
		for _, stop := range trip.Stops {
			now += f.Vehicle.LoadTime * float64(tasks[taskOf[stop.Order]].Parcels)
		}
		here := f.Facility
		for _, stop := range trip.Stops {
			if stop.Site != here {
				hub := &strategy.Facilities[stop.Site]
				_, seconds := s.Scenario.Travel.Leg(f.Vehicle, strategy.Facilities[here].Place, hub.Place)
				now = s.Scenario.Traffic.Arrival(f.Vehicle, now, seconds) + f.Vehicle.StopTime
				here = stop.Site
				ready := max(now+hub.HandlingTime-2*rounding, 0)
				visits = append(visits, feederVisit{hub: here, load: trip.Load, ready: ready})
			}
			visit := &visits[len(visits)-1]
			visit.orders = append(visit.orders, stop.Order)
			visit.parcels += tasks[taskOf[stop.Order]].Parcels
		}
	}
	return visits
}
