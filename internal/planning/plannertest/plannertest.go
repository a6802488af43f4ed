// Package plannertest sets up small decisions for the tests of the planner and of what builds on it.
package plannertest

import (
	"math"
	"testing"

	"github.com/lastmile/lastmile/internal/planning/planner"
	"github.com/lastmile/lastmile/internal/plumbing/fixture"
	"github.com/lastmile/lastmile/scenario"
)

// Hour is in seconds.
const Hour = 3600.0

// On this road a km takes a minute and costs 1.
const road = `
[calendar]
start = "08:00"
end = "12:00"
days = 3
[demand]
per_day = 10
per_day_cv = 0
clusters = [{ x = 20, y = 0 }]
[vehicle.van]
capacity = 10
speed = 60
cost_per_distance = 1
rental_cost = 5
[facility]
depot = { x = 0, y = 0 }
[strategy.vans]
fleet = [{ at = "depot", vehicle = "van", count = 1 }]
`

// Morning returns the first decision of a day on a straight road, with the given keys set.
func Morning(t testing.TB, sets ...string) *planner.State {
	t.Helper()
	s := fixture.Must(scenario.Load(fixture.Files(t, "road.toml", road), sets...))(t).Cells[0].Scenario
	state := &planner.State{
		Scenario: s, Seed: 1, Day: 1, Now: s.Calendar.Start, Next: s.Calendar.Seen(s.Calendar.Start + 1),
		Through: make([]int, len(s.Strategy.Facilities)), Held: make([]int, len(s.Strategy.Points)),
	}
	for i := range s.Strategy.Fleets {
		state.Fleets = append(state.Fleets, planner.ExpectedFleet(&s.Strategy.Fleets[i], 1))
	}
	return state
}

// At returns the task of taking one parcel x km down the road on the first day, from eight on.
func At(id string, x float64) planner.Task {
	o := scenario.Order{ID: id, Place: scenario.Place{X: x}, Parcels: 1, Day: 1, Latest: math.Inf(1)}
	return planner.On(o, 1, 8*Hour)
}
