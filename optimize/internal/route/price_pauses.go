package route

import (
	"slices"

	"github.com/lastmile/lastmile/optimize/internal/span"
)

// Every price has an estimate of the pauses in it. Unless the state is Estimating, the slots that might win then
// have their pauses placed, the most promising first.

const (
	longPausedTrip = 20 // stops
	pausedTries    = 4  // slots of a trip that is not long
)

// A pauseQuote turns the price that was last worked out into an exact one.
type pauseQuote struct {
	needed bool    // else that price is exact as it is
	offset float64 // to add to it, along with the cost of the paused day
}

// An offer is a slot on a trip, whose pauses are yet to be placed.
type offer struct {
	cost  float64
	quote pauseQuote
	node  int32
	gap   int
}

// pausesCost estimates what the pauses would add to v's penalised cost, if it had the given day and trips.
func (s *State) pausesCost(v *Vehicle, day span.Span, trips []*Summary, urgent float64) float64 {
	bill, fits := s.estimatePauses(v, day, trips)
	s.quote.needed = fits && bill.need.count > 0 && !s.Estimating
	s.quote.offset = -bill.cost - v.Fleet.PerTick*float64(day.Duration) - urgent
	if s.Model.Has.Varies {
		s.quote.offset -= s.timer.riskPrice * s.timer.chosen.risk
	}
	excess := -v.Bill.Excess[OverPauses]
	if !fits {
		bill.cost = 0
		excess++
	}
	return bill.cost - v.Bill.pauses.cost + s.Weights[OverPauses]*float64(excess)
}

// mostSaved returns by how much the estimate for a slot on v may be too high.
func (s *State) mostSaved(v *Vehicle) float64 {
	bill := &v.Bill.pauses
	return max(bill.cost-bill.need.energy-v.Fleet.PerTick*float64(s.timeNeeded(bill.need)), 0)
}

// tryWithPauses prices order c on a trip whose vehicle may pause.
func (e *Evaluator) tryWithPauses(c int32, t *Trip, base float64, best *Slot) {
	m, s, f := e.model, e.State, t.Fleet
	tries, saved := pausedTries, s.mostSaved(t.Vehicle)
	if t.Size() > 2*longPausedTrip {
		tries = 1
		saved = 0
	}
	e.offers = e.offers[:0]
	order := &m.Orders[c]
	q := quote{trip: t, fleet: f, on: t, idle: s.idleTime(t, t)}
	for _, v := range order.Choices {
		if !m.MayStop(f, v) || len(order.Choices) > 1 && e.blinks() {
			continue
		}
		q.node = v
		q.base = base + s.handoverCost(v) + e.bias(v)
		q.floor = q.base
		if len(order.Pickups) > 0 {
			e.tryPickupsWithPauses(q, saved, best)
		} else {
			e.listOffers(&q, best.Cost+saved, tries)
		}
	}
	for _, o := range e.offers {
		if o.cost-saved >= best.Cost {
			break
		}
		e.list = slices.Insert(t.AppendAll(e.list[:0]), o.gap, o.node)
		s.quote = o.quote
		if !isLocal(m, t, o.gap, o.node) {
			q.node = o.node
			q.base = base + s.handoverCost(o.node) + e.bias(o.node)
			o.cost = e.priceByWalk(&q)
		}
		k := t.Vehicle.turnOf(t)
		if cost := e.withPauses(o.cost, best.Cost, t.Vehicle, k, k+1); cost < best.Cost {
			*best = Slot{Cost: cost, Fleet: f, Trip: t, At: o.gap, node: o.node}
		}
	}
}

// listOffers adds the quote's gaps that cost less than limit to the offers. It keeps only so many, the cheapest first.
func (e *Evaluator) listOffers(q *quote, limit float64, most int) {
	t, net := q.trip, q.fleet.Network
	spot, gaps := e.model.Nodes[q.node].Spot, e.survey.allGaps(q.trip)
	for i := range gaps {
		if len(e.offers) == most {
			limit = min(limit, e.offers[most-1].cost)
		}
		if q.node < e.model.EndOrder {
			detour := net.Toward(t.Stops[i].Spot, spot) + net.Distance(spot, t.Stops[i+1].Spot) - t.Stops[i].Leg
			if q.floor+q.fleet.PerDistance*detour >= limit {
				continue
			}
		}
		q.gaps = gaps[i : i+1]
		if gap, cost := e.bestGap(q, limit); gap >= 0 {
			at := len(e.offers)
			for at > 0 && e.offers[at-1].cost > cost {
				at--
			}
			e.offers = slices.Insert(e.offers, at, offer{cost, e.State.quote, q.node, gap})
			e.offers = e.offers[:min(len(e.offers), most)]
		}
	}
}

// tryPickupsWithPauses drafts a delivery with its pick-ups, and places the pauses of that one draft.
func (e *Evaluator) tryPickupsWithPauses(q quote, saved float64, best *Slot) {
	t := q.trip
	q.gaps = e.survey.allGaps(t)
	gap, _ := e.draftPickups(&q, best.Cost+saved)
	if gap < 0 {
		return
	}
	k := t.Vehicle.turnOf(t)
	if cost := e.withPauses(e.priceByWalk(&q), best.Cost, t.Vehicle, k, k+1); cost < best.Cost {
		e.chosen = append(e.chosen[:0], e.list...)
		*best = Slot{Cost: cost, Fleet: q.fleet, Trip: t, At: gap, node: q.node, drafted: true}
	}
}

// withPauses makes the price that was last worked out exact. It is that of a trip through e.list in the place of
// turns [from, to) of v. It returns limit if the exact price is no lower.
func (e *Evaluator) withPauses(cost, limit float64, v *Vehicle, from, to int) float64 {
	s := e.State
	if !v.Fleet.MayPause || !s.quote.needed {
		return cost
	}
	if cost-s.mostSaved(v) >= limit {
		return limit
	}
	route := s.pauser.route[:0]
	for _, turn := range v.Turns[:from] {
		route = append(turn.Trip.AppendAll(route), EndOfTrip)
	}
	route = append(append(route, e.list...), EndOfTrip)
	for _, turn := range v.Turns[to:] {
		route = append(turn.Trip.AppendAll(route), EndOfTrip)
	}
	s.pauser.route = route
	cost += s.quote.offset
	if day, found := s.pausedDay(v.Fleet, limit-cost); found {
		return cost + day.cost
	}
	return limit
}
