package sisr

import (
	"math"

	"github.com/lastmile/lastmile/optimize/internal/route"
)

// findRoom steps until no needed order is absent, and reports whether that came about before the budget's progress
// reached until. It gives up sooner if several orders stay absent for the given share of the budget.
func (r *reducer) findRoom(until, patience float64) bool {
	b := r.search.budget
	fewest := math.MaxInt
	improvedAt := b.Progress
	for b.Progress < until && (fewest <= nearlyPlaced || b.Progress < improvedAt+patience) {
		n := b.Batch(batchSize)
		for done := range n {
			r.step()
			absent := r.countAbsences()
			if absent == 0 {
				b.Spend(done + 1)
				return true
			}
			if absent < fewest {
				fewest = absent
				improvedAt = b.Progress
			}
		}
		b.Spend(n)
	}
	return false
}

// countAbsences adds one to the absences of each needed order that is left out, and returns how many there are.
func (r *reducer) countAbsences() (absent int) {
	for _, c := range r.search.state.Absent {
		if r.needs(c) {
			r.absences[c]++
			absent++
		}
	}
	return absent
}

// A shortfall sums up the needed orders that a plan leaves out.
type shortfall struct{ orders, absences int64 }

func (r *reducer) add(sum *shortfall, c int32) {
	if r.needs(c) {
		sum.orders++
		sum.absences += r.absences[c]
	}
}

// step ruins and recreates. It keeps the change if fewer or easier orders are left out, and anneals if they are alike.
func (r *reducer) step() {
	a, s, e := r.search, r.search.state, r.search.evaluator
	var before, after shortfall
	for _, c := range s.Absent {
		r.add(&before, c)
	}
	seed := a.drawSeed()
	if a.random.Chance(plainMix.exchange) {
		a.exchangeWithinRules(seed)
	}
	s.Estimating = a.estimates
	a.mover.RemoveStrings(seed)
	for range min(len(s.Absent), reduceRecalls) {
		s.Recall(s.Absent[a.random.Below(len(s.Absent))])
	}
	for _, c := range s.Absent {
		r.add(&after, c)
	}
	a.inserter.sorter.sort(s.Removed)
	for _, c := range s.Removed {
		best := route.Slot{Cost: s.AbsenceCost(c)}
		e.Blinking = a.random.Chance(blinkShare)
		a.inserter.findSlot(c, &best)
		if best.Fleet == nil {
			r.add(&after, c)
		}
		if after.orders >= before.orders && after.absences > before.absences {
			s.Undo()
			return
		}
		e.Place(c, &best)
	}
	s.Removed = s.Removed[:0]
	if a.estimates && !s.PlacePauses(route.Forbidding/2) {
		s.Undo()
		return
	}
	allowed := -reduceHeat * a.leg * math.Log(1-a.random.Fraction())
	if !s.Totals.Feasible() || after == before && s.Totals.Cost-s.Committed.Cost > allowed {
		s.Undo()
		return
	}
	s.Commit()
}

// exchangeWithinRules exchanges tails around an order, if that breaks no rule.
func (a *search) exchangeWithinRules(c int32) {
	if a.mover.ExchangeTails(c, reduceHeat*a.leg) && !a.state.Totals.Feasible() {
		a.state.Undo()
	}
}
