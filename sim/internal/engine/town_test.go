package engine

import (
	"math"
	"testing"

	"github.com/lastmile/lastmile/internal/plumbing/fixture"
	"github.com/lastmile/lastmile/internal/results/record"
	"github.com/lastmile/lastmile/scenario"
)

// In this town a km takes a minute, and a minute of a driver costs 1.
const town = `
[calendar]
start = "08:00"
end = "12:00"
[orders]
file = "orders.csv"
[emission_price]
co2 = 2
[vehicle.van]
capacity = 10
speed = 60
range = 100
stop_time = "2m"
load_time = "1m"
refuel_time = "50m"
cost_per_distance = 0.5
cost_per_hour = 60
fixed_cost = 7
emissions = { co2 = 100 }
[vehicle.truck]
capacity = 20
speed = 60
load_time = "30s"
cost_per_distance = 1
cost_per_hour = 120
[vehicle.drone]
capacity = 1
speed = 30
range = 10
refuel_time = "10m"
cost_per_distance = 0.25
fixed_cost = 1
[facility]
port = { x = -10, y = 0 }
depot = { x = 0, y = 0, fixed_cost = 100 }
[strategy.vans]
fleet = [{ at = "depot", vehicle = "van", count = 1 }]
[sweep]
policy = "immediate"
`

const (
	oneOrder = "id,x,y,parcels\na,6,8,4\n"
	supplied = `facility.depot={x=0,y=0,fixed_cost=100,supplied_from="port",supplied_by="truck",handling_time="5m"}`
	routed   = "strategy.vans.supply=routed"

	minute = 60.0
	hour   = 3600.0
	eight  = 8 * hour
)

func cellOf(t testing.TB, toml, orders string, sets ...string) *scenario.Cell {
	t.Helper()
	return fixture.Must(scenario.Load(fixture.Files(t, "town.toml", toml, "orders.csv", orders), sets...))(t).Cells[0]
}

func played(t testing.TB, c *scenario.Cell) *record.Unit {
	t.Helper()
	return fixture.Must(Play(t.Context(), c, c.Scenario, 1, 1, c.Calendar.Days))(t)
}

// inTown plays the town with the given orders and changes.
func inTown(t *testing.T, orders string, sets ...string) *record.Unit {
	t.Helper()
	return played(t, cellOf(t, town, orders, sets...))
}

func expect(t *testing.T, what string, got, want float64) {
	t.Helper()
	if math.IsNaN(got) || math.Abs(got-want) > 1e-3 {
		t.Errorf("%s is %g, want %g", what, got, want)
	}
}

// totals returns the cost and the unserved parcels of all days.
func totals(u *record.Unit) (cost float64, unserved int) {
	for _, d := range u.Days {
		cost += d.Cost
		unserved += d.Unserved
	}
	return cost, unserved
}
