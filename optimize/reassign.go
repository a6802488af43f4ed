package optimize

// Greedy insertion never pays a vehicle's or a trip's overhead while a cheaper slot is left, and
// never moves a long trip whole. These moves do. Each returns false if it changed nothing.

// reassign makes one of the moves, at order c.
func (s *state) reassign(c int32) bool {
	t := s.tripOf(c)
	if t == nil {
		return false
	}
	switch s.random.below(6) {
	case 0:
		return s.moveStops(t, 1, t.size()+1)
	case 1:
		return s.moveStops(t, int(s.where[c].at), t.size()+1)
	case 2:
		return s.swapTrips(t, s.someTrip(c))
	case 3:
		return s.changeFleet(t.vehicle, s.someFleet(t.fleet))
	case 4:
		return s.swapFleets(t.vehicle, s.someTrip(c))
	default:
		return s.dissolve(t)
	}
}

// someTrip returns the trip of a neighbour of c or of any order, or nil.
func (s *state) someTrip(c int32) *trip {
	if near := s.near[c]; len(near) > 0 && s.random.chance(0.5) {
		return s.tripOf(near[s.random.below(len(near))])
	}
	return s.tripOf(s.randomOrder())
}

// someFleet returns a fleet at the same facility as f, or any fleet.
func (s *state) someFleet(f *fleet) *fleet {
	if len(f.alternatives) > 0 && s.random.chance(0.5) {
		return f.alternatives[s.random.below(len(f.alternatives))]
	}
	return s.fleets[s.random.below(len(s.fleets))]
}

// moveStops makes stops [from, to) of t a trip of their own, on a new vehicle or one in use.
func (s *state) moveStops(t *trip, from, to int) bool {
	orders := t.appendOrders(s.scratch[:0], from, to)
	var v *vehicle
	f := s.someFleet(t.fleet)
	if s.multiTrip && s.random.chance(0.7) {
		host := t
		if s.random.chance(0.7) {
			host = s.someTrip(s.owner(orders[0]))
		}
		if host == nil || len(host.vehicle.turns) >= host.fleet.maxTrips {
			return false
		}
		v, f = host.vehicle, host.fleet
	} else if s.used[f.index] >= f.count || f == t.fleet && len(orders) == t.size() && len(t.vehicle.turns) == 1 {
		return false
	}
	if !s.mayServe(f, orders) {
		return false
	}
	if v == nil {
		v = s.hire(f)
	}
	owner, waiting := t.vehicle, len(s.removed)
	s.cut(t, from, to)
	s.removed = s.removed[:waiting]
	s.addTrip(v, s.random.below(len(v.turns)+1), orders)
	s.settle(v)
	if owner != v {
		s.settle(owner)
	}
	return true
}

func (s *state) swapTrips(a, b *trip) bool {
	if b == nil || a == b || a.fleet == b.fleet && len(a.vehicle.turns)+len(b.vehicle.turns) == 2 {
		return false
	}
	return s.rewriteBoth(a, b.appendOrders(s.scratch[:0], 1, b.size()+1), b, a.appendOrders(s.scratch2[:0], 1, a.size()+1))
}

func (s *state) changeFleet(v *vehicle, f *fleet) bool {
	if f == v.fleet || s.used[f.index] >= f.count || !s.mayTakeOver(f, v) {
		return false
	}
	s.refit(v, f)
	return true
}

func (s *state) swapFleets(u *vehicle, other *trip) bool {
	if other == nil {
		return false
	}
	v, f, g := other.vehicle, u.fleet, other.fleet
	if f == g || !s.mayTakeOver(g, u) || !s.mayTakeOver(f, v) {
		return false
	}
	s.refit(u, g)
	s.refit(v, f)
	return true
}

func (s *state) mayTakeOver(f *fleet, v *vehicle) bool {
	if len(v.turns) > f.maxTrips {
		return false
	}
	for _, turn := range v.turns {
		s.scratch = turn.trip.appendOrders(s.scratch[:0], 1, turn.trip.size()+1)
		if !s.mayServe(f, s.scratch) {
			return false
		}
	}
	return true
}

// dissolve removes every order of a short trip.
func (s *state) dissolve(t *trip) bool {
	if t.size() > 12 {
		return false
	}
	s.cut(t, 1, t.size()+1)
	s.settle(t.vehicle)
	return true
}
