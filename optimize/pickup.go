package optimize

import (
	"math"
	"slices"
)

// draftPickups prices delivery v on t with all its pick-ups. It picks the delivery's gap with an
// eye on the vendors before it, and then adds the pick-ups one by one. If the whole adds less than
// limit, it returns that gap and leaves the trip in wayList; else it returns -1.
func (s *state) draftPickups(v int32, t *trip, in *frame, now, limit float64) (int, float64) {
	at, alone := s.bestGap(v, t, in, s.everyGap[:len(t.stops)-1], s.pickupOutlook(v, t), now, limit)
	if at < 0 {
		return -1, 0
	}
	f, draft := t.fleet, &s.draft
	s.list = slices.Insert(t.appendOrders(s.list[:0], 1, t.size()+1), at, v)
	pickups := s.ways[s.ways[v].owner].pickups
	if s.joinVisits(t, at, pickups) {
		s.wayList = append(s.wayList[:0], s.list...)
		return at, alone
	}
	first := s.random.below(len(pickups))
	for k := range pickups {
		s.measure(draft, f, s.list)
		so := s.value(f, in, draft.distance, draft.load+draft.rise, draft.driving)
		choices := s.vendorChoices(pickups[(first+k)%len(pickups)])
		chosen, gap, least := int32(0), -1, limit-(so-now)
		for j, from := 0, s.random.below(len(choices)); j < len(choices); j++ {
			if w := choices[(from+j)%len(choices)]; s.mayStop(f, w) {
				if i, added := s.bestGap(w, draft, in, s.everyGap[:at+1+k], nil, so, least); i >= 0 {
					chosen, gap, least = w, i, added
				}
			}
		}
		if gap < 0 {
			return -1, 0
		}
		s.list = slices.Insert(s.list, gap, chosen)
	}
	s.measure(draft, f, s.list)
	added := s.value(f, in, draft.distance, draft.load+draft.rise, draft.driving) - now
	if added >= limit {
		return -1, 0
	}
	s.wayList = append(s.wayList[:0], s.list...)
	return at, added
}

// joinVisits adds the pick-ups of the delivery at list[at] to visits that t makes anyway, if there
// are such for all of them and room is ample. That costs nothing, and so needs no draft.
func (s *state) joinVisits(t *trip, at int, pickups [][]int32) bool {
	room := t.fleet.capacity - t.load - t.rise - s.nodes[s.list[at]].size
	for _, choices := range pickups {
		room -= s.nodes[choices[0]].size
		if _, w := s.lastVisit(s.list[:at], s.vendorChoices(choices)); w == 0 || room < 0 {
			return false
		}
	}
	for k, choices := range pickups {
		gap, w := s.lastVisit(s.list[:at+k], s.vendorChoices(choices))
		s.list = slices.Insert(s.list, gap, w)
	}
	return true
}

// vendorChoices returns the choices of a pick-up that the search may use now.
func (s *state) vendorChoices(choices []int32) []int32 {
	if s.pinned != nil && s.pinned[choices[0]] != 0 {
		at := s.pinned[choices[0]] - choices[0]
		return choices[at : at+1]
	}
	return choices
}

// pickupOutlook estimates, for each gap of t, what the pick-ups would add if delivery v stood there.
// One vendor may serve several, so it counts only the dearest.
func (s *state) pickupOutlook(v int32, t *trip) []float64 {
	if s.blinking {
		return nil
	}
	f, stops, spot := t.fleet, t.stops, s.ways[v].spot
	outlook := slices.Grow(s.outlook[:0], len(stops))[:len(stops)-1]
	clear(outlook)
	for _, choices := range s.ways[s.ways[v].owner].pickups {
		choices = s.vendorChoices(choices)
		earlier := math.Inf(1) // the least detour in a gap before this one
		for i := 0; i < len(outlook) && earlier > 0; i++ {
			a, b := stops[i].spot, stops[i+1].spot
			if a == b && i > 0 {
				continue // no delivery goes inside a visit
			}
			here, direct := earlier, f.net.distance(a, spot)
			for _, w := range choices {
				via := s.ways[w].spot
				there, onward := f.net.distance(a, via), f.net.distance(via, b)
				here = min(here, there+f.net.distance(via, spot)-direct)
				if detour := there + onward - stops[i].leg; detour < earlier && (via == a || via == b || s.hasTimeFor(w, t, i, there, onward)) {
					earlier = detour
				}
			}
			outlook[i] = max(outlook[i], f.perDistance*here)
		}
	}
	s.outlook = outlook
	return outlook
}

func (s *state) hasTimeFor(w int32, t *trip, i int, there, onward float64) bool {
	return s.drivingWith(w, t, i, there, onward).warp <= t.driving.warp
}
