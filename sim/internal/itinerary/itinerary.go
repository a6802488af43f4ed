// Package itinerary works out a trip's loads, distances and times, and checks the rules that hold whatever
// else happens that day. It shares no code with the optimiser, whose plans it referees.
//
// An itinerary is timed one visit after another. The same steps check a plan at mean times, drive it with
// the day's luck, and forecast what is left of it.
package itinerary

import (
	"fmt"
	"math"
	"slices"

	"github.com/lastmile/lastmile/policy"
	"github.com/lastmile/lastmile/scenario"
)

// Tolerance is the rounding allowed in a plan's times, in seconds.
const Tolerance = 1e-3

// An Itinerary is a trip with its times and distances worked out, as far as it is At.
type Itinerary struct {
	Fleet *scenario.Fleet
	Base  *scenario.Facility

	Loaded  []*policy.Order // each once
	Parcels int             // loaded at the base
	Stops   []Stop

	Load, Depart, Return float64
	HomeKm               float64 // of the last leg

	At Position

	scenario *scenario.Scenario
	day      int
}

// A Position is how far a trip has come. It is taken as the vehicle leaves a place.
type Position struct {
	Done     int // stops
	Place    scenario.Place
	Time     float64
	Km       float64
	Waited   float64   // for windows and opening hours
	Carriers []Carrier // replaced, never changed, so that a Position can be kept

	Lacking     float64 // km of its range
	MostLacking float64 // at any time so far
	RestedAt    float64 // when the driver began, or last ended a break
	Rested      bool    // that was a break

	ZoneCharges  float64
	inClosedZone *Fault
}

// A Stop is a stop of an itinerary.
type Stop struct {
	Kind     policy.StopKind
	Order    *policy.Order // nil for a pause
	Site     int           // as in policy.Stop
	Item     int
	SiteName string
	Place    scenario.Place
	Size     int  // of what is collected or handed over
	Diverted bool // to a point, after a failed attempt

	WantedKm, ChargedKm float64 // of range, at a charger
	WithBreak           bool

	Km                   float64 // of the leg that leads to it
	Arrive, Start, Leave float64
	Late                 float64 // by how much it starts after its window, or its site's hours
	Absent               bool    // nobody was at the door
	Sorties              []Sortie

	// As they were when the trip was committed.
	PlannedArrive  float64
	PlannedSorties []Sortie
}

// AsPlanned returns the stop as a policy writes it.
func (stop *Stop) AsPlanned() policy.Stop {
	planned := policy.Stop{
		Kind: stop.Kind, Site: stop.Site, Item: stop.Item, Km: stop.WantedKm, WithBreak: stop.WithBreak,
	}
	if !stop.IsPause() {
		planned.Order = stop.Order.ID
	}
	if stop.Kind == policy.Launch {
		planned.Place = stop.Place
	}
	return planned
}

// A Fault is a rule that a trip breaks.
type Fault struct{ Rule, Detail string }

// Breaks returns the Fault of breaking a rule.
func Breaks(rule, format string, args ...any) *Fault {
	return &Fault{rule, fmt.Sprintf(format, args...)}
}

// New works out a trip on a day. The orders are those of its stops, and previous is the vehicle's trip before
// it, or nil. If it only breaks a rule of time or range, the itinerary comes with the fault.
func New(
	s *scenario.Scenario, day int, t policy.Trip, orders []*policy.Order, previous *Itinerary,
) (*Itinerary, *Fault) {
	if !slices.ContainsFunc(orders, func(o *policy.Order) bool { return o != nil }) {
		return nil, Breaks("stops", "it has none for an order")
	}
	fleet := &s.Strategy.Fleets[t.Fleet]
	it := &Itinerary{Fleet: fleet, Base: &s.Strategy.Facilities[fleet.Facility], scenario: s, day: day}
	it.Stops = make([]Stop, len(t.Stops))
	for i, planned := range t.Stops {
		it.Stops[i] = newStop(planned, orders[i])
		if fault := it.locate(&it.Stops[i]); fault != nil {
			return nil, fault
		}
	}
	if fault := it.load(); fault != nil {
		return nil, fault
	}
	it.Begin(t.Load, previous)
	fault := it.Finish()
	for i := range it.Stops {
		stop := &it.Stops[i]
		stop.PlannedArrive = stop.Arrive
		stop.PlannedSorties = stop.Sorties
	}
	return it, fault
}

func newStop(planned policy.Stop, o *policy.Order) Stop {
	return Stop{
		Kind: planned.Kind, Order: o, Site: planned.Site, Item: planned.Item, Place: planned.Place,
		WantedKm: planned.Km, WithBreak: planned.WithBreak, PlannedArrive: math.NaN(),
	}
}

// From returns a copy of the itinerary that is set back to an earlier position.
func (it *Itinerary) From(p Position) *Itinerary {
	c := *it
	c.Stops = slices.Clone(it.Stops)
	c.At = p
	return &c
}
