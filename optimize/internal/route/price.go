package route

import (
	"github.com/lastmile/lastmile/optimize/internal/model"
	"github.com/lastmile/lastmile/optimize/internal/span"
)

// A slot's price is built up from its cheapest parts to work out, and given up as soon as it reaches the best
// so far: the load, the facility, the choice of node, the distance, and then the other rules. What is known
// before a gap is chosen is passed down as base.

const anyGap = -1

// TryTrip lowers best if trip t has a cheaper slot for removed order c.
func (e *Evaluator) TryTrip(c int32, t *Trip, best *Slot) { e.TryGap(c, t, anyGap, best) }

// TryGap is TryTrip for a caller that has ranked the gaps itself. With sites, clocks or walks it ignores gap.
func (e *Evaluator) TryGap(c int32, t *Trip, gap int, best *Slot) {
	m, f := e.model, t.Fleet
	peak := t.Summary.peakWith(m.Nodes[c].Size)
	switch base := e.State.loadCost(t, f, peak); {
	case base >= best.Cost && m.Cutoff == 0:
	case e.onlyDistance:
		e.tryDoorInShortestGap(c, t, f, gap, base, best)
	default:
		e.tryWithFleet(c, t, f, gap, base, best)
	}
	if !m.Has.Sizes {
		return
	}
	if m.Has.Cargo {
		e.tryEachLarger(c, t, gap, peak, best)
	} else if peak > f.Capacity {
		if larger, base := e.State.cheapestLarger(t, peak, best.Cost); larger != nil {
			e.tryWithFleet(c, t, larger, gap, base, best)
		}
	}
}

// tryWithFleet prices c on t with a vehicle of f, which is t's fleet or one of its sizes.
func (e *Evaluator) tryWithFleet(c int32, t *Trip, f *model.Fleet, gap int, base float64, best *Slot) {
	m := e.model
	if m.Cutoff > 0 {
		base += e.State.reward(c, t.Vehicle)
	}
	if m.Has.FacilityLimits || m.Has.Sources {
		base += e.State.admissionCost(c, f.Facility)
	}
	switch {
	case base >= best.Cost:
	case f.MayPause && !e.State.Estimating:
		e.tryWithPauses(c, t, base, best)
	case m.Has.Sites || m.Has.Walks || m.Has.Clocks && m.Has.Varies:
		e.tryChoices(c, t, f, base, best)
	case e.uneven:
		e.tryUnevenDoor(c, t, f, gap, base, best)
	case m.Has.Clocks:
		e.tryDoorInEachGap(c, t, f, base, best)
	default:
		e.tryDoorInShortestGap(c, t, f, gap, base, best)
	}
}

// addRules adds to cost what the rules of range, time and the whole route ask, if t took order c and became trial.
// Every slot on a trip gets its price here.
func (e *Evaluator) addRules(cost float64, c int32, t *Trip, trial *Summary) float64 {
	s, v := e.State, t.Vehicle
	if e.model.Has.Ranges {
		cost += s.rangeCost(t, trial.Distance)
	}
	k := v.turnOf(t)
	if e.model.Has.Varies {
		return cost + s.variedCost(v, k, k+1, trial, &e.splice) - s.reward(c, v)
	}
	var day span.Span
	if e.model.Has.Time {
		day = v.dayWith(k, trial)
		cost += s.dayCost(v, day)
	}
	if v.Fleet.HasRouteRules {
		cost += s.routeRulesCost(v, day, k, k+1, trial) - s.reward(c, v)
	}
	return cost
}

// price is addRules with the distance, and with the load beyond what base has allowed for.
func (e *Evaluator) price(base float64, c int32, t *Trip, f *model.Fleet, trial *Summary) float64 {
	cost := base + f.PerDistance*(trial.Distance-t.Summary.Distance)
	if trial.Rise > 0 {
		allowed := overLoad(f, max(t.Summary.Peak(), trial.Load))
		cost += e.State.Weights[OverLoad] * float64(overLoad(f, trial.Peak())-allowed)
	}
	if e.model.Has.Bulk {
		cost += e.State.bulkCost(t, f, trial.Bulk)
	}
	return e.addRules(cost, c, t, trial)
}

// extend sets the trial to t with one more stop at node v, which adds a detour and makes it drive as given.
func (e *Evaluator) extend(t *Trip, v int32, detour float64, driving span.Span) *Summary {
	n, from, trial := &e.model.Nodes[v], &t.Summary, &e.trial
	trial.Load = from.Load
	trial.Rise = from.Rise
	trial.Distance = from.Distance + detour
	trial.Release, trial.Deadline = from.Release, from.Deadline
	trial.Driving = driving
	trial.Urgent = from.Urgent
	trial.Sorties = from.Sorties
	if n.Pickup == model.NoPickup {
		trial.add(n, e.model.Terms(n.Owner, t.Fleet.Facility))
	}
	return trial
}
