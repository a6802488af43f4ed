package route

import (
	"math"

	"github.com/lastmile/lastmile/optimize/internal/model"
	"github.com/lastmile/lastmile/optimize/internal/network"
	"github.com/lastmile/lastmile/optimize/internal/span"
)

// These are the fast cases of bestGap, for a door on a plain trip. Most searches spend most of their time here.

// tryDoorInShortestGap prices one gap: the given one, or else that with the shortest detour.
// Without clocks, every cost grows with distance, so no other gap could be cheaper; or hardly, with given times.
func (e *Evaluator) tryDoorInShortestGap(c int32, t *Trip, f *model.Fleet, gap int, base float64, best *Slot) {
	stops := t.Stops
	var detour float64
	if gap != anyGap {
		detour = f.Network.Toward(stops[gap].Spot, c) + f.Network.Distance(c, stops[gap+1].Spot) - stops[gap].Leg
	} else {
		in, out := e.row, e.row
		if f.Network.Tabulated {
			in, out = f.Network.Rows(c)
		} else {
			f.Network.FillRow(c, stops, e.row)
		}
		if e.Blinking {
			gap = e.leastDetourBlinking(stops, in, out)
		} else {
			gap = network.LeastDetour(stops, in, out)
		}
		detour = in[stops[gap].Spot] + out[stops[gap+1].Spot] - stops[gap].Leg
	}
	cost := base + f.PerDistance*detour
	if cost >= best.Cost {
		return
	}
	if m := e.model; m.Has.Time || m.Has.Ranges {
		if m.Has.Varies && !e.spliceDoor(c, t, gap, best.Cost-cost) {
			return
		}
		work := int64(detour * f.Pace)
		if f.Network.Times != nil {
			a, b := stops[gap].Spot, stops[gap+1].Spot
			work = f.Drive(a, c, 0) + f.Drive(c, b, 0) - f.Drive(a, b, 0)
		}
		work += m.DoorStop(c, f).Duration
		cost = e.addRules(cost, c, t, e.extend(t, c, detour, span.Taking(t.Summary.Driving.Duration+work)))
	}
	if cost < best.Cost {
		*best = Slot{Cost: cost, Fleet: f, Trip: t, At: gap, node: c}
	}
}

func (e *Evaluator) leastDetourBlinking(stops []network.Stop, in, out []float64) (gap int) {
	least := math.Inf(1)
	for i := range len(stops) - 1 {
		if d := in[stops[i].Spot] + out[stops[i+1].Spot] - stops[i].Leg; d < least && !e.Random.Chance(BlinkRate) {
			gap = i
			least = d
		}
	}
	return gap
}

// rowsFor returns the distances to and from c, by spot. They hold for t's stops, until the next call.
func (e *Evaluator) rowsFor(c int32, t *Trip, f *model.Fleet) (in, out []float64) {
	if f.Network.Tabulated {
		return f.Network.Rows(c)
	}
	f.Network.FillRow(c, t.Stops, e.row)
	return e.row, e.row
}

// tryDoorInEachGap prices every gap from the clocks on either side of it.
func (e *Evaluator) tryDoorInEachGap(c int32, t *Trip, f *model.Fleet, base float64, best *Slot) {
	m, stops := e.model, t.Stops
	clocks := t.Clocks[:len(stops)]
	stop := m.DoorStop(c, f)
	weight := e.State.Weights[OverTime]
	late := t.Vehicle.Bill.Excess[OverTime]
	release := max(t.Summary.Release, m.Terms(c, f.Facility).Release)
	depart := release + (t.Summary.Load+m.Nodes[c].Size)*f.LoadTime
	if base+weight*float64(max(depart-t.Summary.Driving.Late-late, 0)) >= best.Cost {
		return
	}
	in, out := e.rowsFor(c, t, f)
	idle := e.State.idleTime(t, t) - stop.Duration - m.Nodes[c].Size*f.LoadTime
	longest := longestDetour(f, best.Cost-base, idle)
	for i := 0; ; i++ {
		i = nextGapBelow(longest, i, stops, in, out)
		if i < 0 {
			return
		}
		a, b := stops[i].Spot, stops[i+1].Spot
		detour := in[a] + out[b] - stops[i].Leg
		cost := base + f.PerDistance*detour
		// The warp that the trip would gain on its own is a cheap bound on what the day gains.
		head, tail := &clocks[i].Forward, &clocks[i+1].Backward
		there, onward := f.Drive(a, c, in[a]), f.Drive(c, b, out[b])
		warp := head.Warp + stop.WarpFrom(head.FinishFrom(depart)+there, onward, tail.Late) + tail.Warp
		if cost+weight*float64(max(warp-late, 0)) >= best.Cost || e.blinks() {
			continue
		}
		cost = e.addRules(cost, c, t, e.extend(t, c, detour, head.Then(there, stop).Then(onward, *tail)))
		if cost < best.Cost {
			*best = Slot{Cost: cost, Fleet: f, Trip: t, At: i, node: c}
			longest = longestDetour(f, cost-base, idle)
		}
	}
}

// nextGapBelow returns the first gap from the given one on whose detour is below limit, or -1.
// It is inlined as a loop of its own, whose few values stay in registers.
func nextGapBelow(limit float64, gap int, stops []network.Stop, in, out []float64) int {
	for ; gap+1 < len(stops); gap++ {
		if in[stops[gap].Spot]+out[stops[gap+1].Spot]-stops[gap].Leg < limit {
			return gap
		}
	}
	return -1
}
