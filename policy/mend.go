package policy

import (
	"context"
	"slices"

	"github.com/lastmile/lastmile/internal/planning/planner"
)

// Mend returns the revisions that help. It is the Replan of every built-in policy.
//
// A trip under way that is expected to be late is reordered, and loses the late orders that may go tomorrow. One
// that has not loaded is recalled if other vehicles can serve all its orders in time. A waiting collection goes to
// a vehicle on the road where that is cheapest.
func (obs *Observation) Mend(ctx context.Context) ([]Revision, error) {
	var revisions []Revision
	var loaded, lastTrips []*underWay
	waiting := obs.Orders
	for i, f := range obs.Fleets {
		for k, trip := range f.Trips {
			r := Revision{Fleet: i, Trip: k}
			switch {
			case obs.Scenario.Strategy.Fleets[i].Feeder:
			case trip.Loaded:
				t := &underWay{revision: r, progress: trip}
				if trip.lateStops() > 0 {
					t.revise(obs.cutLate(r, obs.reorder(r, trip)))
				}
				loaded = append(loaded, t)
				if k+1 == len(f.Trips) || f.Trips[k+1].Vehicle != trip.Vehicle {
					lastTrips = append(lastTrips, t) // a detour would hold up any trip after it
				}
			case trip.lateStops() > 0 || obs.missesClosing(trip):
				more := slices.Concat(waiting, trip.orders())
				fits, err := obs.fitsToo(ctx, waiting, more)
				if err != nil {
					return nil, err
				}
				if fits {
					waiting = more
					revisions = append(revisions, r)
				}
			}
		}
	}
	err := obs.handOverCollections(ctx, lastTrips)
	for _, t := range loaded {
		if t.changed {
			revisions = append(revisions, t.revision)
		}
	}
	return revisions, err
}

// missesClosing reports whether a trip is expected back after closing, in a scenario that cares.
func (obs *Observation) missesClosing(trip Progress) bool {
	return obs.Scenario.OnTime > 0 && trip.Return > obs.Scenario.Calendar.End+1
}

// fitsToo reports whether the vehicles as they stand leave no more parcels unserved with more orders.
func (obs *Observation) fitsToo(ctx context.Context, orders, more []Order) (bool, error) {
	state := obs.state()
	without, err := state.Solve(ctx, obs.today(orders), planner.Plan{}, planner.Budget{Rough: true})
	if err != nil {
		return false, err
	}
	with, err := state.Solve(ctx, obs.today(more), without, planner.Budget{Rough: true})
	return with.Unserved <= without.Unserved, err
}

// reorder moves one late stop after another to its best place, until no move helps.
func (obs *Observation) reorder(r Revision, best Progress) Progress {
	for from := 0; from < len(best.Ahead); from++ {
		if best.Ahead[from].Late == 0 {
			continue
		}
		before := best
		moved := before.Ahead[from].Stop
		others := slices.Delete(stopsOf(before.Ahead), from, from+1)
		for to := range len(before.Ahead) {
			r.Stops = slices.Insert(slices.Clone(others), to, moved)
			if trial, err := obs.Forecast(r); err == nil && obs.better(r.Fleet, trial, best) {
				best = trial
			}
		}
		if obs.better(r.Fleet, best, before) {
			from = -1 // look at all the stops again
		}
	}
	return best
}

// cutLate takes off each order that would be late today and may go tomorrow.
func (obs *Observation) cutLate(r Revision, trip Progress) Progress {
	for _, call := range trip.Ahead {
		i := slices.IndexFunc(trip.Ahead, func(c Call) bool { return c.Order.ID == call.Order.ID && c.Late > 0 })
		if i < 0 || call.Order.Due == obs.Day {
			continue
		}
		r.Stops = slices.DeleteFunc(stopsOf(trip.Ahead), func(stop Stop) bool { return stop.Order == call.Order.ID })
		if trial, err := obs.Forecast(r); err == nil {
			trip = trial
		}
	}
	return trip
}

// better reports whether a trip of a fleet has fewer late stops than another, or as many and costs less.
func (obs *Observation) better(fleet int, a, b Progress) bool {
	if a.lateStops() != b.lateStops() {
		return a.lateStops() < b.lateStops()
	}
	return obs.cost(fleet, a) < obs.cost(fleet, b)-1e-6
}

// cost returns what a trip of a fleet costs, apart from what no revision changes.
func (obs *Observation) cost(fleet int, trip Progress) float64 {
	v := obs.Scenario.Strategy.Fleets[fleet].Vehicle
	cost := trip.Km*(v.CostPerKm+obs.Scenario.EmissionCost(v)) + trip.Return/3600*v.CostPerHour
	for _, call := range trip.Ahead {
		cost += call.Late / 3600 * obs.Scenario.Prices.Late
	}
	return cost
}

func (p Progress) lateStops() int {
	late := 0
	for _, call := range p.Ahead {
		if call.Late > 0 {
			late++
		}
	}
	return late
}

// orders returns the orders that are still to be delivered.
func (p Progress) orders() []Order {
	var orders []Order
	for _, call := range p.Ahead {
		if call.Stop.Kind != Pickup && call.Stop.Order != "" {
			orders = append(orders, call.Order)
		}
	}
	return orders
}

func stopsOf(calls []Call) []Stop {
	stops := make([]Stop, len(calls))
	for i, call := range calls {
		stops[i] = call.Stop
	}
	return stops
}
