package optimize

import (
	"errors"
	"fmt"
)

// maxSize keeps sums of sizes far from overflow.
const maxSize = 1 << 40

func (p *Problem) validate() error {
	if len(p.Travel) == 0 {
		return errors.New("the problem has no Travel")
	}
	places := p.Travel[0].places()
	for i := range p.Travel {
		if err := p.Travel[i].validate(places); err != nil {
			return fmt.Errorf("travel %d: %w", i, err)
		}
	}
	for i, f := range p.Facilities {
		err := errors.Join(index("Place", f.Place, places), amount("OpeningCost", f.OpeningCost), bound("Capacity", f.Capacity))
		for _, s := range f.Suppliers {
			err = errors.Join(err, index("Suppliers", s, len(p.Facilities)))
		}
		if err != nil {
			return fmt.Errorf("facility %d: %w", i, err)
		}
	}
	for i := range p.Fleets {
		if err := p.Fleets[i].validate(p); err != nil {
			return fmt.Errorf("fleet %d: %w", i, err)
		}
	}
	for i := range p.Orders {
		if err := p.Orders[i].validate(p, places); err != nil {
			return fmt.Errorf("order %d: %w", i, err)
		}
	}
	return nil
}

func (t *Travel) validate(places int) error {
	if t.places() != places {
		return fmt.Errorf("it has %d places, and travel 0 has %d", t.places(), places)
	}
	if t.Durations != nil && len(t.Durations) != len(t.Distances) {
		return errors.New("it needs as many rows of Distances as of Durations")
	}
	for _, matrix := range [][][]float64{t.Distances, t.Durations} {
		for a, row := range matrix {
			if len(row) != places {
				return fmt.Errorf("row %d has %d entries for %d places", a, len(row), places)
			}
			for b, v := range row {
				if !(v >= 0 && v <= maxTime) {
					return amount(fmt.Sprintf("the entry from %d to %d", a, b), v)
				}
			}
		}
	}
	for i, p := range t.Points {
		if !(max(p.X, -p.X, p.Y, -p.Y) <= maxTime) {
			return fmt.Errorf("point %d is %v: coordinates must lie within ±%g", i, p, maxTime)
		}
	}
	return amount("Detour", t.Detour)
}

func (f *Fleet) validate(p *Problem) error {
	if f.OnDuty && f.Since > f.Start {
		return fmt.Errorf("it is on duty Since %g, after its Start at %g", f.Since, f.Start)
	}
	return errors.Join(
		index("Facility", f.Facility, len(p.Facilities)), index("Travel", f.Travel, len(p.Travel)),
		bound("Count", f.Count), bound("Capacity", f.Capacity), bound("Range", f.Range),
		bound("MaxTrips", f.MaxTrips), bound("End", f.End), bound("Shift", f.Shift),
		amount("Pace", f.Pace), amount("Start", f.Start), amount("Since", f.Since),
		amount("LoadTime", f.LoadTime), amount("StopTime", f.StopTime), amount("RefuelTime", f.RefuelTime),
		amount("FixedCost", f.FixedCost), amount("DistanceCost", f.DistanceCost), amount("TimeCost", f.TimeCost),
	)
}

func (o *Order) validate(p *Problem, places int) error {
	if o.Latest.Value() < o.Earliest {
		return fmt.Errorf("its window closes at %g, before it opens at %g", o.Latest.value, o.Earliest)
	}
	err := errors.Join(
		index("Place", o.Place, places), amount("Size", float64(o.Size)), amount("Service", o.Service),
		amount("Earliest", o.Earliest), bound("Latest", o.Latest),
		amount("Release", o.Release), bound("LatestLoad", o.LatestLoad), amount("Prize", o.Prize),
	)
	for _, s := range o.Sources {
		err = errors.Join(err, index("a source's Facility", s.Facility, len(p.Facilities)),
			amount("a source's Cost", s.Cost), amount("a source's Release", s.Release))
	}
	return err
}

func index(name string, i, n int) error {
	if i < 0 || i >= n {
		return fmt.Errorf("%s is %d, and there are %d to choose from", name, i, n)
	}
	return nil
}

func amount(name string, v float64) error {
	if !(v >= 0 && v <= maxTime) {
		return fmt.Errorf("%s is %g: it must be from 0 to %g", name, v, maxTime)
	}
	return nil
}

func bound(name string, l Limit) error {
	if !(l.Value() >= 0) {
		return fmt.Errorf("%s is %g: a limit must be 0 or more", name, l.value)
	}
	return nil
}

// validateStart checks the indexes of a warm start. Routes that break the problem's rules are fine.
func (p *Problem) validateStart(routes []Route) error {
	seen := make([]bool, len(p.Orders))
	for i, r := range routes {
		if err := index("Fleet", r.Fleet, len(p.Fleets)); err != nil {
			return fmt.Errorf("start route %d: %w", i, err)
		}
		for _, t := range r.Trips {
			for _, o := range t.Orders {
				if err := index("an order", o, len(p.Orders)); err != nil {
					return fmt.Errorf("start route %d: %w", i, err)
				}
				if seen[o] {
					return fmt.Errorf("start route %d: order %d is visited twice", i, o)
				}
				seen[o] = true
			}
		}
	}
	return nil
}
