package sketch

// A placement is where a step has put a removed order.
type placement struct {
	step       uint64  // in which it was last removed
	detourCost float32 // of its stop in the plan
	trip       int32   // on the board
	node       int32   // at which it is handed over
	next       int32   // the spot that follows it
	first      int32   // of any order, removed or not: the removed one that follows it directly, or 0
}

// link notes that node v now stands after an order or a facility, and in front of a spot.
func (k *Sketch) link(v, before, next int32, trip uint8) {
	c := k.nodes[v].owner
	move := &k.moves[c]
	move.trip, move.node, move.next = int32(trip), v, next
	first := &k.moves[before].first
	if before < k.model.FirstOrder {
		first = &k.trips[trip].first
	}
	move.first, *first = *first, c
	k.moves[before].next = k.nodes[v].spot
	k.anchors = append(k.anchors, before, c)
}

// markChanged marks the trips whose stops are not those of the plan, and reports whether there are any.
// A trip is unchanged if its removed orders are back in it, each at the same node and before the same spot,
// and no other has joined.
func (k *Sketch) markChanged() bool {
	s := k.state
	k.changed = 0
	for _, c := range k.removed {
		move, at := &k.moves[c], s.Where[c]
		was := s.Trips[at.Trip].Stops[at.At:]
		if k.trips[move.trip].id != at.Trip || move.node != was[0].Node || move.next != was[1].Spot {
			k.changed |= 1<<move.trip | 1<<k.outlines[at.Trip].onBoard
		}
	}
	return k.changed != 0
}

// Apply makes the step on the state, and settles it. It does not commit.
func (k *Sketch) Apply() {
	s := k.state
	for i := range k.trips {
		t := &k.trips[i]
		if k.changed>>i&1 == 0 {
			continue
		}
		k.list = k.appendPlaced(k.list[:0], t.first)
		if t.id == newTrip {
			v := s.Hire(k.model.Fleets[t.fleet])
			s.AddTrip(v, 0, k.list)
			s.Settle(v)
			continue
		}
		planned := s.Trips[t.id]
		for _, stop := range planned.Stops[1 : len(planned.Stops)-1] {
			if move := &k.moves[k.model.Owner(stop.Node)]; move.step != k.step {
				k.list = k.appendPlaced(append(k.list, stop.Node), move.first)
			}
		}
		s.Rewrite(planned, k.list)
		s.Settle(planned.Vehicle)
	}
}

// appendPlaced appends the nodes of order c, unless that is 0, and of the removed orders that follow it directly.
func (k *Sketch) appendPlaced(list []int32, c int32) []int32 {
	for ; c != 0; c = k.moves[c].first {
		list = append(list, k.moves[c].node)
	}
	return list
}
