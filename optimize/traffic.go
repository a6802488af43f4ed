package optimize

import (
	"errors"
	"fmt"
)

// Traffic is how a fleet's times vary: with the time of day, and by chance. Several fleets may share one.
type Traffic struct {
	// Speeds lists the changes of speed in order of time, by class of road. One entry serves all classes.
	// A vehicle changes its speed in the middle of a leg.
	Speeds [][]Speed

	// These are the coefficients of variation of lognormal factors of mean 1: one on all of a vehicle's driving,
	// one more on each leg, and one on the time at each stop. They matter only under [Problem.OnTime].
	DayCV, LegCV, StopCV float64
}

// A Speed is a Factor on a fleet's speed, From a time until the next. Before the first, the factor is 1.
type Speed struct{ From, Factor float64 }

// The bounds on a Speed's Factor, which keep times far from overflow.
const (
	minSpeedFactor = 1e-3
	maxSpeedFactor = 1e3
)

// validate checks the traffic of a fleet that moves by the given travel.
func (t *Traffic) validate(travel *Travel) error {
	for class, speeds := range t.Speeds {
		for i, speed := range speeds {
			if err := speed.validate(speeds[:i]); err != nil {
				return fmt.Errorf("speed %d of class %d: %w", i, class, err)
			}
		}
	}
	if len(t.Speeds) > 1 {
		for a, row := range travel.Classes {
			for b, class := range row {
				if class >= len(t.Speeds) {
					return fmt.Errorf("the leg from %d to %d has class %d, and there are Speeds for %d classes",
						a, b, class, len(t.Speeds))
				}
			}
		}
	}
	return errors.Join(amount("DayCV", t.DayCV), amount("LegCV", t.LegCV), amount("StopCV", t.StopCV))
}

func (s Speed) validate(earlier []Speed) error {
	if !(s.Factor >= minSpeedFactor && s.Factor <= maxSpeedFactor) {
		return fmt.Errorf("its Factor is %g: it must be from %g to %g", s.Factor, minSpeedFactor, maxSpeedFactor)
	}
	if n := len(earlier); n > 0 && s.From <= earlier[n-1].From {
		return fmt.Errorf("it is From %g, and must come after the one From %g", s.From, earlier[n-1].From)
	}
	return amount("From", s.From)
}

// validateTraffic checks all that has to do with traffic, in a problem that is otherwise valid.
func (p *Problem) validateTraffic() error {
	if !(p.OnTime >= 0 && p.OnTime < 1) {
		return fmt.Errorf("OnTime is %g: it must be at least 0 and below 1", p.OnTime)
	}
	for i := range p.Travel {
		if err := p.Travel[i].validateClasses(); err != nil {
			return fmt.Errorf("travel %d: %w", i, err)
		}
	}
	for i := range p.Fleets {
		f := &p.Fleets[i]
		if f.Traffic == nil {
			continue
		}
		if err := f.Traffic.validate(&p.Travel[f.Travel]); err != nil {
			return fmt.Errorf("fleet %d: traffic: %w", i, err)
		}
	}
	return nil
}

func (t *Travel) validateClasses() error {
	places := t.places()
	if t.Classes != nil && len(t.Classes) != places {
		return fmt.Errorf("it has %d rows of Classes for %d places", len(t.Classes), places)
	}
	for a, row := range t.Classes {
		if len(row) != places {
			return fmt.Errorf("row %d of Classes has %d entries for %d places", a, len(row), places)
		}
		for b, class := range row {
			if class < 0 {
				return fmt.Errorf("the leg from %d to %d has class %d: it must be 0 or more", a, b, class)
			}
		}
	}
	return nil
}
