package sketch

import (
	"github.com/lastmile/lastmile/optimize/internal/move"
	"github.com/lastmile/lastmile/optimize/internal/span"
)

// Which gaps come onto the board.
const (
	nearStops      = 10  // neighbours of the seed, beside which they lie
	timedNearStops = 20  // the same under windows, where most have no time
	nearEach       = 2   // and so many of each removed order, under windows or where facilities are rivals
	wholeTrip      = 4   // sections: a ruined trip with no more comes whole, as does any under windows
	margin         = 2   // gaps on either side of a cut
	newTripShare   = 0.2 // of the steps, those in which a new vehicle may be hired
	rivalTripShare = 0.5 // the same where facilities are rivals,
	rivalFleets    = 10  // from so many fleets

	fullBoard = maxBlocks - 12 // blocks. The rest are for the new gaps
)

// Ruin starts a step: it draws a ruin around order seed, and lays out the gaps that its orders may go to.
// It returns the removed orders, which the caller may put in any order. If there are none, it returns nil.
func (k *Sketch) Ruin(seed int32) []int32 {
	k.begin()
	for cuts := k.mover.DrawRuin(seed).Cuts; len(cuts) > 0; {
		count := 1
		for count < len(cuts) && cuts[count].Trip == cuts[0].Trip {
			count++
		}
		k.removeCuts(&k.outlines[cuts[0].Trip], cuts[:count])
		cuts = cuts[count:]
	}
	if len(k.removed) == 0 {
		return nil
	}
	count := nearStops
	if k.query.windows {
		count = timedNearStops
	}
	k.addGapsBeside(seed, count)
	for i := 0; (k.query.windows || k.model.Has.Rivals) && i < len(k.removed); i++ {
		k.addGapsBeside(k.removed[i], nearEach)
	}
	k.addNewTrips()
	return k.removed
}

// addNewTrips now and then offers a new vehicle of the first ruined trip's fleet. Where facilities are rivals, a new
// vehicle is also how orders first move to another, so more fleets are offered.
func (k *Sketch) addNewTrips() {
	first, count, share := int(k.trips[0].fleet), 1, newTripShare
	if k.model.Has.Rivals {
		first, count, share = k.random.Below(len(k.fleets)), min(len(k.fleets), rivalFleets), rivalTripShare
	}
	if !k.random.Chance(share) {
		return
	}
	for i := range count {
		if f := (first + i) % len(k.fleets); k.state.CanHire(k.model.Fleets[f]) {
			k.addSection(&k.fleets[f].empty, 0)
		}
	}
}

// removeCuts takes stops out of one trip, unless the board might lack the room for its gaps.
func (k *Sketch) removeCuts(o *outline, cuts []move.Cut) {
	count := len(o.sections)
	whole := k.query.windows || count <= wholeTrip
	need := count
	if !whole {
		need = 0
		for _, cut := range cuts {
			need += (cut.To-cut.From+2*margin)/lanes + 2
		}
	}
	if len(k.trips) == maxTrips || k.board.count+need > fullBoard {
		return
	}
	if whole {
		k.addSections(o, 0, count-1)
	}
	for i := 0; !whole && i < len(cuts); i++ {
		k.addSections(o, max(cuts[i].From-1-margin, 0)/lanes, min((cuts[i].To-1+margin)/lanes, count-1))
	}
	t := &k.trips[o.onBoard]
	if t.stops == 0 {
		return
	}
	before := k.penalty(t)
	for _, cut := range cuts {
		k.cut(o, t, cut.From, cut.To)
	}
	if t.stops == 0 {
		k.change -= t.hire
	}
	if k.boundedLoading {
		k.boundLoading(t)
	}
	if k.query.windows {
		k.retime(o, t)
	}
	k.change += k.settle(t)
	k.change += k.penalty(t) - before
}

// cut removes those of stops [from, to) that are still there. The gaps around them are on the board.
func (k *Sketch) cut(o *outline, t *trip, from, to int) {
	b, f := &k.board, &k.fleets[t.fleet]
	// The gap before them becomes the bridge. If an earlier cut has taken it, the bridge of that one grows.
	at, lane := o.lane(from - 1)
	for gap := from - 2; b.blocks[at].leg[lane] == dead; gap-- {
		at, lane = o.lane(gap)
	}
	bridge := &b.blocks[at]
	start, end := bridge.from[lane], bridge.to[lane]
	previous, inward := start, bridge.leg[lane]
	saved := inward
	var size, service int64
	for gap := from; gap < to; gap++ {
		n, i := o.lane(gap)
		gaps := &b.blocks[n]
		onward := gaps.leg[i]
		if onward == dead {
			continue
		}
		detour := inward + onward - k.length(f.offset, previous, gaps.to[i])
		previous, end, inward = end, gaps.to[i], onward
		saved += onward
		gaps.leg[i] = dead
		k.vacant[n] |= 1 << i
		t.open |= 1 << n
		t.stops--

		stop := &k.nodes[gaps.after[i]]
		size += stop.size
		service += stop.stay(f)
		if k.priced {
			k.change -= k.priceOf(stop, t)
		}
		if stop.door == 0 {
			k.change += k.book(gaps.after[i], -1)
		}
		k.moves[stop.owner].step, k.moves[stop.owner].detourCost = k.step, t.rate*detour
		k.removed = append(k.removed, stop.owner)
	}
	leg := k.length(f.offset, start, end)
	bridge.to[lane], bridge.leg[lane] = end, leg
	if k.query.windows {
		b.clocks[at].gone[lane], b.clocks[at].reach[lane] = 0, k.drive(f, start, end, leg)
	}
	k.change -= t.rate * (saved - leg)
	k.account(t, -size, leg-saved, -service)
}

// lane returns the block and the lane on the board that a gap of the outline was copied to.
func (o *outline) lane(gap int) (block, lane uint) {
	return uint(o.sections[uint(gap)/lanes].onBoard) % maxBlocks, uint(gap) % lanes
}

// boundLoading works out when a ruined trip may start loading, from the orders that it keeps.
func (k *Sketch) boundLoading(t *trip) {
	stops, facility := k.state.Trips[t.id].Stops, k.fleets[t.fleet].facility
	start, deadline := t.free, span.Never
	for _, stop := range stops[1 : len(stops)-1] {
		if n := &k.nodes[stop.Node]; k.moves[n.owner].step != k.step {
			start, deadline = max(start, k.release(n, facility)), min(deadline, n.deadline)
		}
	}
	t.start, t.deadline = start, deadline
}
