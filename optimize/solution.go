package optimize

import (
	"cmp"
	"slices"

	"github.com/lastmile/lastmile/optimize/internal/model"
	"github.com/lastmile/lastmile/optimize/internal/route"
	"github.com/lastmile/lastmile/optimize/internal/span"
)

// A Solution keeps every rule of its Problem.
type Solution struct {
	Routes   []Route
	Unserved []int   // indexes of the orders left out, ascending
	Cost     float64 // with the prizes of optional orders left out
}

// A Route is the work of one vehicle.
type Route struct {
	Fleet int
	Trips []Trip
}

// A Trip is one round from the vehicle's facility.
type Trip struct {
	Orders []int  // indexes into Problem.Orders, as visited
	Stops  []Stop // the same in full, with pick-ups; only if the problem has Sites

	Pauses []Pause // in order

	// Load is when loading starts, in the earliest timetable with the least paid time.
	// Where times vary and the fleet has no TimeCost, it is the earliest timetable that keeps the rules.
	Load float64
	// LatestLoad is how late it could start at no extra cost, if earlier trips start at their Load.
	// It keeps the margins for OnTime. Under Speeds, it may add up to 10% to the route's cost.
	LatestLoad float64
}

// A Stop is a delivery or a pick-up.
type Stop struct {
	Order  int
	Site   int // -1 for the order's own Place
	Pickup int // index in the order's Pickups; -1 for the delivery
}

// solutionOf describes a state, which must be committed and feasible.
func solutionOf(s *route.State) Solution {
	out := Solution{Cost: s.Totals.Cost - s.RiskCost()}
	for _, v := range s.Vehicles {
		if len(v.Turns) > 0 {
			loadings, saving := s.Timetable(v)
			out.Routes = append(out.Routes, routeOf(s, v, loadings))
			out.Cost -= saving
		}
	}
	slices.SortFunc(out.Routes, func(a, b Route) int {
		return cmp.Or(a.Fleet-b.Fleet, a.Trips[0].Orders[0]-b.Trips[0].Orders[0])
	})
	for _, c := range s.Absent {
		out.Unserved = append(out.Unserved, s.Model.Orders[c].Index)
	}
	slices.Sort(out.Unserved)
	return out
}

func routeOf(s *route.State, v *route.Vehicle, loadings []route.Loading) Route {
	m := s.Model
	out := Route{Fleet: v.Fleet.Index}
	for k, loading := range loadings {
		trip := Trip{Load: span.Units(loading.Start), LatestLoad: span.Units(loading.Latest)}
		trip.Pauses = pausesOf(loading.Pauses)
		for _, node := range v.Turns[k].Trip.AppendAll(nil) {
			n := &m.Nodes[node]
			order := m.Orders[n.Owner].Index
			if m.Has.Sites {
				trip.Stops = append(trip.Stops, Stop{order, int(n.Site), int(n.Pickup)})
			}
			if n.Pickup == model.NoPickup {
				trip.Orders = append(trip.Orders, order)
			}
		}
		out.Trips = append(out.Trips, trip)
	}
	return out
}

// adoptRoutes takes over as much of a warm start as keeps the rules.
func adoptRoutes(s *route.State, routes []Route) {
	for _, r := range routes {
		var trips [][]int32
		for _, t := range r.Trips {
			trips = append(trips, nodesOf(s.Model, t))
		}
		s.Adopt(s.Model.Fleets[r.Fleet], trips)
	}
	s.Relist()
}

// nodesOf returns the nodes of a trip's stops. It leaves out a stop that its order does not have.
func nodesOf(m *model.Model, t Trip) (nodes []int32) {
	if t.Stops == nil || !m.Has.Sites {
		for _, o := range t.Orders {
			nodes = append(nodes, m.NodeOf[o])
		}
		return nodes
	}
	for _, st := range t.Stops {
		order := &m.Orders[m.NodeOf[st.Order]]
		if st.Pickup >= len(order.Pickups) {
			continue
		}
		choices := order.Choices
		if st.Pickup >= 0 {
			choices = order.Pickups[st.Pickup]
		}
		if v := m.ChoiceAt(choices, int32(st.Site)); v != 0 {
			nodes = append(nodes, v)
		}
	}
	return nodes
}
