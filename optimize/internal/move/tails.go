package move

import (
	"slices"

	"github.com/lastmile/lastmile/optimize/internal/network"
	"github.com/lastmile/lastmile/optimize/internal/route"
)

const (
	joinNear     = 10   // neighbours that a tail may be joined to
	joinOverload = 0.15 // of the capacity: a join that overloads a trip by more is not made,
	joinOrders   = 5.0  // nor one that overloads it by more than so many mean orders, which no ruin would mend
)

// A Join is a tail exchange: stop I of A is followed by stop J of B, and stop J-1 of B by stop I+1 of A.
// Reversed, stop I of A is followed by B's stops J down to 1, and the two tails meet.
type Join struct {
	A, B     *route.Trip
	I, J     int
	Reversed bool
}

// ExchangeTails makes c the direct predecessor of one of its neighbours, by swapping the tails of their trips or
// reversing part of their common trip. String removal alone rarely moves that many stops. It declines, cheaply,
// if the added distance costs more than allowed.
func (mv *Mover) ExchangeTails(c int32, allowed float64) bool {
	s, near := mv.state, mv.near[c]
	a := s.TripOf(c)
	if a == nil || len(near) == 0 {
		return false
	}
	other := near[mv.random.Below(min(len(near), joinNear))]
	b := s.TripOf(other)
	if b == nil {
		return false
	}
	net := a.Fleet.Network
	x := Join{A: a, B: b, I: int(s.Where[c].At), J: int(s.Where[other].At)}
	x.Reversed = a == b || net.Symmetric && !mv.model.Has.Windows && mv.random.Chance(0.5)
	if x.Reversed && mv.random.Chance(0.5) {
		x.I, x.J = x.I-1, x.J-1 // join their predecessors' legs instead
	}
	if a == b && x.I > x.J {
		x.I, x.J = x.J, x.I
	}
	if a == b && x.J-x.I < 2 || a.Fleet.PerDistance*x.detour(net) > allowed {
		return false
	}
	if a == b {
		list := a.AppendAll(mv.first[:0])
		slices.Reverse(list[x.I:x.J])
		return mv.Rewrite(a, list)
	}
	return mv.Join(x)
}

// Reverse drives the trip of order c the other way round. That is about as long, but with collections it moves
// the greatest load, and so may make room.
func (mv *Mover) Reverse(c int32) bool {
	t := mv.state.TripOf(c)
	if t == nil || t.Size() < 2 {
		return false
	}
	list := t.AppendAll(mv.first[:0])
	slices.Reverse(list)
	return mv.Rewrite(t, list)
}

func (x Join) detour(net *network.Network) float64 {
	a, afterA, b := x.A.Stops[x.I], x.A.Stops[x.I+1], x.B.Stops[x.J]
	if x.Reversed {
		return net.Distance(a.Spot, b.Spot) + net.Distance(afterA.Spot, x.B.Stops[x.J+1].Spot) - a.Leg - b.Leg
	}
	beforeB := x.B.Stops[x.J-1]
	return net.Distance(a.Spot, b.Spot) + net.Distance(beforeB.Spot, afterA.Spot) - a.Leg - beforeB.Leg
}

// Join makes a tail exchange between two different trips.
func (mv *Mover) Join(x Join) bool {
	a, b := x.A, x.B
	first := a.Append(mv.first[:0], 1, x.I+1)
	var second []int32
	if x.Reversed {
		first = b.Append(first, 1, x.J+1)
		slices.Reverse(first[x.I:])
		second = a.Append(mv.second[:0], x.I+1, a.Size()+1)
		slices.Reverse(second)
		second = b.Append(second, x.J+1, b.Size()+1)
	} else {
		first = b.Append(first, x.J, b.Size()+1)
		second = b.Append(mv.second[:0], 1, x.J)
		second = a.Append(second, x.I+1, a.Size()+1)
	}
	if !mv.model.Has.Pickups {
		var load int64
		for _, v := range first {
			load += mv.model.Nodes[v].Size
		}
		if mv.overloads(a, load) || mv.overloads(b, a.Summary.Load+b.Summary.Load-load) {
			return false
		}
	}
	return mv.RewriteBoth(a, first, b, second)
}

func (mv *Mover) overloads(t *route.Trip, load int64) bool {
	return float64(load-t.Fleet.Capacity) > min(joinOverload*float64(t.Fleet.Capacity), joinOrders*mv.meanSize)
}
