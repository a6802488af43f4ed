package sketch

import "math/bits"

// insert splits the gap in a lane with node v. It reports false if the board has no room for the new gap.
func (k *Sketch) insert(v int32, lane int) bool {
	b := &k.board
	n, i := lane/lanes%maxBlocks, uint(lane)%lanes
	t := &k.trips[b.owner[n]]
	if t.open == 0 && !k.addEmptyBlock(b.owner[n]) {
		return false
	}
	// The gap keeps its start. Its second half goes into a dead lane of the same trip.
	m := bits.TrailingZeros64(t.open) % maxBlocks
	j := uint(bits.TrailingZeros8(k.vacant[m])) % lanes
	k.vacant[m] &= k.vacant[m] - 1
	t.open &^= uint64(1-min(k.vacant[m], 1)) << m

	f, stop := &k.fleets[t.fleet], &k.nodes[v]
	head, tail := &b.blocks[n], &b.blocks[m]
	from, to := head.from[i], head.to[i]
	row := int(stop.spot) * k.spots
	there, onward := k.in[row+int(from)], k.out[row+int(to)]
	t.stops++
	k.account(t, stop.size, there+onward-head.leg[i], stop.stay(f))
	head.to[i], head.leg[i] = stop.spot+f.offset, there
	tail.from[j], tail.to[j], tail.leg[j], tail.after[j] = stop.spot+f.offset, to, onward, v
	k.link(v, k.nodes[head.after[i]].owner, to-f.offset, b.owner[n])

	if k.boundedLoading {
		t.start, t.deadline = max(t.start, k.release(stop, f.facility)), min(t.deadline, stop.deadline)
	}
	if q := &k.query; q.windows {
		if q.timeIn != nil {
			there, onward = q.timeIn[from], q.timeOut[to]
		}
		k.splitClock(t, &b.clocks[n], i, &b.clocks[m], j, f.pace*there, float32(stop.stay(f)), f.pace*onward)
	}
	k.settle(t)
	return true
}

// splitClock times the two halves of a gap, around a stop within the query's window, and then the trip's other gaps.
func (k *Sketch) splitClock(t *trip, head *clock, i uint, tail *clock, j uint, there, stay, onward float32) {
	gone, dueNext := head.gone[i], head.due[i]
	reach, start := gone+there, max(head.leave[i]+there, k.query.opens)
	due := min(k.query.closes, dueNext-onward-stay)
	delay := reach + stay + onward - head.reach[i]
	k.board.spread(&ripple{blocks: t.blocks, at: gone, delay: delay, leave: start - reach, due: due - reach})
	head.reach[i], head.due[i] = reach, due
	tail.gone[j], tail.reach[j], tail.leave[j], tail.due[j] = reach+stay, reach+stay+onward, start+stay, dueNext
	t.earliestDepart = max(t.earliestDepart-int64(delay), int64(start-reach))
	t.latestDepart = min(t.latestDepart, int64(due-reach))
	t.lateOnTheWay = max(t.lateOnTheWay, int64(start-due))
}

// addEmptyBlock gives a trip a block of dead lanes, and reports whether the board had room.
func (k *Sketch) addEmptyBlock(trip uint8) bool {
	b, t := &k.board, &k.trips[trip]
	if b.count == maxBlocks {
		return false
	}
	b.blocks[b.count], b.clocks[b.count] = deadBlock, clock{}
	b.owner[b.count], k.vacant[b.count] = trip, 0xff
	t.blocks |= 1 << b.count
	t.open |= 1 << b.count
	b.count++
	return true
}
