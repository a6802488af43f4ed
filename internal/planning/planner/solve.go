package planner

import (
	"context"
	"math"
	"slices"

	"github.com/lastmile/lastmile/internal/plumbing/stream"
	"github.com/lastmile/lastmile/optimize"
)

const (
	costlyPoints = 0.25 // of an order's cost at the door, from which a plan starts from door delivery
	doorShare    = 0.15 // of the budget, for that start
)

// Solve plans the tasks, from a warm start that may be empty or out of date.
func (s *State) Solve(ctx context.Context, tasks []Task, from Plan, b Budget) (Plan, error) {
	if s.Scenario.Strategy.Routed {
		return s.solveWithFeeders(ctx, tasks, from, b)
	}
	return s.solveDeliveries(ctx, tasks, nil, from, b)
}

// solveDeliveries plans the delivery trips alone. Today's feeders are as offered, or estimated if that is nil.
func (s *State) solveDeliveries(ctx context.Context, tasks []Task, feeders offers, from Plan, b Budget) (Plan, error) {
	m := newModel(s, tasks)
	supply := m.addDeliveries(feeders)
	p, err := m.solve(ctx, from, b)
	p.Bypasses = supply.bypassCost(p)
	p.Cost -= p.Bypasses
	return p, err
}

func (m *model) solve(ctx context.Context, from Plan, b Budget) (Plan, error) {
	if err := m.addTravel(ctx); err != nil {
		return Plan{}, err
	}
	method := m.scenario.Search.Method
	hasSites := m.sites != nil
	if len(m.scenario.Traffic.Speeds) > 0 {
		b.Steps /= speedsStep
	}
	settings := b.settings(method, m.stepCost())
	settings.Seed = stream.Seed(m.state.Seed, "solve", b.draw)
	settings.Start = m.warmStart(from)
	if hasSites && settings.Start == nil && b.searches() {
		start, err := m.doorsFirst(ctx, b.Part(doorShare, 0).settings(method, 1))
		if err != nil {
			return Plan{}, err
		}
		if start != nil {
			settings.Start = start
			settings.Heat = 1 // the points change every trip
			settings.TimeLimit = b.Part(1-doorShare, 0).Time
		}
	}
	result, err := optimize.Solve(ctx, &m.problem, settings)
	if err != nil {
		return Plan{}, err
	}
	return m.planOf(result), nil
}

// doorsFirst returns routes to every door as a warm start, if the points cost so much that most orders
// will go to the door anyway, and else nil. The search is much faster without sites.
func (m *model) doorsFirst(ctx context.Context, settings optimize.Settings) ([]optimize.Route, error) {
	if !m.hasOnlyPoints() || slices.ContainsFunc(m.problem.Fleets, func(f optimize.Fleet) bool { return f.NoDoor }) {
		return nil, nil
	}
	doors := m.problem
	doors.Sites = nil
	doors.Orders = slices.Clone(doors.Orders)
	var costAtPoints, choosers float64
	for i, o := range doors.Orders {
		if o.Options == nil {
			continue
		}
		cheapest := math.Inf(1)
		for _, option := range o.Options {
			cheapest = min(cheapest, option.Cost)
		}
		costAtPoints += cheapest
		choosers++
		doors.Orders[i].Options = nil
	}
	rough, err := optimize.Solve(ctx, &doors, optimize.Settings{})
	if err != nil || costAtPoints/choosers < costlyPoints*rough.Cost/float64(len(doors.Orders)) {
		return nil, err
	}
	result, err := optimize.Solve(ctx, &doors, settings)
	return result.Routes, err
}

func (m *model) hasOnlyPoints() bool {
	return !slices.ContainsFunc(m.sites, func(site Stop) bool { return site.Kind != Point })
}

// planOf reads a solution back.
func (m *model) planOf(result optimize.Result) Plan {
	p := Plan{Cost: result.Cost, Steps: result.Iterations}
	for _, i := range result.Unserved {
		p.Unserved += m.tasks[i].AllParcels()
		p.Cost -= m.problem.Orders[i].Prize
		p.Prizes += m.tasks[i].Prize
	}
	for _, r := range result.Routes {
		route := Route{Group: m.groups[r.Fleet]}
		midnight := m.midnight(route.Day)
		for _, t := range r.Trips {
			route.Trips = append(route.Trips, Trip{t.Load - midnight, t.LatestLoad - midnight, m.stopsOf(t), t.Pauses})
		}
		if route.unused() && route.Trips[0].LatestLoad >= m.state.Next {
			route.slideTogether()
		}
		p.Routes = append(p.Routes, route)
	}
	return p
}

// slideTogether is for a vehicle whose day need not start yet. The optimiser gives a later trip's latest
// loading as if the earlier ones could not move, but here the whole day can start later.
func (r *Route) slideTogether() {
	slack := r.Trips[0].LatestLoad - r.Trips[0].Load
	for k := range r.Trips {
		t := &r.Trips[k]
		t.LatestLoad = max(t.LatestLoad, t.Load+slack)
	}
}

func (m *model) stopsOf(t optimize.Trip) []Stop {
	var stops []Stop
	if t.Stops == nil {
		for _, i := range t.Orders {
			stops = append(stops, Stop{Order: m.tasks[i].ID})
		}
	}
	for _, solved := range t.Stops {
		var stop Stop
		if solved.Site >= 0 && m.sites[solved.Site].Kind != Door {
			stop = m.sites[solved.Site]
		}
		stop.Order = m.tasks[solved.Order].ID
		stop.Item = max(solved.Pickup, 0)
		stops = append(stops, stop)
	}
	return stops
}
