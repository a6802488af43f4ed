package optimize

import (
	"errors"
	"fmt"

	"github.com/lastmile/lastmile/optimize/internal/span"
)

const (
	maxPickups  = 60 // of one order: the search gives each a bit of one word
	maxCarriers = 1000
)

func (p *Problem) validate() error {
	if len(p.Travel) == 0 {
		return errors.New("the problem has no Travel")
	}
	if err := amount("Cutoff", p.Cutoff); err != nil {
		return err
	}
	places := p.Travel[0].places()
	for i := range p.Travel {
		if err := p.Travel[i].validate(places); err != nil {
			return fmt.Errorf("travel %d: %w", i, err)
		}
	}
	for i := range p.Facilities {
		if err := p.Facilities[i].validate(p, places); err != nil {
			return fmt.Errorf("facility %d: %w", i, err)
		}
	}
	for i := range p.Sites {
		if err := p.Sites[i].validate(p, places); err != nil {
			return fmt.Errorf("site %d: %w", i, err)
		}
	}
	for i := range p.Chargers {
		if err := p.Chargers[i].validate(p, places); err != nil {
			return fmt.Errorf("charger %d: %w", i, err)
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
	return p.validateTraffic()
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
				if !(v >= 0 && v <= span.MaxTime) {
					return amount(fmt.Sprintf("the entry from %d to %d", a, b), v)
				}
			}
		}
	}
	for i, p := range t.Points {
		if !(max(p.X, -p.X, p.Y, -p.Y) <= span.MaxTime) {
			return fmt.Errorf("point %d is %v: coordinates must lie within ±%g", i, p, span.MaxTime)
		}
	}
	return amount("Detour", t.Detour)
}

func (f *Facility) validate(p *Problem, places int) error {
	err := errors.Join(
		index("Place", f.Place, places),
		amount("OpeningCost", f.OpeningCost),
		bound("Capacity", f.Capacity),
	)
	for _, s := range f.Suppliers {
		err = errors.Join(err, index("Suppliers", s, len(p.Facilities)))
	}
	return err
}

func (s *Site) validate(p *Problem, places int) error {
	err := errors.Join(
		index("Place", s.Place, places),
		bound("Capacity", s.Capacity),
		amount("Setup", s.Setup),
		index("Carriers", s.Carriers, maxCarriers+1),
		window(s.Earliest, s.Latest),
	)
	for _, f := range s.Fleets {
		err = errors.Join(err, index("Fleets", f, len(p.Fleets)))
	}
	return err
}

func (f *Fleet) validate(p *Problem) error {
	if f.OnDuty && f.Since > f.Start {
		return fmt.Errorf("it is on duty Since %g, after its Start at %g", f.Since, f.Start)
	}
	return errors.Join(
		index("Facility", f.Facility, len(p.Facilities)),
		index("Travel", f.Travel, len(p.Travel)),
		bound("Count", f.Count),
		bound("Capacity", f.Capacity),
		bound("MaxWeight", f.MaxWeight),
		bound("MaxVolume", f.MaxVolume),
		bound("Range", f.Range),
		bound("MaxTrips", f.MaxTrips),
		bound("End", f.End),
		bound("Shift", f.Shift),
		bound("MaxSorties", f.MaxSorties),
		bound("SortieShift", f.SortieShift),
		bound("SortiesEnd", f.SortiesEnd),
		amount("Pace", f.Pace),
		amount("Start", f.Start),
		amount("Since", f.Since),
		amount("LoadTime", f.LoadTime),
		amount("StopTime", f.StopTime),
		amount("RefuelTime", f.RefuelTime),
		amount("FixedCost", f.FixedCost),
		amount("DistanceCost", f.DistanceCost),
		amount("TimeCost", f.TimeCost),
		amount("Energy", f.Energy),
		f.validateBreaks(),
	)
}

func (o *Order) validate(p *Problem, places int) error {
	if len(o.Pickups) > maxPickups {
		return fmt.Errorf("it has %d Pickups, above the limit of %d", len(o.Pickups), maxPickups)
	}
	err := errors.Join(
		index("Place", o.Place, places),
		amount("Size", float64(o.Size)),
		amount("Collect", float64(o.Collect)),
		o.Bulk.validate("Bulk"),
		o.CollectBulk.validate("CollectBulk"),
		amount("Service", o.Service),
		window(o.Earliest, o.Latest),
		amount("Release", o.Release),
		bound("LatestLoad", o.LatestLoad),
		amount("Prize", o.Prize),
		amount("the size of UrgentCost", max(o.UrgentCost, -o.UrgentCost)),
	)
	for _, s := range o.Sources {
		err = errors.Join(err,
			index("a source's Facility", s.Facility, len(p.Facilities)),
			amount("a source's Cost", s.Cost),
			amount("a source's Release", s.Release),
		)
	}
	for _, option := range o.Options {
		err = errors.Join(err,
			index("an option's Site", option.Site, len(p.Sites)),
			amount("an option's Cost", option.Cost),
			window(option.Earliest, option.Latest),
			amount("an option's Service", option.Service),
			amount("an option's Recharge", option.Recharge),
			amount("an option's Space", float64(option.Space)),
			amount("an option's Sorties", float64(option.Sorties)),
		)
	}
	for _, pickup := range o.Pickups {
		err = errors.Join(err, amount("a pick-up's Size", float64(pickup.Size)))
		if len(pickup.Sites) == 0 {
			err = errors.Join(err, errors.New("a pick-up has no Sites"))
		}
		for _, s := range pickup.Sites {
			err = errors.Join(err, index("a pick-up's Sites", s, len(p.Sites)))
		}
	}
	return err
}

func (b Bulk) validate(name string) error {
	if min(b.Weight, b.Volume) >= 0 && max(b.Weight, b.Volume) <= span.MaxTime {
		return nil
	}
	return errors.Join(amount(name+".Weight", b.Weight), amount(name+".Volume", b.Volume))
}

func window(earliest float64, latest Limit) error {
	if latest.Value() < earliest {
		return fmt.Errorf("its window closes at %g, before it opens at %g", latest.value, earliest)
	}
	return errors.Join(amount("Earliest", earliest), bound("Latest", latest))
}

func index(name string, i, n int) error {
	if i < 0 || i >= n {
		return fmt.Errorf("%s is %d, and there are %d to choose from", name, i, n)
	}
	return nil
}

func amount(name string, v float64) error {
	if !(v >= 0 && v <= span.MaxTime) {
		return fmt.Errorf("%s is %g: it must be from 0 to %g", name, v, span.MaxTime)
	}
	return nil
}

func bound(name string, l Limit) error {
	if !(l.Value() >= 0) {
		return fmt.Errorf("%s is %g: a limit must be 0 or more", name, l.value)
	}
	return nil
}
