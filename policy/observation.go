package policy

import "github.com/lastmile/lastmile/scenario"

// An Observation is all that the operator knows at a decision.
type Observation struct {
	Scenario *scenario.Scenario // a copy: changing it changes nothing in the engine
	Seed     uint64             // for any random choice at this decision

	Day       int
	Now, Next float64 // Next is +Inf at the day's last decision

	Orders  []Order      // placed, and on no committed delivery trip; oldest first
	Fleets  []FleetState // like the strategy's Fleets
	Through []int        // parcels committed today, by facility
	Held    []int        // compartments taken, by point
}

// An Order is an order that waits.
type Order struct {
	scenario.Order
	Due int // the last day on which it may be delivered

	// Once a feeder is committed, only its Hub can deliver the order, from the time AtHub.
	Hub   int // -1 until then
	AtHub float64
}

// A FleetState is a fleet's day so far.
type FleetState struct {
	Limit float64   // on the vehicles used today, owned and rented; may be +Inf
	Used  []Vehicle // those that have a committed trip
}

// A Vehicle is the committed work of one vehicle.
type Vehicle struct {
	Trips     int
	FirstLoad float64
	Return    float64 // from the last trip
	Free      float64 // when it has refuelled, too, and its robots or drones are charged

	Sorties     int     // of all its robots or drones
	FirstSortie float64 // when the first of those starts loading
}

// A Trip is a commitment. It is driven as early as its Load and the windows allow.
type Trip struct {
	Fleet   int     // index in the strategy's Fleets
	Vehicle int     // index in the fleet's Used; the next index takes on a new vehicle
	Load    float64 // when loading starts
	Stops   []Stop
}

// A Stop is something done for one order. Consecutive stops at one site make one visit.
type Stop struct {
	Order string // its ID
	Kind  StopKind
	Site  int            // index of the point, vendor or hub
	Item  int            // for Pickup: index in the order's Items
	Place scenario.Place // for Launch: one of the scenario's LaunchStops
}

// A StopKind says what happens at a stop.
type StopKind int

// The kinds of stop.
const (
	Door   StopKind = iota // deliver at the order's place
	Point                  // leave it at a collection point
	Launch                 // park, and send it on by robot or drone
	Pickup                 // collect one of its items from a vendor
	Feed                   // bring it to a hub
)

// String returns the kind's name in the stops table.
func (k StopKind) String() string {
	if k < Door || k > Feed {
		return "unknown"
	}
	return [...]string{"door", "point", "launch", "pickup", "feed"}[k]
}
