package policy

import (
	"context"
	"slices"

	"github.com/lastmile/lastmile/internal/plumbing/stream"
	"github.com/lastmile/lastmile/optimize"
)

// A plan is routes that name their orders by ID, so that it outlives the model that it solved.
type plan struct {
	routes   []route
	cost     float64
	unserved int // parcels
	steps    int // that the search took
}

type route struct {
	crew
	trips []tour
}

// A tour is a trip that is not committed yet.
type tour struct {
	load, latestLoad float64
	stops            []Stop
}

// solve plans the tasks, from a warm start that may be empty or out of date.
func solve(ctx context.Context, obs *Observation, tasks []task, from plan, b budget) (plan, error) {
	m, err := newModel(ctx, obs, tasks)
	if err != nil {
		return plan{}, err
	}
	return m.solve(ctx, from, b)
}

func (m *model) solve(ctx context.Context, from plan, b budget) (plan, error) {
	b = b.tapered(len(m.tasks))
	settings := b.settings(m.Search.Method, m.sites != nil)
	settings.Seed, settings.Start = stream.Seed(m.obs.Seed, "solve", b.draw), m.warmStart(from)
	if m.sites != nil && settings.Start == nil && (b.steps > 0 || b.time > 0) {
		start, err := m.doorFirst(ctx, b.part(doorShare, 0).settings(m.Search.Method, false))
		if err != nil {
			return plan{}, err
		} else if start != nil {
			settings.Start, settings.TimeLimit = start, b.part(1-doorShare, 0).time
		}
	}
	result, err := optimize.Solve(ctx, &m.problem, settings)
	if err != nil {
		return plan{}, err
	}
	p := plan{cost: result.Cost, steps: result.Iterations}
	for _, i := range result.Unserved {
		p.unserved += m.tasks[i].Parcels
	}
	for _, r := range result.Routes {
		out := route{crew: m.crews[r.Fleet]}
		for _, t := range r.Trips {
			out.trips = append(out.trips, tour{t.Load, t.LatestLoad, m.stopsOf(t)})
		}
		p.routes = append(p.routes, out)
	}
	return p, nil
}

func (m *model) stopsOf(t optimize.Trip) (stops []Stop) {
	if t.Stops == nil {
		for _, i := range t.Orders {
			stops = append(stops, Stop{Order: m.tasks[i].ID})
		}
	}
	for _, st := range t.Stops {
		var stop Stop
		if st.Site >= 0 {
			stop = m.sites[st.Site]
		}
		stop.Order, stop.Item = m.tasks[st.Order].ID, max(st.Pickup, 0)
		stops = append(stops, stop)
	}
	return stops
}

// warmStart keeps what the model still has of a plan. A route takes an owned vehicle if one is left.
func (m *model) warmStart(from plan) (routes []optimize.Route) {
	taken := make([]float64, len(m.crews))
	for _, r := range from.routes {
		out := optimize.Route{Fleet: -1}
		for _, t := range r.trips {
			if trip := m.tripOf(t, r.crew); len(trip.Orders) > 0 {
				out.Trips = append(out.Trips, trip)
			}
		}
		choices := []int{r.vehicle}
		if r.vehicle < 0 {
			choices = []int{owned, rented}
		}
		for _, vehicle := range choices {
			i := slices.Index(m.crews, crew{r.day, r.fleet, vehicle})
			if i >= 0 && out.Trips != nil && taken[i] < m.problem.Fleets[i].Count.Value() {
				taken[i]++
				out.Fleet = i
				routes = append(routes, out)
				break
			}
		}
	}
	return routes
}

func (m *model) tripOf(t tour, c crew) (trip optimize.Trip) {
	for _, st := range t.stops {
		i, planned := m.taskOf[st.Order]
		stop := optimize.Stop{Order: i, Site: -1, Pickup: -1}
		if st.Kind != Door && planned {
			stop.Site, planned = m.siteOf[keyFor(st, c)]
		}
		if !planned {
			continue
		}
		if st.Kind == Pickup {
			stop.Pickup = st.Item
		} else {
			trip.Orders = append(trip.Orders, i)
		}
		trip.Stops = append(trip.Stops, stop)
	}
	return trip
}

// tours yields each tour of the plan with its route.
func (p plan) tours(yield func(*route, *tour) bool) {
	for i := range p.routes {
		for k := range p.routes[i].trips {
			if !yield(&p.routes[i], &p.routes[i].trips[k]) {
				return
			}
		}
	}
}

// days returns the day on which the plan delivers each order.
func (p plan) days() map[string]int {
	days := map[string]int{}
	for r, t := range p.tours {
		for _, st := range t.stops {
			days[st.Order] = r.day
		}
	}
	return days
}

// on returns the routes of one day.
func (p plan) on(day int) plan {
	return plan{routes: slices.DeleteFunc(slices.Clone(p.routes), func(r route) bool { return r.day != day })}
}

// leaving returns how many of the route's first tours must be committed now, by the given rule.
func (r *route) leaving(day int, goes func(*tour) bool) int {
	n := 0
	for k := range r.trips {
		if r.day == day && goes(&r.trips[k]) {
			n = k + 1
		}
	}
	return n
}

// cannotWait is the rule of delayed commitment.
func (obs *Observation) cannotWait(t *tour) bool { return t.latestLoad < obs.Next }

func always(*tour) bool { return true }

// split returns today's trips that go by the given rule, and the plan that is left.
func (p plan) split(obs *Observation, goes func(*tour) bool) (trips []Trip, rest plan) {
	hired := make([]int, len(obs.Fleets))
	for _, r := range p.routes {
		n := r.leaving(obs.Day, goes)
		if n > 0 && r.vehicle < 0 {
			r.vehicle = len(obs.Fleets[r.fleet].Used) + hired[r.fleet]
			hired[r.fleet]++
		}
		for _, t := range r.trips[:n] {
			trips = append(trips, Trip{r.fleet, r.vehicle, max(t.load, obs.Now), t.stops})
		}
		if r.trips = r.trips[n:]; len(r.trips) > 0 {
			rest.routes = append(rest.routes, r)
		}
	}
	return trips, rest
}
