package itinerary

import (
	"slices"

	"github.com/lastmile/lastmile/policy"
)

// bulkTolerance is the rounding allowed in a weight or a volume.
const bulkTolerance = 1e-6

// A cargo is what a vehicle has aboard.
type cargo struct {
	parcels    int
	kg, litres float64
}

// add takes on so many of an order's parcels, or hands them over if that is negative.
func (c *cargo) add(o *policy.Order, parcels int) {
	kg, litres := o.Bulk(parcels)
	c.parcels += parcels
	c.kg += kg
	c.litres += litres
}

// Serves reports whether the stop is the one at which its order leaves the trip, or is collected.
func (stop *Stop) Serves() bool { return stop.Kind != policy.Pickup && !stop.IsPause() }

// load puts every order of the trip aboard, and checks that each is delivered.
func (it *Itinerary) load() *Fault {
	for _, stop := range it.Stops {
		if stop.Serves() {
			it.Loaded = append(it.Loaded, stop.Order)
			it.Parcels += stop.Order.Parcels
		}
	}
	return it.weigh(0)
}

// weigh follows the load from stop to stop: each item comes aboard once, before its one delivery. An item
// from one of the first fixed stops may ride back.
func (it *Itinerary) weigh(fixed int) *Fault {
	var aboard cargo
	for _, o := range it.Loaded {
		aboard.add(o, o.Parcels)
	}
	overloaded := it.checkCargo(aboard)
	items := map[*policy.Order][]int{}
	served := make(map[*policy.Order]bool, len(it.Loaded))
	for i := range it.Stops {
		stop := &it.Stops[i]
		o := stop.Order
		switch {
		case stop.IsPause(), stop.Diverted: // a diverted order's failed attempt has been counted
		case served[o], stop.Kind == policy.Pickup && slices.Contains(items[o], stop.Item):
			return Breaks("one delivery", "the order %s has a stop twice, or after its delivery", o.ID)
		case stop.Kind == policy.Pickup:
			stop.Size = o.Items[stop.Item].Volume
			items[o] = append(items[o], stop.Item)
			aboard.parcels += stop.Size
		case stop.Kind != policy.Feed && len(items[o]) < len(o.Items):
			return Breaks("pick-ups", "the order %s is delivered before all its items are collected", o.ID)
		default:
			served[o] = true
			stop.handOver(&aboard, items[o])
		}
		if overloaded == nil {
			overloaded = it.checkCargo(aboard)
		}
	}
	for _, stop := range it.Stops[fixed:] {
		if stop.Kind == policy.Pickup && !served[stop.Order] {
			return Breaks("pick-ups", "an item of the order %s is collected, but the trip does not deliver it",
				stop.Order.ID)
		}
	}
	return overloaded
}

// handOver takes the stop's order off with the given items, and takes on what the customer sends back.
func (stop *Stop) handOver(aboard *cargo, items []int) {
	o := stop.Order
	stop.Size = o.Parcels
	aboard.add(o, -o.Parcels)
	for _, item := range items {
		stop.Size += o.Items[item].Volume
		aboard.parcels -= o.Items[item].Volume
	}
	if stop.Kind != policy.Feed {
		aboard.add(o, o.PickupParcels)
	}
}

func (it *Itinerary) checkCargo(c cargo) *Fault {
	switch v := it.Fleet.Vehicle; {
	case float64(c.parcels) > v.Capacity:
		return Breaks("capacity", "it carries %d parcels, and %s holds %g", c.parcels, v.Name, v.Capacity)
	case c.kg > v.MaxWeight+bulkTolerance:
		return Breaks("capacity", "it carries %g kg, and %s holds %g", c.kg, v.Name, v.MaxWeight)
	case c.litres > v.MaxVolume+bulkTolerance:
		return Breaks("capacity", "it carries %g litres, and %s holds %g", c.litres, v.Name, v.MaxVolume)
	}
	return nil
}
