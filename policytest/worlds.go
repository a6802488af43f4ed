package policytest

import "slices"

// A world is a bundled scenario, cut down to one small cell.
type world struct {
	name     string
	scenario string
	sets     []string
	roomy    bool // every order can be served
}

func (w world) overrides() []string {
	small := []string{"policy=immediate", "calendar.days=3", "demand.per_day=16", "search.effort=0.01"}
	return slices.Concat(small, w.sets)
}

var worlds = []world{
	{name: "one depot", scenario: "starter", sets: []string{"strategy=vans"}, roomy: true},
	{name: "no orders", scenario: "starter", sets: []string{"strategy=vans", "demand.per_day=0"}},
	{name: "windows", scenario: "waves"},
	{name: "orders that may wait a day", scenario: "same-or-next-day", roomy: true},
	{name: "too few vehicles", scenario: "waves", sets: []string{
		`vehicle.small={ capacity = 12, speed = 30, max_trips = 2 }`,
		`strategy.vans.fleet=[{ at = "store", vehicle = "small", count = 1 }]`,
	}},
	{name: "a hub with feeders", scenario: "starter", sets: []string{"strategy=bikes", "strategy.bikes.supply=routed"}},
	{name: "lockers", scenario: "lockers", sets: []string{"strategy=lockers"}, roomy: true},
	{name: "vendors", scenario: "e-grocery", sets: []string{"premium.share=0.5"}},
	{name: "drones", scenario: "starter", sets: []string{
		"strategy=vans",
		`strategy.vans.fleet=[{ at = "depot", vehicle = "van", count = 2, carries = "drone", stop_spacing = 1 }]`,
	}},
	{name: "chargers, breaks and returns", scenario: "van-range", sets: []string{
		"strategy=public-chargers", "vehicle.van.range=70", "vehicle.van.break.after=2h", "demand.pickup_share=0.3",
	}},
	{name: "traffic, absent customers and a breakdown", scenario: "waves", sets: []string{
		"traffic={ day_cv = 0.3, leg_cv = 0.5 }",
		"doorstep.absent_share=0.2",
		`disruption=[{ kind = "breakdown", day = 1, at = "12:30" }]`,
	}},
}
