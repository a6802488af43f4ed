package itinerary

import (
	"cmp"
	"math"

	"github.com/lastmile/lastmile/internal/plumbing/input"
	"github.com/lastmile/lastmile/policy"
)

// drive times the trip as early as it can go.
func (it *Itinerary) drive() *Fault {
	v := it.Fleet.Vehicle
	travel := it.scenario.Travel
	it.Depart = it.Trip.Load + v.LoadTime*float64(it.Parcels)
	now := it.Depart
	here := it.Base.Place
	var firstLate *Fault
	for rest := it.Stops; len(rest) > 0; {
		visit := rest[:visitLength(rest)]
		rest = rest[len(visit):]
		km, seconds := travel.Leg(v, here, visit[0].Place)
		visit[0].Km = km
		it.Km += km
		here = visit[0].Place
		late := it.timeVisit(visit, now+seconds)
		firstLate = cmp.Or(firstLate, late)
		now = visit[len(visit)-1].Leave
	}
	km, seconds := travel.Leg(v, here, it.Base.Place)
	it.HomeKm = km
	it.Km += km
	it.Return = now + seconds
	switch {
	case math.IsInf(it.Km, 1):
		return Breaks("road", "no road leads to one of its stops")
	case it.Km > v.Range*(1+1e-9):
		return Breaks("range", "it is %.3f km long, and the range of %s is %.3f km", it.Km, v.Name, v.Range)
	case firstLate != nil:
		return firstLate
	case it.Return > it.scenario.Calendar.End+Tolerance:
		return Breaks("end of day", "it is back at %s", input.FormatClock(it.Return))
	case it.Return-it.Trip.Load > v.Shift+Tolerance:
		return Breaks("shift", "it takes from %s to %s", input.FormatClock(it.Trip.Load), input.FormatClock(it.Return))
	}
	return nil
}

// visitLength returns how many of the stops make up the first visit.
func visitLength(stops []Stop) int {
	n := 1
	for n < len(stops) && stops[0].sharesVisit(&stops[n]) {
		n++
	}
	return n
}

// timeVisit times the stops at which the vehicle stands still once.
func (it *Itinerary) timeVisit(stops []Stop, arrive float64) (late *Fault) {
	first := &stops[0]
	setup := it.Fleet.Vehicle.StopTime
	opens, closes := 0.0, math.Inf(1)
	switch first.Kind {
	case policy.Point:
		point := &it.scenario.Strategy.Points[first.Site]
		setup += point.SetupTime
		opens, closes = point.Opens, point.Closes
	case policy.Pickup:
		vendor := &it.scenario.Vendors[first.Site]
		setup += vendor.LoadTime
		opens, closes = vendor.Opens, vendor.Closes
	case policy.Launch:
		return it.launch(stops, arrive)
	case policy.Door:
		opens, _ = first.Order.Window(it.day)
	case policy.Feed:
	}
	now := max(arrive, opens)
	it.Waited += now - arrive
	if now > closes+Tolerance {
		late = Breaks("opening hours", "it reaches %s at %s", first.SiteName, input.FormatClock(now))
	}
	for i := range stops {
		stop := &stops[i]
		stop.Arrive = arrive
		stop.Start = now
		stop.Leave = now + setup + it.serviceTime(stop)
		if stop.Kind == policy.Door || stop.Kind == policy.Point {
			late = cmp.Or(late, it.checkWindow(stop.Order, now))
		}
		now = stop.Leave
		setup = 0
	}
	return late
}

func (it *Itinerary) serviceTime(stop *Stop) float64 {
	switch stop.Kind {
	case policy.Door:
		return stop.Order.Service
	case policy.Point:
		return it.scenario.Strategy.Points[stop.Site].ServiceTime
	default:
		return 0
	}
}

func (it *Itinerary) checkWindow(o *policy.Order, start float64) *Fault {
	if _, latest := o.Window(it.day); start > latest+Tolerance {
		return Breaks("window", "the order %s is served at %s, and its window closes at %s",
			o.ID, input.FormatClock(start), input.FormatClock(latest))
	}
	return nil
}
