package sketch

import "slices"

const (
	blinkShare    = 0.01 // of the scans, those that give the second best gap
	overlookShare = 0.02 // of the choices of an order that has several

	// A step is given up once it would fail even if the orders still to come cost only this share of what they did.
	foresight = 0.6
)

// Recreate puts the removed orders back in turn, each in its cheapest gap. It reports whether that gives another
// plan, for no more than allowed.
func (k *Sketch) Recreate(allowed float64) bool {
	budget := float32(min(allowed, ample))
	share := float32(foresight)
	if k.model.Has.Sites {
		share = 0 // joining a visit takes no detour at all
	}
	var expected float32
	for _, c := range k.removed {
		expected += share * k.moves[c].detourCost
	}
	for _, c := range k.removed {
		expected -= share * k.moves[c].detourCost
		if !k.place(c, budget-k.change-expected) {
			return false
		}
	}
	return k.markChanged()
}

// place puts order c at the cheapest of its nodes and in the cheapest gap, if that costs less than limit.
func (k *Sketch) place(c int32, limit float32) bool {
	limit = min(limit, ample)
	if !k.model.Has.Sites {
		lane, price := k.cheapestGap(c, limit)
		k.change += price
		return price < limit && k.insert(c, lane)
	}
	chosen, lane := int32(0), 0
	choices := k.model.Orders[c].Choices
	for _, v := range slices.Backward(choices) {
		// A site may pay only once a second order joins, so now and then a choice is overlooked.
		if len(choices) > 1 && k.random.Chance(overlookShare) {
			continue
		}
		var crowding float32
		if n := &k.model.Nodes[v]; v != c {
			crowding = k.weights.site * overflow(n.Space, *k.spaceAt(n.Site))
		}
		if crowding >= limit {
			continue
		}
		if at, price := k.cheapestGap(v, limit-crowding); price < limit-crowding {
			chosen, lane, limit = v, at, price+crowding
		}
	}
	if chosen == 0 {
		return false
	}
	if chosen != c {
		k.book(chosen, +1)
	}
	k.change += limit
	return k.insert(chosen, lane)
}

// cheapestGap returns the lane and the price of the cheapest gap for node v, or now and then of the second cheapest.
// A price of limit or more means that there is none.
func (k *Sketch) cheapestGap(v int32, limit float32) (lane int, price float32) {
	b, q := &k.board, &k.query
	row := int(k.nodes[v].spot) * k.spots
	q.in, q.out, q.limit = k.in[row:], k.out[row:], limit
	k.quote(v)
	best := b.cheapest(q)
	if best.price() < limit && k.random.Chance(blinkShare) {
		leg := &b.blocks[best.lane()/lanes].leg[best.lane()%lanes]
		was := *leg
		*leg = dead
		if second := b.cheapest(q); second.price() < limit {
			best = second
		}
		*leg = was
	}
	return best.lane(), best.price()
}
