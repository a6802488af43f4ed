package route

import (
	"github.com/lastmile/lastmile/optimize/internal/model"
	"github.com/lastmile/lastmile/optimize/internal/span"
)

// The range rule: a trip may be no longer than its fleet's range, and the vehicle refuels before its next.
// For a fleet with chargers, rule_pauses.go takes the place of that limit.

// overRange returns by how much a trip exceeds the range, in the resolution of ticks.
func overRange(f *model.Fleet, distance float64) int64 {
	if distance <= f.Range {
		return 0
	}
	return 1 + span.Ticks(distance-f.Range)
}

// rangeCost returns the penalty added if t had the given length.
func (s *State) rangeCost(t *Trip, distance float64) float64 {
	return s.Weights[OverRange] * float64(overRange(t.Fleet, distance)-overRange(t.Fleet, t.Summary.Distance))
}

// refuelling returns the time that a vehicle needs between a trip of the given length and its next.
// After a trip that charges on the way, that time goes with its pauses.
func refuelling(f *model.Fleet, distance float64) int64 {
	if distance > f.Battery {
		return 0
	}
	return int64(distance * f.Refuel)
}

// refuellingAfter is refuelling for turn k of v. The last turn needs none.
func (v *Vehicle) refuellingAfter(k int, distance float64) int64 {
	if k == len(v.Turns)-1 {
		return 0
	}
	return refuelling(v.Fleet, distance)
}
