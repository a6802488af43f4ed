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

	// Forecast returns what is expected of a trip after a revision, or the rule that the revision would break.
	// It changes nothing, and works only until the call that was given this observation returns.
	Forecast func(Revision) (Progress, error)
}

// An Order is an order that waits.
type Order struct {
	scenario.Order
	Due int // the last day on which it may be delivered

	// Once a feeder is committed, or a trip has brought the order back, only its Hub can deliver it.
	// It is expected there at the time AtHub.
	Hub   int // -1 until then
	AtHub float64
}

// A FleetState is a fleet's day so far.
type FleetState struct {
	Limit float64    // on the vehicles used today, owned and rented; may be +Inf
	Used  []Vehicle  // those that have been given a trip
	Trips []Progress // that are committed and not back yet
}

// A Vehicle is the committed work of one vehicle. A time that is still to come is expected, not known.
type Vehicle struct {
	Trips     int
	FirstLoad float64
	Return    float64 // from the last trip
	Free      float64 // when it has refuelled, too, and its robots or drones are charged

	Sorties     int     // of all its robots or drones
	FirstSortie float64 // when the first of those starts loading
	RestedAt    float64 // when its driver began, or last ended a break

	Place   scenario.Place // where it stands, or else the last place that it left
	Heading scenario.Place // where it is driving to; the same if it stands
}

// A Trip is a commitment. It must keep every rule at mean times. It is then driven as early as its Load,
// the windows and the day allow.
type Trip struct {
	Fleet   int     // index in the strategy's Fleets
	Vehicle int     // index in the fleet's Used; the next index takes on a new vehicle
	Load    float64 // when loading starts
	Stops   []Stop
}

// A Stop is something done for one order, or a Charge or a Break, which has none. Consecutive
// stops at one site make one visit.
type Stop struct {
	Order string // its ID
	Kind  StopKind
	Site  int            // index of the point, vendor, hub or charger
	Item  int            // for Pickup: index in the order's Items
	Place scenario.Place // for Launch: one of the scenario's LaunchStops

	Km        float64 // for Charge: the range to regain
	WithBreak bool    // for Charge: the driver's break runs meanwhile
}

// A StopKind says what happens at a stop.
type StopKind int

// The kinds of stop.
const (
	Door   StopKind = iota // deliver and collect at the order's place
	Point                  // leave it at a collection point
	Launch                 // park, and send it on by robot or drone
	Pickup                 // collect one of its items from a vendor
	Feed                   // bring it to a hub
	Charge                 // regain range at a charger
	Break                  // rest where the vehicle stands
)

// String returns the kind's name in the stops table.
func (k StopKind) String() string {
	if k < Door || k > Break {
		return "unknown"
	}
	return [...]string{"door", "point", "launch", "pickup", "feed", "charge", "break"}[k]
}
