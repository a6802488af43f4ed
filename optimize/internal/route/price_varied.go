package route

import (
	"slices"

	"github.com/lastmile/lastmile/optimize/internal/model"
	"github.com/lastmile/lastmile/optimize/internal/span"
)

// Where times vary, an exact price takes the timer a whole day. So every slot gets a hopeful estimate in constant
// time, and only those that might win are timed, the most promising first.

const (
	// An estimate holds the other legs' times fixed. This share of the two new legs is taken off for what it misses.
	estimateAllowance = 0.15
	fewNodes          = 12 // with no more facilities and orders, pay is not estimated
)

// A gapTime holds the times around one step's leg, in its vehicle's day as it stands.
type gapTime struct {
	soonest       float64 // at which the leg can begin
	planned       float64 // at which it does
	latest        float64 // at which it can end
	before, after span.Span
}

type candidate struct {
	estimate      float64
	gap           int
	there, onward float64
}

// variedCost returns what the rules of time and of the whole route add to v's penalised cost, if the trip of a
// splice, which has the given summary, took the place of turns [from, to).
func (s *State) variedCost(v *Vehicle, from, to int, trip *Summary, x *splice) float64 {
	tm := &s.timer
	s.layOut(v, from, to, trip, x)
	day := tm.judge()
	cost := s.dayCost(v, day) + tm.riskPrice*tm.chosen.risk - v.Bill.risk
	if v.Fleet.HasRouteRules {
		cost += s.routeRulesCost(v, day, from, to, trip)
	}
	return cost
}

// leastPay returns about the least that v is paid for so much more driving, at a factor of 1, and work.
func leastPay(v *Vehicle, drive, work float64) float64 {
	return v.Fleet.PerTick * later(drive*v.Fleet.Traffic.LeastSlow+work-v.Bill.waited, 0)
}

// spliceDoor makes the trial's stops those of t with the door of c in a gap. It reports whether the pay for that
// may be below limit.
func (e *Evaluator) spliceDoor(c int32, t *Trip, gap int, limit float64) bool {
	f, from, to := t.Fleet, t.Stops[gap], t.Stops[gap+1]
	there, onward := f.Network.Distance(from.Spot, c), f.Network.Distance(c, to.Spot)
	e.splice = splice{t, c, gap, there, onward}
	work := e.model.DoorStop(c, f).Duration + e.model.Nodes[c].Size*f.LoadTime
	return leastPay(t.Vehicle, e.splice.addedDrive(c), float64(work)) < limit
}

// gapTimes returns the times around each of t's gaps. The model must have clocks.
func (s *State) gapTimes(t *Trip) []gapTime {
	v := t.Vehicle
	if len(v.gaps) == 0 {
		s.measureGaps(v)
	}
	first := 1
	for k := 0; v.Turns[k].Trip != t; k++ {
		first += len(v.Turns[k].Trip.Stops)
	}
	return v.gaps[first:]
}

func (s *State) measureGaps(v *Vehicle) {
	tm := &s.timer
	s.layOut(v, len(v.Turns), len(v.Turns), nil, nil)
	v.gaps = slices.Grow(v.gaps, len(tm.steps))[:len(tm.steps)]
	gaps := v.gaps
	earliest := tm.earliestStart()
	tm.drive(earliest)
	tm.latestStart(false)
	for i := 1; i < len(gaps); i++ {
		gaps[i].soonest = tm.passes[i-1].leave
		gaps[i].latest = tm.passes[i].latest
	}
	if v.Fleet.PerTick == 0 {
		return
	}
	if v.Bill.start > earliest {
		tm.drive(v.Bill.start)
	}
	own := func(i int) span.Span {
		st := &tm.steps[i]
		return span.Span{Duration: int64(st.work), Early: int64(st.early), Late: int64(st.late)}
	}
	leg := func(i int) int64 { return int64(tm.passes[i].arrive - tm.passes[i-1].leave) }
	run := v.Fleet.Open.Then(0, own(0))
	for i := 1; i < len(gaps); i++ {
		gaps[i].planned = tm.passes[i-1].leave
		gaps[i].before = run
		run = run.Then(leg(i), own(i))
	}
	run = own(len(gaps) - 1)
	for i := len(gaps) - 1; i > 0; i-- {
		gaps[i].after = run
		run = own(i-1).Then(leg(i), run)
	}
}

// bestVariedGap is bestGap where times vary.
func (e *Evaluator) bestVariedGap(q *quote, limit float64) (int, float64) {
	e.listCandidates(q, limit)
	q.peaks = nil
	best := -1
	for left := e.candidates; len(left) > 0; left = left[1:] {
		for k := range left {
			if left[k].estimate < left[0].estimate {
				left[0], left[k] = left[k], left[0]
			}
		}
		c := left[0]
		if c.estimate >= limit {
			break
		}
		cost := e.priceTrial(q, c.gap, c.there, c.onward)
		if q.extra != nil {
			cost += q.extra[c.gap]
		}
		if cost < limit {
			best = c.gap
			limit = cost
		}
	}
	return best, limit
}

