package route

import (
	"math"
	"slices"

	"github.com/lastmile/lastmile/optimize/internal/model"
)

// draftPickups prices a delivery with all its pick-ups. It picks the delivery's gap with an eye on the vendors
// before it, and then adds the pick-ups one by one. If the whole costs less than limit, it returns that gap and
// the price, and leaves the trip's stops in e.list. Else it returns -1.
func (e *Evaluator) draftPickups(q *quote, limit float64) (int, float64) {
	m, t := e.model, q.trip
	pickups := m.Orders[m.Owner(q.node)].Pickups
	q.extra = e.pickupOutlook(q.node, t, pickups)
	at, cost := e.bestGap(q, limit)
	if at < 0 {
		return -1, 0
	}
	e.list = slices.Insert(t.AppendAll(e.list[:0]), at, q.node)
	if e.joinVendorVisits(q, at, pickups) {
		if isLocal(m, t, at, q.node) && (q.extra == nil || q.extra[at] == 0) {
			return at, cost
		}
	} else {
		first := e.Random.Below(len(pickups))
		for k := range pickups {
			if !e.addPickup(q, pickups[(first+k)%len(pickups)], at+k, limit) {
				return -1, 0
			}
		}
	}
	cost = e.priceByWalk(q)
	if cost >= limit {
		return -1, 0
	}
	return at, cost
}

// addPickup puts the cheapest of the choices into e.list, somewhere before the delivery at index at.
// It reports whether the price then stays below limit.
func (e *Evaluator) addPickup(delivery *quote, choices []int32, at int, limit float64) bool {
	q := *delivery
	q.floor = e.priceByWalk(delivery)
	q.on = &e.draft
	q.idle = e.State.idleTime(q.trip, q.on)
	q.gaps = e.survey.everyGap[:at+1]
	q.extra = nil
	choices = e.allowedVendors(choices)
	chosen, gap := int32(0), -1
	first := e.Random.Below(len(choices))
	for j := range choices {
		q.node = choices[(first+j)%len(choices)]
		if !e.model.MayStop(q.fleet, q.node) {
			continue
		}
		if i, cost := e.bestGap(&q, limit); i >= 0 {
			chosen, gap = q.node, i
			limit = cost
		}
	}
	if gap >= 0 {
		e.list = slices.Insert(e.list, gap, chosen)
	}
	return gap >= 0
}

// joinVendorVisits adds the pick-ups of the delivery at e.list[at] to visits that the trip makes anyway, if there
// are such for all of them and room is ample. That costs nothing, and so needs no draft.
func (e *Evaluator) joinVendorVisits(q *quote, at int, pickups [][]int32) bool {
	m := e.model
	room := q.fleet.Capacity - q.trip.Summary.Peak() - m.Nodes[q.node].Size
	if m.Has.Cargo {
		room -= m.Cargo[q.node].Collect
	}
	for _, choices := range pickups {
		room -= m.Nodes[choices[0]].Size
		if _, w := m.LastVendorVisit(e.list[:at], e.allowedVendors(choices)); w == 0 || room < 0 {
			return false
		}
	}
	for k, choices := range pickups {
		gap, w := m.LastVendorVisit(e.list[:at+k], e.allowedVendors(choices))
		e.list = slices.Insert(e.list, gap, w)
	}
	return true
}

// allowedVendors returns the choices of a pick-up that the Bias allows. They hold until the next call.
func (e *Evaluator) allowedVendors(choices []int32) []int32 {
	if e.Bias == nil {
		return choices
	}
	e.vendors = e.vendors[:0]
	for _, w := range choices {
		if !math.IsInf(e.Bias[w], 1) {
			e.vendors = append(e.vendors, w)
		}
	}
	return e.vendors
}

// pickupOutlook estimates, for each gap of t, what the pick-ups would add if delivery v stood there.
// One vendor may serve several, so it counts only the most expensive.
func (e *Evaluator) pickupOutlook(v int32, t *Trip, pickups [][]int32) []float64 {
	if e.Blinking {
		return nil
	}
	m, f, stops := e.model, t.Fleet, t.Stops
	net, spot := f.Network, m.Nodes[v].Spot
	e.outlook = slices.Grow(e.outlook[:0], len(stops))[:len(stops)-1]
	outlook := e.outlook
	clear(outlook)
	for _, choices := range pickups {
		choices = e.allowedVendors(choices)
		earlier := math.Inf(1) // the least detour in a gap before this one
		for i := 0; i < len(outlook) && earlier > 0; i++ {
			a, b := stops[i].Spot, stops[i+1].Spot
			if a == b && i > 0 {
				continue // no delivery goes inside a visit
			}
			here := earlier
			direct := net.Distance(a, spot)
			for _, w := range choices {
				via := m.Nodes[w].Spot
				there, onward := net.Distance(a, via), net.Distance(via, b)
				here = min(here, there+net.Distance(via, spot)-direct)
				detour := there + onward - stops[i].Leg
				if detour < earlier && (via == a || via == b || e.hasTimeFor(w, t, i, there, onward)) {
					earlier = detour
				}
			}
			outlook[i] = max(outlook[i], f.PerDistance*here)
		}
	}
	return outlook
}

func (e *Evaluator) hasTimeFor(w int32, t *Trip, i int, there, onward float64) bool {
	driving, _, _ := e.walker.drivingWith(w, t, i, there, onward)
	return driving.Warp <= t.Summary.Driving.Warp
}

// draftAlone leaves in e.list the stops of a trip of f that serves only delivery v, with its pick-ups.
// It reports whether there is one that a new vehicle could drive for less than limit, its fixed cost aside.
func (e *Evaluator) draftAlone(v int32, f *model.Fleet, limit float64) bool {
	t := &e.empty
	e.walker.walk(t, f, nil)
	t.Vehicle = &e.unused
	e.unused.Fleet = f
	e.unused.Turns = append(e.unused.Turns[:0], Turn{Trip: t, Before: f.Open, after: f.Close})
	q := quote{node: v, trip: t, fleet: f, on: t, idle: e.State.idleTime(t, t), gaps: e.survey.allGaps(t)}
	gap, _ := e.draftPickups(&q, limit)
	e.unused.Turns = e.unused.Turns[:0]
	return gap >= 0
}
