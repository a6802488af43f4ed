package route

import (
	"math"
	"slices"

	"github.com/lastmile/lastmile/optimize/internal/model"
	"github.com/lastmile/lastmile/optimize/internal/span"
)

// The margin rule: each window, and the last return, should have room for the delay that may have built up by then.
// A delay builds up from the day's start, and afresh from each wait, and the waits after that absorb it.
// A margin that is missing has a price. That is far below the price of leaving an order out, which thus comes first.

const (
	riskInTrips   = 0.9  // what a window's whole margin is worth, in trips to a typical order alone
	closingWeight = 4    // and that of the last return, against a window's
	riskTolerance = 1e-9 // a share of a margin that is only rounding
)

// A buildUp is what may have gone wrong since one moment of a day.
type buildUp struct {
	drive                   float64
	legSquares, stopSquares float64
	waited                  float64
}

// delay returns the room that it needs, before any waiting. The sources of chance are independent.
func (b *buildUp) delay(m *model.Margin) float64 {
	return math.Sqrt(m.Day*b.drive*b.drive + m.Leg*b.legSquares + m.Stop*b.stopSquares)
}

// A spread follows the delays along a day. Its first build-up is from the start, and the others from waits.
type spread struct{ since []buildUp }

func (s *spread) begin() { s.since = append(s.since[:0], buildUp{}) }

// pass takes in a step whose leg has taken the given time, and sets the margin of its pass.
// It returns the share of its deadline's margin that is missing.
func (s *spread) pass(traffic *model.Traffic, st *step, p *pass, taken float64, last bool) (risk float64) {
	leg := st.buildUp(taken)
	for i := range s.since {
		b := &s.since[i]
		b.drive += leg.drive
		b.legSquares += leg.legSquares
		b.stopSquares += leg.stopSquares
	}
	margin := &traffic.Margin
	weight := 1.0
	if last {
		weight = closingWeight
	}
	if st.late < float64(span.Never/2) && (last || st.kind < atLoading) {
		p.margin = s.since[0].delay(margin)
		if room := later(st.late-p.arrive, 0); room < p.margin {
			risk = weight * s.missing(margin, room)
		}
	}
	if wait := st.early - p.arrive; wait > 0 {
		s.wait(wait, margin)
	}
	if st.kind < atLoading {
		for i := range s.since {
			s.since[i].stopSquares += st.work * st.work
		}
	}
	return risk
}

// missing returns the greatest share of any build-up's delay that neither its waits nor the room can take.
func (s *spread) missing(margin *model.Margin, room float64) (share float64) {
	for i := range s.since {
		b := &s.since[i]
		if delay := b.delay(margin); delay > room+b.waited {
			share = later(share, 1-(room+b.waited)/delay)
		}
	}
	return share
}

// wait starts a new build-up. An earlier one that is wholly absorbed can never again exceed it, and is dropped.
func (s *spread) wait(wait float64, margin *model.Margin) {
	kept := 0
	for i, b := range s.since {
		b.waited += wait
		if i == 0 || b.delay(margin) > b.waited {
			s.since[kept] = b
			kept++
		}
	}
	s.since = append(s.since[:kept], buildUp{})
}

// buildUp returns what the step's leg adds, if it has taken the given time.
func (st *step) buildUp(taken float64) buildUp {
	c := st.course
	switch {
	case c != nil && st.drive > 0:
		drive := taken - c.end.work
		slow := drive / st.drive
		return buildUp{drive: drive, legSquares: c.legSquares * slow * slow, stopSquares: c.stopSquares}
	case c != nil:
		return buildUp{stopSquares: c.stopSquares}
	case st.drive > 0:
		return buildUp{drive: taken, legSquares: taken * taken}
	}
	return buildUp{}
}

// priceMargins sets the price of a margin, and lifts that of leaving an order out above all that a plan can lack.
func (e *Evaluator) priceMargins() {
	m, s := e.model, e.State
	var alone float64
	for c := m.FirstOrder; c < m.EndOrder; c++ {
		alone += later(e.costliestDoorTrip(c)-m.Orders[c].Prize, 0)
	}
	s.timer.riskPrice = riskInTrips * later(alone/float64(m.OrderCount()), 1e-6)
	clear(s.pauser.remembered) // those pauses were placed while margins had no price
	s.MissCost = s.MissCost/e.leastFactor() + 2*(1+closingWeight)*s.timer.riskPrice*float64(len(m.Nodes))
}

// leastFactor returns the least factor on any speed, or 1.
func (e *Evaluator) leastFactor() float64 {
	least := 1.0
	for _, f := range e.model.Fleets {
		for _, p := range slices.Concat(f.Traffic.Speeds...) {
			least = min(least, p.Factor)
		}
	}
	return least
}

// RiskCost returns the part of the plan's cost that is the price of missing margins, which nobody pays.
func (s *State) RiskCost() (cost float64) {
	for _, v := range s.Vehicles {
		cost += v.Bill.risk + v.Bill.pauses.risk
	}
	return cost
}

// ServeWithoutMargins takes in each optional order that is left out only because no place for it keeps the margins.
// The plan must be committed and feasible.
func (e *Evaluator) ServeWithoutMargins() {
	s := e.State
	if !e.model.Has.Varies || !e.model.Has.Optional {
		return
	}
	s.Weights = Strict()
	e.Blinking = false
	for _, c := range slices.Clone(s.Absent) {
		if s.Hopeless[c] || !e.model.Orders[c].Optional {
			continue
		}
		before := s.RiskCost()
		s.Recall(c)
		slot := e.Cheapest(c, s.MissCost)
		e.Place(c, &slot)
		s.Removed = s.Removed[:0]
		if risk := s.RiskCost() - before; risk > 0 && s.Totals.Feasible() && s.Change() < risk {
			s.Commit()
		} else {
			s.Undo()
		}
	}
}
