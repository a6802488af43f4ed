package itinerary

import (
	"cmp"
	"math"
	"slices"

	"github.com/lastmile/lastmile/internal/plumbing/input"
	"github.com/lastmile/lastmile/scenario"
)

// departure returns when the vehicle sets off for a place. It stays where it is until a closed zone there opens.
func (it *Itinerary) departure(to scenario.Place) float64 {
	depart := it.At.Time
	for _, z := range it.scenario.Travel.ZonesAt(it.Fleet.Vehicle, to) {
		if !math.IsInf(z.Opens, 1) {
			depart = max(depart, z.Opens)
		}
	}
	return depart
}

// passZones notes the charges of the leg that has just ended, and whether it was in a zone while that was closed.
// The time at a stop needs no check of its own, since it lies between two legs.
func (it *Itinerary) passZones(to scenario.Place, arrive float64) {
	travel, v := it.scenario.Travel, it.Fleet.Vehicle
	if len(travel.Zones()) == 0 {
		return
	}
	depart := it.departure(to)
	it.At.Waited += depart - it.At.Time
	it.At.ZoneCharges += ZoneCharges(travel, v, it.At.Place, to, depart, arrive)
	for _, z := range slices.Concat(travel.ZonesAt(v, it.At.Place), travel.ZonesAt(v, to)) {
		var fault *Fault
		if math.IsInf(z.Opens, 1) {
			fault = Breaks("road", "one of its stops is in the zone %s, which is closed to %s", z.Name, v.Name)
		} else if Lateness(arrive, z.Closes) > 0 {
			fault = Breaks("zone", "its leg to or from the zone %s ends at %s, and that closes at %s",
				z.Name, input.FormatClock(arrive), input.FormatClock(z.Closes))
		}
		it.At.inClosedZone = cmp.Or(it.At.inClosedZone, fault)
	}
}

// ZoneCharges returns what v pays for its entries on a leg that it drives between two times.
func ZoneCharges(t *scenario.Travel, v *scenario.Vehicle, from, to scenario.Place, depart, arrive float64) float64 {
	total := 0.0
	for _, z := range t.ZonesEntered(v, from, to) {
		if !z.Closed() && z.InForce(depart, arrive) {
			total += z.Charge
		}
	}
	return total
}
