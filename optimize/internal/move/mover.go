// Package move holds the changes to a plan that more than one search can use: removing strings, exchanging tails,
// and moving whole trips, vehicles and visits.
//
// A move edits the state and settles it, but does not commit. The search then reads the state's Change, and commits
// or undoes. A move that reports false has changed nothing.
package move

import (
	"github.com/lastmile/lastmile/optimize/internal/model"
	"github.com/lastmile/lastmile/optimize/internal/random"
	"github.com/lastmile/lastmile/optimize/internal/route"
)

// A Mover makes moves on one state.
type Mover struct {
	model     *model.Model
	state     *route.State
	evaluator *route.Evaluator
	random    *random.Source
	near      [][]int32

	size     ruinSize // as last worked out
	meanSize float64  // of an order

	// Scratch space.
	first, second, visit []int32 // the stops of two trips, and of a visit; each has room for every node
	supplied             []int64 // by order, for resupply; zero between uses
	ruins                uint64  // counts the calls of DrawRuin
	lastRuin             []uint64
	ruin                 Ruin
	stopsCut             int // by that ruin
	marked               []*route.Trip
	visitStarts          []int
}

// New returns a mover of the evaluator's state. near lists each order's neighbours.
func New(e *route.Evaluator, near [][]int32) *Mover {
	m := e.State.Model
	var size int64
	for c := m.FirstOrder; c < m.EndOrder; c++ {
		size += m.Nodes[c].Size
	}
	return &Mover{
		size: ruinSize{trips: -1}, meanSize: float64(size) / float64(m.OrderCount()),
		model: m, state: e.State, evaluator: e, random: e.Random, near: near,
		first:    make([]int32, 0, len(m.Nodes)),
		second:   make([]int32, 0, len(m.Nodes)),
		supplied: make([]int64, m.EndOrder),
	}
}

// Rewrite gives t a new sequence of stops, if its fleet may serve that. It mends the pick-ups in the list first.
func (mv *Mover) Rewrite(t *route.Trip, list []int32) bool {
	s := mv.state
	list = mv.resupply(t.Fleet, list)
	if !s.MayServe(t.Fleet, list) {
		return false
	}
	s.Rewrite(t, list)
	s.Settle(t.Vehicle)
	return true
}

// RewriteBoth is Rewrite for two trips that trade stops. It changes both or neither.
func (mv *Mover) RewriteBoth(a *route.Trip, first []int32, b *route.Trip, second []int32) bool {
	s := mv.state
	first = mv.resupply(a.Fleet, first)
	second = mv.resupply(b.Fleet, second)
	if !s.MayServe(a.Fleet, first) || !s.MayServe(b.Fleet, second) {
		return false
	}
	u, v := a.Vehicle, b.Vehicle
	s.Rewrite(a, first)
	s.Rewrite(b, second)
	s.Settle(u)
	if v != u {
		s.Settle(v)
	}
	return true
}

// someTrip returns the trip of a neighbour of c or of any order, or nil.
func (mv *Mover) someTrip(c int32) *route.Trip {
	if near := mv.near[c]; len(near) > 0 && mv.random.Chance(0.5) {
		return mv.state.TripOf(near[mv.random.Below(len(near))])
	}
	return mv.state.TripOf(mv.evaluator.RandomOrder())
}
