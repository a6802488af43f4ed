package optimize

import (
	"cmp"
	"slices"
)

// suitsSavings reports whether the problem is the plain one that the savings method is good at.
func (m *model) suitsSavings() bool {
	f := m.fleets
	return len(f) == 1 && f[0].count >= m.orders() && f[0].net.symmetric && !m.timed && !m.sited && !m.optional && m.sources == nil
}

// buildBySavings gives every order its own vehicle, and joins trips end to end in order of the
// distance saved (Clarke and Wright 1964). Its long trips have a better shape than insertion's.
func (s *state) buildBySavings() {
	type pair struct {
		a, b   int32
		saving float64
	}
	f := s.fleets[0]
	pairs := make([]pair, 0, len(s.removed)*neighbourCount/2)
	for _, c := range s.removed {
		if s.nodes[c].hopeless {
			continue
		}
		s.place(c, &slot{fleet: f})
		for _, b := range s.near[c] {
			if b > c {
				pairs = append(pairs, pair{c, b, s.nodes[c].remote + s.nodes[b].remote - f.net.distance(c, b)})
			}
		}
	}
	s.commit()
	slices.SortFunc(pairs, func(x, y pair) int { return cmp.Compare(y.saving, x.saving) })
	for _, p := range pairs {
		a, b := s.tripOf(p.a), s.tripOf(p.b)
		if a == b || b == nil || a.load+b.load > f.capacity || !s.atEnd(p.a) || !s.atEnd(p.b) {
			continue
		}
		joined := b.appendOrders(a.appendOrders(s.scratch[:0], 1, a.size()+1), 1, b.size()+1)
		if joined[0] == p.a {
			slices.Reverse(joined[:a.size()])
		}
		if joined[a.size()] != p.b {
			slices.Reverse(joined[a.size():])
		}
		if s.rewriteBoth(a, joined, b, nil); s.change() < 0 {
			s.commit()
		} else {
			s.undo()
		}
	}
	s.compact()
}

func (s *state) atEnd(c int32) bool {
	at := int(s.where[c].at)
	return at == 1 || at == s.tripOf(c).size()
}

// compact drops the spare trips and vehicles, which every full scan would otherwise pass over.
// No plan may have been recorded yet.
func (s *state) compact() {
	s.trips = slices.DeleteFunc(s.trips, func(t *trip) bool { return t.vehicle == nil })
	s.vehicles = slices.DeleteFunc(s.vehicles, func(v *vehicle) bool { return len(v.turns) == 0 })
	s.spareTrips, s.spareVehicles = nil, nil
	for id, t := range s.trips {
		t.id = int32(id)
		s.locate(t, 1)
		s.room[id+unplaced] = t.fleet.capacity - t.load
	}
	s.room = s.room[:len(s.trips)+unplaced]
	s.prune()
}
