package itinerary

import (
	"slices"

	"github.com/lastmile/lastmile/policy"
)

// load puts every order of the trip aboard, and checks that each is delivered.
func (it *Itinerary) load() *Fault {
	for _, stop := range it.Stops {
		if stop.Kind != policy.Pickup {
			it.Loaded = append(it.Loaded, stop.Order)
			it.Parcels += stop.Order.Parcels
		}
	}
	return it.weigh(0)
}

// weigh follows the load from stop to stop: each item comes aboard once, before its one delivery. An item
// from one of the first fixed stops may ride back.
func (it *Itinerary) weigh(fixed int) *Fault {
	collected := map[*policy.Order][]int{}
	delivered := make(map[*policy.Order]bool, len(it.Loaded))
	aboard := it.Parcels
	peak := aboard
	for i := range it.Stops {
		stop := &it.Stops[i]
		o := stop.Order
		switch {
		case stop.Diverted: // its failed attempt has been counted
		case delivered[o], stop.Kind == policy.Pickup && slices.Contains(collected[o], stop.Item):
			return Breaks("one delivery", "the order %s has a stop twice, or after its delivery", o.ID)
		case stop.Kind == policy.Pickup:
			stop.Size = o.Items[stop.Item].Volume
			collected[o] = append(collected[o], stop.Item)
			aboard += stop.Size
			peak = max(peak, aboard)
		case stop.Kind != policy.Feed && len(collected[o]) < len(o.Items):
			return Breaks("pick-ups", "the order %s is delivered before all its items are collected", o.ID)
		default:
			stop.Size = o.Parcels
			for _, item := range collected[o] {
				stop.Size += o.Items[item].Volume
			}
			delivered[o] = true
			aboard -= stop.Size
		}
	}
	for _, stop := range it.Stops[fixed:] {
		if !delivered[stop.Order] {
			return Breaks("pick-ups", "an item of the order %s is collected, but the trip does not deliver it",
				stop.Order.ID)
		}
	}
	if v := it.Fleet.Vehicle; float64(peak) > v.Capacity {
		return Breaks("capacity", "it carries %d parcels, and %s holds %g", peak, v.Name, v.Capacity)
	}
	return nil
}
