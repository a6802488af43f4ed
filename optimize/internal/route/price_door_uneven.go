package route

import (
	"github.com/lastmile/lastmile/optimize/internal/model"
	"github.com/lastmile/lastmile/optimize/internal/span"
)

// With cargo or shared stops, a door may cost more in one gap than in another for reasons that the fast cases
// do not see. Most often it does not, and they are used all the same.

// tryUnevenDoor prices the door of order c on a plain trip, in a model with cargo or shared stops.
func (e *Evaluator) tryUnevenDoor(c int32, t *Trip, f *model.Fleet, gap int, base float64, best *Slot) {
	m, s := e.model, e.State
	ranked := gap != anyGap && !m.Has.Clocks // the caller has found the shortest detour
	if ranked {
		stops := t.Stops
		there, onward := f.Network.Distance(stops[gap].Spot, c), f.Network.Distance(c, stops[gap+1].Spot)
		if base+f.PerDistance*(there+onward-stops[gap].Leg) >= best.Cost {
			return
		}
	}
	least := base // with the least that the load adds in any gap
	even := true
	if m.Has.Cargo {
		peak := peakAtMost(m, c, t)
		if m.Has.Collections && !peak.fits(f) {
			peak = e.walker.peakBetween(c, t, 0, t.Size())
			even = false
		}
		least += s.cargoCost(c, t, f, peak)
		if least >= best.Cost {
			return
		}
	}
	joins := m.Has.SharedStops && s.callsAtAddress(t, c)
	if even && !joins {
		if e.tryEvenDoor(c, t, f, gap, least, best) {
			return
		}
	} else if ranked && e.tryRankedGap(c, t, f, gap, base, least, best) {
		return
	}
	e.tryDoorInUnevenGaps(c, t, f, base, least, best)
}

// tryEvenDoor uses a fast case. It reports false, and leaves best as it is, if that chooses a gap which parts
// a shared stop: only there is its price too low.
func (e *Evaluator) tryEvenDoor(c int32, t *Trip, f *model.Fleet, gap int, base float64, best *Slot) bool {
	m, found := e.model, *best
	if m.Has.Clocks {
		e.tryDoorInEachGap(c, t, f, base, &found)
	} else {
		e.tryDoorInShortestGap(c, t, f, gap, base, &found)
	}
	if found.Cost < best.Cost && m.Has.SharedStops && altersNextDoor(m, t, found.At, c) {
		return false
	}
	*best = found
	return true
}

// tryRankedGap prices the gap with the shortest detour. It reports whether that settles the matter, as it does
// unless the gap parts a shared stop, or its load costs more than the least.
func (e *Evaluator) tryRankedGap(c int32, t *Trip, f *model.Fleet, gap int, base, least float64, best *Slot) bool {
	there, onward := f.Network.Distance(t.Stops[gap].Spot, c), f.Network.Distance(c, t.Stops[gap+1].Spot)
	loaded := e.withCargo(base, c, t, f, gap)
	e.tryUnevenGap(c, t, f, gap, there, onward, loaded, best)
	return loaded <= least && nextDoorDelay(e.model, t, gap, c) <= 0
}

// tryDoorInUnevenGaps prices in full each gap whose detour, on top of least, is below the best so far.
func (e *Evaluator) tryDoorInUnevenGaps(c int32, t *Trip, f *model.Fleet, base, least float64, best *Slot) {
	stops := t.Stops
	in, out := e.rowsFor(c, t, f)
	for i := 0; ; i++ {
		i = nextGapBelow(longestDetour(f, best.Cost-least, span.Never), i, stops, in, out)
		if i < 0 {
			return
		}
		e.tryUnevenGap(c, t, f, i, in[stops[i].Spot], out[stops[i+1].Spot], e.withCargo(base, c, t, f, i), best)
	}
}

// withCargo adds to base what the load costs with order c in gap i of t.
func (e *Evaluator) withCargo(base float64, c int32, t *Trip, f *model.Fleet, i int) float64 {
	m := e.model
	if !m.Has.Cargo {
		return base
	}
	peak := peakAtMost(m, c, t)
	if m.Has.Collections && !peak.fits(f) {
		peak = e.walker.peakBetween(c, t, i, i)
	}
	return base + e.State.cargoCost(c, t, f, peak)
}

// tryUnevenGap prices gap i, whose two new legs have the given lengths, on top of a base that includes the load.
func (e *Evaluator) tryUnevenGap(c int32, t *Trip, f *model.Fleet, i int, there, onward, base float64, best *Slot) {
	cost := base + f.PerDistance*(there+onward-t.Stops[i].Leg)
	if cost >= best.Cost || e.blinks() {
		return
	}
	if m := e.model; m.Has.Time || m.Has.Ranges {
		cost = e.addRules(cost, c, t, e.trialInGap(c, t, i, there, onward))
	}
	if cost < best.Cost {
		*best = Slot{Cost: cost, Fleet: f, Trip: t, At: i, node: c}
	}
}
