package policy

import (
	"context"

	"github.com/lastmile/lastmile/scenario"
)

// A Replanner is a [Policy] that also changes trips after it has committed them. At each decision at which
// a trip is not back yet, the engine calls Replan, applies the revisions, and then calls Decide with a new
// observation.
type Replanner interface {
	Policy
	Replan(ctx context.Context, obs *Observation) ([]Revision, error)
}

// A Progress is a committed trip that is not back yet. Its times are expected, at mean speeds from where it is.
type Progress struct {
	Vehicle int  // index in the fleet's Used
	Loaded  bool // its loading has begun

	Load, Return float64
	Km           float64 // of the whole trip

	// Ahead is the stops that can still be changed: all after the visit that the vehicle is at, or is driving to.
	Ahead []Call
}

// A Call is a stop that is still to come.
type Call struct {
	Stop  Stop
	Order Order // zero for a Charge or a Break
	Place scenario.Place
	Start float64
	Late  float64 // by how much Start is past the order's window or the site's hours
}

// A Revision changes a committed delivery trip.
//
// If the trip is Loaded, Stops replaces the stops Ahead with some of them, in any order. An order that is cut
// rides back to the facility, and waits there from the return on. A break cannot be cut. Stops may also add
// the Door of a waiting order that is only a collection, if the trip then keeps every rule at mean times.
//
// If the trip is not Loaded, Stops must be empty. That recalls it, and its orders wait again at once.
type Revision struct {
	Fleet int // index in the observation's Fleets
	Trip  int // index in that fleet's Trips
	Stops []Stop
}
