package sisr

import (
	"slices"

	"github.com/lastmile/lastmile/optimize/internal/model"
	"github.com/lastmile/lastmile/optimize/internal/network"
	"github.com/lastmile/lastmile/optimize/internal/route"
	"github.com/lastmile/lastmile/optimize/internal/span"
)

// roomNeeded returns the least spare capacity with which a trip could take order c for less than limit.
func (in *inserter) roomNeeded(c int32, limit float64) int64 {
	if in.model.Has.Sizes {
		return -span.Never / 2 // any trip can move to a larger vehicle
	}
	overload := min(limit/in.state.Weights[route.OverLoad], model.Unlimited)
	return in.model.Nodes[c].Size - int64(max(overload, -model.Unlimited))
}

// tryNearTrips tries the trips just ruined, and those of c's neighbours.
func (in *inserter) tryNearTrips(c int32, best *route.Slot) {
	s, e := in.state, in.evaluator
	// Bit i%64 of seen stands for trip i, so with more trips than that a few are passed over.
	var seen uint64
	for _, t := range s.TouchedTrips {
		if t.Vehicle != nil {
			seen |= 1 << (t.ID & 63)
			e.TryTrip(c, t, best)
		}
	}
	// Whether a neighbour brings a new trip with room is unpredictable, so they are listed without a branch.
	var list [64]int32
	n := 0
	need := in.roomNeeded(c, best.Cost)
	where, room, near := s.Where, s.Room, in.near[c]
	for _, b := range near[:min(len(near), in.nearTrips)] {
		id := where[b].Trip
		list[n&63] = id
		full := uint64(room[int(id)+route.Unplaced]-need) >> 63
		fresh := ^(full | seen>>(id&63)) & 1
		n += int(fresh)
		seen |= fresh << (id & 63)
	}
	for _, id := range list[:n] {
		e.TryTrip(c, s.Trips[id], best)
	}
}

// tryNearStops tries only the gaps beside c's neighbours and beside this step's cuts.
func (in *inserter) tryNearStops(c int32, best *route.Slot) {
	s, net := in.state, in.model.Networks[0]
	for len(in.ranks) < len(s.Trips) {
		in.ranks = append(in.ranks, network.NoRank)
	}
	where, room, ranks := s.Where, s.Room, in.ranks
	near, cuts := in.near[c], s.CutNeighbours
	need := in.roomNeeded(c, best.Cost)
	// As in tryNearTrips, the stops that are on a trip with room are listed without a branch.
	var stops [64]route.Position
	n := 0
	for _, group := range [2][]int32{near[:min(len(near), nearStops)], cuts[:min(len(cuts), nearCuts)]} {
		for _, b := range group {
			stops[n&63] = where[b]
			n += int(^(room[where[b].Trip+route.Unplaced]-need)>>63) & 1
		}
	}
	var to, from []float64
	if in.directed {
		to, from = net.Rows(c)
	}
	var trips [64]int32
	met := 0
	for _, p := range stops[:n] {
		rank := ranks[p.Trip]
		trips[met&63] = p.Trip
		fresh := 0
		if rank == network.NoRank {
			fresh = 1
		}
		met += fresh
		at := int(p.At)
		around := s.Trips[p.Trip].Stops[at-1 : at+2]
		var before, here, after float64
		if in.directed {
			if len(in.model.Networks) > 1 {
				to, from = s.Trips[p.Trip].Fleet.Network.Rows(c)
			}
			rank = min(rank, network.RankOf(to[around[0].Spot]+from[around[1].Spot]-around[0].Leg, at-1))
			ranks[p.Trip] = min(rank, network.RankOf(to[around[1].Spot]+from[around[2].Spot]-around[1].Leg, at))
			continue
		}
		if net.IsStraight() {
			door := net.Points[c]
			before = net.Unrounded(door, around[0].Spot)
			here = net.Unrounded(door, around[1].Spot)
			after = net.Unrounded(door, around[2].Spot)
		} else {
			before = net.Distance(c, around[0].Spot)
			here = net.Distance(c, around[1].Spot)
			after = net.Distance(c, around[2].Spot)
		}
		rank = min(rank, network.RankOf(before+here-around[0].Leg, at-1))
		ranks[p.Trip] = min(rank, network.RankOf(here+after-around[1].Leg, at))
	}
	for _, id := range trips[:met] {
		in.evaluator.TryGap(c, s.Trips[id], ranks[id].Gap(), best)
		ranks[id] = network.NoRank
	}
}

// adaptToLongTrips switches tryNearStops on if it suits the plan, and reports whether it does.
// That needs one symmetric network or only asymmetric ones, and gaps that can be ranked by distance alone.
func (in *inserter) adaptToLongTrips() bool {
	m, s := in.model, in.state
	has := &m.Has
	in.directed = !slices.ContainsFunc(m.Networks, func(w *network.Network) bool { return w.Symmetric })
	oneSymmetric := len(m.Networks) == 1 && m.Networks[0].Symmetric
	if has.Clocks || has.Sites || has.Walks || has.Sizes || !oneSymmetric && !in.directed {
		return false
	}
	squares := 0
	longest := make([]int, len(m.Fleets))
	for _, t := range s.Trips {
		if t.Vehicle != nil {
			squares += t.Size() * t.Size()
			longest[t.Fleet.Index] = max(longest[t.Fleet.Index], t.Size())
		}
	}
	if squares < longTrip*m.OrderCount() {
		return false
	}
	// Some fleets may have short trips, such as bikes among trucks. The neighbours' gaps would show them too few.
	in.onShortTrips = make([]bool, m.EndOrder)
	for c := m.FirstOrder; c < m.EndOrder; c++ {
		t := s.TripOf(c)
		in.onShortTrips[c] = t != nil && longest[t.Fleet.Index] < longTrip
	}
	in.long = true
	return true
}
