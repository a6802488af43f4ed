package engine

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/lastmile/lastmile/internal/plumbing/fixture"
	"github.com/lastmile/lastmile/internal/results/record"
	"github.com/lastmile/lastmile/internal/roads/drawn"
	"github.com/lastmile/lastmile/internal/roads/earth"
	"github.com/lastmile/lastmile/policy"
	"github.com/lastmile/lastmile/scenario"
	"github.com/lastmile/lastmile/sim/internal/itinerary"
)

// This town has seven streets each way, and a zone around its middle three. The depot is in a corner.
const zonedTown = `
calendar = { start = "08:00", end = "14:00" }
travel = { metric = "roads", map = "town.osm.pbf", cache = "cache" }
orders.file = "orders.csv"
search.effort = 0.02
zone.centre = { file = "centre.geojson", vehicles = ["van"] }
vehicle.van = { capacity = 4, speed = 10, stop_time = "5m", cost_per_distance = 1, cost_per_hour = 6 }
vehicle.bike = { capacity = 1, speed = 10, profile = "bicycle", cost_per_distance = 2, max_trips = 1 }
facility.depot = { lat = 0, lon = 10 }
strategy.vans.fleet = [{ at = "depot", vehicle = "van", count = 2 }]
sweep.policy = "immediate"
`

const (
	withBikes    = `strategy.vans.fleet=[{at="depot",vehicle="van",count=2},{at="depot",vehicle="bike",count=2}]`
	insideAndOut = "id,lat,lon\ninside,0.003,10.003\nbeyond,0.006,10.006\n"
)

var centre = drawn.Square(1.5, 1.5, 4.5, 4.5)

func zonedCell(t *testing.T, orders string, sets ...string) *scenario.Cell {
	t.Helper()
	path := fixture.Files(t, "town.toml", zonedTown, "orders.csv", orders,
		"town.osm.pbf", drawn.Grid(7).PBF(), "centre.geojson", centre)
	return fixture.Must(scenario.Load(path, sets...))(t).Cells[0]
}

// zoneCosts follows a trip's paths through the polygon of the zone. It returns the charges that are due, and notes
// a leg that is in the zone while that is closed.
func (a *auditor) zoneCosts(trip record.Trip, v *scenario.Vehicle) (charges float64) {
	zones := a.cell.Travel.Zones()
	if len(zones) == 0 || !slices.Contains(zones[0].Vehicles, v.Name) {
		return 0
	}
	z := zones[0]
	area, _ := earth.ReadArea("", []byte(centre))
	inside := func(p scenario.Place) bool { return area.Holds(earth.Point{Lon: p.X, Lat: p.Y}) }
	here, left := onMap(trip.Place), trip.Depart
	stops := a.stopsOf(trip)
	if !a.brokeDown(trip) {
		stops = append(slices.Clip(stops), record.Stop{Place: trip.Place, Arrive: trip.Return, Leave: trip.Return})
	}
	for _, stop := range stops {
		path := a.cell.Travel.Path(v, here, onMap(stop.Place))
		if _, seconds := a.cell.Travel.Leg(v, here, onMap(stop.Place)); z.Closed() && !inside(here) {
			if a.cell.Traffic.LegCV > 0 {
				seconds = 0 // the tables do not say how long the leg took
			}
			left = max(left, min(stop.Arrive-seconds, z.Until)) // it may have waited outside
		}
		until := stop.Arrive
		if z.Closed() && inside(onMap(stop.Place)) {
			until = stop.Leave
		}
		inHours := left < z.Until-tolerance && until > z.From+tolerance
		a.need(!z.Closed() || !inHours || !slices.ContainsFunc(path, inside), "in the closed zone: %+v", stop)
		for i := 1; i < len(path) && inHours && !z.Closed(); i++ {
			if inside(path[i]) && !inside(path[i-1]) {
				charges += z.Charge
			}
		}
		here, left = onMap(stop.Place), stop.Leave
	}
	return charges
}

func onMap(p record.Place) scenario.Place { return scenario.Place{X: p.Lon, Y: p.Lat} }

func TestAClosedZoneLeavesItsOrdersToOthers(t *testing.T) {
	u := played(t, zonedCell(t, insideAndOut))
	if got := fmt.Sprint(u.Reasons); got != "map[no-road:1]" {
		t.Error(got)
	}
	expect(t, "the van's blocks", math.Round(u.Days[0].Km/drawn.Block), 24)
	_, unserved := totals(played(t, zonedCell(t, insideAndOut, withBikes)))
	expect(t, "what bikes leave", float64(unserved), 0)
}

