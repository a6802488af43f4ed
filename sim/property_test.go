package sim

import (
	"flag"
	"fmt"
	"math"
	"math/rand/v2"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/lastmile/lastmile/internal/results/record"
	"github.com/lastmile/lastmile/scenario"
)

var worlds = flag.Int("worlds", 24, "random scenarios to play under every policy")

var policies = []string{"immediate", "delay-commit", "published", "trimmed-mean", "thesis", "lookahead", "hindsight"}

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
[vehicle.van]
like = "diesel-van"
capacity = 14
[vehicle.bike]
like = "cargo-bike"
capacity = 6
[facility]
depot = { x = -3, y = 0 }
hub = { x = 8, y = 2, reach = 4, capacity = 12, supplied_from = "depot", supplied_by = "van", handling_time = "10m" }
[strategy.s]
fleet = [{ at = "depot", vehicle = "van", count = 1 }, { at = "hub", vehicle = "bike", count = 1 }]
[policy.published]
kind = "delay-commit"
reoptimize = false
[policy.thesis]
kind = "trimmed-mean"
method = "thesis"
grid = 2
[policy.lookahead]
futures = 3
[search]
effort = 0.02
`

var features = [][]string{
	{"strategy.s.assign=nearest"},
	{"strategy.s.supply=routed"},
	{"orders.max_delay_days=1", "orders.delay_share=0.7"},
	{"orders.max_delay_days=2", "calendar.horizon=open", "calendar.slot=9h"},
	{`demand.windows=[{earliest="09:00",latest="11:00"},{earliest="13:00",latest="15:30"},{latest="16:00",cutoff="13:00"}]`},
	{"vehicle.van.shift=3h", "vehicle.bike.range=9", "vehicle.bike.max_trips=2"},
	{`vehicle.van={capacity=9,speed=25,stop_time="3m",cost_per_distance=1}`, "vehicle.van.rental_cost=1e6"},
	{"strategy.s.fleet.1.pool=2", "strategy.s.fleet.1.turnout=0.5", "strategy.s.fleet.2.pool=0"},
	{`point={p={x=1,y=1,capacity=3,opens="09:00",closes="15:00"},q={x=7,y=3,capacity=2,service_time="1m"}}`, "strategy.s.points=all",
		"collection={reach=5,willing_share=0.8,collected_after=[1,1]}"},
	{"strategy.s.fleet.1.carries=drone", "strategy.s.fleet.1.carried=2", "strategy.s.fleet.1.stop_spacing=3"},
	{"premium={share=0.4,product_weights=[2,1]}", "product={wine={volume=2},fish={volume=1}}",
		`vendor={v={x=2,y=2,products=["wine","fish"],load_time="5m",closes="15:00"},w={x=7,y=1,products=["wine"],opens="10:00"}}`},
	{"travel.metric=manhattan", "travel.detour=1.2"},
}

func randomSets(seed int) (sets []string) {
	rng := rand.New(rand.NewPCG(uint64(seed), 3))
	for _, feature := range features {
		if rng.IntN(3) == 0 {
			sets = append(sets, feature...)
		}
	}
	return append(sets, fmt.Sprint("seed=", seed), "search.method="+[]string{"default", "default", "default", "emec", "jaller-pahwa", "saker"}[rng.IntN(6)])
}

// The engine refuses any illegal trip, so that a run ends at all shows that the plans are legal.
func TestRandomWorldsKeepTheirBooks(t *testing.T) {
	for seed := range *worlds {
		for _, kind := range policies {
			t.Run(fmt.Sprint(seed, "/", kind), func(t *testing.T) {
				t.Parallel()
				c := cellOf(t, world, "", append(randomSets(seed), `sweep.policy=["`+kind+`"]`)...)
				u := played(t, c)
				checkOutcomes(t, u)
				checkSupply(t, c, u)
				if t.Failed() {
					t.Log(randomSets(seed))
				}
			})
		}
	}
}

func checkOutcomes(t *testing.T, u *record.Unit) {
	t.Helper()
	handed, balance, km := map[string]int{}, 0, 0.0
	roles := map[[2]int]string{}
	for _, trip := range u.Trips {
		roles[[2]int{trip.Day, trip.Vehicle}] = trip.Role
		if trip.Role != "feeder" {
			km += trip.Km
		}
	}
	for _, st := range u.Stops {
		if roles[[2]int{st.Day, st.Vehicle}] == "delivery" && st.Kind != "pickup" {
			handed[st.Order]++
		}
	}
	for _, o := range u.Orders {
		served := o.Outcome == "delivered" || o.Outcome == "at-point"
		if served != (handed[o.Order] == 1) || handed[o.Order] > 1 || o.Outcome == "" || (o.Outcome == "unserved") != (o.Reason != "") {
			t.Errorf("handed over %d times: %+v", handed[o.Order], o)
		}
		if delay := o.DeliveryDay - o.Day; served && (delay < 0 || delay > o.MaxDelay || o.Delivery > o.Latest+tolerance || delay == 0 && o.Delivery < o.Placed) {
			t.Errorf("delivered out of time: %+v", o)
		}
	}
	for _, d := range u.Days {
		balance, km = balance+d.Parcels-d.Served-d.Unserved, km-(d.Km-d.SupplyKm-d.CustomerKm)
	}
	if balance != 0 || math.Abs(km) > 1e-6 {
		t.Errorf("%d parcels and %g km are not accounted for", balance, km)
	}
}

// checkSupply reads from the tables alone that no parcel leaves the hub before it has arrived.
func checkSupply(t *testing.T, c *scenario.Cell, u *record.Unit) {
	t.Helper()
	arrived := map[string]float64{}
	for _, st := range u.Stops {
		if st.Kind == "feed" {
			arrived[st.Order] = float64(st.Day)*86400 + st.Leave + 600
		}
	}
	for _, st := range u.Stops {
		trip := u.Trips[slices.IndexFunc(u.Trips, func(trip record.Trip) bool {
			return trip.When == st.When && trip.Vehicle == st.Vehicle && trip.Trip == st.Trip
		})]
		if at, fed := arrived[st.Order]; c.Strategy.Routed && trip.Facility == "hub" && (!fed || float64(trip.Day)*86400+trip.Load < at-tolerance) {
			t.Errorf("%s is loaded at the hub on day %d at %g, and arrives at %g", st.Order, trip.Day, trip.Load, at)
		}
	}
}

func TestNoOrderIsDroppedWhileVehiclesCanBeHired(t *testing.T) {
	for seed := range 8 {
		for _, kind := range policies {
			sets := slices.Concat(features[0][:seed%2], features[1][:seed/2%2], features[2][:seed/4], []string{fmt.Sprint("seed=", seed), `sweep.policy=["` + kind + `"]`})
			if u := played(t, cellOf(t, world, "", sets...)); len(u.Reasons) > 0 {
				t.Errorf("%v: %v", sets, u.Reasons)
			}
		}
	}
}

// logOf writes five days of orders. Those of the last two that are placed after noon on the fourth come from the second seed.
func logOf(seed, later uint64) string {
	var b strings.Builder
	b.WriteString("day,id,x,y,parcels,placed,latest\n")
	for day := 1; day <= 5; day++ {
		for hour := 7; hour < 15; hour++ {
			rng := rand.New(rand.NewPCG(seed, uint64(day*24+hour)))
			if day*24+hour >= 4*24+12 {
				rng = rand.New(rand.NewPCG(later, uint64(day*24+hour)))
			}
			for i := range 1 + rng.IntN(4) {
				fmt.Fprintf(&b, "%d,%d-%d-%d,%.2f,%.2f,%d,%02d:%02d,%02d:59\n", day, day, hour, i, rng.Float64()*12-3, rng.Float64()*6-2, 1+rng.IntN(3), hour, 1+rng.IntN(58), min(hour+3, 16))
			}
		}
	}
	return b.String()
}

func TestNoPeeking(t *testing.T) {
	for _, kind := range policies {
		var before [2][]any
		for k := range before {
			replayed := strings.Replace(world, "history_days = 4", "history_days = 3\nfile = \"orders.csv\"", 1)
			u := played(t, cellOf(t, replayed, logOf(1, uint64(2+k)), "orders.max_delay_days=1", "orders.delay_share=0.3", "calendar.slot=1h", `sweep.policy=["`+kind+`"]`))
			for _, trip := range u.Trips {
				if trip.Day == 1 && trip.Commit <= 12*3600 {
					before[k] = append(before[k], fmt.Sprint(trip))
					for _, st := range u.Stops {
						if st.When == trip.When && st.Vehicle == trip.Vehicle && st.Trip == trip.Trip {
							before[k] = append(before[k], st.Order, st.Start)
						}
					}
				}
			}
		}
		// Hindsight shows that the test can tell.
		if same := reflect.DeepEqual(before[0], before[1]); len(before[0]) == 0 || same != (kind != "hindsight") {
			t.Errorf("%s: %d and %d commitments by noon; the same: %v", kind, len(before[0]), len(before[1]), same)
		}
	}
}

func TestTheDesignOpensWhatPaysAndOwnsWhatIsUsed(t *testing.T) {
	c := cellOf(t, world, "", "search.effort=0.2", "demand.per_day=30", "demand.dynamic_share=0", "demand.per_day_cv=0", "demand.parcels=2", "vehicle.van.max_trips=1", "vehicle.van.capacity=20",
		`facility={near={x=2,y=1,optional=true,fixed_cost=30},far={x=60,y=0,optional=true,fixed_cost=5},dear={x=3,y=1,optional=true,fixed_cost=900}}`,
		`point={useless={x=40,y=40,reach=1,optional=true,fixed_cost=1},useful={x=8,y=3,reach=9,optional=true,fixed_cost=1}}`, "strategy.s.points=all",
		`strategy.s.fleet=[{at=["far","near","dear"],vehicle="van"}]`)
	d, err := makeDesign(t.Context(), c)
	if err != nil {
		t.Fatal(err)
	}
	if got := describe(&d.apply(c.Scenario).Strategy); got != "3 van at near; points useful" {
		t.Error(got)
	}
}

func TestNewsvendor(t *testing.T) {
	used := []int{3, 3, 4, 4, 4, 4, 5, 5, 5, 8}
	for rental, want := range map[float64]int{5: 0, 11: 3, 20: 4, 30: 5, 200: 8, math.Inf(1): 8} {
		if got := worthOwning(scenario.Fleet{Vehicle: &scenario.Vehicle{FixedCost: 10, RentalCost: rental}}, used, false); got != want {
			t.Errorf("at a rent of %g: own %d, want %d", rental, got, want)
		}
	}
}
