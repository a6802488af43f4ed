package route

import (
	"math"

	"github.com/lastmile/lastmile/optimize/internal/model"
	"github.com/lastmile/lastmile/optimize/internal/span"
)

// TryNewTrips lowers best if order c is cheaper on a trip of its own, with a new vehicle or one that is in use.
func (e *Evaluator) TryNewTrips(c int32, best *Slot) {
	m := e.model
	reward := 0.0 // as in State.reward, it is counted first and taken back with the exact price
	if m.Cutoff > 0 {
		reward = min(m.Nodes[c].Urgent, 0)
	}
	for _, f := range m.Fleets {
		if m.Terms(c, f.Facility).Cost+reward >= best.Cost {
			continue
		}
		if !m.Has.Sites {
			// This is the test that most often ends the matter, so it comes before the call.
			if f.PerDistance*(f.Network.Toward(f.Facility, c)+f.Network.Distance(c, f.Facility))+reward < best.Cost {
				e.tryAlone(c, f, reward, best)
			}
			continue
		}
		// A site may pay only once a second order joins, so blinking also overlooks the choice that is best alone.
		choices := m.Orders[c].Choices
		for _, v := range choices {
			if m.MayStop(f, v) && (len(choices) == 1 || !e.blinks()) {
				e.tryAlone(v, f, reward, best)
			}
		}
	}
}

// tryAlone prices a trip of f that only hands an order over at node v.
func (e *Evaluator) tryAlone(v int32, f *model.Fleet, reward float64, best *Slot) {
	m, s := e.model, e.State
	n := &m.Nodes[v]
	out, back := f.Network.Toward(f.Facility, n.Spot), f.Network.Distance(n.Spot, f.Facility)
	if f.PerDistance*(out+back)+reward+e.bias(v) >= best.Cost {
		return
	}
	hires := s.CanHire(f)
	reuses := f.MaxTrips > 1 && s.Used[f.Index] > 0
	if !hires && !reuses {
		return
	}
	admission := s.admissionCost(n.Owner, f.Facility) + s.handoverCost(v) + e.bias(v)
	slot := Slot{Fleet: f, node: v, drafted: m.Has.Pickups && len(m.Orders[n.Owner].Pickups) > 0}
	var trip *Summary
	if v == n.Owner && !slot.drafted && !f.MayPause && !m.Has.Walks && !m.Has.Varies {
		trip = e.doorAlone(v, f, out, back)
	} else {
		e.list = append(e.list[:0], v)
		if slot.drafted && !e.draftAlone(v, f, e.draftLimit(f, reuses, best.Cost-admission-reward)) {
			return
		}
		e.walker.walk(&e.draft, f, e.list)
		trip = &e.draft.Summary
	}
	base := f.PerDistance * trip.Distance
	base += admission + s.Weights[OverLoad]*float64(overLoad(f, trip.Peak())) +
		s.Weights[OverRange]*float64(overRange(f, trip.Distance))
	if m.Has.Bulk {
		base += s.Weights[OverBulk] * float64(overBulk(f, trip.Bulk))
	}
	if base+reward >= best.Cost {
		return
	}
	slot.Cost = best.Cost
	if m.Has.Varies {
		e.tryVariedAlone(hires, reuses, base, base+reward, &slot)
	} else {
		e.trySteadyAlone(hires, reuses, trip, base, base+reward, &slot)
	}
	if slot.Cost < best.Cost {
		*best = slot
		if slot.drafted {
			e.chosen = append(e.chosen[:0], e.list...)
		}
	}
}

// trySteadyAlone lowers the slot if the trip is cheaper with a new vehicle, or as a turn of one in use.
// No price is below floor, the pay aside.
func (e *Evaluator) trySteadyAlone(hires, reuses bool, trip *Summary, base, floor float64, slot *Slot) {
	m, s, f := e.model, e.State, slot.Fleet
	whole := trip.whole(f)
	if hires {
		cost := e.priceNewVehicle(f, trip, whole, base)
		if f.MayPause {
			cost = e.withPauses(cost, slot.Cost, &e.unused, 0, 0)
		}
		slot.Cost = min(slot.Cost, cost)
	}
	// With no waiting to absorb it, another trip is paid for in full.
	if reuses && (m.Has.Waiting || floor+f.PerTick*float64(whole.Duration) <= slot.Cost) {
		for _, vehicle := range s.Vehicles {
			if vehicle.Fleet == f && len(vehicle.Turns) > 0 && len(vehicle.Turns) < f.MaxTrips {
				e.tryTurns(vehicle, trip, whole, base, slot)
			}
		}
	}
}

// doorAlone is the fast case of a walk, for a trip to one door with the given legs. It sets the trial.
func (e *Evaluator) doorAlone(c int32, f *model.Fleet, out, back float64) *Summary {
	m, trip := e.model, &e.trial
	n := &m.Nodes[c]
	trip.Load = n.Size
	trip.Rise = 0
	if m.Has.Cargo {
		weighAlone(m, c, trip)
	}
	trip.Distance = out + back
	trip.Release, trip.Deadline = m.Terms(c, f.Facility).Release, n.Deadline
	trip.Urgent = n.Urgent
	trip.Sorties = 0
	there, onward := f.Drive(f.Facility, c, out), f.Drive(c, f.Facility, back)
	if m.Has.Clocks {
		trip.Driving = leaving(f).Then(there, m.DoorStop(c, f)).Then(onward, f.Close)
	} else {
		trip.Driving = span.Taking(there + m.DoorStop(c, f).Duration + onward)
	}
	return trip
}

// draftLimit turns a limit on the price of a new trip into one for draftAlone.
func (e *Evaluator) draftLimit(f *model.Fleet, reuses bool, limit float64) float64 {
	if reuses {
		limit = math.Inf(1) // another trip may fill a wait, so its hours say little
	}
	return min(limit-f.FixedCost, Forbidding/2)
}

// priceNewVehicle adds to base what a new vehicle of f costs for making the trip, whose span is whole.
func (e *Evaluator) priceNewVehicle(f *model.Fleet, trip *Summary, whole span.Span, base float64) float64 {
	cost := base + f.FixedCost
	var day span.Span
	if e.model.Has.Time {
		day = f.Open.Then(0, whole).Then(0, f.Close)
		cost += f.PerTick*float64(day.Duration) + e.State.Weights[OverTime]*float64(overTime(f, day))
	}
	if f.HasRouteRules {
		e.unused.Fleet = f
		cost += e.State.routeRulesCost(&e.unused, day, 0, 0, trip)
	}
	return cost
}

// tryTurns prices the trip, whose span is whole, at each turn of v's day. It lowers the slot if one is cheaper.
func (e *Evaluator) tryTurns(v *Vehicle, trip *Summary, whole span.Span, base float64, slot *Slot) {
	s := e.State
	for k := len(v.Turns); k >= 0; k-- {
		cost := base
		var day span.Span
		if e.model.Has.Time {
			day = v.dayWithFurther(k, whole, trip.Distance)
			cost += s.dayCost(v, day)
		}
		if v.Fleet.HasRouteRules {
			if cost+min(trip.Urgent, 0) >= slot.Cost {
				continue
			}
			cost += s.routeRulesCost(v, day, k, k, trip)
			if v.Fleet.MayPause {
				cost = e.withPauses(cost, slot.Cost, v, k, k)
			}
		}
		if cost < slot.Cost && !e.blinks() {
			slot.Cost = cost
			slot.Vehicle = v
			slot.At = k
		}
	}
}
