package optimize

// Where vehicles differ only in capacity and price, the choice among them is part of an insertion.

// resembles reports whether a vehicle of g would drive any route of f to the same timetable.
func (f *fleet) resembles(g *fleet) bool {
	return f.depot == g.depot && f.net == g.net && f.maxTrips == 1 && g.maxTrips == 1 && f.reach == g.reach &&
		f.pace == g.pace && f.loadTime == g.loadTime && f.stopTime == g.stopTime && f.shift == g.shift &&
		f.open == g.open && f.close == g.close && f.perTick == g.perTick
}

// resizeCost returns what t would cost more with a vehicle of g, carrying load.
func (s *state) resizeCost(t *trip, g *fleet, load int64) float64 {
	f := t.fleet
	return g.fixed - f.fixed + (g.perDistance-f.perDistance)*t.distance +
		s.weights[overLoad]*float64(max(load-g.capacity, 0)-max(t.load-f.capacity, 0))
}

// tryLarger prices c on t with the cheapest larger vehicle that is free.
func (s *state) tryLarger(c int32, t *trip, best *slot) {
	var larger *fleet
	least := best.cost
	for _, g := range t.fleet.sizes {
		if g.capacity > t.fleet.capacity && s.used[g.index] < g.count {
			if cost := s.resizeCost(t, g, t.load+s.nodes[c].size); cost < least {
				larger, least = g, cost
			}
		}
	}
	if larger != nil {
		s.tryWith(c, t, larger, least, best)
	}
}

// shrink gives each touched vehicle the cheapest size that is free.
func (s *state) shrink() {
	for _, v := range s.touchedVehicles {
		if len(v.turns) == 0 {
			continue
		}
		cheapest, least := v.fleet, 0.0
		for _, g := range v.fleet.sizes {
			if t := v.turns[0].trip; s.used[g.index] < g.count {
				if cost := s.resizeCost(t, g, t.load); cost < least {
					cheapest, least = g, cost
				}
			}
		}
		if cheapest != v.fleet {
			s.resize(v, cheapest)
			s.settle(v)
		}
	}
}

// resize moves v to one of its fleet's sizes. The caller settles it.
func (s *state) resize(v *vehicle, g *fleet) {
	t := v.turns[0].trip
	s.touch(t)
	s.used[v.fleet.index]--
	s.used[g.index]++
	v.fleet, t.fleet = g, g
}
