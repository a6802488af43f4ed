package sim

import (
	"context"
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/lastmile/lastmile/internal/plumbing/fixture"
	"github.com/lastmile/lastmile/internal/results/record"
	"github.com/lastmile/lastmile/policy"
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

func cellOf(t *testing.T, toml, orders string, sets ...string) *scenario.Cell {
	t.Helper()
	return fixture.Must(scenario.Load(fixture.Files(t, "town.toml", toml, "orders.csv", orders), sets...))(t).Cells[0]
}

func played(t *testing.T, c *scenario.Cell) *record.Unit {
	t.Helper()
	return fixture.Must(playDays(t.Context(), c, c.Scenario, 1, 1, c.Calendar.Days))(t)
}

func expect(t *testing.T, what string, got, want float64) {
	t.Helper()
	if !(math.Abs(got-want) <= 1e-3) {
		t.Errorf("%s is %g, want %g", what, got, want)
	}
}

const (
	oneOrder = "id,x,y,parcels\na,6,8,4\n"
	supplied = `facility.depot={ x = 0, y = 0, fixed_cost = 100, supplied_from = "port", supplied_by = "truck", handling_time = "5m" }`
	minute   = 60.0
	eight    = 8 * 3600.0
)

func TestTwoTripsWithRefuelling(t *testing.T) {
	u := played(t, cellOf(t, town, "id,x,y,parcels,placed\na,6,8,4,\nb,0,5,2,08:10\n"))
	// a: 4 min loading, 10 out, 2 at the door, 10 back. b is seen at 09:00: 2, 5, 2 and 5.
	var log []string
	for i, trip := range u.Trips {
		at := func(s float64) float64 { return math.Round((s - eight) / minute) }
		log = append(log, fmt.Sprint(u.Stops[i].Order, trip.Vehicle, trip.Trip, at(trip.Commit), at(trip.Load), at(trip.Depart), at(u.Stops[i].Arrive), at(u.Stops[i].Leave), at(trip.Return)))
	}
	if want := []string{"a1 1 0 0 4 14 16 26", "b1 2 60 60 62 67 69 74"}; !slices.Equal(log, want) {
		t.Errorf("got %q, want %q", log, want)
	}
	d := u.Days[0]
	expect(t, "fixed", d.Fixed, 107)
	expect(t, "operating", d.Operating, 74+30*0.5)
	expect(t, "emissions", d.Emissions, 30*0.1*2)
	expect(t, "cost", d.Cost, 202)
	expect(t, "mean wait", d.MeanWait/minute, (14+57)/2.0)

	// With both known at once and no room for both, the 5 km trip goes first: it refuels for only 5 minutes.
	u = played(t, cellOf(t, town, "id,x,y,parcels\na,6,8,8\nb,0,5,8\n"))
	expect(t, "labour", u.Days[0].Labour, (8+12)+5+(8+22))
}

func TestCostsByHand(t *testing.T) {
	const door = 107 + 26 + 20*(0.5+0.2) // oneOrder, with nothing else
	for name, c := range map[string]struct {
		orders string
		sets   []string
		cost   float64
	}{
		"door":                         {oneOrder, nil, door},
		"manhattan with a detour":      {oneOrder, []string{"travel.metric=manhattan", "travel.detour=1.5"}, 107 + 48 + 42*0.7},
		"a rented van":                 {oneOrder, []string{"strategy.vans.fleet.1.count=0", "vehicle.van.rental_cost=30"}, door - 7 + 30},
		"a fifth of a truck's 20 km":   {oneOrder, []string{supplied}, door + 20*3/5.0},
		"a whole feeder, with loading": {oneOrder, []string{supplied, "strategy.vans.supply=routed"}, door + 20*3 + 2*2},
		"a purchase over 2 years": {oneOrder, []string{"finance={years=2,discount_rate=0.25,days_per_year=100}", "vehicle.van.fixed_cost=0", "vehicle.van.purchase_price=1440"},
			door - 7 + 1440/(80+64.0)},
		"a locker halfway": {oneOrder, []string{`point.p={x=3,y=4,fixed_cost=2,compensation=1,compensation_per_distance=0.2,setup_time="1m"}`, "collection.vehicle=van", "strategy.vans.points=all"},
			109 + 17 + 10*0.7 + 1 + 5*0.2 + 10*0.2},
		"an unwilling customer": {oneOrder, []string{"point.p={x=3,y=4}", "collection.willing_share=0", "strategy.vans.points=all"}, door},
		// Two drones fly four 4 km round trips of 8 minutes, each with 4 to recharge.
		"drones": {oneOrder, []string{`strategy.vans.fleet=[{at="depot",vehicle="van",count=1,carries="drone",carried=2,stops=[{x=4.8,y=6.4}]}]`},
			109 + (4 + 16 + 2 + 24) + 16*0.7 + 16*0.25},
		"a vendor on the far side": {"id,x,y,parcels,products\na,6,8,4,wine:2\n", []string{"product.wine.volume=3", `vendor.v={x=-3,y=-4,products=["wine"],load_time="6m"}`},
			107 + (4 + 30 + 2 + 6 + 2) + 30*0.7},
		"a price on what is not served": {"id,x,y,parcels\na,6,8,4\nb,1,1,11\n", []string{"orders.excess_cost=2"}, door + 22},
	} {
		expect(t, name, played(t, cellOf(t, town, c.orders, c.sets...)).Days[0].Cost, c.cost)
	}
}

func TestWaitingADayToShareATrip(t *testing.T) {
	const orders = "day,id,x,y,parcels\n1,h,6,8,1\n2,a,6,8,4\n3,b,6,8,4\n"
	for _, kind := range []string{"hindsight", "lookahead"} {
		u := played(t, cellOf(t, town, orders, "policy="+kind, "orders.max_delay_days=1", "orders.history_days=1", "orders.delay_cost=3", "calendar.slot=4h", "search.effort=0.1"))
		expect(t, kind+" on day 1", u.Days[0].Cost, 107+3)
		expect(t, kind+" on day 2", u.Days[1].Cost, 107+(8+20+4)+20*0.7)
		if u.Days[0].Deferred != 4 || u.Orders[0].DeliveryDay != 2 {
			t.Errorf("%s: %+v", kind, u.Orders[0])
		}
	}
}

func TestAnOpenHorizonChargesWhatIsLeftOver(t *testing.T) {
	const orders = "day,id,x,y,parcels\n1,h,6,8,3\n2,a,6,8,4\n"
	sets := []string{"policy=trimmed-mean", "orders.max_delay_days=1", "orders.history_days=1", "calendar.slot=4h", "search.effort=0.1"}
	u := played(t, cellOf(t, town, orders, append(sets, "calendar.horizon=open")...))
	expect(t, "its loading and its stop on the stand-in's trip", u.Days[0].LeftOver, 4+2)
	if closed := played(t, cellOf(t, town, orders, sets...)); u.Orders[0].Outcome != "left-over" || closed.Orders[0].Outcome != "delivered" {
		t.Errorf("open: %s; closed: %s", u.Orders[0].Outcome, closed.Orders[0].Outcome)
	}
}

func TestAParcelHoldsItsCompartment(t *testing.T) {
	u := played(t, cellOf(t, town, "day,id,x,y\n1,a,6,8\n2,b,6,8\n3,c,6,8\n", "point.p={x=3,y=4,capacity=1}", "collection.collected_after=[0,1]", "strategy.vans.points=all"))
	if got := fmt.Sprint(u.Orders[0].Outcome, " ", u.Orders[1].Outcome, " ", u.Orders[2].Outcome); got != "at-point delivered at-point" {
		t.Error(got)
	}
}

func TestReasons(t *testing.T) {
	drones := `strategy.vans.fleet=[{at="depot",vehicle="van",count=1,carries="drone",stops=[{x=1,y=0}]}]`
	for _, c := range [][]string{
		{"too-large", "x,1,1,11,,"},
		{"out-of-range", "x,51,0,1,,"},
		{"out-of-reach", "x,21,0,1,,", "facility.depot.reach=20"},
		{"out-of-time", "x,40,0,1,,08:30"},
		{"placed-too-late", "x,1,0,1,11:01,"},
		{"out-of-carrier-range", "x,7,0,1,,", drones},
		{"no-vehicle", "x,1,0,1,,", "strategy.vans.fleet.1.count=0"},
		{"crowded-out", "x,40,0,1,,08:50\nother,-40,0,2,,08:50"},
	} {
		for _, kind := range []string{"immediate", "delay-commit"} {
			u := played(t, cellOf(t, town, "id,x,y,parcels,placed,latest\n"+c[1]+"\n", append(c[2:], "policy="+kind)...))
			if o := u.Orders[0]; o.Outcome != "unserved" || o.Reason != c[0] || u.Days[0].Unserved != o.Parcels {
				t.Errorf("%s, %s: got %s, %s", c[0], kind, o.Outcome, o.Reason)
			}
		}
	}
}

// A scripted policy commits its trips at the first decision.
type scripted []policy.Trip

func (s scripted) Decide(_ context.Context, obs *policy.Observation) ([]policy.Trip, error) {
	if obs.Now > eight {
		return nil, nil
	}
	return s, nil
}

func TestIllegalPlansAreRefused(t *testing.T) {
	const orders = "id,x,y,parcels,placed,latest,products\na,6,8,4,,,\nb,0,5,7,,08:20,\nfar,60,0,1,,,\nlate,1,1,1,09:30,,\nw,1,1,1,,,wine\nc,1,0,1,,,\n"
	common := []string{"product.wine.volume=1", "product.fish.volume=1", `vendor.v={x=1,y=0,products=["wine"],closes="08:30"}`, `vendor.w={x=1,y=0,products=["fish"]}`,
		"point.p={x=1,y=0,capacity=1,reach=10}", "strategy.vans.points=all"}
	trip := func(vehicle int, minutes float64, ids ...string) policy.Trip {
		out := policy.Trip{Vehicle: vehicle, Load: eight + minutes*minute}
		for _, id := range ids {
			out.Stops = append(out.Stops, policy.Stop{Order: id})
		}
		return out
	}
	via := func(minutes float64, stops ...policy.Stop) scripted {
		return scripted{{Load: eight + minutes*minute, Stops: stops}}
	}
	hub := []string{`facility.hub={x=5,y=5,reach=5,supplied_from="depot",supplied_by="truck"}`, "vehicle.van.rental_cost=1", "strategy.vans.assign=nearest",
		`strategy.vans.fleet=[{at=["depot","hub"],vehicle="van",count=1}]`}
	routed, feed := []string{supplied, "strategy.vans.supply=routed"}, policy.Trip{Fleet: 1, Load: eight, Stops: []policy.Stop{{Order: "a", Kind: policy.Feed, Site: 1}}}
	for _, c := range []struct {
		rule  string
		trips scripted
		sets  []string
	}{
		{"fleet", scripted{{Fleet: 3}}, nil},
		{"time", scripted{trip(0, -1, "a")}, nil},
		{"time", scripted{trip(0, math.NaN(), "a")}, nil},
		{"stops", scripted{trip(0, 0)}, nil},
		{"stops", via(0, policy.Stop{Order: "a", Kind: policy.Point, Site: 4}), nil},
		{"known orders", scripted{trip(0, 100, "late")}, nil},
		{"one delivery", scripted{trip(0, 0, "a", "a")}, nil},
		{"one delivery", scripted{trip(0, 0, "a"), trip(0, 100, "a")}, nil},
		{"capacity", scripted{trip(0, 0, "b", "a")}, nil},
		{"range", scripted{trip(0, 0, "far")}, nil},
		{"window", scripted{trip(0, 9, "b")}, nil},
		{"end of day", scripted{trip(0, 215, "a")}, nil},
		{"vehicle", scripted{trip(2, 0, "a")}, nil},
		{"fleet size", scripted{trip(0, 0, "a"), trip(1, 0, "b")}, nil},
		{"busy vehicle", scripted{trip(0, 0, "a"), trip(0, 35, "c")}, nil},
		{"max_trips", scripted{trip(0, 0, "a"), trip(0, 36, "c")}, []string{"vehicle.van.max_trips=1"}},
		{"shift", scripted{trip(0, 0, "a"), trip(0, 56, "c")}, []string{"vehicle.van.shift=1h"}},
		{"reach", scripted{trip(0, 0, "a")}, []string{"facility.depot.reach=9"}},
		{"facility capacity", scripted{trip(0, 0, "a")}, []string{"facility.depot.capacity=3"}},
		{"door", scripted{trip(0, 0, "a")}, []string{"strategy.vans.fleet.1.door=false"}},
		{"collection", via(0, policy.Stop{Order: "far", Kind: policy.Point}), nil},
		{"compartments", via(0, policy.Stop{Order: "a", Kind: policy.Point}, policy.Stop{Order: "c", Kind: policy.Point}), nil},
		{"carrier range", via(0, policy.Stop{Order: "a", Kind: policy.Launch}), nil},
		{"pick-ups", scripted{trip(0, 0, "w")}, nil},
		{"pick-ups", via(0, policy.Stop{Order: "w", Kind: policy.Pickup}), nil},
		{"stock", via(0, policy.Stop{Order: "w", Kind: policy.Pickup, Site: 1}, policy.Stop{Order: "w"}), nil},
		{"opening hours", via(30, policy.Stop{Order: "w", Kind: policy.Pickup}, policy.Stop{Order: "w"}), nil},
		{"supply", scripted{trip(0, 0, "a")}, routed},
		{"supply", scripted{feed, trip(0, 16, "a")}, routed},
		{"assign", scripted{trip(0, 0, "a")}, hub},
	} {
		cell := cellOf(t, town, orders, slices.Concat(common, c.sets)...)
		e := &engine{scenario: cell.Scenario, policy: c.trips, name: "mine", chance: chanceOf(cell, cell.Scenario, 1, 1)}
		if err := e.play(t.Context(), 1, cell.Orders(1, 1)); err == nil || !strings.Contains(err.Error(), fmt.Sprintf("the policy mine broke the rule %q on day 1 at 08:00", c.rule)) {
			t.Errorf("%s: got %v", c.rule, err)
		}
	}
}
