package engine

import (
	"testing"
)

// oneVan cannot be helped out by a rented one.
const oneVan = `
[calendar]
days = 5
end = "18:00"
[demand]
per_day = 50
dynamic_share = 0.2
cutoff = "16:00"
clusters = [{ x = 3, y = 0, spread = 1.5 }]
[search]
effort = 0.1
[vehicle.van]
capacity = 100
speed = 25
cost_per_distance = 0.5
cost_per_hour = 30
stop_time = "5m"
[facility]
depot = { x = 0, y = 0 }
[strategy.s]
fleet = [{ at = "depot", vehicle = "van", count = 1 }]
`

func TestDelayCommitKeepsTimeForTheOrdersToCome(t *testing.T) {
	t.Parallel()
	cost, unserved := totals(played(t, cellOf(t, oneVan, "")))
	atOnce, _ := totals(played(t, cellOf(t, oneVan, "", "policy=immediate")))
	_, published := totals(played(t, cellOf(t, oneVan, "", "policy.delay-commit.reserve=false")))
	if unserved > 0 || cost >= atOnce || published == 0 {
		t.Errorf("%d unserved at %g, against %g at once; %d unserved with no reserve",
			unserved, cost, atOnce, published)
	}
}

// Two trips of 15 cannot take a day's 40 orders, so the best that any policy can do is to fill both.
func TestAShortFleetFillsItsTrips(t *testing.T) {
	t.Parallel()
	for _, kind := range []string{"delay-commit", "lookahead"} {
		u := played(t, cellOf(t, oneVan, "", "policy="+kind, "calendar.days=3",
			"demand.per_day=40", "demand.dynamic_share=1", "demand.cutoff=14:00",
			"vehicle.van.capacity=15", "vehicle.van.max_trips=2", "vehicle.van.stop_time=3m"))
		for _, d := range u.Days {
			if d.Served != min(d.Parcels, 30) {
				t.Errorf("%s serves %d of %d on day %d", kind, d.Served, d.Parcels, d.Day)
			}
		}
	}
}

// Three orders are known at eight and one comes at three. Nothing has to leave before that.
func TestAVehiclesWholeDayWaits(t *testing.T) {
	const orders = "id,x,y,placed\nA,2,0,08:00\nB,2,1,08:00\nC,-2,0,08:00\nD,-2,1,15:00\n"
	for _, slot := range []string{"1h", "5m"} {
		u := inTown(t, orders, "policy=delay-commit", "calendar.end=20:00", "calendar.slot="+slot,
			"vehicle.van={capacity=2,speed=30,cost_per_distance=1,cost_per_hour=30}", "vehicle.van.stop_time=0s",
			"vehicle.van.load_time=0s", "vehicle.van.refuel_time=0s", "vehicle.van.emissions.co2=0")
		expect(t, "two triangles of 5.236 km at 2 a km, with slots of "+slot, u.Days[0].Operating, 20.944)
	}
}
