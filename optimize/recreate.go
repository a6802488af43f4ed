package optimize

import "math"

// cheapest returns the best slot for removed order c that costs less than limit, or no slot.
// Unless it is thorough, it looks only at the trips that are likely to have it.
func (s *state) cheapest(c int32, limit float64, thorough bool) slot {
	best := slot{cost: limit}
	if s.nodes[c].hopeless && s.weights != strict {
		lenient := s.weights
		s.weights = strict
		best = s.cheapest(c, limit, thorough)
		s.weights = lenient
		return best
	}
	if thorough = thorough || s.end <= 25; !thorough {
		if s.long && !s.blinking && !s.onShort[c] {
			s.tryNearStops(c, &best)
		} else {
			s.tryNearTrips(c, &best)
		}
		thorough = best.fleet == nil && s.random.chance(fallbackShare)
	}
	if thorough {
		s.tryAllTrips(c, &best)
	}
	for _, f := range s.fleets {
		s.tryNewTrips(c, f, &best)
	}
	return best
}

// tryNearTrips tries the trips just ruined, and those of c's neighbours.
func (s *state) tryNearTrips(c int32, best *slot) {
	// Bit i%64 of seen stands for trip i, so with more trips than that a few are passed over.
	var seen uint64
	for _, t := range s.touchedTrips {
		if t.vehicle != nil {
			seen |= 1 << (t.id & 63)
			s.tryTrip(c, t, best)
		}
	}
	// Whether a neighbour brings a new trip with room is unpredictable, so list them without a branch.
	var list [64]int32
	n := 0
	need := s.nodes[c].size - int64(min(best.cost/s.weights[overLoad], maxSize))
	if s.sized {
		need = -never / 2
	}
	where, room := s.where, s.room
	near := s.near[c]
	for _, b := range near[:min(len(near), s.nearTrips)] {
		id := where[b].trip
		bit := uint64(^(room[id+unplaced]-need)>>63) & 1 << (id & 63) &^ seen
		list[n&63] = id
		n += int(bit >> (id & 63))
		seen |= bit
	}
	for _, id := range list[:n] {
		s.tryTrip(c, s.trips[id], best)
	}
}

const noOfferYet = math.MaxInt64

// tryNearStops tries only the gaps beside c's neighbours and beside this edit's cuts. It needs one
// network and no windows.
func (s *state) tryNearStops(c int32, best *slot) {
	net, where, near := s.network, s.where, s.near[c]
	need := s.nodes[c].size - int64(min(best.cost/s.weights[overLoad], maxSize))
	// As in tryNearTrips, the stops that are on a trip with room are listed without a branch.
	var stops [64]position
	var trips [64]*trip
	n, met := 0, 0
	for _, group := range [2][]int32{near[:min(len(near), nearStops)], s.scars[:min(len(s.scars), 24)]} {
		for _, b := range group {
			stops[n&63] = where[b]
			n += int(^(s.room[where[b].trip+unplaced]-need)>>63) & 1
		}
	}
	for _, p := range stops[:n] {
		t, at := s.trips[p.trip], int(p.at)
		trips[met&63] = t
		fresh := 0
		if t.offer == noOfferYet {
			fresh = 1
		}
		met += fresh
		around := t.stops[at-1 : at+2]
		var before, here, after float64
		if net.straight > 0 {
			p := net.points[c]
			before, here, after = net.about(p, around[0].node), net.about(p, around[1].node), net.about(p, around[2].node)
		} else {
			before, here, after = net.distance(c, around[0].node), net.distance(c, around[1].node), net.distance(c, around[2].node)
		}
		t.offer = min(t.offer, ranking(before+here-around[0].leg, at-1), ranking(here+after-around[1].leg, at))
	}
	for _, t := range trips[:met] {
		s.tryTrip(c, t, best)
		t.offer = noOfferYet
	}
}

