package engine

import (
	"testing"

	"github.com/lastmile/lastmile/internal/results/record"
)

// The van parks 2 km short of the order, so a sortie takes 8 minutes and 4 more to recharge.
const twoDrones = `strategy.vans.fleet=[{at="depot",vehicle="van",count=1,carries="drone",carried=2,` +
	`stops=[{x=4.8,y=6.4},{x=-4.8,y=6.4}]}]`

func sortiesOf(u *record.Unit) []record.Trip {
	var sorties []record.Trip
	for _, trip := range u.Trips {
		if trip.Role == "carrier" {
			sorties = append(sorties, trip)
		}
	}
	return sorties
}

func TestCarriersRechargeWhileTheVanDrives(t *testing.T) {
	// Each drone flies twice, and the van leaves without waiting for their second charge.
	const driving = 16*0.7 + 16*0.25
	expect(t, "the cost", inTown(t, oneOrder, twoDrones).Days[0].Cost, 109+(4+16+2+20)+driving)

	// A charge of 20 minutes outlasts the 9.6 to the next stop and the 2 to park there.
	u := inTown(t, "id,x,y,parcels\na,6,8,2\nb,-6,8,2\n", twoDrones, "vehicle.drone.refuel_time=50m")
	sorties := sortiesOf(u)
	expect(t, "the time between a drone's two sorties", (sorties[1].Load-sorties[0].Return)/minute, 20)
	expect(t, "the van's minutes", u.Days[0].PaidHours*60, 4+8+2+8+20+8+8)
}

func TestOneSupervisorIsPaidForSeveralCarriers(t *testing.T) {
	wage := "vehicle.drone.cost_per_hour=30"
	expect(t, "a wage each", inTown(t, oneOrder, twoDrones, wage).Days[0].Labour, 42+4*8*0.5)
	shared := inTown(t, oneOrder, twoDrones, wage, "strategy.vans.fleet.1.carriers_per_supervisor=4")
	expect(t, "a quarter of a wage each", shared.Days[0].Labour, 42+4*8*0.5/4)
}

func TestACarriersLimitsBind(t *testing.T) {
	const orders = "id,x,y,placed\na,6,8,\nb,6,8,\nc,6,8,\nd,6,8,09:30\ne,6,8,09:30\nf,6,8,09:30\n"
	for _, kind := range []string{"immediate", "delay-commit", "hindsight"} {
		for limit, want := range map[string]int{"max_trips=3": 6, "max_trips=2": 4, "shift=10m": 2} {
			u := inTown(t, orders, twoDrones, "vehicle.drone."+limit, "policy="+kind)
			if got := len(sortiesOf(u)); got != want || u.Days[0].Unserved != 6-want {
				t.Errorf("%s with %s: %d sorties, want %d", kind, limit, got, want)
			}
		}
	}
}

func TestARentedVanComesWithItsCarriers(t *testing.T) {
	u := inTown(t, oneOrder, twoDrones, "strategy.vans.fleet.1.count=0", "vehicle.van.rental_cost=30")
	expect(t, "the depot, the rent and two drones at the cost of owning them", u.Days[0].Fixed, 100+30+2)
	expect(t, "the parcels served", float64(u.Days[0].Served), 4)
}
