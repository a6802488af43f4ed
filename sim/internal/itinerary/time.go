package itinerary

import (
	"cmp"
	"math"

	"github.com/lastmile/lastmile/internal/plumbing/input"
)

// Luck is what the day holds for each stop. A nil Luck stands for mean times, with every customer at home.
type Luck func(*Stop) (timeFactor float64, absent bool)

func (luck Luck) at(stop *Stop) (timeFactor float64, absent bool) {
	if luck == nil {
		return 1, false
	}
	return luck(stop)
}

// Begin starts the trip afresh, loading at the given time. The carriers are nil on a vehicle's first trip.
func (it *Itinerary) Begin(load float64, carriers []Carrier) {
	if carriers == nil {
		carriers = make([]Carrier, it.Fleet.Carried)
	}
	it.Load = load
	it.Depart = load + it.Fleet.Vehicle.LoadTime*float64(it.Parcels)
	it.At = Position{Place: it.Base.Place, Time: it.Depart, Carriers: carriers}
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
		to, km = next.Place, &next.Km
	}
	var seconds float64
	*km, seconds = it.scenario.Travel.Leg(v, it.At.Place, to)
	return it.scenario.Traffic.Arrival(v, it.At.Time, seconds*factor)
}

// Visit times the next visit, after Drive, and moves on past it. It returns the first rule of time that is broken.
func (it *Itinerary) Visit(arrive float64, luck Luck) *Fault {
	stops := it.Next()
	for i := range stops[1:] {
		stops[1+i].Km = 0 // a revision may have put it behind another
	}
	fault := it.timeVisit(stops, arrive, luck)
	it.At.Done += len(stops)
	it.At.Place = stops[0].Place
	it.At.Time = stops[len(stops)-1].Leave
	it.At.Km += stops[0].Km
	return fault
}

// End brings the vehicle home, after Drive.
func (it *Itinerary) End(arrive float64) {
	it.Return = arrive
	it.At.Km += it.HomeKm
}

// Finish times the rest of the trip at mean times, as early as it can go, and returns the first rule that it breaks.
func (it *Itinerary) Finish() *Fault {
	var firstLate *Fault
	for it.At.Done < len(it.Stops) {
		late := it.Visit(it.Drive(1), nil)
		firstLate = cmp.Or(firstLate, late)
	}
	it.End(it.Drive(1))
	return cmp.Or(it.CheckRange(), firstLate, it.checkHours())
}

// CheckRange returns the fault of a finished trip that is too long for its vehicle.
func (it *Itinerary) CheckRange() *Fault {
	switch v := it.Fleet.Vehicle; {
	case math.IsInf(it.At.Km, 1):
		return Breaks("road", "no road leads to one of its stops")
	case it.At.Km > v.Range*(1+1e-9):
		return Breaks("range", "it is %.3f km long, and the range of %s is %.3f km", it.At.Km, v.Name, v.Range)
	}
	return nil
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
