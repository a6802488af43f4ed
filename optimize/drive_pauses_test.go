package optimize

import (
	"slices"
)

// The reference's rules for charging and breaks.

// pausing is the pauses of a route.
type pausing struct {
	pauses [][]Pause // by trip
	rests  []bool    // by trip: the vehicle stays at the facility for a break before it, if it would not anyway
}

// from returns the pauses of the trips from k on.
func (plan *pausing) from(k int) *pausing {
	if plan == nil {
		return nil
	}
	return &pausing{plan.pauses[k:], plan.rests[k:]}
}

// pausingOf returns the pauses of a solution's route, with the breaks that its loadings leave at the facility.
func pausingOf(p *Problem, r Route) *pausing {
	plan := &pausing{rests: make([]bool, len(r.Trips))}
	var loads []float64
	for _, trip := range r.Trips {
		plan.pauses = append(plan.pauses, trip.Pauses)
		loads = append(loads, trip.Load)
	}
	if p.Fleets[r.Fleet].BreakAfter.set {
		plan.rests = drivePaused(p, r.Fleet, stopsOf(r), plan, loads...).rests
	}
	return plan
}

// driveDelayed drives a route whose first trips load as given. Later trips load no sooner than was planned, and keep
// some of their breaks at the facility: those that were only a wait may go.
func driveDelayed(p *Problem, r Route, plan *pausing, loads []float64) (best *drive) {
	var rests []int
	for k := len(loads); k < len(r.Trips) && p.Fleets[r.Fleet].BreakAfter.set; k++ {
		loads = append(loads, r.Trips[k].Load)
		if plan.rests[k] {
			rests = append(rests, k)
		}
	}
	for kept := range 1 << len(rests) {
		trial := pausing{plan.pauses, make([]bool, len(r.Trips))}
		for i, k := range rests {
			trial.rests[k] = kept>>i&1 == 1
		}
		d := drivePaused(p, r.Fleet, stopsOf(r), &trial, loads...)
		if best == nil || d.feasible() && (!best.feasible() || d.cost < best.cost) {
			best = d
		}
	}
	return best
}

func mayUse(c Charger, fleet int) bool { return c.Fleets == nil || slices.Contains(c.Fleets, fleet) }

func mayCharge(p *Problem, fleet int) bool {
	usable := func(c Charger) bool { return mayUse(c, fleet) }
	return p.Fleets[fleet].Range.set && slices.ContainsFunc(p.Chargers, usable)
}

func mayPause(p *Problem, fleet int) bool {
	return mayCharge(p, fleet) || p.Fleets[fleet].BreakAfter.set
}

// refuel makes the vehicle ready for trip k. Without pauses to follow, the drive is a lower bound on any with them.
func (d *drive) refuel(k int) {
	f := d.fleet
	if k > 0 {
		d.back = d.now
	}
	if d.plan != nil || d.length <= f.Range.Value() {
		d.now += (d.length - d.regained) * f.RefuelTime
	}
	if d.plan != nil && d.plan.rests[k] {
		d.waitFor(d.back + f.BreakLasts)
	}
	d.regained = 0
}

// beginLoading notes whether the time at the facility was a break.
func (d *drive) beginLoading() {
	first := len(d.loadings) == 0 && !d.fleet.OnDuty
	rests := !first && d.now-d.back >= d.fleet.BreakLasts-slack
	if rests {
		d.endStretch(d.back)
	}
	if rests || first {
		d.rested = d.now
	}
	d.rests = append(d.rests, rests)
}

func (d *drive) endStretch(at float64) { d.longestStretch = max(d.longestStretch, at-d.rested) }

func (d *drive) requireRange() {
	if d.plan != nil || !mayCharge(d.problem, d.index) {
		d.require(d.length-d.regained <= d.fleet.Range.Value()+1e-7)
	}
}

// pause makes the current trip's pauses that come after so many stops, and reports whether there are any.
func (d *drive) pause(after int) (paused bool) {
	if d.plan == nil {
		return false
	}
	f := d.fleet
	for _, pause := range d.plan.pauses[len(d.loadings)-1] {
		if pause.After != after {
			continue
		}
		paused = true
		lasts := 0.0
		if pause.Charger >= 0 {
			c := d.problem.Chargers[pause.Charger]
			d.move(c.Place)
			d.requireRange()
			d.regained += pause.Range
			d.require(mayUse(c, d.index) && pause.Range >= 0 && d.regained <= d.length+1e-7)
			d.cost += pause.Range * f.Energy * c.Cost
			lasts = pause.Range * f.RefuelTime / c.Rate
		}
		if pause.Break {
			d.endStretch(d.now)
			lasts = max(lasts, f.BreakLasts)
			d.rested = d.now + lasts
		}
		d.now += lasts
	}
	return paused
}
