package optimize

import "slices"

// warmStart takes over as much of the given routes as keeps the rules.
func (s *state) warmStart(routes []Route) {
	for _, r := range routes {
		f := s.fleets[r.Fleet]
		if s.used[f.index] >= f.count {
			continue
		}
		var nodes []int32
		for _, t := range r.Trips[:min(len(r.Trips), f.maxTrips)] {
			if kept := s.allowedNodes(f, t); len(kept) > 0 {
				nodes = append(append(nodes, kept...), endOfTrip)
			}
		}
		v := s.addRoute(planned{f, nodes})
		for !s.feasible() {
			s.remove(s.owner(s.culprit(v)))
		}
	}
	s.prune()
}

// allowedNodes returns the nodes of t whose orders f may serve as t has them.
func (s *state) allowedNodes(f *fleet, t Trip) []int32 {
	var nodes []int32
	if t.Stops == nil || !s.shared {
		for _, o := range t.Orders {
			nodes = append(nodes, s.nodeOf[o])
		}
	} else {
		for _, st := range t.Stops {
			if v := s.nodeAt(st); v != 0 {
				nodes = append(nodes, v)
			}
		}
	}
	all := slices.Clone(nodes)
	return slices.DeleteFunc(nodes, func(v int32) bool {
		own := []int32{v}
		if s.pickups {
			own = slices.DeleteFunc(slices.Clone(all), func(w int32) bool { return s.owner(w) != s.owner(v) })
		}
		return !s.mayServe(f, own)
	})
}

// nodeAt returns the node of a stop, or 0 if its order has no such way.
func (m *model) nodeAt(st Stop) int32 {
	order := &m.ways[m.nodeOf[st.Order]]
	choices := order.ways
	if st.Pickup >= len(order.pickups) {
		return 0
	} else if st.Pickup >= 0 {
		choices = order.pickups[st.Pickup]
	}
	for _, v := range choices {
		if int(m.ways[v].site) == st.Site {
			return v
		}
	}
	return 0
}

// culprit returns a node whose removal is likely to mend v.
func (s *state) culprit(v *vehicle) int32 {
	t := v.turns[len(v.turns)-1].trip
	for _, turn := range v.turns {
		u := turn.trip
		for _, st := range u.stops {
			if s.excess[overSite] == 0 {
				break
			}
			if way := &s.ways[st.node]; way.space > 0 && s.held[way.site] > s.sites[way.site].capacity {
				return st.node
			}
		}
		if u.load+u.rise > u.fleet.capacity || u.distance > u.fleet.reach || s.timed && turn.before.then(0, u.whole()).warp > 0 {
			t = u
			break
		}
	}
	for i := 1; i < t.size() && s.windows; i++ {
		if t.clocks[i].forward.warp > 0 {
			return t.stops[i].node
		}
	}
	return t.stops[t.size()].node
}