// listCandidates lists the quote's gaps whose estimate is below limit. It splits no visit.
func (e *Evaluator) listCandidates(q *quote, limit float64) {
	m, f, v, stops := e.model, q.fleet, q.trip.Vehicle, q.on.Stops
	n := &m.Nodes[q.node]
	spot, stop := n.Spot, n.Service
	if n.Site == model.AtDoor && !m.Has.SharedStops {
		stop.Duration += f.StopTime
	} else if n.Sorties > 0 {
		stop.Duration = 0 // a carrier may be idle
	}
	comesLast := n.Pickup == model.NoPickup && !n.Service.HasWindow()
	var loading int64
	if n.Pickup == model.NoPickup {
		loading = n.Size * f.LoadTime
	}
	var times []gapTime
	if m.Has.Clocks && q.on == q.trip && v != &e.unused {
		times = e.State.gapTimes(q.trip)
	}
	weight := e.State.Weights[OverTime]
	// Beyond a tick, so that rounding cannot bar a gap under strict weights.
	opens, closes := float64(stop.Early+stop.Duration-1), float64(stop.Late+1)
	e.candidates = e.candidates[:0]
	for _, i := range q.gaps {
		a, b := stops[i].Spot, stops[i+1].Spot
		if b == spot && comesLast || a == b && a != spot && i > 0 {
			continue
		}
		if times != nil && q.floor+weight*later(times[i].soonest-closes, opens-times[i].latest) >= limit {
			continue
		}
		c := candidate{gap: i}
		if a != spot {
			c.there = f.Network.Toward(a, spot)
		}
		if b != spot {
			c.onward = f.Network.Distance(spot, b)
		}
		detour := c.there + c.onward - stops[i].Leg
		c.estimate = q.floor + f.PerDistance*detour
		if c.estimate >= limit {
			continue
		}
		if times != nil {
			c.estimate += e.estimateTime(v, &times[i], [3]int32{a, spot, b}, &c, stop)
		} else if !m.Has.Clocks {
			x := splice{q.on, q.node, i, c.there, c.onward}
			c.estimate += leastPay(v, x.addedDrive(spot), float64(stop.Duration+loading))
		}
		if c.estimate < limit && !e.blinks() {
			e.candidates = append(e.candidates, c)
		}
	}
}

// estimateTime estimates the pay and the penalty for time that a stop at the middle one of three spots adds.
func (e *Evaluator) estimateTime(v *Vehicle, gap *gapTime, spots [3]int32, c *candidate, stop span.Span) float64 {
	f := v.Fleet
	to, from := f.SpeedsOn(spots[0], spots[1]), f.SpeedsOn(spots[1], spots[2])
	there := float64(legTime(f, spots[0], spots[1], c.there, 0))
	onward := float64(legTime(f, spots[1], spots[2], c.onward, 0))
	early, late, work := float64(stop.Early), float64(stop.Late), float64(stop.Duration)
	arrive := to.Arrival(gap.soonest, there)
	next := from.Arrival(sooner(later(arrive, early), late)+work, onward)
	cost := e.State.Weights[OverTime] * later(later(arrive-late, 0)+later(next-gap.latest, 0)-1, 0)
	if f.PerTick == 0 || e.model.EndOrder <= fewNodes {
		return cost
	}
	there = to.Arrival(gap.planned, there) - gap.planned
	leave := sooner(later(gap.planned+there, early), late) + work
	onward = from.Arrival(leave, onward) - leave
	day := gap.before.Then(int64(there), stop).Then(int64(onward), gap.after)
	return cost + f.PerTick*(float64(day.Duration-v.Bill.day.Duration)-estimateAllowance*(there+onward))
}

// tryVariedAlone lowers the slot if the trip in e.draft is cheaper with a new vehicle, or as a turn of one in use.
// No price is below floor, the pay aside.
func (e *Evaluator) tryVariedAlone(hires, reuses bool, base, floor float64, slot *Slot) {
	s, f, trip := e.State, slot.Fleet, &e.draft.Summary
	x := splice{on: &e.draft}
	drive, work := 0.0, float64(trip.Load*f.LoadTime)
	for _, st := range e.walker.stepsOf(&e.draft) {
		drive += st.drive
		work += st.work
	}
	e.unused.Fleet = f
	if hires && floor+f.FixedCost+leastPay(&e.unused, drive, work) < slot.Cost {
		cost := base + f.FixedCost + s.variedCost(&e.unused, 0, 0, trip, &x)
		slot.Cost = min(slot.Cost, e.withPauses(cost, slot.Cost, &e.unused, 0, 0))
	}
	if !reuses {
		return
	}
	for _, v := range s.Vehicles {
		if v.Fleet != f || len(v.Turns) == 0 || len(v.Turns) >= f.MaxTrips {
			continue
		}
		for k := len(v.Turns); k >= 0 && floor+leastPay(v, drive, work) < slot.Cost; k-- {
			cost := e.withPauses(base+s.variedCost(v, k, k, trip, &x), slot.Cost, v, k, k)
			if cost < slot.Cost && !e.blinks() {
				slot.Cost = cost
				slot.Vehicle = v
				slot.At = k
			}
		}
	}
}
