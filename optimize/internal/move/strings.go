package move

import (
	"math"
	"slices"

	"github.com/lastmile/lastmile/optimize/internal/model"
	"github.com/lastmile/lastmile/optimize/internal/route"
)

const (
	meanRemoved   = 11.0 // orders
	siteRemoved   = 8    // the same where there are sites
	vendorRemoved = 4.5  // and where there are pick-ups, which are slow to put back
	fewRemoved    = 5.0  // a small problem loses no more than so many,
	removedShare  = 0.04 // and this share of its orders

	maxString     = 10.0 // visits
	stringShare   = 0.3  // of a long trip, instead
	longestString = 20.0 // visits, however long the trip
	moreRemoved   = 0.4  // orders, for each visit by which a string may be longer than maxString

	splitShare = 0.5  // of the strings, those that spare a run in their middle
	meanSpared = 33.0 // visits in that run, if the trip has enough
	maxRecalls = 3    // absent orders that get another try

	loneShare       = 0.8 // of the orders met at a site, those that leave without a string
	smallVisit      = 4   // stops: a visit with no more leaves whole
	wholeVisitShare = 0.3 // of the larger visits in a string, those that leave whole; the rest lose one order
	vendorSpared    = 0.5 // of the vendors in a string, those that stay
)

// A Ruin is what one step takes out of the plan.
type Ruin struct {
	Cuts    []Cut   // those of a plain trip come together, the later one first. Others may overlap
	Recalls []int32 // absent orders that get another try
}

// A Cut is the stops [From, To) of a trip.
type Cut struct {
	Trip     int32
	From, To int
}

// RemoveStrings draws a ruin around order seed, and makes it.
func (mv *Mover) RemoveStrings(seed int32) {
	s, ruin := mv.state, mv.DrawRuin(seed)
	for _, c := range ruin.Recalls {
		s.Recall(c)
	}
	for i, cut := range ruin.Cuts {
		t := s.Trips[cut.Trip]
		if !t.IsPlain() {
			mv.mark(t, cut.From, cut.To)
			continue
		}
		s.Cut(t, cut.From, cut.To)
		if i+1 == len(ruin.Cuts) || ruin.Cuts[i+1].Trip != cut.Trip {
			s.Settle(t.Vehicle)
		}
	}
	for _, t := range mv.marked {
		s.CutMarked(t)
		s.Settle(t.Vehicle)
	}
	mv.marked = mv.marked[:0]
}

// DrawRuin draws strings of consecutive visits from the trips that pass near order seed: the string removal of
// Christiaens and Vanden Berghe (2020). It does not change the plan, and the ruin holds until the next call.
//
// A door is a visit of one stop. A visit to a site can hold dozens of orders that live far apart, so an order that
// is met there mostly leaves alone.
func (mv *Mover) DrawRuin(seed int32) *Ruin {
	s, ruin := mv.state, &mv.ruin
	ruin.Cuts, ruin.Recalls = ruin.Cuts[:0], ruin.Recalls[:0]
	strings, stops, longest := mv.drawRuinSize()
	mv.stopsCut = 0
	mv.ruins++
	for len(mv.lastRuin) < len(s.Trips) {
		mv.lastRuin = append(mv.lastRuin, 0)
	}
	near := mv.near[seed]
	for i := -1; i < len(near) && strings > 0 && mv.stopsCut < stops; i++ {
		c := seed
		if i >= 0 {
			c = near[i]
		}
		id, at := s.Where[c].Trip, int(s.Where[c].At)
		switch {
		case id == route.IsAbsent && len(ruin.Recalls) < maxRecalls:
			ruin.Recalls = append(ruin.Recalls, c)
		case id < 0:
		case mv.model.Has.Sites && s.Trips[id].Stops[at].Node != c && mv.random.Chance(loneShare):
			mv.addCut(s.Trips[id], at, at+1)
		case mv.lastRuin[id] != mv.ruins:
			mv.lastRuin[id] = mv.ruins
			mv.drawString(s.Trips[id], at, longest)
			strings--
		}
	}
	return ruin
}

func (mv *Mover) addCut(t *route.Trip, from, to int) {
	mv.ruin.Cuts = append(mv.ruin.Cuts, Cut{t.ID, from, to})
	mv.stopsCut += to - from
}

// drawRuinSize returns the most strings and stops to remove, and the most visits in a string.
// With sites, the number of strings says little of how many stops they hold, so the stops are counted instead.
func (mv *Mover) drawRuinSize() (strings, stops int, longest float64) {
	m, s := mv.model, mv.state
	switch {
	case m.Has.Pickups:
		return math.MaxInt32, 2 + mv.random.Below(int(2*(vendorRemoved-1))), maxString
	case m.Has.Sites:
		return math.MaxInt32, 2 + mv.random.Below(int(2*(siteRemoved-1))), maxString
	}
	if trips := s.TripCount(); trips != mv.size.trips || len(s.Absent) != mv.size.absent {
		meanSize := max(float64(m.OrderCount()-len(s.Absent))/float64(max(trips, 1)), 1)
		longest := min(max(stringShare*meanSize, maxString), longestString, meanSize)
		removed := meanRemoved + moreRemoved*max(longest-maxString, 0)
		removed = min(removed, fewRemoved+removedShare*float64(m.OrderCount()))
		mv.size = ruinSize{trips, len(s.Absent), longest, max(4*removed/(1+longest)-1, 2)}
	}
	return 1 + int(mv.random.Fraction()*mv.size.strings), math.MaxInt32, mv.size.longest
}

// A ruinSize is the most strings and the longest string, for a plan with so many trips and absent orders.
type ruinSize struct {
	trips, absent    int
	longest, strings float64
}

// drawString draws a string of visits that covers stop at. A split string spares a run in its middle.
func (mv *Mover) drawString(t *route.Trip, at int, longest float64) {
	visits := t.Size()
	if !t.IsPlain() {
		visits, at = mv.numberVisits(t, at)
	}
	length := min(1+int(mv.random.Fraction()*min(float64(visits), longest)), visits)
	spared := 0
	if length > 1 && length < visits && mv.random.Chance(splitShare) {
		spared = min(1+int(mv.random.Exponential()*meanSpared), visits-length)
	}
	total := length + spared
	low, high := max(1, at-total+1), min(at, visits-total+1)
	from := low + mv.random.Below(high-low+1)
	head := length
	if spared > 0 {
		head = 1 + mv.random.Below(length-1)
		mv.cutVisits(t, from+head+spared, from+total)
	}
	mv.cutVisits(t, from, from+head)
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

// cutVisits adds the cuts that remove visits [from, to), or a part of each that is large.
func (mv *Mover) cutVisits(t *route.Trip, from, to int) {
	if t.IsPlain() {
		mv.addCut(t, from, to)
		return
	}
	for visit := from; visit < to; visit++ {
		first, end := mv.visitStarts[visit], mv.visitStarts[visit+1]
		switch {
		case mv.model.Nodes[t.Stops[first].Node].Pickup != model.NoPickup && mv.random.Chance(vendorSpared):
		case end-first <= smallVisit || mv.random.Chance(wholeVisitShare):
			mv.addCut(t, first, end)
		default:
			one := first + mv.random.Below(end-first)
			mv.addCut(t, one, one+1)
		}
	}
}

func (mv *Mover) mark(t *route.Trip, from, to int) {
	mv.state.MarkForRemoval(t, from, to)
	if !slices.Contains(mv.marked, t) {
		mv.marked = append(mv.marked, t)
	}
}
