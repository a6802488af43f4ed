package itinerary

import (
	"cmp"
	"math"
	"slices"

	"github.com/lastmile/lastmile/internal/plumbing/input"
	"github.com/lastmile/lastmile/policy"
	"github.com/lastmile/lastmile/scenario"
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
		opens = it.opening(first.Order)
		if it.scenario.Doorstep.SharedStops && it.standsAtDoor(first.Place) {
			setup = 0
		}
	case policy.Charge, policy.Break:
		return it.pause(first, arrive, luck.at(first, arrive).Queue)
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
		draw := luck.at(stop, arrive)
		stop.Absent = draw.Absent
		stop.Arrive = arrive
		stop.Start = now
		stop.Leave = now + draw.TimeFactor*setup + draw.TimeFactor*it.serviceTime(stop)
		stop.Late = afterHours
		if stop.Kind == policy.Door || stop.Kind == policy.Point && !stop.Diverted {
			late = cmp.Or(late, it.checkWindow(stop, now))
		}
		now = stop.Leave
		setup = 0
	}
	return late
}

// opening returns when an order can first be served today. A collection waits until it is placed.
func (it *Itinerary) opening(o *policy.Order) float64 {
	earliest, _ := o.Window(it.day)
	if o.Parcels == 0 && o.Day == it.day {
		return max(earliest, o.Placed)
	}
	return earliest
}

// standsAtDoor reports whether the vehicle has not moved since it served a door at this place.
func (it *Itinerary) standsAtDoor(place scenario.Place) bool {
	for _, stop := range slices.Backward(it.Stops[:it.At.Done]) {
		if !samePlace(stop.Place, place) || !stop.IsPause() {
			return stop.Kind == policy.Door && samePlace(stop.Place, place)
		}
	}
	return false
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