// hasLongTrips reports whether tryNearStops suits the plan.
func (s *state) hasLongTrips() bool {
	squares := 0
	for _, t := range s.trips {
		if t.vehicle != nil {
			squares += t.size() * t.size()
		}
	}
	return squares >= longTrip*s.orders() && !s.windows && !s.shared && !s.sized && len(s.problem.Travel) == 1 && s.network.symmetric
}

// markShort notes the orders of fleets whose trips are short, such as bikes among trucks. The
// neighbours' gaps would show them too few trips.
func (s *state) markShort() {
	longest := make([]int, len(s.fleets))
	for _, t := range s.trips {
		if t.vehicle != nil {
			longest[t.fleet.index] = max(longest[t.fleet.index], t.size())
		}
	}
	s.onShort = make([]bool, s.end)
	for c := s.depots; c < s.end; c++ {
		t := s.tripOf(c)
		s.onShort[c] = t != nil && longest[t.fleet.index] < longTrip
	}
}

func (s *state) tryAllTrips(c int32, best *slot) {
	for _, t := range s.trips {
		if t.vehicle != nil {
			s.tryTrip(c, t, best)
		}
	}
}

// recreate puts the removed orders back greedily, in a drawn order. It gives up, and returns
// false, as soon as the change since the last commit must come to more than allowed.
func (s *state) recreate(allowed float64) bool {
	s.sortRemoved()
	// Some optional orders pay only together, so now and then all are taken regardless.
	eager := s.optional && s.random.chance(0.3)
	room := allowed - s.change()
	for _, c := range s.removed {
		absence := s.absenceCost(c)
		limit := min(absence, room)
		if eager && s.nodes[c].optional {
			limit = room
		}
		s.blinking = s.random.chance(blinkShare)
		best := s.cheapest(c, limit, false)
		if best.fleet == nil {
			if best.cost = absence; absence >= room {
				return false
			}
		}
		s.place(c, &best)
		room -= best.cost
	}
	s.removed = s.removed[:0]
	return true
}

// complete puts every removed order in its cheapest slot, in the order that they stand.
func (s *state) complete() {
	s.blinking = false
	for _, c := range s.removed {
		best := s.cheapest(c, s.absenceCost(c), true)
		s.placeSafely(c, &best)
	}
	s.removed = s.removed[:0]
}

// placeSafely is place that keeps a feasible plan feasible. Prices at sites can be estimates, and
// under strict weights nothing would mend one that was wrong.
func (s *state) placeSafely(c int32, to *slot) {
	was, waiting := s.feasible(), len(s.removed)
	if s.place(c, to); was && !s.feasible() && s.weights == strict {
		s.remove(c)
		s.removed = s.removed[:waiting]
		s.leaveOut(c)
	}
}

// sortRemoved orders the removed orders at random, or by size, remoteness or window, with the
// odds of Christiaens and Vanden Berghe (2020). Releases add two orders of our own.
func (s *state) sortRemoved() {
	orders, keys := s.removed, s.keys[:len(s.removed)]
	s.random.shuffle(orders)
	choices := 11
	if s.windows {
		choices = 15
	}
	if s.released {
		choices = 23
	}
	draw := s.random.below(choices)
	if draw < 4 {
		return
	}
	for i, c := range orders {
		n := &s.nodes[c]
		var key float64
		switch {
		case draw < 8:
			key = -float64(n.size)
		case draw < 10:
			key = -n.remote
		case draw < 11:
			key = n.remote
		case draw < 13:
			key = float64(n.visit.late - n.visit.early)
		case draw < 14:
			key = float64(n.visit.early)
		case draw < 15:
			key = -float64(n.visit.late)
		case draw%2 == 0:
			key = float64(n.visit.late) - n.remote*s.fleets[0].pace
		default:
			key = -float64(s.source(c, s.fleets[0].depot).release)
		}
		for ; i > 0 && keys[i-1] > key; i-- {
			orders[i], keys[i] = orders[i-1], keys[i-1]
		}
		orders[i], keys[i] = c, key
	}
}
