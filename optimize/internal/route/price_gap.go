package route

import (
	"slices"

	"github.com/lastmile/lastmile/optimize/internal/model"
	"github.com/lastmile/lastmile/optimize/internal/span"
)

// A quote is a request for the price of one node on one trip.
type quote struct {
	node  int32
	trip  *Trip        // in the plan
	fleet *model.Fleet // that would drive it
	base  float64

	on    *Trip     // whose gaps are tried: trip itself, or a draft of it with more stops
	floor float64   // the price of that as it stands
	gaps  []int     // with pick-ups in the model, the first so many
	extra []float64 // if it is not nil, what to add for each gap
}

// tryChoices prices each of the nodes at which order c can be handed over.
func (e *Evaluator) tryChoices(c int32, t *Trip, f *model.Fleet, base float64, best *Slot) {
	m := e.model
	order := &m.Orders[c]
	several := len(order.Choices) > 1
	surveyed := false
	// Joining a visit is cheap to find and hard to beat, so the door comes last.
	for _, v := range slices.Backward(order.Choices) {
		cost := base + e.State.handoverCost(v) + e.bias(v)
		if cost >= best.Cost || !m.MayStop(f, v) || several && e.blinks() {
			continue
		}
		q := quote{node: v, trip: t, fleet: f, base: cost, on: t, floor: cost, gaps: e.survey.allGaps(t)}
		switch {
		case len(order.Pickups) > 0:
			if gap, price := e.draftPickups(&q, best.Cost); gap >= 0 {
				e.chosen = append(e.chosen[:0], e.list...)
				*best = Slot{Cost: price, Fleet: f, Trip: t, At: gap, node: v, drafted: true}
			}
		case v == c && t.IsPlain() && m.Has.Clocks:
			e.tryDoorInEachGap(c, t, f, cost, best)
		case v == c && t.IsPlain():
			e.tryDoorInShortestGap(c, t, f, anyGap, cost, best)
		default:
			if several && len(q.gaps) > 4*shortlisted && !m.Has.Windows && !e.Blinking {
				if !surveyed {
					e.survey.take(c, t)
					surveyed = true
				}
				q.gaps = e.survey.likelyGaps(m.Nodes[v].Site)
			}
			e.tryGaps(&q, best)
		}
	}
}

// tryGaps lowers best if one of the quote's gaps is cheaper.
func (e *Evaluator) tryGaps(q *quote, best *Slot) {
	gap, cost := e.bestGap(q, best.Cost)
	if gap < 0 {
		return
	}
	if !e.isExact(q, gap) {
		e.list = slices.Insert(q.trip.AppendAll(e.list[:0]), gap, q.node)
		cost = e.priceByWalk(q)
	}
	if cost < best.Cost {
		*best = Slot{Cost: cost, Fleet: q.fleet, Trip: q.trip, At: gap, node: q.node}
	}
}

// isExact reports whether bestGap's price of a gap is right, and not an estimate.
// A rule that cannot be priced in constant time says so here, and is then priced by a walk.
func (e *Evaluator) isExact(q *quote, gap int) bool {
	n := &e.model.Nodes[q.node]
	delaysOwnVisit := q.trip.Stops[gap+1].Spot == n.Spot
	movesLaunches := q.fleet.SortieShift < span.Never && q.trip.Summary.Sorties > 0 && e.model.Has.Windows
	return !delaysOwnVisit && !movesLaunches
}

// priceByWalk returns the price of making the quote's trip go through e.list, and leaves that trip in e.draft.
func (e *Evaluator) priceByWalk(q *quote) float64 {
	e.walker.walk(&e.draft, q.trip.Fleet, e.list)
	return e.price(q.base, e.model.Owner(q.node), q.trip, q.fleet, &e.draft.Summary)
}

// bestGap returns the cheapest of the quote's gaps and its price, or -1 if none costs less than limit.
// It splits no visit.
func (e *Evaluator) bestGap(q *quote, limit float64) (int, float64) {
	m, f, stops := e.model, q.fleet, q.on.Stops
	n := &m.Nodes[q.node]
	rate := f.PerDistance
	if !m.Has.Waiting {
		rate = f.DrivingRate()
	}
	// A delivery with no window of its own can as well come last in its visit.
	comesLast := n.Pickup == model.NoPickup && !n.Service.HasWindow()
	best := -1
	var peaks []int64
	for _, i := range q.gaps {
		a, b := stops[i].Spot, stops[i+1].Spot
		if b == n.Spot && comesLast || a == b && a != n.Spot && i > 0 {
			continue
		}
		there, onward := legsVia(f.Network, a, n.Spot, b)
		detour := there + onward - stops[i].Leg
		extra := 0.0
		if q.extra != nil {
			extra = q.extra[i]
		}
		if q.floor+rate*detour+extra >= limit || e.blinks() {
			continue
		}
		trial := e.trialInGap(q.node, q.on, i, there, onward)
		if m.Has.Pickups && q.on.Summary.Peak()+n.Size > f.Capacity {
			if peaks == nil {
				peaks = e.walker.peaksWith(q.node, q.on, len(q.gaps))
			}
			trial.Rise = peaks[i] - trial.Load
		}
		if cost := e.price(q.base, n.Owner, q.trip, f, trial) + extra; cost < limit {
			best = i
			limit = cost
		}
	}
	return best, limit
}

// trialInGap sets the trial to t with node v in gap i, whose two new legs have the given lengths.
func (e *Evaluator) trialInGap(v int32, t *Trip, i int, there, onward float64) *Summary {
	detour := there + onward - t.Stops[i].Leg
	if !e.model.Has.Time {
		return e.extend(t, v, detour, span.Span{})
	}
	driving, arrival, end := e.walker.drivingWith(v, t, i, there, onward)
	trial := e.extend(t, v, detour, driving)
	if trial.Sorties > 0 && t.Fleet.SortieShift < span.Never {
		trial.launches = launchesWith(&e.model.Nodes[v], t, i, driving, arrival, end)
	}
	return trial
}
