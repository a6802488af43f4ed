package engine

import (
	"math"

	"github.com/lastmile/lastmile/policy"
	"github.com/lastmile/lastmile/sim/internal/itinerary"
)

// checkNearest refuses an order that passes by its nearest hub when that could certainly have
// served it: the hub can hire, and it has room for every waiting order that is nearest to it.
func (d *day) checkNearest(it *itinerary.Itinerary) *itinerary.Fault {
	strategy := &d.scenario.Strategy
	if !strategy.Nearest || !math.IsInf(it.Base.Reach, 1) {
		return nil
	}
	if strategy.Routed || d.scenario.OnTime > 0 {
		return nil // a feeder or a margin for lateness may rule the hub out
	}
	var claims []int
	for _, o := range it.Loaded {
		hub := d.nearestHub(o)
		if hub < 0 || o.Hub >= 0 || o.Parcels == 0 {
			continue
		}
		if claims == nil {
			claims = d.claims()
		}
		f := &strategy.Facilities[hub]
		hasRoom := float64(d.through[hub]+claims[hub]) <= f.Capacity
		if hasRoom && f.Supplier == it.Fleet.Facility && len(o.Items) == 0 && d.couldHireFor(hub, o, it.Load) {
			return itinerary.Breaks("assign", "the order %s passes by %s, which is nearest and has room", o.ID, f.Name)
		}
	}
	return nil
}

// claims returns the parcels that still wait, by their nearest hub.
func (d *day) claims() []int {
	claims := make([]int, len(d.through))
	for _, o := range d.engine.waiting {
		if hub := d.nearestHub(&o.Order); hub >= 0 && !o.committed {
			claims[hub] += o.Parcels
		}
	}
	return claims
}

// couldHireFor reports whether a vehicle hired at a hub could serve o, even a slot after the time load.
func (d *day) couldHireFor(hub int, o *policy.Order, load float64) bool {
	for i, f := range d.scenario.Strategy.Fleets {
		canHire := f.Facility == hub && f.Door && math.IsInf(d.fleets[i].limit, 1)
		if canHire && d.tryAlone(d.scenario, i, load+d.scenario.Calendar.Slot, o, []policy.Stop{{Order: o.ID}}) == nil {
			return true
		}
	}
	return false
}

// nearestHub returns the nearest facility with vehicles and a reach, if o is within that; or -1.
func (d *day) nearestHub(o *policy.Order) int {
	strategy := &d.scenario.Strategy
	hub := -1
	least := math.Inf(1)
	for _, fleet := range strategy.Fleets {
		f := &strategy.Facilities[fleet.Facility]
		km := d.scenario.Travel.Distance(f.Place, o.Place)
		switch {
		case math.IsInf(f.Reach, 1) || km > least:
		case km == least && hub != fleet.Facility:
			return -1 // a tie prefers neither
		default:
			hub = fleet.Facility
			least = km
		}
	}
	if hub < 0 || least > strategy.Facilities[hub].Reach {
		return -1
	}
	return hub
}
