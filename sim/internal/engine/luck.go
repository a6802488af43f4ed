package engine

import (
	"fmt"

	"github.com/lastmile/lastmile/policy"
	"github.com/lastmile/lastmile/sim/internal/itinerary"
)

// These name each of a trip's draws after the order or the site that it is for.

// legLuck returns the factor on the time that a trip needs to drive to the given visit, or home if that is nil.
func (d *day) legLuck(it *itinerary.Itinerary, visit []itinerary.Stop) float64 {
	return d.luck.Leg(it.Fleet.Vehicle, func() string {
		if visit == nil {
			// With the facility alone, all the day's ways home would be slow together.
			return fmt.Sprint("home ", it.Base.Name, " from ", destination(&it.Stops[len(it.Stops)-1]))
		}
		return destination(&visit[0])
	})
}

func destination(stop *itinerary.Stop) string {
	switch stop.Kind {
	case policy.Door:
		return "order " + stop.Order.ID
	case policy.Launch:
		return fmt.Sprint("launch ", stop.Place.X, stop.Place.Y, stop.Place.Location)
	default:
		return fmt.Sprint(stop.Kind, " ", stop.SiteName)
	}
}

// stopLuck is the day's itinerary.Luck.
func (d *day) stopLuck(stop *itinerary.Stop, arrive float64) itinerary.Draw {
	switch stop.Kind {
	case policy.Break:
		return itinerary.Draw{}
	case policy.Charge:
		return itinerary.Draw{Queue: d.chargers[stop.Site].wait(d.scenario.Strategy.Chargers[stop.Site].Plugs, arrive)}
	default:
		id := stop.Order.ID
		atDoor := stop.Kind == policy.Door || stop.Kind == policy.Launch
		return itinerary.Draw{
			TimeFactor: d.luck.Stop(id, stop.SiteName),
			Absent:     atDoor && d.luck.Absent(id, d.known[id].attempts),
		}
	}
}