func TestAChargeIsPaidInItsHoursAndPlannedFor(t *testing.T) {
	for sets, want := range map[[2]string]float64{
		{"zone.centre.charge=5", "seed=1"}:                  5,
		{"zone.centre.charge=5", "zone.centre.from=13:00"}:  0,
		{"zone.centre.charge=5", withBikes}:                 0, // a bike costs 2.7 more than the van's detour
		{"zone.centre.charge=0.5", withBikes}:               0.5,
		{"zone.centre.charge=5", "vehicle.van.range=2.7"}:   5,
		{"zone.centre.charge=500", "vehicle.van.range=2.7"}: 500,
	} {
		day := played(t, zonedCell(t, insideAndOut, sets[:]...)).Days[0]
		expect(t, fmt.Sprint(sets), day.Zones+1000*float64(day.Unserved), want)
	}
}

func TestPerParcelSupplyPaysItsShareOfACharge(t *testing.T) {
	u := played(t, zonedCell(t, insideAndOut, "zone.centre.charge=6",
		`facility.hub={lat=0.002,lon=10.002,supplied_from="depot",supplied_by="van"}`,
		`strategy.vans.fleet=[{at="hub",vehicle="bike",count=2}]`))
	expect(t, "two parcels of a van of four", u.Days[0].Zones, 3)
}

func TestAVanWaitsOutsideUntilTheZoneOpens(t *testing.T) {
	c := zonedCell(t, insideAndOut, "zone.centre.until=10:00")
	orders := []*policy.Order{{Order: c.Orders(1, 1)[slices.IndexFunc(c.Orders(1, 1), isInside)]}}
	trip := policy.Trip{Load: eight, Stops: []policy.Stop{{Order: "inside"}}}
	it, fault := itinerary.New(c.Scenario, 1, trip, orders, nil)
	_, seconds := c.Travel.Leg(it.Fleet.Vehicle, it.Base.Place, orders[0].Place)
	if fault != nil {
		t.Fatal(fault)
	}
	expect(t, "the arrival", it.Stops[0].Arrive, 10*hour+seconds)

	c = zonedCell(t, insideAndOut, "zone.centre.from=08:10")
	if _, fault := itinerary.New(c.Scenario, 1, trip, orders, nil); fault == nil || fault.Rule != "zone" {
		t.Errorf("a van that cannot be out by 08:10 gives %v", fault)
	}
}

func isInside(o scenario.Order) bool { return o.ID == "inside" }

func TestZonesHoldAndTheBooksBalanceInRandomTowns(t *testing.T) {
	rules := [][]string{
		{"zone.centre.charge=3"},
		{"zone.centre.charge=3", "zone.centre.from=09:00", "zone.centre.until=11:00"},
		{"zone.centre.until=10:30"},
		{"zone.centre.from=11:00"},
		{"zone.centre.from=09:00", "zone.centre.until=10:00"},
	}
	extras := []string{
		withBikes, "vehicle.van.capacity=20", "policy=hindsight", "traffic.leg_cv=0.3", "doorstep.absent_share=0.2",
		`traffic.speeds=[{from="09:30",factor=0.5}]`, "policy=delay-commit",
		`vehicle.van.break={after="90m",lasts="20m"}`,
		`disruption=[{kind="breakdown",day=1}]`, "doorstep.shared_stops=true",
	}
	servedInside, charges := 0, 0.0
	for seed := range uint64(40) {
		rng := rand.New(rand.NewPCG(seed, 0))
		orders := "id,lat,lon,placed,pickup_parcels\n"
		for i := range 12 {
			p := drawn.At(math.Round(60*rng.Float64())/10+0.03, float64(rng.IntN(7)))
			orders += fmt.Sprintf("%d,%g,%g,%02d:00,%d\n", i, p.Lat, p.Lon, 8+rng.IntN(3), rng.IntN(5)/4)
		}
		sets := slices.Clone(rules[int(seed)%len(rules)])
		for _, extra := range extras {
			if rng.IntN(3) == 0 {
				sets = append(sets, extra)
			}
		}
		c := zonedCell(t, orders, sets...)
		u, err := Play(t.Context(), c, c.Scenario, 1, 1, 1)
		if err != nil {
			t.Fatalf("%d %q: %v", seed, sets, err)
		}
		if faults := audit(c, u); faults != nil {
			t.Fatalf("%d %q: %q", seed, sets, faults)
		}
		charges += u.Days[0].Zones
		for _, trip := range u.Trips {
			for _, stop := range u.Stops {
				if z := c.Travel.ZonesAt(c.Strategy.Fleets[0].Vehicle, onMap(stop.Place)); z != nil && z[0].Closed() &&
					stop.Vehicle == trip.Vehicle && stop.Trip == trip.Trip && trip.VehicleType == "van" {
					servedInside++
				}
			}
		}
	}
	if servedInside < 20 || charges < 30 {
		t.Errorf("vans made only %d stops in zones with hours, and paid only %g", servedInside, charges)
	}
}
