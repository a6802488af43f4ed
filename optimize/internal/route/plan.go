package route

import (
	"slices"

	"github.com/lastmile/lastmile/optimize/internal/model"
)

// A Plan is a compact copy of a committed state.
type Plan struct {
	Totals Totals
	Routes []Route // parallel to the state's Vehicles, so some are empty
}

// A Route is a compact copy of a vehicle.
type Route struct {
	Fleet *model.Fleet
	Nodes []int32 // the stops of each trip, and EndOfTrip after each
}

// EndOfTrip ends each trip of a Route.
const EndOfTrip = -1

// Trips returns the nodes of each of the route's trips.
func (r Route) Trips() (trips [][]int32) {
	for rest := r.Nodes; len(rest) > 0; {
		end := slices.Index(rest, EndOfTrip)
		trips = append(trips, rest[:end])
		rest = rest[end+1:]
	}
	return trips
}

// AppendRoute appends the vehicle's nodes to a list, as a Route has them.
func (v *Vehicle) AppendRoute(list []int32) []int32 {
	for _, turn := range v.Turns {
		list = append(turn.Trip.AppendAll(list), EndOfTrip)
	}
	return list
}

// Record brings a search's one best plan up to date. It copies only what has changed since it was last called.
func (s *State) Record(best *Plan) {
	s.copyInto(best, false)
	for _, v := range s.Vehicles {
		v.unrecorded = false
	}
}

// Capture copies the whole state.
func (s *State) Capture(p *Plan) { s.copyInto(p, true) }

func (s *State) copyInto(p *Plan, all bool) {
	p.Totals = s.Totals
	for len(p.Routes) < len(s.Vehicles) {
		p.Routes = append(p.Routes, Route{})
	}
	for id, v := range s.Vehicles {
		if all || v.unrecorded {
			p.Routes[id] = Route{v.Fleet, v.AppendRoute(p.Routes[id].Nodes[:0])}
		}
	}
}

// Restore makes the state a committed copy of p.
func (s *State) Restore(p *Plan) {
	s.RemoveAll()
	s.Commit()
	for _, r := range p.Routes {
		s.AddRoute(r)
	}
	s.Relist()
	for _, c := range s.Removed {
		s.LeaveOut(c)
	}
	s.Removed = s.Removed[:0]
	s.Commit()
	s.Recount()
}

// AddRoute hires a vehicle for r, whose orders must be removed ones. Call Relist afterwards.
func (s *State) AddRoute(r Route) *Vehicle {
	if len(r.Nodes) == 0 {
		return nil
	}
	v := s.Hire(r.Fleet)
	for rest := r.Nodes; len(rest) > 0; {
		end := slices.Index(rest, EndOfTrip)
		s.AddTrip(v, len(v.Turns), rest[:end])
		rest = rest[end+1:]
	}
	s.Settle(v)
	return v
}
