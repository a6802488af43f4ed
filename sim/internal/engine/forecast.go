package engine

import (
	"github.com/lastmile/lastmile/policy"
	"github.com/lastmile/lastmile/sim/internal/itinerary"
)

// A forecast starts from what has happened and goes on at mean times. It never reads a time that is yet to come.

// forecastAll renews what is expected of every vehicle, and returns the progress of each fleet's trips.
func (d *day) forecastAll() [][]policy.Progress {
	progress := make([][]policy.Progress, len(d.fleets))
	for i := len(d.fleets) - 1; i >= 0; i-- { // the feeders come last, and the others wait for them
		f := &d.fleets[i]
		f.observed = nil
		for _, v := range f.used {
			f.observed = append(f.observed, v.trips...)
			progress[i] = append(progress[i], d.forecastVehicle(v)...)
			d.locate(v, i)
		}
	}
	return progress
}

func (d *day) forecastVehicle(v *vehicle) []policy.Progress {
	var progress []policy.Progress
	v.expected = v.done
	for _, t := range v.trips {
		it := t.itinerary.From(t.left)
		d.forecastTrip(t, it, &v.expected)
		v.expected.add(it)
		progress = append(progress, d.progressOf(t, it))
		for i := range it.Stops {
			if stop := &it.Stops[i]; stop.Kind == policy.Feed && d.known[stop.Order.ID].onFeeder {
				stop.Order.AtHub = d.readyAfter(stop)
			}
		}
	}
	work := &v.expected.work
	switch {
	case v.broken:
		v.expected.refuelled = max(work.Return, d.scenario.Calendar.End)
		work.Free = v.expected.refuelled
	case work.Trips == 0: // all were recalled
		now := d.events.Now()
		work.FirstLoad, work.Return, work.Free, work.RestedAt = now, now, now, now
	}
	return progress
}

// forecastTrip finishes a copy of a trip's itinerary, which is set back to where the vehicle last set off.
// It returns the first rule that the rest of the trip is expected to break.
func (d *day) forecastTrip(t *trip, it *itinerary.Itinerary, before *duty) *itinerary.Fault {
	now := d.events.Now()
	switch {
	case !t.loaded():
		it.Begin(d.loadingOf(t, before), before.last)
	case t.phase == stranded:
		it.Return = max(it.Return, now)
		return nil
	case t.phase == visiting:
		it.Drive(1)
		it.Visit(t.arrived, nil)
		it.At.Time = max(it.At.Time, now)
	case t.phase == driving:
		it.Visit(max(it.Drive(1), now), nil)
	}
	fault := it.Finish()
	it.Return = max(it.Return, now)
	return fault
}

func (d *day) progressOf(t *trip, it *itinerary.Itinerary) policy.Progress {
	p := policy.Progress{Vehicle: t.vehicle.index, Loaded: t.loaded(), Load: it.Load, Return: it.Return, Km: it.At.Km}
	p.Ahead = make([]policy.Call, 0, len(it.Stops)-t.fixed)
	for i := range it.Stops[t.fixed:] {
		stop := &it.Stops[t.fixed+i]
		call := policy.Call{Stop: stop.AsPlanned(), Place: stop.Place, Start: stop.Start, Late: stop.Late}
		if !stop.IsPause() {
			call.Order = copyOf(stop.Order)
		}
		if stop.Diverted {
			call.Order.Due = d.number // it cannot be put off
		}
		p.Ahead = append(p.Ahead, call)
	}
	return p
}

// locate notes where a vehicle of a fleet last was, and where it is going.
func (d *day) locate(v *vehicle, fleet int) {
	strategy := &d.scenario.Strategy
	work := &v.expected.work
	work.Place = strategy.Facilities[strategy.Fleets[fleet].Facility].Place
	work.Heading = work.Place
	if len(v.trips) == 0 {
		return
	}
	switch t := v.trips[0]; t.phase {
	case driving:
		work.Place = t.left.Place
		work.Heading = t.itinerary.Next()[0].Place
	case returning:
		work.Place = t.left.Place
	case visiting, stranded:
		work.Place = t.itinerary.At.Place
		work.Heading = work.Place
	default:
	}
}
