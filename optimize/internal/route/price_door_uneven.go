package route

import "github.com/lastmile/lastmile/optimize/internal/model"

// With cargo or shared stops, a door may cost more in one gap than in another for reasons that the fast cases
// do not see. Most often it does not, and they are used all the same.

// tryUnevenDoor prices the door of order c on a plain trip, in a model with cargo or shared stops.
func (e *Evaluator) tryUnevenDoor(c int32, t *Trip, f *model.Fleet, gap int, base float64, best *Slot) {
	m, s := e.model, e.State
	least := base // with the least that the load adds in any gap
	even := true
	if m.Has.Cargo {
		highest := peakAtMost(m, c, t)
		most := s.cargoCost(c, t, f, highest)
		if highest.fits(f) || !m.Has.Collections {
			least += most
		} else {
			fewest := s.cargoCost(c, t, f, e.walker.peakBetween(c, t, 0, t.Size()))
			least += fewest
			even = fewest == most
		}
		if least >= best.Cost {
			return
		}
	}
	if even && !(m.Has.SharedStops && s.callsAtAddress(t, c)) {
		found := *best
		if m.Has.Clocks {
			e.tryDoorInEachGap(c, t, f, least, &found)
		} else {
			e.tryDoorInShortestGap(c, t, f, gap, least, &found)
		}
		// The price is too low only in a gap that parts a shared stop.
		if found.Cost == best.Cost || !m.Has.SharedStops || !altersNextDoor(m, t, found.At, c) {
			*best = found
			return
		}
	}
	e.tryDoorInUnevenGaps(c, t, f, base, least, best)
}

// tryDoorInUnevenGaps prices in full each gap whose detour, on top of least, is below the best so far.
func (e *Evaluator) tryDoorInUnevenGaps(c int32, t *Trip, f *model.Fleet, base, least float64, best *Slot) {
	m, stops := e.model, t.Stops
	in, out := e.row, e.row
	if f.Network.Tabulated {
		in, out = f.Network.Rows(c)
	} else {
		f.Network.FillRow(c, stops, e.row)
	}
	for i := 0; ; i++ {
		i = nextGapBelow(best.Cost, i, stops, in, out, least, f.PerDistance)
		if i < 0 {
			return
		}
		there, onward := in[stops[i].Spot], out[stops[i+1].Spot]
		cost := base + f.PerDistance*(there+onward-stops[i].Leg)
		if m.Has.Cargo {
			cost += e.State.cargoCost(c, t, f, e.walker.peakBetween(c, t, i, i))
		}
		if cost >= best.Cost || e.blinks() {
			continue
		}
		if m.Has.Time || m.Has.Ranges {
			cost = e.addRules(cost, c, t, e.trialInGap(c, t, i, there, onward))
		}
		if cost < best.Cost {
			*best = Slot{Cost: cost, Fleet: f, Trip: t, At: i, node: c}
		}
	}
}
