package engine

import (
	"fmt"
	"testing"
)

func TestWeightAndVolumeBindBesideTheCount(t *testing.T) {
	const orders = "id,x,y,weight_kg,volume_l\na,5,0,30,10\nb,5,0,30,10\nheavy,5,0,70,1\n"
	for limit, want := range map[string]string{
		"max_weight=200": "1 trips, reason ",
		"max_weight=100": "2 trips, reason ",
		"max_weight=50":  "2 trips, reason too-large",
		"max_volume=20":  "2 trips, reason ",
	} {
		u := inTown(t, orders, "vehicle.van."+limit)
		if got := fmt.Sprintf("%d trips, reason %s", len(u.Trips), u.Orders[2].Reason); got != want {
			t.Errorf("%s: got %q, want %q", limit, got, want)
		}
	}
}

func TestADroneTakesAsManyParcelsAsItCanLift(t *testing.T) {
	for limit, want := range map[string]int{"9": 1, "5": 2, "1.9": 0} {
		u := inTown(t, "id,x,y,parcels,weight_kg\na,6,8,4,8\n", twoDrones,
			"vehicle.drone.capacity=4", "vehicle.drone.max_weight="+limit)
		if got := len(sortiesOf(u)); got != want || want == 0 && u.Orders[0].Reason != "too-large" {
			t.Errorf("with %s kg: %d sorties, %+v", limit, got, u.Orders[0])
		}
	}
}

func TestTheLoadRisesAndFalls(t *testing.T) {
	// The van is full, so it must pass the collection and come back to it. The exchange has two rows.
	u := inTown(t, "id,x,y,parcels,pickup_parcels\nback,5,0,0,6\nswap,10,0,10,3\n", "vehicle.van.max_trips=1")
	var log []string
	for _, stop := range u.Stops {
		log = append(log, fmt.Sprint(stop.Seq, " ", stop.Kind, " ", stop.Parcels))
	}
	if fmt.Sprint(log) != "[1 door 10 1 collect 3 2 collect 6]" {
		t.Error(log)
	}
	if d := u.Days[0]; d.Parcels != 19 || d.Served != 19 || d.Collected != 9 {
		t.Errorf("%+v", d)
	}
	expect(t, "loading ten, driving 20 km and two stops", u.Days[0].Labour, 10+20+4)
}

func TestACollectionGoesToAVehicleOnTheRoad(t *testing.T) {
	// At nine the van is on its way to the far order, and will pass the collection coming back.
	const orders = "id,x,y,parcels,pickup_parcels,placed\nfar,45,0,1,0,08:00\nback,20,0,0,2,08:50\n"
	u := inTown(t, orders, "vehicle.van.speed=30", "vehicle.van.rental_cost=1")
	if len(u.Trips) != 1 || u.Stops[1].Kind != "collect" {
		t.Errorf("%+v", u.Stops)
	}
	hindsight := inTown(t, orders, "vehicle.van.speed=30", "policy=hindsight")
	expect(t, "hindsight's cost", hindsight.Days[0].Cost, u.Days[0].Cost)
}

func TestOrdersAtOneDoorCanShareAStop(t *testing.T) {
	const orders = "id,x,y\na,3,0\nb,3,0\nc,3,0\n"
	expect(t, "three stops", inTown(t, orders).Days[0].Labour, 3+6+3*2)
	expect(t, "one stop", inTown(t, orders, "doorstep.shared_stops=true").Days[0].Labour, 3+6+2)
}
