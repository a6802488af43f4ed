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
	peaks []int64   // by gap, once they have been needed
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
		plain := v == c && t.IsPlain() && !m.Has.Walks
		switch {
		case len(order.Pickups) > 0:
			if gap, price := e.draftPickups(&q, best.Cost); gap >= 0 {
				e.chosen = append(e.chosen[:0], e.list...)
				*best = Slot{Cost: price, Fleet: f, Trip: t, At: gap, node: v, drafted: true}
			}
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
	return e.price(q.base, e.model.Owner(q.node), q.trip, q.fleet, &e.draft.Summary)
}

// bestGap returns the cheapest of the quote's gaps and its price, or -1 if none costs less than limit.
// It splits no visit.
func (e *Evaluator) bestGap(q *quote, limit float64) (int, float64) {
	n := &e.model.Nodes[q.node]
	net, stops, spot := q.fleet.Network, q.on.Stops, n.Spot
	// A delivery with no window of its own can as well come last in its visit.
	comesLast := n.Pickup == model.NoPickup && !n.Service.HasWindow()
	var in, out []float64
	if net.Tabulated {
		in, out = net.Rows(spot)
	}
	best := -1
	q.peaks = nil
	for _, i := range q.gaps {
		a, b := stops[i].Spot, stops[i+1].Spot
		if b == spot && comesLast || a == b && a != spot && i > 0 {
			continue
		}
		var there, onward float64
		if in != nil {
			there, onward = in[a], out[b]
		} else {
			there, onward = net.Distance(a, spot), net.Distance(spot, b)
		}
		// Within a visit there is no leg, whatever a matrix has on its diagonal.
		if a == spot {
			there = 0
		}
		if b == spot {
			onward = 0
		}
		least := q.floor + q.fleet.PerDistance*(there+onward-stops[i].Leg)
		if least >= limit {
			continue
		}
		if cost := e.priceGap(q, i, there, onward, least, limit); cost < limit {
			best = i
			limit = cost
		}
	}
	return best, limit
}

// priceGap prices gap i, whose two new legs have the given lengths and bring the price to least.
// It may return limit for a price that is no lower.
func (e *Evaluator) priceGap(q *quote, i int, there, onward, least, limit float64) float64 {
	m, f, on := e.model, q.fleet, q.on
	n := &m.Nodes[q.node]
	extra := 0.0
	if q.extra != nil {
		extra = q.extra[i]
	}
	least += extra
	if !m.Has.Waiting && on.Stops[i].Spot != n.Spot && on.Stops[i+1].Spot != n.Spot {
		// Where nothing waits, all the time that a new visit adds is paid for.
		least += f.PerTick * ((there+onward)*f.Pace + float64(f.StopTime+n.Service.Duration-on.timeOfGap(i)))
	}
	if least >= limit || e.blinks() {
		return limit
	}
	trial := e.trialInGap(q.node, on, i, there, onward)
	// The warp that the trip has on its own is a cheap bound on what the day has.
	warp := trial.Driving.Warp - q.trip.Vehicle.Bill.Excess[OverTime]
	if on == q.trip && least+e.State.Weights[OverTime]*float64(max(warp, 0)) >= limit {
		return limit
	}
	if m.Has.Pickups && on.Summary.Peak()+n.Size > f.Capacity {
		if q.peaks == nil {
			q.peaks = e.walker.peaksWith(q.node, on, len(q.gaps))
		}
		trial.Rise = q.peaks[i] - trial.Load
	}
	return e.price(q.base, n.Owner, q.trip, f, trial) + extra
}

// trialInGap sets the trial to t with node v in gap i, whose two new legs have the given lengths.
func (e *Evaluator) trialInGap(v int32, t *Trip, i int, there, onward float64) *Summary {
	detour := there + onward - t.Stops[i].Leg
	if !e.model.Has.Time {
		return e.extend(t, v, detour, span.Span{})
	}
	if !e.model.Has.Clocks {
		return e.extend(t, v, detour, span.Taking(e.walker.durationWith(v, t, i, there, onward)))
	}
	driving, arrival, end := e.walker.drivingWith(v, t, i, there, onward)
	trial := e.extend(t, v, detour, driving)
	if trial.Sorties > 0 && t.Fleet.SortieShift < span.Never {
		trial.launches = launchesWith(&e.model.Nodes[v], t, i, driving, arrival, end)
	}
	return trial
}
