// Package planner turns waiting orders and the state of the fleets into trips.
//
// It states them as a problem for the optimiser, and reads the solution back as a [Plan]. Every built-in
// policy plans with it, and so does the design. Start at [State.Solve] and [State.Commit].
package planner

import (
	"math"
	"slices"

	"github.com/lastmile/lastmile/scenario"
)

// A State is the means at hand at a decision.
type State struct {
	Scenario *scenario.Scenario
	Seed     uint64

	Day  int
	Now  float64
	Next float64 // the time of the next decision, or +Inf at the day's last

	Fleets  []FleetState // like the strategy's Fleets
	Through []int        // parcels committed today, by facility
	Held    []int        // compartments taken, by point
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
	Free      float64 // when it has refuelled, too

	Sorties     int     // of all its robots or drones
	FirstSortie float64 // when the first of those starts loading
	RestedAt    float64 // when its driver began, or last ended a break
}

// LastDecision reports whether no decision follows today.
func (s *State) LastDecision() bool { return math.IsInf(s.Next, 1) }

// MayRunShort reports whether some fleet cannot hire as many vehicles as it wants.
func (s *State) MayRunShort() bool {
	return slices.ContainsFunc(s.Fleets, func(f FleetState) bool { return !math.IsInf(f.Limit, 1) })
}

// ExpectedFleet returns a fleet's state at the start of a day whose turnout is not known yet.
func ExpectedFleet(f *scenario.Fleet, day int) FleetState {
	owned := float64(f.Owned(day))
	_, rent := f.DayCosts()
	switch {
	case math.IsInf(rent, 1):
		return FleetState{Limit: owned}
	case math.IsInf(f.Pool, 1):
		return FleetState{Limit: math.Inf(1)}
	default:
		return FleetState{Limit: owned + math.Floor(f.Pool*f.Turnout)}
	}
}
