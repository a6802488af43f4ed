package planner

import (
	"slices"

	"github.com/lastmile/lastmile/optimize"
	"github.com/lastmile/lastmile/scenario"
)

// A Plan is routes that name their orders by ID, so that it outlives the problem that it solved.
type Plan struct {
	Routes   []Route // feeders first
	Cost     float64 // of the routes
	Prizes   float64 // of the tasks that were left out for their Prize
	Bypasses float64 // the price that was put on passing by the nearest hubs
	Unserved int     // parcels
	Steps    int     // that the search took
}

// A Route is the uncommitted trips of one vehicle.
type Route struct {
	Group
	Trips []Trip
}

// A Group is vehicles that a plan need not tell apart: one that is in use, or the unused ones of a
// fleet, owned or rented.
type Group struct {
	Day     int
	Fleet   int // index in the strategy's Fleets
	Vehicle int // index in the fleet's Used; or unusedOwned, or unusedRented
}

const (
	unusedOwned  = -1
	unusedRented = -2
)

func (g Group) unused() bool { return g.Vehicle < 0 }

// A Trip is a round that is not committed yet.
type Trip struct {
	Load       float64 // when loading starts
	LatestLoad float64 // how late it could start at no extra cost
	Stops      []Stop
	Pauses     []optimize.Pause // whose chargers are numbered as the strategy's
}

// A Stop is something done for one order.
type Stop struct {
	Order string
	Kind  StopKind
	Site  int            // index of the point, vendor or hub
	Item  int            // for Pickup: index in the order's Items
	Place scenario.Place // for Launch
}

// A StopKind says what happens at a stop.
type StopKind int

// The kinds of stop, numbered as policies see them.
const (
	Door StopKind = iota
	Point
	Launch
	Pickup
	Feed
)

// Trips yields each trip of the plan with its route.
func (p Plan) Trips(yield func(*Route, *Trip) bool) {
	for i := range p.Routes {
		route := &p.Routes[i]
		for k := range route.Trips {
			if !yield(route, &route.Trips[k]) {
				return
			}
		}
	}
}

// Days returns the day on which the plan delivers each order.
func (p Plan) Days() map[string]int {
	days := map[string]int{}
	for route, trip := range p.Trips {
		for _, stop := range trip.Stops {
			days[stop.Order] = route.Day
		}
	}
	return days
}

// On returns the routes of one day.
func (p Plan) On(day int) Plan {
	return Plan{Routes: slices.DeleteFunc(slices.Clone(p.Routes), func(r Route) bool { return r.Day != day })}
}

// Beats reports whether p serves more parcels than q, or as many for less.
func (p Plan) Beats(q Plan) bool {
	if p.Prizes == 0 && q.Prizes == 0 && p.Unserved != q.Unserved {
		return p.Unserved < q.Unserved
	}
	return p.Cost+p.Prizes+p.Bypasses < q.Cost+q.Prizes+q.Bypasses-1e-9
}
