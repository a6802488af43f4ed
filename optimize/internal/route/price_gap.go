package route

import (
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
	idle  int64     // how much more work it could have before its vehicle's day is longer than in the plan
	gaps  []int     // with pick-ups in the model, the first so many
	extra []float64 // if it is not nil, what to add for each gap
	peaks []int64   // by gap, once they have been needed
}

// bestGap returns the cheapest of the quote's gaps and its price, or -1 if none costs less than limit.
// It splits no visit.
func (e *Evaluator) bestGap(q *quote, limit float64) (int, float64) {
	if e.model.Has.Varies {
		return e.bestVariedGap(q, limit)
	}
	n := &e.model.Nodes[q.node]
	net, stops, spot := q.fleet.Network, q.on.Stops, n.Spot
	// A delivery with no window of its own can as well come last in its visit, unless the visit collects.
	comesLast := n.Pickup == model.NoPickup && !n.Service.HasWindow() && !e.model.Has.Collections
	var in, out []float64
	if net.Tabulated {
		in, out = net.Rows(spot)
	}
	best := -1
	q.peaks = nil
	longest := e.longestDetour(q, limit)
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
		if there+onward-stops[i].Leg >= longest {
			continue
		}
		if cost := e.priceGap(q, i, there, onward, limit); cost < limit {
			best = i
			limit = cost
			longest = e.longestDetour(q, limit)
		}
	}
	return best, limit
}

// longestDetour returns the detour from which the quote's price must be limit or more.
func (e *Evaluator) longestDetour(q *quote, limit float64) float64 {
	m, f := e.model, q.fleet
	longest := longestDetour(f, limit-q.floor, span.Never)
	if m.Has.Launches || m.MayShareStop(q.node) {
		return longest // the stop may shorten a wait for carriers, or the next stop
	}
	idle := q.idle
	if q.node < m.EndOrder {
		idle -= m.DoorStop(q.node, f).Duration
	}
	drafted := f.PerDistance * (q.on.Summary.Distance - q.trip.Summary.Distance)
	return min(longest, longestDetour(f, limit-q.base-drafted, idle))
}

// priceGap prices gap i, whose two new legs have the given lengths.
// It may return limit for a price that is no lower.
func (e *Evaluator) priceGap(q *quote, i int, there, onward, limit float64) float64 {
	m, f, on := e.model, q.fleet, q.on
	extra := 0.0
	if q.extra != nil {
		extra = q.extra[i]
	}
	longer := on.Summary.Distance - q.trip.Summary.Distance + there + onward - on.Stops[i].Leg
	least := q.base + f.PerDistance*longer + extra
	if m.Has.Time && !m.MayShareStop(q.node) {
		least += e.leastTimeCost(q, i, there, onward)
	}
	if least >= limit || e.blinks() {
		return limit
	}
	return e.priceTrial(q, i, there, onward) + extra
}

// priceTrial is priceGap without its bounds and the quote's extra.
func (e *Evaluator) priceTrial(q *quote, i int, there, onward float64) float64 {
	m, f, on := e.model, q.fleet, q.on
	n := &m.Nodes[q.node]
	trial := e.trialInGap(q.node, on, i, there, onward)
	if m.Has.Pickups && on.Summary.Peak()+n.Size > f.Capacity {
		if q.peaks == nil {
			q.peaks = e.walker.peaksWith(q.node, on, q.gaps[len(q.gaps)-1]+1)
		}
		trial.Rise = q.peaks[i] - trial.Load
	}
	if m.Has.Cargo {
		e.weighTrial(q.node, on, i)
	}
	return e.price(q.base, n.Owner, q.trip, f, trial)
}

// leastTimeCost is a quick lower bound on the pay and the penalty for time that gap i adds. The pay is for the work
// that no waiting can absorb. The penalty is for the warp that the trip would have on its own.
func (e *Evaluator) leastTimeCost(q *quote, i int, there, onward float64) float64 {
	f, on, n := q.fleet, q.on, &e.model.Nodes[q.node]
	a, b := on.Stops[i].Spot, on.Stops[i+1].Spot
	to, from := legTime(f, a, n.Spot, there, 0), legTime(f, n.Spot, b, onward, 0)
	stop := n.Service
	stop.Duration += f.StopTime
	if a == n.Spot || b == n.Spot {
		stop.Duration = 0 // a carrier may be idle
	}
	cost := f.PerTick * float64(max(to+stop.Duration+from-on.timeOfGap(i)-q.idle, 0))
	if e.model.Has.Windows {
		head, tail := &on.Clocks[i].Forward, &on.Clocks[i+1].Backward
		arrive := head.FinishFrom(on.Summary.Release+on.Summary.Load*f.LoadTime) + to
		warp := head.Warp + stop.WarpFrom(arrive, from, tail.Late) + tail.Warp
		cost += e.State.Weights[OverTime] * float64(max(warp-q.trip.Vehicle.Bill.Excess[OverTime], 0))
	}
	return cost
}

// trialInGap sets the trial to t with node v in gap i, whose two new legs have the given lengths.
func (e *Evaluator) trialInGap(v int32, t *Trip, i int, there, onward float64) *Summary {
	detour := there + onward - t.Stops[i].Leg
	if !e.model.Has.Time {
		return e.extend(t, v, detour, span.Span{})
	}
	if e.model.Has.Varies {
		e.splice = splice{t, v, i, there, onward}
		return e.extend(t, v, detour, t.Summary.Driving)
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
