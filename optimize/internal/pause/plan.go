package pause

import (
	"slices"

	"github.com/lastmile/lastmile/optimize/internal/model"
	"github.com/lastmile/lastmile/optimize/internal/span"
)

// A Plan is the pauses of a day.
type Plan struct {
	Cost   float64 // of the detours, the energy, and all the day's paid time
	Day    span.Span
	Pauses []Pause // in order
	Rests  []int   // the trips before which the driver takes a break at the facility
}

// A Pause is a stop at a charger, a break, or both.
type Pause struct {
	Trip, After int                 // it comes after so many of the trip's stops
	Charger     *model.FleetCharger // nil for a break where the vehicle stands
	Range       float64
	Break       bool
}

// Lasts returns how long the pause takes a vehicle of f.
func (p *Pause) Lasts(f *model.Fleet) (time int64) {
	if p.Charger != nil {
		time = p.Charger.Time(p.Range)
	}
	if p.Break {
		time = max(time, f.BreakLasts)
	}
	return time
}

func (plan *Plan) clear() {
	plan.Cost = 0
	plan.Pauses = plan.Pauses[:0]
	plan.Rests = plan.Rests[:0]
}

// trace sets the plan to that of a finished label.
func (p *Planner) trace(l *label) {
	plan := &p.Plan
	plan.clear()
	plan.Cost = l.cost
	plan.Day = l.clock.day
	pauseAt := func(l *label) Pause { return Pause{Trip: int(l.trip), After: int(l.at - p.trips[l.trip].first)} }
	for {
		if l.facilityBreak {
			plan.Rests = append(plan.Rests, int(l.trip))
		}
		if l.state == rested {
			pause := pauseAt(l)
			pause.Break = true
			plan.Pauses = append(plan.Pauses, pause)
		}
		if l.parent == none {
			break
		}
		parent := &p.search.labels[l.parent]
		if parent.state == atCharger {
			pause := pauseAt(parent)
			pause.Charger = p.detours[parent.detour].charger
			pause.Range = l.charged
			pause.Break = l.chargerBreak
			plan.Pauses = append(plan.Pauses, pause)
		}
		l = parent
	}
	slices.Reverse(plan.Pauses)
	slices.Reverse(plan.Rests)
}
