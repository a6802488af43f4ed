package router

import (
	"math"

	"github.com/lastmile/lastmile/internal/roads/earth"
	"github.com/lastmile/lastmile/internal/roads/graph"
	"github.com/lastmile/lastmile/internal/roads/hierarchy"
)

// A Router serves one kind of vehicle. It is safe for concurrent use, and its answers do not depend on their order.
type Router struct {
	network *Network
	limits  limits
	lengths []length // by the id of an arc of the hierarchy
	recent  recent
}

// A Leg is the way between two places. Where there is none, its km and seconds are +Inf.
type Leg struct {
	Km, Seconds float64
	Entries     Entries
}

// Entries counts how often a leg enters each zone, in four bits for each.
type Entries uint32

// Of returns the entries into one of the network's zones.
func (e Entries) Of(zone int) int { return int(e >> (4 * zone) & 15) }

func entriesInto(zones graph.Zones) (e Entries) {
	for zone := 0; zones>>zone != 0; zone++ {
		e += Entries(zones>>zone&1) << (4 * zone)
	}
	return e
}

// A length is in whole numbers, so that its sums are exact in any order.
type length struct {
	centimetres, milliseconds uint32
	entries                   Entries
}

func (a length) plus(b length) length {
	return length{a.centimetres + b.centimetres, a.milliseconds + b.milliseconds, a.entries + b.entries}
}

func newRouter(n *Network, l limits) *Router {
	r := &Router{network: n, limits: l}
	lengths := make([]length, len(n.moves))
	for i, m := range n.moves {
		lengths[i] = r.length(m, 1)
	}
	r.lengths = hierarchy.Extend(n.hierarchy, lengths, length.plus)
	return r
}

// length measures a move's turn and a share of its arc.
func (r *Router) length(m graph.Move, share float64) length {
	g := r.network.Graph
	return length{
		centimetres:  uint32(math.Round(100 * share * g.Edges[m.Arc.Edge()].Metres)),
		milliseconds: uint32(math.Round(1000 * (share*g.Seconds(m.Arc, r.limits.topSpeed) + float64(m.Delay)))),
		entries:      entriesInto(m.Enters),
	}
}

// Leg returns the way from a to b.
func (r *Router) Leg(a, b earth.Point) Leg {
	from, to := r.place(a), r.place(b)
	return r.leg(from, to, hierarchy.Meet(from.out.steps, to.in.steps))
}

// Table calls set with what [Router.Leg] gives for every pair of the places.
func (r *Router) Table(points []earth.Point, set func(from, to int, leg Leg)) {
	places := make([]*place, len(points))
	climbs := make([][]hierarchy.Step, len(points))
	for i, p := range points {
		places[i] = r.place(p)
		climbs[i] = places[i].in.steps
	}
	buckets := hierarchy.NewBuckets(climbs)
	for i, from := range places {
		for j, meeting := range buckets.Meet(from.out.steps) {
			set(i, j, r.leg(from, places[j], meeting))
		}
	}
}

// Zones returns the zones that a vehicle is in while it stands at a place.
func (r *Router) Zones(p earth.Point) graph.Zones { return r.place(p).spot.Zones }

func (r *Router) leg(from, to *place, meeting hierarchy.Meeting) Leg {
	var total length
	switch arc, direct := r.alongOneEdge(from, to, meeting); {
	case from.point == to.point:
		return Leg{}
	case direct:
		total = r.length(graph.Move{Arc: arc}, to.spot.Before(arc)-from.spot.Before(arc))
	case meeting.Found():
		total = from.out.lengths[meeting.Forward].plus(to.in.lengths[meeting.Backward])
	default:
		return Leg{Km: math.Inf(1), Seconds: math.Inf(1)}
	}
	if doorOnly := to.doorOnly &^ from.spot.Zones; doorOnly != 0 {
		total.entries += entriesInto(doorOnly)
	}
	return Leg{float64(total.centimetres) / 1e5, float64(total.milliseconds) / 1e3, total.entries}
}

// alongOneEdge returns the arc on which one place lies ahead of another, if staying on it is the best way.
func (r *Router) alongOneEdge(from, to *place, meeting hierarchy.Meeting) (arc graph.Arc, direct bool) {
	if from.spot.Edge != to.spot.Edge || to.arcs == nil {
		return 0, false
	}
	for _, a := range from.arcs {
		ahead := to.spot.Before(a) - from.spot.Before(a)
		if ahead >= 0 && r.network.weight(graph.Move{Arc: a}, ahead) <= meeting.Weight {
			return a, true
		}
	}
	return 0, false
}
