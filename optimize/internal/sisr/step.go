package sisr

import "math"

// step proposes one change, and keeps it if it costs less than a threshold drawn beforehand.
func (a *search) step(temperature float64) {
	s, resizes := a.state, a.model.Has.Sizes
	allowed := -temperature * math.Log(1-a.random.Fraction())
	s.Estimating = a.estimates
	seed, moved := a.tryMove(a.drawSeed(), allowed)
	if !moved || s.Change() > allowed {
		a.mover.RemoveStrings(seed)
	}
	if resizes && a.random.Chance(shrinkShare) {
		s.Shrink()
	}
	if !a.inserter.recreate(allowed) || s.Change() > allowed || a.vehicles > 0 && a.overreaches() {
		s.Undo()
		return
	}
	if a.estimates && !s.PlacePauses(allowed) {
		s.Undo()
		return
	}
	if resizes {
		s.Shrink()
	}
	if a.pooling && s.Totals.Cost < a.best.Totals.Cost*(1+poolMargin) {
		for _, v := range s.TouchedVehicles {
			a.pool.Add(v)
		}
	}
	s.Commit()
	a.keepIfBest()
}

// tryMove now and then makes a change that is too long for a string. It returns the order that it worked around.
func (a *search) tryMove(seed int32, allowed float64) (int32, bool) {
	has := &a.model.Has
	switch draw := a.random.Fraction(); {
	case draw < exchangeShare:
		for range exchangeTries {
			if a.mover.ExchangeTails(seed, allowed+exchangeSlack*a.leg) {
				return seed, true
			}
			seed = a.drawSeed()
		}
	case draw < a.moveShare:
		return seed, a.mover.Reassign(seed)
	case has.Sites && draw < a.moveShare+visitShare:
		return seed, a.mover.MoveVisit(seed)
	case has.Pickups && draw < a.moveShare+visitShare+vendorShare:
		return seed, a.mover.DropVendors(seed)
	case has.Collections && draw > 1-reverseShare:
		return seed, a.mover.Reverse(seed)
	}
	return seed, false
}

// drawSeed draws the order around which a step works.
func (a *search) drawSeed() int32 {
	s := a.state
	switch {
	case s.Totals.Missing > 0 && a.random.Chance(absentShare):
		return s.Absent[a.random.Below(len(s.Absent))]
	case len(a.focus) > 0:
		return a.model.Owner(a.focus[a.random.Below(len(a.focus))])
	}
	return a.evaluator.RandomOrder()
}

// keepIfBest notes the committed state if it is the best so far, or the best of the current run.
func (a *search) keepIfBest() {
	s := a.state
	if !s.Totals.Feasible() {
		return
	}
	if s.Totals.Beats(&a.best.Totals) {
		s.Record(&a.best)
	}
	if a.runBest != nil && s.Totals.Beats(&a.runBest.Totals) {
		s.Capture(a.runBest)
		a.improved = true
	}
}
