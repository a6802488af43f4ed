package itinerary

import (
	"cmp"

	"github.com/lastmile/lastmile/internal/plumbing/input"
	"github.com/lastmile/lastmile/policy"
)

// Luck is what the day holds for a stop that is reached at a time. A nil Luck stands for mean times, with every
// customer at home and every plug free.
type Luck func(stop *Stop, arrive float64) Draw

// A Draw is the luck of one stop.
type Draw struct {
	TimeFactor float64
	Absent     bool
	Queue      float64 // seconds of waiting for a plug
}

func (luck Luck) at(stop *Stop, arrive float64) Draw {
	if luck == nil {
		return Draw{TimeFactor: 1}
	}
	return luck(stop, arrive)
}

// Begin starts the trip afresh, loading at the given time. Previous is the vehicle's trip before it, or nil.
func (it *Itinerary) Begin(load float64, previous *Itinerary) {
	it.Load = load
	it.Depart = load + it.Fleet.Vehicle.LoadTime*float64(it.Parcels)
	it.At = Position{Place: it.Base.Place, Time: it.Depart, RestedAt: load}
	switch {
	case previous == nil:
		it.At.Carriers = make([]Carrier, it.Fleet.Carried)
		return
	case it.FollowsBreak(previous):
		it.At.Rested = true
	default:
		it.At.RestedAt = previous.At.RestedAt
		it.At.Rested = previous.At.Rested
	}
	it.At.Carriers = previous.At.Carriers
}

// FollowsBreak reports whether the time at the base since the previous trip counts as the driver's break.
func (it *Itinerary) FollowsBreak(previous *Itinerary) bool {
	lasts := it.Fleet.Vehicle.Break.Lasts
	return previous != nil && lasts > 0 && Lateness(previous.Return+lasts, it.Load) == 0
}

// Next returns the stops of the next visit. There are none if only the way home is left.
func (it *Itinerary) Next() []Stop {
	rest := it.Stops[it.At.Done:]
	if len(rest) == 0 {
		return nil
	}
	return rest[:visitLength(rest)]
}

// Drive measures the leg to the next visit, or home, and returns when it ends. The factor is on its driving time.
func (it *Itinerary) Drive(factor float64) (arrive float64) {
	v := it.Fleet.Vehicle
	to, km := it.Base.Place, &it.HomeKm
	if it.At.Done < len(it.Stops) {
		next := &it.Stops[it.At.Done]
		if next.Kind == policy.Break {
			next.Place = it.At.Place
			return it.At.Time
		}
		to, km = next.Place, &next.Km
	}
	var seconds float64
	*km, seconds = it.scenario.Travel.Leg(v, it.At.Place, to)
	return it.scenario.Traffic.Arrival(v, it.departure(to), seconds*factor)
}

// Visit times the next visit, after Drive, and moves on past it. It returns the first rule of time that is broken.
func (it *Itinerary) Visit(arrive float64, luck Luck) *Fault {
	stops := it.Next()
	for i := range stops[1:] {
		stops[1+i].Km = 0 // a revision may have put it behind another
	}
	it.use(stops[0].Km)
	it.passZones(stops[0].Place, arrive)
	fault := it.timeVisit(stops, arrive, luck)
	it.At.Done += len(stops)
	it.At.Place = stops[0].Place
	it.At.Time = stops[len(stops)-1].Leave
	return fault
}

// End brings the vehicle home, after Drive.
func (it *Itinerary) End(arrive float64) {
	it.Return = arrive
	it.use(it.HomeKm)
	it.passZones(it.Base.Place, arrive)
}

// Finish times the rest of the trip at mean times, as early as it can go, and returns the first rule that it breaks.
func (it *Itinerary) Finish() *Fault {
	var firstLate *Fault
	for it.At.Done < len(it.Stops) {
		late := it.Visit(it.Drive(1), nil)
		firstLate = cmp.Or(firstLate, late)
	}
	it.End(it.Drive(1))
	return cmp.Or(it.CheckRange(), firstLate, it.checkHours(), it.checkStretch(it.Return))
}

func (it *Itinerary) checkHours() *Fault {
	switch {
	case it.Return > it.scenario.Calendar.End+Tolerance:
		return Breaks("end of day", "it is back at %s", input.FormatClock(it.Return))
	case it.Return-it.Load > it.Fleet.Vehicle.Shift+Tolerance:
		return Breaks("shift", "it takes from %s to %s", input.FormatClock(it.Load), input.FormatClock(it.Return))
	}
	return nil
}

// Lateness returns by how much a time is past a deadline, beyond rounding.
func Lateness(time, deadline float64) float64 {
	if time <= deadline+Tolerance {
		return 0
	}
	return time - deadline
}
