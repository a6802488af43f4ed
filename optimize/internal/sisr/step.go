package sisr

// step proposes one change, and keeps it if it costs less than a threshold drawn beforehand.
func (a *search) step(temperature float64) {
	s, resizes := a.state, a.model.Has.Sizes
	allowed := temperature * a.random.Exponential()
	seed := a.drawSeed()
	var removed []int32
	// A sketch gives no absent order another try, and has no room for a very long trip with windows.
	if s.Where[seed].Trip >= 0 && a.random.Chance(a.mix.sketched) {
		removed = a.sketch.Ruin(seed)
	}
	if removed != nil {
		a.inserter.sorter.sort(removed)
		if !a.sketch.Recreate(allowed) {
			return
		}
		a.sketch.Apply()
	} else if !a.propose(seed, allowed) {
		s.Undo()
		return
	}
	if s.Change() > allowed || a.vehicles > 0 && a.overreaches() {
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
	if a.pooling && s.Totals.Cost < a.best.Totals.Cost+poolMargin*a.leg {
		for _, v := range s.TouchedVehicles {
			a.pool.Add(v)
		}
	}
	s.Commit()
	a.keepIfBest()
}

// propose makes a move, or ruins and recreates, or both. It reports false if it gave up on the way.
func (a *search) propose(seed int32, allowed float64) bool {
	s := a.state
	s.Estimating = a.estimates
	seed, moved := a.tryMove(seed, allowed)
	if !moved || s.Change() > allowed {
		a.mover.RemoveStrings(seed)
	}
	if a.model.Has.Sizes && a.random.Chance(shrinkShare) {
		s.Shrink()
	}
	return a.inserter.recreate(allowed)
}

// tryMove now and then makes a change that is too long for a string. It returns the order that it worked around.
func (a *search) tryMove(seed int32, allowed float64) (int32, bool) {
	has, moves := &a.model.Has, a.mix.exchange+a.mix.reassign
	switch draw := a.random.Fraction(); {
	case draw < a.mix.exchange:
		for range exchangeTries {
			if a.mover.ExchangeTails(seed, allowed+exchangeSlack*a.leg) {
				return seed, true
			}
			seed = a.drawSeed()
		}
	case draw < moves:
		return seed, a.mover.Reassign(seed)
	case has.Sites && draw < moves+visitShare:
		return seed, a.mover.MoveVisit(seed)
	case has.Pickups && draw < moves+visitShare+vendorShare:
		return seed, a.mover.DropVendors(seed)
	case has.Collections && draw > 1-reverseShare:
		return seed, a.mover.Reverse(seed)
	}
	return seed, false
}

// drawSeed returns the order around which a step works. It sweeps through them: that passes none over, and the next
// is mostly a neighbour, whose distances are still in the cache.
func (a *search) drawSeed() int32 {
	s := a.state
	if s.Totals.Missing > 0 && a.random.Chance(absentShare) {
		return s.Absent[a.random.Below(len(s.Absent))]
	}
	a.lastSeed++
	if a.lastSeed == a.model.EndOrder {
		a.lastSeed = a.model.FirstOrder
	}
	return a.lastSeed
}

// keepIfBest notes the committed state if it is the best so far, or the best of the end of a stage.
func (a *search) keepIfBest() {
	s := a.state
	if !s.Totals.Feasible() {
		return
	}
	if s.Totals.Beats(&a.best.Totals) {
		s.Record(&a.best)
	}
	if a.lateBest != nil && s.Totals.Beats(&a.lateBest.Totals) {
		s.Capture(a.lateBest)
	}
}
