package itinerary

import (
	"math"

	"github.com/lastmile/lastmile/internal/plumbing/input"
	"github.com/lastmile/lastmile/policy"
)

// IsPause reports whether the stop is a charge or a break, and so has no Order.
func (stop *Stop) IsPause() bool { return stop.Kind == policy.Charge || stop.Kind == policy.Break }

// pause times a charge or a break. A break at a charger runs from the arrival, through any wait for a plug.
func (it *Itinerary) pause(stop *Stop, arrive, wait float64) (broken *Fault) {
	v := it.Fleet.Vehicle
	stop.Arrive = arrive
	stop.Start = arrive + wait
	stop.Leave = stop.Start
	if stop.Kind == policy.Charge {
		stop.ChargedKm = min(stop.WantedKm, it.At.Lacking)
		it.At.Lacking -= stop.ChargedKm
		stop.Leave += it.ChargingTime(stop)
	}
	if stop.Kind == policy.Break || stop.WithBreak {
		broken = it.checkStretch(arrive)
		stop.Leave = max(stop.Leave, arrive+v.Break.Lasts)
		it.At.RestedAt = stop.Leave
		it.At.Rested = true
	}
	return broken
}

// ChargingTime returns how long a stop at a charger holds its plug.
func (it *Itinerary) ChargingTime(stop *Stop) float64 {
	return it.Fleet.Vehicle.Refuelling(stop.ChargedKm) / it.scenario.Strategy.Chargers[stop.Site].Rate
}

// checkStretch returns the fault of a driver who works until the given time without a break that is due.
func (it *Itinerary) checkStretch(until float64) *Fault {
	// With carriers or zones a day can run ahead of its plan. The break then comes early, through no fault of
	// the policy.
	mayBeEarly := (it.Fleet.Carrier != nil || len(it.scenario.Travel.Zones()) > 0) && it.At.Rested
	after := it.Fleet.Vehicle.Break.After
	if after == 0 || mayBeEarly || Lateness(until, it.At.RestedAt+after) == 0 {
		return nil
	}
	return Breaks("break", "the driver would work from %s to %s without one",
		input.FormatClock(it.At.RestedAt), input.FormatClock(until))
}

// use takes a leg from the range.
func (it *Itinerary) use(km float64) {
	it.At.Km += km
	it.At.Lacking += km
	it.At.MostLacking = max(it.At.MostLacking, it.At.Lacking)
}

// CheckRange returns the fault of a finished trip that is too long for its vehicle, or goes where it may not.
func (it *Itinerary) CheckRange() *Fault {
	switch v := it.Fleet.Vehicle; {
	case math.IsInf(it.At.Km, 1):
		return Breaks("road", "no road leads to one of its stops")
	case it.At.inClosedZone != nil:
		return it.At.inClosedZone
	case it.At.MostLacking > v.Range*(1+1e-9)+1e-6:
		return Breaks("range", "it drives %.3f km on one charge, and the range of %s is %.3f km",
			it.At.MostLacking, v.Name, v.Range)
	}
	return nil
}
