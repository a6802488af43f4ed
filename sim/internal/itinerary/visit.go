package itinerary

import (
	"cmp"
	"math"

	"github.com/lastmile/lastmile/internal/plumbing/input"
	"github.com/lastmile/lastmile/policy"
)

// visitLength returns how many of the stops make up the first visit.
func visitLength(stops []Stop) int {
	n := 1
	for n < len(stops) && stops[0].sharesVisit(&stops[n]) {
		n++
	}
	return n
}

// timeVisit times the stops at which the vehicle stands still once.
func (it *Itinerary) timeVisit(stops []Stop, arrive float64, luck Luck) (late *Fault) {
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
		return it.launch(stops, arrive, luck)
	case policy.Door:
		opens, _ = first.Order.Window(it.day)
	case policy.Feed:
	}
	now := max(arrive, opens)
	it.At.Waited += now - arrive
	afterHours := Lateness(now, closes)
	if afterHours > 0 {
		late = Breaks("opening hours", "it reaches %s at %s", first.SiteName, input.FormatClock(now))
	}
	for i := range stops {
		stop := &stops[i]
		var factor float64
		factor, stop.Absent = luck.at(stop)
		stop.Arrive = arrive
		stop.Start = now
		stop.Leave = now + factor*setup + factor*it.serviceTime(stop)
		stop.Late = afterHours
		if stop.Kind == policy.Door || stop.Kind == policy.Point && !stop.Diverted {
			late = cmp.Or(late, it.checkWindow(stop, now))
		}
		now = stop.Leave
		setup = 0
	}
	return late
}

func (it *Itinerary) serviceTime(stop *Stop) float64 {
	switch {
	case stop.Kind == policy.Point:
		return it.scenario.Strategy.Points[stop.Site].ServiceTime
	case stop.Absent, stop.Kind == policy.Pickup, stop.Kind == policy.Feed:
		return 0
	default:
		return stop.Order.Service
	}
}

// checkWindow notes how late a stop is, if its order is served at the time start.
func (it *Itinerary) checkWindow(stop *Stop, start float64) *Fault {
	_, latest := stop.Order.Window(it.day)
	late := Lateness(start, latest)
	if late == 0 {
		return nil
	}
	stop.Late = max(stop.Late, late)
	return Breaks("window", "the order %s is served at %s, and its window closes at %s",
		stop.Order.ID, input.FormatClock(start), input.FormatClock(latest))
}
