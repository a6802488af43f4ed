package engine

import (
	"slices"

	"github.com/lastmile/lastmile/scenario"
	"github.com/lastmile/lastmile/sim/internal/itinerary"
)

// A charger serves vehicles in the order in which they come. No plan knows of its queue.
type charger struct {
	busyUntil []float64 // for each plug that has been used
}

// wait returns how long a vehicle that comes now waits for a plug.
func (c *charger) wait(plugs, now float64) float64 {
	if float64(len(c.busyUntil)) < plugs {
		return 0
	}
	return max(slices.Min(c.busyUntil)-now, 0)
}

// take gives a vehicle the first plug that is free, until a time.
func (c *charger) take(plugs, until float64) {
	if float64(len(c.busyUntil)) < plugs {
		c.busyUntil = append(c.busyUntil, until)
		return
	}
	c.busyUntil[slices.Index(c.busyUntil, slices.Min(c.busyUntil))] = until
}

// plugIn books a stop at a charger, which has just been timed.
func (d *day) plugIn(it *itinerary.Itinerary, stop *itinerary.Stop) {
	site := &d.scenario.Strategy.Chargers[stop.Site]
	d.chargers[stop.Site].take(site.Plugs, stop.Start+it.ChargingTime(stop))
	d.ledger.Charge(it.Fleet.Vehicle, site, stop.ChargedKm, stop.Start-stop.Arrive)
}

// inRangeByChargers reports whether a vehicle of f could get to a place and back, charging as often as it likes.
func inRangeByChargers(s *scenario.Scenario, f *scenario.Fleet, place scenario.Place) bool {
	out := func(from, to scenario.Place) float64 {
		km, _ := s.Travel.Leg(f.Vehicle, from, to)
		return km
	}
	back := func(to, from scenario.Place) float64 { return out(from, to) }
	return lastHop(s, f, place, out)+lastHop(s, f, place, back) <= f.Vehicle.Range
}

// lastHop returns the shortest leg to a place from the base, or from a charger that hops within range lead to.
func lastHop(
	s *scenario.Scenario, f *scenario.Fleet, place scenario.Place, km func(a, b scenario.Place) float64,
) float64 {
	reached := []scenario.Place{s.Strategy.Facilities[f.Facility].Place}
	left := slices.Clone(s.Strategy.Chargers)
	shortest := km(reached[0], place)
	for i := 0; i < len(reached); i++ {
		shortest = min(shortest, km(reached[i], place))
		left = slices.DeleteFunc(left, func(c scenario.Charger) bool {
			inRange := km(reached[i], c.Place) <= f.Vehicle.Range
			if inRange {
				reached = append(reached, c.Place)
			}
			return inRange
		})
	}
	return shortest
}
