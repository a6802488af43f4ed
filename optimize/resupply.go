package optimize

import "slices"

// resupply mends a list of stops after a move has parted pick-ups from their deliveries. It drops
// those that no longer come before their delivery, and adds those that are missing: at an earlier
// visit if one will do, else at the vendor and gap with the shortest detour. It works in place.
func (s *state) resupply(f *fleet, list []int32) []int32 {
	if !s.pickups {
		return list
	}
	// Going backwards, tally marks the orders whose delivery is still to come, and then their pick-ups.
	kept := len(list)
	for _, v := range slices.Backward(list) {
		way := &s.ways[v]
		if way.pickup == noPickup {
			s.tally[way.owner] = 1
		} else if s.tally[way.owner] == 0 {
			continue
		} else {
			s.tally[way.owner] |= 2 << way.pickup
		}
		kept--
		list[kept] = v
	}
	list = list[:copy(list, list[kept:])]
	for at := 0; at < len(list); at++ {
		way := &s.ways[list[at]]
		if way.pickup != noPickup {
			continue
		}
		pickups := s.ways[way.owner].pickups
		for k, first := 0, s.random.below(len(pickups)); k < len(pickups); k++ {
			if p := (first + k) % len(pickups); s.tally[way.owner]&(2<<p) == 0 {
				gap, w := s.supplier(f, list[:at+1], pickups[p])
				list, at = slices.Insert(list, gap, w), at+1
			}
		}
		s.tally[way.owner] = 0
	}
	return list
}

// supplier returns a gap before the list's last stop, and the choice to put there.
func (s *state) supplier(f *fleet, list, choices []int32) (gap int, chosen int32) {
	if gap, chosen = s.lastVisit(list, choices); chosen != 0 {
		return gap, chosen
	}
	gap, chosen = len(list)-1, choices[0]
	least, a := forbidding, f.depot
	for i, v := range list {
		b := s.ways[v].spot
		for k := 0; k < len(choices) && a != b; k++ {
			via := s.ways[choices[k]].spot
			if d := f.net.distance(a, via) + f.net.distance(via, b) - f.net.distance(a, b); d < least && !s.random.chance(blinkRate) {
				gap, chosen, least = i, choices[k], d
			}
		}
		a = b
	}
	return gap, chosen
}

// lastVisit returns the gap after the list's last pick-up at the site of one of the choices, and that choice; or 0.
func (s *state) lastVisit(list, choices []int32) (gap int, chosen int32) {
	seen := int32(atDoor)
	for i, v := range slices.Backward(list) {
		if way := &s.ways[v]; way.pickup != noPickup && way.site != seen {
			seen = way.site
			for _, w := range choices {
				if s.ways[w].site == seen {
					return i + 1, w
				}
			}
		}
	}
	return 0, 0
}

// dropVendors takes one or two visits to vendors out of c's trip, and supplies their orders afresh.
func (s *state) dropVendors(c int32) bool {
	t := s.tripOf(c)
	if t == nil {
		return false
	}
	list := t.appendOrders(s.scratch[:0], 1, t.size()+1)
	for range 1 + s.random.below(2) {
		site, visits := int32(atDoor), 0
		for i, v := range list {
			if way := &s.ways[v]; way.pickup != noPickup && (i == 0 || s.ways[list[i-1]].site != way.site) {
				if visits++; s.random.below(visits) == 0 {
					site = way.site
				}
			}
		}
		list = slices.DeleteFunc(list, func(v int32) bool { return s.ways[v].pickup != noPickup && s.ways[v].site == site })
	}
	return len(list) < t.size() && s.rewriteOne(t, list)
}

// rewriteOne gives t a new sequence, if its fleet may serve that.
func (s *state) rewriteOne(t *trip, list []int32) bool {
	if list = s.resupply(t.fleet, list); !s.mayServe(t.fleet, list) {
		return false
	}
	s.rewrite(t, list)
	s.settle(t.vehicle)
	return true
}
