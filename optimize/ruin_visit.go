package optimize

import "slices"

// ruinVisits is ruin for a problem with Sites. A visit can hold dozens of orders that live far
// apart, so an order at a site leaves alone, and a string counts visits, not stops.
func (s *state) ruinVisits(seed int32) {
	s.visitMark++
	ruined := s.ruined[:0]
	left := 2 + s.random.below(2*visitRuin)
	near := s.near[seed]
	for i, recalls := -1, 3; i < len(near) && left > 0; i++ {
		c := seed
		if i >= 0 {
			c = near[i]
		}
		t, at, before := s.tripOf(c), int(s.where[c].at), len(s.removed)
		switch {
		case s.where[c].trip == isAbsent && recalls > 0:
			s.recall(c)
			recalls--
		case t == nil:
		case t.stops[at].node != c && s.random.chance(loneShare):
			s.doom(t, at, at+1)
		case t.mark != s.visitMark:
			t.mark = s.visitMark
			s.doomString(t, at)
		}
		if t != nil && len(s.removed) > before && !slices.Contains(ruined, t) {
			ruined = append(ruined, t)
		}
		left -= len(s.removed) - before
	}
	for _, t := range ruined {
		s.takeOff(t)
	}
	for _, t := range ruined {
		if t.vehicle != nil {
			s.settle(t.vehicle)
		}
	}
	s.ruined = ruined
}

// doomString dooms a string of visits that covers stop at. Of a large visit it mostly takes one order.
func (s *state) doomString(t *trip, at int) {
	length := 1 + s.random.below(int(maxString))
	from, _ := t.visitAround(at)
	for back := s.random.below(length); back > 0 && from > 1; back-- {
		from, _ = t.visitAround(from - 1)
	}
	for ; length > 0 && from <= t.size(); length-- {
		_, to := t.visitAround(from)
		switch {
		case s.ways[t.stops[from].node].pickup != noPickup && s.random.chance(vendorSpared):
		case to-from <= 4 || s.random.chance(wholeVisitShare):
			s.doom(t, from, to)
		default:
			one := from + s.random.below(to-from)
			s.doom(t, one, one+1)
		}
		from = to
	}
}

// moveVisit moves the visit of c, or one before it, whole to its shortest detour in some trip.
// A visit to a vendor stays in its trip, and may change to another vendor.
func (s *state) moveVisit(c int32) bool {
	t := s.tripOf(c)
	if t == nil {
		return false
	}
	at := int(s.where[c].at)
	if s.pickups {
		at = 1 + s.random.below(at)
	}
	from, to := t.visitAround(at)
	way := &s.ways[t.stops[at].node]
	if way.site == atDoor {
		return false
	}
	s.list = t.appendOrders(s.list[:0], from, to)
	rest := t.appendOrders(t.appendOrders(s.scratch[:0], 1, from), to, t.size()+1)
	if s.random.chance(0.5) && !s.changeSite(s.list) {
		return false
	}
	host := s.someTrip(c)
	if host == nil || host == t || way.pickup != noPickup {
		return s.rewriteOne(t, slices.Insert(rest, s.visitGap(t.fleet, rest, s.list[0]), s.list...))
	}
	other := host.appendOrders(s.scratch2[:0], 1, host.size()+1)
	return s.rewriteBoth(t, rest, host, slices.Insert(other, s.visitGap(host.fleet, other, s.list[0]), s.list...))
}

// changeSite rewrites a visit's nodes for another site, if that one can have them all.
func (s *state) changeSite(visit []int32) bool {
	choicesOf := func(v int32) []int32 {
		way := &s.ways[v]
		if way.pickup != noPickup {
			return s.ways[way.owner].pickups[way.pickup]
		}
		return s.ways[way.owner].ways[1:]
	}
	first := choicesOf(visit[0])
	site := s.ways[first[s.random.below(len(first))]].site
	for i, v := range visit {
		choices := choicesOf(v)
		k := slices.IndexFunc(choices, func(w int32) bool { return s.ways[w].site == site })
		if k < 0 {
			return false
		}
		visit[i] = choices[k]
	}
	return true
}

// visitGap returns where in the list node v makes the shortest detour, overlooking some gaps.
func (s *state) visitGap(f *fleet, list []int32, v int32) int {
	spot, a := s.ways[v].spot, f.depot
	best, least := 0, forbidding
	for i := 0; i <= len(list); i++ {
		b := f.depot
		if i < len(list) {
			b = s.ways[list[i]].spot
		}
		if a != b || a == spot {
			if d := f.net.distance(a, spot) + f.net.distance(spot, b) - f.net.distance(a, b); d < least && !s.random.chance(0.1) {
				best, least = i, d
			}
		}
		if s.pickups && i < len(list) && s.ways[list[i]].owner == s.ways[v].owner && s.ways[list[i]].pickup == noPickup {
			break
		}
		a = b
	}
	return best
}
