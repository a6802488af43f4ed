package engine

import (
	"fmt"
	"slices"
	"testing"

	"pgregory.net/rapid"
)

// world is the scenario that the random ones are made from.
const world = `
[calendar]
days = 2
start = "08:00"
end = "17:00"
slot = "90m"
[demand]
per_day = 14
parcels = [1, 2, 4]
service_time = "2m"
dynamic_share = 0.6
cutoff = "14:00"
clusters = [{ x = 0, y = 0, spread = 3 }, { x = 8, y = 3, spread = 2 }]
[orders]
history_days = 4
[emission_price]
co2 = 0.1
nox = 70
[vehicle.van]
like = "diesel-van"
capacity = 14
[vehicle.bike]
like = "cargo-bike"
capacity = 6
[facility]
depot = { x = -3, y = 0, fixed_cost = 30 }
hub = { x = 8, y = 2, reach = 4, capacity = 30, supplied_from = "depot", supplied_by = "van", handling_time = "10m" }
[strategy.s]
fleet = [{ at = "depot", vehicle = "van", count = 1 }, { at = "hub", vehicle = "bike", count = 1 }]
[policy.published]
kind = "delay-commit"
reoptimize = false
reserve = false
[policy.thesis]
kind = "trimmed-mean"
method = "thesis"
grid = 2
[search]
effort = 0.02
`

// A feature is some changes to the world, which a random one has with the chance 1 in oneIn.
type feature struct {
	name  string
	oneIn int
	sets  []string
}

var features = []feature{
	{"no rental", 2, []string{
		`vehicle.own={capacity=25,speed=25,stop_time="5m",load_time="10s",cost_per_distance=0.3,cost_per_hour=30}`,
		"vehicle.own.fixed_cost=15", "vehicle.van.like=own", "vehicle.van.capacity=25",
		"strategy.s.fleet.2.pool=0",
	}},
	{"two vans", 2, []string{"strategy.s.fleet.1.count=2"}},
	{"large vans", 3, []string{"vehicle.van.capacity=60"}},
	{"few trips", 4, []string{"vehicle.van.max_trips=2"}},
	{"short days", 4, []string{"vehicle.van.shift=5h", "vehicle.bike.range=9", "vehicle.bike.max_trips=2"}},
	{"a crowd", 4, []string{"strategy.s.fleet.2.pool=2", "strategy.s.fleet.2.turnout=0.5"}},
	{"nearest", 3, []string{"strategy.s.assign=nearest"}},
	{"feeders", 3, []string{"strategy.s.supply=routed"}},
	{"hourly", 2, []string{"calendar.slot=1h"}},
	{"mostly known", 3, []string{"demand.dynamic_share=0.25"}},
	{"patience", 4, []string{"orders.max_delay_days=1", "orders.delay_share=0.7", "orders.delay_cost=0.5"}},
	{"windows", 3, []string{
		`demand.windows=[{earliest="09:00",latest="11:00"},{earliest="13:00",latest="15:30"},` +
			`{latest="16:00",cutoff="13:00"}]`,
	}},
	{"lockers", 4, []string{
		`point.p={x=1,y=1,capacity=5,opens="09:00",closes="15:00",compensation=0.5}`,
		`point.q={x=7,y=3,capacity=3,service_time="1m",fixed_cost=2}`, "strategy.s.points=all",
		`collection={reach=5,willing_share=0.8,collected_after=[1,1],vehicle="passenger-car"}`,
	}},
	{"drones", 6, []string{
		"strategy.s.fleet.1.carries=drone", "strategy.s.fleet.1.carried=2", "strategy.s.fleet.1.stop_spacing=3",
		"strategy.s.fleet.1.carriers_per_supervisor=2",
	}},
	{"vendors", 4, []string{
		"premium={share=0.3,product_weights=[2,1]}", "product={wine={volume=2},fish={volume=1}}",
		`vendor.v={x=2,y=2,products=["wine","fish"],load_time="5m",closes="15:00"}`,
		`vendor.w={x=7,y=1,products=["wine"],opens="10:00"}`,
	}},
	{"blocks", 4, []string{"travel.metric=manhattan", "travel.detour=1.2"}},
}

