package scenario

import (
	"github.com/lastmile/lastmile/internal/plumbing/config"
	"github.com/lastmile/lastmile/internal/plumbing/stream"
	"github.com/lastmile/lastmile/scenario/internal/catalogue"
	"github.com/lastmile/lastmile/scenario/internal/limits"
	"github.com/lastmile/lastmile/scenario/internal/order"
)

// habits says what customers agree to and ask for, where an order does not say itself.
type habits struct {
	delayDays    int
	delayShare   float64
	willingShare float64
	catalogue    catalogue.Catalogue

	waits bool // some order may wait
}

func readHabits(orders, collection *config.Table, c catalogue.Catalogue) habits {
	h := habits{
		delayDays:    orders.Field("max_delay_days").Whole(0, limits.DelayDays, 0),
		delayShare:   orders.Field("delay_share").Between(0, 1, 1),
		willingShare: collection.Field("willing_share").Between(0, 1, 1),
		catalogue:    c,
	}
	h.waits = h.delayDays > 0 && h.delayShare > 0
	return h
}

// apply returns the orders for a day, with all decided. An order's draws depend on its id alone,
// never on which other orders there are.
func (h *habits) apply(seed uint64, given []order.Order, day int) []Order {
	orders := make([]Order, len(given))
	for i := range given {
		o := &given[i]
		among := func(share float64, purpose string) bool {
			return share == 1 || stream.Uniform(seed, purpose+o.ID) < share
		}
		maxDelay := o.MaxDelay
		if maxDelay == order.Undecided {
			maxDelay = 0
			if among(h.delayShare, "patience ") {
				maxDelay = h.delayDays
			}
		}
		items := o.Items
		if items == nil && o.Parcels > 0 {
			items = h.catalogue.Draw(seed, o.ID)
		}
		orders[i] = Order{
			ID: o.ID, Place: placeOf(o.Place), Parcels: o.Parcels, Service: o.Service,
			Day: day, Placed: o.Placed, MaxDelay: maxDelay,
			Earliest: o.Earliest, Latest: o.Latest, Dated: o.Dated,
			Willing: among(h.willingShare, "willing "), Items: itemsOf(items),
			PickupParcels: o.PickupParcels, WeightKg: o.WeightKg, VolumeL: o.VolumeL,
		}
	}
	return orders
}

func itemsOf(given []order.Item) []Item {
	if given == nil {
		return nil
	}
	items := make([]Item, len(given))
	for i, item := range given {
		items[i] = Item(item)
	}
	return items
}
