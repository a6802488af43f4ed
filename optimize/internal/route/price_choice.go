package route

import (
	"slices"

	"github.com/lastmile/lastmile/optimize/internal/model"
)

// tryChoices prices each of the nodes at which order c can be handed over.
func (e *Evaluator) tryChoices(c int32, t *Trip, f *model.Fleet, base float64, best *Slot) {
	m := e.model
	order := &m.Orders[c]
	several := len(order.Choices) > 1
	surveyed := false
	idle := e.State.idleTime(t, t)
	// Joining a visit is cheap to find and hard to beat, so the door comes last.
	for _, v := range slices.Backward(order.Choices) {
		cost := base + e.State.handoverCost(v) + e.bias(v)
		if cost >= best.Cost || !m.MayStop(f, v) || several && e.blinks() {
			continue
		}
		q := quote{node: v, trip: t, fleet: f, base: cost, on: t, floor: cost, idle: idle, gaps: e.survey.allGaps(t)}
		plain := v == c && t.IsPlain() && !m.Has.Walks && (!m.Has.Clocks || !m.Has.Varies)
		switch {
		case len(order.Pickups) > 0:
			if gap, price := e.draftPickups(&q, best.Cost); gap >= 0 {
				e.chosen = append(e.chosen[:0], e.list...)
				*best = Slot{Cost: price, Fleet: f, Trip: t, At: gap, node: v, drafted: true}
			}
		case plain && e.uneven:
			e.tryUnevenDoor(c, t, f, anyGap, cost, best)
		case plain && m.Has.Clocks:
			e.tryDoorInEachGap(c, t, f, cost, best)
		case plain:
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
	if !isLocal(e.model, q.trip, gap, q.node) {
		e.list = slices.Insert(q.trip.AppendAll(e.list[:0]), gap, q.node)
		cost = e.priceByWalk(q)
	}
	if cost < best.Cost {
		*best = Slot{Cost: cost, Fleet: q.fleet, Trip: q.trip, At: gap, node: q.node}
	}
}

// priceByWalk returns the price of making the quote's trip go through e.list, and leaves that trip in e.draft.
func (e *Evaluator) priceByWalk(q *quote) float64 {
	e.walker.walk(&e.draft, q.trip.Fleet, e.list)
	e.splice = splice{on: &e.draft}
	return e.price(q.base, e.model.Owner(q.node), q.trip, q.fleet, &e.draft.Summary)
}
