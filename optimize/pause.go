package optimize

import (
	"errors"
	"fmt"

	"github.com/lastmile/lastmile/optimize/internal/model"
	"github.com/lastmile/lastmile/optimize/internal/pause"
	"github.com/lastmile/lastmile/optimize/internal/span"
)

// A Charger is a place where a vehicle can regain range in the middle of a trip.
// A stop there starts on arrival, and takes no StopTime.
type Charger struct {
	Place  int
	Rate   float64 // a unit of range takes the fleet's RefuelTime / Rate
	Cost   float64 // per unit of energy
	Fleets []int   // that may use it; nil means all
}

// A Pause is a stop at a charger, a driver's break, or both. One in the middle of a visit to a Site splits it in two.
//
// A break without a charger starts when the vehicle would otherwise leave its last stop or charger,
// or the facility once it is loaded. The next stretch of work begins when the pause ends.
type Pause struct {
	After   int     // how many of the trip's stops come before it: its Stops, or its Orders without Sites
	Charger int     // -1 for a break where the vehicle stands
	Range   float64 // the distance that it charges for
	Break   bool    // at a charger, the break runs during the charging, and the pause lasts the longer of the two
}

func (c *Charger) validate(p *Problem, places int) error {
	err := errors.Join(index("Place", c.Place, places), amount("Rate", c.Rate), amount("Cost", c.Cost))
	if c.Rate == 0 {
		err = errors.Join(err, errors.New("its Rate is 0: use 1 for a charger as fast as the facility's"))
	}
	for _, f := range c.Fleets {
		err = errors.Join(err, index("Fleets", f, len(p.Fleets)))
	}
	return err
}

func (f *Fleet) validateBreaks() error {
	if f.OnDuty && f.RestedAt > f.Start {
		return fmt.Errorf("it RestedAt %g, after its Start at %g", f.RestedAt, f.Start)
	}
	if f.BreakAfter.set && (f.BreakAfter.value == 0 || f.BreakLasts == 0) {
		return fmt.Errorf("its BreakAfter is %g and its BreakLasts %g: a break needs both above 0",
			f.BreakAfter.value, f.BreakLasts)
	}
	return errors.Join(
		bound("BreakAfter", f.BreakAfter),
		amount("BreakLasts", f.BreakLasts),
		amount("RestedAt", f.RestedAt),
	)
}

// validatePauses checks those of a warm start, although the search places all pauses afresh.
func (p *Problem) validatePauses(pauses []Pause) error {
	for _, given := range pauses {
		if given.Charger == -1 {
			continue
		}
		if err := index("a pause's Charger", given.Charger, len(p.Chargers)); err != nil {
			return err
		}
	}
	return nil
}

func (c *Charger) compile(fleets int) model.Charger {
	return model.Charger{Place: c.Place, Rate: c.Rate, Cost: c.Cost, Barred: barred(c.Fleets, fleets)}
}

func (f *Fleet) compilePauses(out *model.Fleet) {
	out.Energy = f.Energy
	out.BreakAfter = f.BreakAfter.ticks()
	if out.BreakAfter == span.Never {
		return
	}
	out.BreakLasts = max(span.Ticks(f.BreakLasts), 1)
	if f.OnDuty {
		out.Rested = span.Ticks(f.RestedAt) - span.Ticks(f.Since)
	}
}

func pausesOf(placed []pause.Pause) (pauses []Pause) {
	for _, p := range placed {
		out := Pause{After: p.After, Charger: -1, Range: p.Range, Break: p.Break}
		if p.Charger != nil {
			out.Charger = p.Charger.Index
		}
		pauses = append(pauses, out)
	}
	return pauses
}