// rareFeatures would blur a comparison of the policies, so only the test of the books has them.
var rareFeatures = []feature{
	{"an open horizon", 3, []string{"orders.max_delay_days=2", "calendar.horizon=open", "calendar.slot=9h"}},
	{"tired drones", 2, []string{"vehicle.drone.max_trips=5", "vehicle.drone.shift=2h", "vehicle.drone.range=6"}},
	{"noise", 2, []string{
		"traffic={day_cv=0.3,leg_cv=0.5}", "doorstep.time_cv=1", "service.late_cost_per_hour=20",
		"vehicle.van.overtime_per_hour=15", "vehicle.bike.traffic_share=0.2",
	}},
	{"absent customers", 2, []string{"doorstep.absent_share=0.3"}},
	{"absent to a locker", 4, []string{
		"doorstep.absent_share=0.3", "doorstep.when_absent=point", "point.r={x=4,y=1,capacity=2}",
		"strategy.s.points=all", "collection.vehicle=passenger-car",
	}},
	{"disruptions", 3, []string{
		`disruption=[{kind="breakdown",chance=0.7},{kind="surge",chance=0.3},{kind="slowdown",day=2},` +
			`{kind="facility-closed",facility="hub",chance=0.3}]`,
	}},
	{"collections", 2, []string{"demand.pickup_share=0.3"}},
	{"weights", 2, []string{
		"demand.weight_kg=3", "demand.volume_l=9", "demand.size_cv=1", "vehicle.van.max_weight=50",
		"vehicle.bike.max_volume=40", "vehicle.drone.max_weight=4",
	}},
	{"shared stops", 3, []string{"doorstep.shared_stops=true", "demand.clusters=[{x=1,y=1},{x=8,y=3,spread=2}]"}},
	{"rush hours", 2, []string{
		`traffic.speeds=[{from="08:30",factor=0.5},{from="10:00",factor=1.2},{from="15:00",factor=0.6}]`,
	}},
	{"room for lateness", 2, []string{"service.on_time=0.95"}},
	{"chargers", 2, []string{
		"vehicle.van.range=32", "vehicle.van.refuel_time=40m", "vehicle.van.energy_per_distance=0.3", "grid.co2=300",
		"charger={c={x=6,y=2,rate=2,plugs=1,cost_per_kwh=0.4},d={x=1,y=-1,cost_per_kwh=0.4}}",
		"strategy.s.chargers=all",
	}},
	{"breaks", 2, []string{
		`vehicle.van.break={after="100m",lasts="20m"}`, `vehicle.bike.break={after="1h",lasts="10m"}`,
	}},
	{"a small hub", 3, []string{"facility.hub.capacity=8"}},
	{"Emec", 6, []string{"search.method=emec"}},
	{"Jaller and Pahwa", 6, []string{"search.method=jaller-pahwa"}},
	{"Saker", 6, []string{"search.method=saker"}},
}

var policies = slices.Concat(builtIn, []string{"published", "thesis"})

// The engine refuses any illegal trip, so that a run ends at all shows that the plans are legal.
func TestRandomWorldsKeepTheirBooks(t *testing.T) {
	t.Parallel()
	rapid.Check(t, func(rt *rapid.T) {
		sets := []string{
			fmt.Sprint("seed=", rapid.IntRange(1, 1e6).Draw(rt, "seed")),
			fmt.Sprint("demand.per_day=", rapid.IntRange(1, 20).Draw(rt, "orders")),
			fmt.Sprintf("sweep.policy=[%q]", rapid.SampledFrom(policies).Draw(rt, "policy")),
			"policy.lookahead.futures=3",
		}
		for _, f := range slices.Concat(features, rareFeatures) {
			if rapid.IntRange(1, f.oneIn).Draw(rt, f.name) == f.oneIn {
				sets = append(sets, f.sets...)
			}
		}
		c := cellOf(t, world, "", sets...)
		u, err := Play(t.Context(), c, c.Scenario, 1, 1, c.Calendar.Days)
		if err != nil {
			rt.Fatal(err)
		}
		for _, fault := range audit(c, u) {
			rt.Error(fault)
		}
	})
}

func TestNoOrderIsDroppedWhileVehiclesCanBeHired(t *testing.T) {
	t.Parallel()
	changes := []string{"strategy.s.assign=nearest", "strategy.s.supply=routed", "orders.max_delay_days=1"}
	for mix := range 1 << len(changes) {
		for _, kind := range policies {
			sets := []string{fmt.Sprint("seed=", mix), fmt.Sprintf("sweep.policy=[%q]", kind)}
			for i, change := range changes {
				if mix>>i&1 == 1 {
					sets = append(sets, change)
				}
			}
			if u := played(t, cellOf(t, world, "", sets...)); len(u.Reasons) > 0 {
				t.Errorf("%v: %v", sets, u.Reasons)
			}
		}
	}
}
