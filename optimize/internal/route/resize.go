package route

import "github.com/lastmile/lastmile/optimize/internal/model"

// Where vehicles differ only in capacity and price, the choice among them is part of an insertion.

// resizeCost returns what t would cost more with a vehicle of g and the given peak load.
func (s *State) resizeCost(t *Trip, g *model.Fleet, peak int64) float64 {
	f := t.Fleet
	return g.FixedCost - f.FixedCost + (g.PerDistance-f.PerDistance)*t.Summary.Distance + s.loadCost(t, g, peak)
}

// cheapestLarger returns the larger size that is free and adds least to t with the given peak load, and what
// it adds. It returns nil if none adds less than limit.
func (s *State) cheapestLarger(t *Trip, peak int64, limit float64) (larger *model.Fleet, added float64) {
	for _, g := range t.Fleet.Sizes {
		if g.Capacity > t.Fleet.Capacity && s.CanHire(g) {
			if cost := s.resizeCost(t, g, peak); cost < limit {
				larger = g
				limit = cost
			}
		}
	}
	return larger, limit
}

// tryEachLarger prices order c on t with each larger size that is free, unless c fits t's vehicle in any gap.
// It is for a model with cargo, where the best size depends on the gap. The peak is the least that it can be.
func (e *Evaluator) tryEachLarger(c int32, t *Trip, gap int, peak int64, best *Slot) {
	if peakAtMost(e.model, c, t).fits(t.Fleet) {
		return
	}
	for _, g := range t.Fleet.Sizes {
		if g.IsLargerThan(t.Fleet) && e.State.CanHire(g) {
			e.tryWithFleet(c, t, g, gap, e.State.resizeCost(t, g, peak), best)
		}
	}
}

// Shrink gives each touched vehicle the cheapest size that is free.
func (s *State) Shrink() {
	for _, v := range s.TouchedVehicles {
		if len(v.Turns) == 0 {
			continue
		}
		t := v.Turns[0].Trip
		cheapest, least := v.Fleet, 0.0
		for _, g := range v.Fleet.Sizes {
			if !s.CanHire(g) {
				continue
			}
			cost := s.resizeCost(t, g, t.Summary.Peak())
			if s.Model.Has.Bulk {
				cost += s.bulkCost(t, g, t.Summary.Bulk)
			}
			if cost < least {
				cheapest = g
				least = cost
			}
		}
		if cheapest == v.Fleet {
			continue
		}
		before := s.Totals
		s.resize(v, cheapest)
		s.Settle(v)
		if checked {
			s.checkPrice(&before, v, least)
		}
	}
}

// resize moves v to one of its fleet's sizes. The caller settles it.
func (s *State) resize(v *Vehicle, g *model.Fleet) {
	t := v.Turns[0].Trip
	s.touch(t)
	s.Used[v.Fleet.Index]--
	s.Used[g.Index]++
	v.Fleet, t.Fleet = g, g
}
