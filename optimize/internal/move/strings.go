package move

import (
	"math"
	"slices"

	"github.com/lastmile/lastmile/optimize/internal/model"
	"github.com/lastmile/lastmile/optimize/internal/route"
)

const (
	meanRemoved = 11.0 // orders
	maxString   = 10.0 // visits
	maxRecalls  = 3    // absent orders that get another try
	splitShare  = 0.5  // of the strings, those that spare a run in their middle
	splitStop   = 0.03 // the chance that the spared run ends, at each visit

	loneShare       = 0.8 // of the orders met at a site, those that leave without a string
	smallVisit      = 4   // stops: a visit with no more leaves whole
	wholeVisitShare = 0.3 // of the larger visits in a string, those that leave whole; the rest lose one order
	vendorSpared    = 0.5 // of the vendors in a string, those that stay
)

// RemoveStrings removes strings of consecutive visits from the trips that pass near order seed: the string removal
// of Christiaens and Vanden Berghe (2020). Absent orders nearby get another try.
//
// A door is a visit of one stop. A visit to a site can hold dozens of orders that live far apart, so an order that
// is met there mostly leaves alone.
func (mv *Mover) RemoveStrings(seed int32) {
	s := mv.state
	strings, orders, longest := mv.drawRuinSize()
	mv.ruins++
	for len(mv.lastRuin) < len(s.Trips) {
		mv.lastRuin = append(mv.lastRuin, 0)
	}
	enough := len(s.Removed) + orders
	recalls := maxRecalls
	near := mv.near[seed]
	for i := -1; i < len(near) && strings > 0 && len(s.Removed) < enough; i++ {
		c := seed
		if i >= 0 {
			c = near[i]
		}
		id, at := s.Where[c].Trip, int(s.Where[c].At)
		switch {
		case id == route.IsAbsent && recalls > 0:
			s.Recall(c)
			recalls--
		case id < 0:
		case mv.model.Has.Sites && s.Trips[id].Stops[at].Node != c && mv.random.Chance(loneShare):
			mv.mark(s.Trips[id], at, at+1)
		case mv.lastRuin[id] != mv.ruins:
			mv.lastRuin[id] = mv.ruins
			mv.removeString(s.Trips[id], at, longest)
			strings--
		}
	}
	for _, t := range mv.marked {
		s.CutMarked(t)
		s.Settle(t.Vehicle)
	}
	mv.marked = mv.marked[:0]
}

// drawRuinSize returns the most strings and orders to remove, and the most visits in a string.
// With sites, the number of strings says little of how many orders they hold, so the orders are counted instead.
func (mv *Mover) drawRuinSize() (strings, orders int, longest float64) {
	m, s := mv.model, mv.state
	if m.Has.Sites {
		return math.MaxInt32, 2 + mv.random.Below(2*(meanRemoved-1)), maxString
	}
	meanSize := float64(m.OrderCount()-len(s.Absent)) / float64(max(s.TripCount(), 1))
	longest = min(maxString, max(meanSize, 1))
	return 1 + int(mv.random.Fraction()*max(4*meanRemoved/(1+longest)-1, 2)), math.MaxInt32, longest
}

// removeString removes a string of visits that covers stop at. A split string spares a run in its middle.
func (mv *Mover) removeString(t *route.Trip, at int, longest float64) {
	size := t.Size()
	plain := t.IsPlain()
	if !plain {
		size, at = mv.numberVisits(t, at)
	}
	length := min(1+int(mv.random.Fraction()*min(float64(size), longest)), size)
	spared := 0
	if length > 1 && length < size && mv.random.Chance(splitShare) {
		spared = 1
		for length+spared < size && !mv.random.Chance(splitStop) {
			spared++
		}
	}
	total := length + spared
	low, high := max(1, at-total+1), min(at, size-total+1)
	from := low + mv.random.Below(high-low+1)
	head := length
	if spared > 0 {
		head = 1 + mv.random.Below(length-1)
		mv.removeVisits(t, from+head+spared, from+total)
	}
	mv.removeVisits(t, from, from+head)
	if plain {
		mv.state.Settle(t.Vehicle)
	}
}

// numberVisits notes the stop at which each of t's visits starts. It returns their count, and the one with stop at.
func (mv *Mover) numberVisits(t *route.Trip, at int) (count, visit int) {
	starts := append(mv.visitStarts[:0], 0)
	for i := 1; i < len(t.Stops); i++ {
		if t.Stops[i].Spot != t.Stops[i-1].Spot {
			starts = append(starts, i)
		}
		if i == at {
			visit = len(starts) - 1
		}
	}
	mv.visitStarts = starts
	return len(starts) - 2, visit
}

// removeVisits cuts visits [from, to) out of a plain trip, and marks them on any other.
func (mv *Mover) removeVisits(t *route.Trip, from, to int) {
	if t.IsPlain() {
		mv.state.Cut(t, from, to)
		return
	}
	for visit := from; visit < to; visit++ {
		first, end := mv.visitStarts[visit], mv.visitStarts[visit+1]
		switch {
		case mv.model.Nodes[t.Stops[first].Node].Pickup != model.NoPickup && mv.random.Chance(vendorSpared):
		case end-first <= smallVisit || mv.random.Chance(wholeVisitShare):
			mv.mark(t, first, end)
		default:
			one := first + mv.random.Below(end-first)
			mv.mark(t, one, one+1)
		}
	}
}

func (mv *Mover) mark(t *route.Trip, from, to int) {
	mv.state.MarkForRemoval(t, from, to)
	if !slices.Contains(mv.marked, t) {
		mv.marked = append(mv.marked, t)
	}
}
