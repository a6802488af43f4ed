package engine

import (
	"fmt"
	"math"
	"slices"
	"testing"
)

func TestTwoTripsWithRefuelling(t *testing.T) {
	u := inTown(t, "id,x,y,parcels,placed\na,6,8,4,\nb,0,5,2,08:10\n")
	// a: 4 min loading, 10 out, 2 at the door, 10 back. b is seen at 09:00: 2, 5, 2 and 5.
	var log []string
	for i, trip := range u.Trips {
		stop := u.Stops[i]
		line := fmt.Sprint(stop.Order, trip.Vehicle, trip.Trip)
		for _, at := range []float64{trip.Commit, trip.Load, trip.Depart, stop.Arrive, stop.Leave, trip.Return} {
			line += fmt.Sprint(" ", math.Round((at-eight)/minute))
		}
		log = append(log, line)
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
	u = inTown(t, "id,x,y,parcels\na,6,8,8\nb,0,5,8\n")
	expect(t, "labour", u.Days[0].Labour, (8+12)+5+(8+22))
}

func TestCostsByHand(t *testing.T) {
	const door = 107 + 26 + 20*(0.5+0.2) // oneOrder, with nothing else
	for _, c := range []struct {
		name   string
		orders string
		sets   []string
		cost   float64
	}{
		{"door", oneOrder, nil, door},
		{"manhattan", oneOrder, []string{"travel.metric=manhattan", "travel.detour=1.5"}, 107 + 48 + 42*0.7},
		{"rented", oneOrder, []string{"strategy.vans.fleet.1.count=0", "vehicle.van.rental_cost=30"}, door - 7 + 30},
		{"a fifth of a truck's 20 km", oneOrder, []string{supplied}, door + 20*3/5.0},
		{"a whole feeder, with loading", oneOrder, []string{supplied, routed}, door + 20*3 + 2*2},
		{"a purchase over 2 years", oneOrder, []string{
			"finance={years=2,discount_rate=0.25,days_per_year=100}",
			"vehicle.van.fixed_cost=0", "vehicle.van.purchase_price=1440",
		}, door - 7 + 1440/(80+64.0)},
		{"a locker halfway", oneOrder, []string{
			`point.p={x=3,y=4,fixed_cost=2,compensation=1,compensation_per_distance=0.2,setup_time="1m"}`,
			"collection.vehicle=van", "strategy.vans.points=all",
		}, 109 + 17 + 10*0.7 + 1 + 5*0.2 + 10*0.2},
		{"an unwilling customer", oneOrder, []string{
			"point.p={x=3,y=4}", "collection.willing_share=0", "strategy.vans.points=all",
		}, door},
		{"a vendor on the far side", "id,x,y,parcels,products\na,6,8,4,wine:2\n", []string{
			"product.wine.volume=3", `vendor.v={x=-3,y=-4,products=["wine"],load_time="6m"}`,
		}, 107 + (4 + 30 + 2 + 6 + 2) + 30*0.7},
		{"a price on what is not served", oneOrder + "b,1,1,11\n", []string{"orders.excess_cost=2"}, door + 22},
	} {
		expect(t, c.name, inTown(t, c.orders, c.sets...).Days[0].Cost, c.cost)
	}
}

// Two orders are placed an hour apart. A feeder for each would let the van start sooner, which saves nothing.
func TestHindsightSharesAFeederBetweenTrips(t *testing.T) {
	const orders = "id,x,y,parcels,placed\na,0,5,8,08:00\nb,0,-5,8,09:00\n"
	u := inTown(t, orders, supplied, routed, "policy=hindsight")
	expect(t, "one feeder of 20 km, with 8 minutes' loading", u.Days[0].Supply, 20*3+8*2)
	expect(t, "two trips of 20 minutes, with 5 to refuel", u.Days[0].Labour, 45)
}

// The hub is nearer to the order, but a whole feeder for one parcel costs more than the van's longer way.
func TestAHubIsPassedByWhereItsFeederCostsMore(t *testing.T) {
	u := inTown(t, "id,x,y\na,1,0\n", supplied, routed,
		`strategy.vans.fleet=[{at=["port","depot"],vehicle="van",count=1}]`)
	if len(u.Trips) != 1 || u.Trips[0].Facility != "port" {
		t.Errorf("%+v", u.Trips)
	}
}
