// Package itinerary works out a trip's loads, distances and times, and checks the rules that hold whatever
// else happens that day. It shares no code with the optimiser, whose plans it referees.
package itinerary

import (
	"fmt"

	"github.com/lastmile/lastmile/policy"
	"github.com/lastmile/lastmile/scenario"
)

// Tolerance is the rounding allowed in a plan's times, in seconds.
const Tolerance = 1e-3

// An Itinerary is a trip with its times and distances worked out.
type Itinerary struct {
	Trip  policy.Trip
	Fleet *scenario.Fleet
	Base  *scenario.Facility

	Loaded  []*policy.Order // each once
	Parcels int             // loaded at the base
	Stops   []Stop

	Depart, Return float64
	Waited         float64 // for windows and opening hours
	Km             float64
	HomeKm         float64 // of the last leg

	Carriers []Carrier // as they are after the trip

	scenario *scenario.Scenario
	day      int
}

// A Stop is a stop of an itinerary.
type Stop struct {
	Kind     policy.StopKind
	Order    *policy.Order
	Site     int // as in policy.Stop
	Item     int
	SiteName string
	Place    scenario.Place
	Size     int // of what is collected or handed over

	Km                   float64 // of the leg that leads to it
	Arrive, Start, Leave float64
	Sorties              []Sortie
}

// A Fault is a rule that a trip breaks.
type Fault struct{ Rule, Detail string }

// Breaks returns the Fault of breaking a rule.
func Breaks(rule, format string, args ...any) *Fault {
	return &Fault{rule, fmt.Sprintf(format, args...)}
}

// New works out a trip on a day. The orders are those of its stops, and the carriers are nil on a vehicle's
// first trip. If it only breaks a rule of time or range, the itinerary comes with the fault.
func New(
	s *scenario.Scenario, day int, t policy.Trip, orders []*policy.Order, carriers []Carrier,
) (*Itinerary, *Fault) {
	if len(t.Stops) == 0 {
		return nil, Breaks("stops", "it has none")
	}
	fleet := &s.Strategy.Fleets[t.Fleet]
	it := &Itinerary{Trip: t, Fleet: fleet, Base: &s.Strategy.Facilities[fleet.Facility], scenario: s, day: day}
	it.Carriers = make([]Carrier, fleet.Carried)
	copy(it.Carriers, carriers)
	for i, planned := range t.Stops {
		stop := Stop{Kind: planned.Kind, Order: orders[i], Site: planned.Site, Item: planned.Item, Place: planned.Place}
		if fault := it.locate(&stop); fault != nil {
			return nil, fault
		}
		it.Stops = append(it.Stops, stop)
	}
	if fault := it.weigh(); fault != nil {
		return nil, fault
	}
	return it, it.drive()
}
