package scenario

import (
	"slices"

	"github.com/lastmile/lastmile/internal/plumbing/config"
	"github.com/lastmile/lastmile/internal/plumbing/stream"
)

// habits says what customers agree to and ask for, where an order does not say itself.
type habits struct {
	delayDays    int
	delayShare   float64
	willingShare float64
	catalogue    catalogue

	waits bool // some order may wait
}

// undecided is the MaxDelay of an order that has none of its own.
const undecided = -1

func readHabits(orders, collection *config.Table, c catalogue) habits {
	h := habits{
		delayDays:    orders.Field("max_delay_days").Whole(0, maxDelayDays, 0),
		delayShare:   orders.Field("delay_share").Between(0, 1, 1),
		willingShare: collection.Field("willing_share").Between(0, 1, 1),
		catalogue:    c,
	}
	h.waits = h.delayDays > 0 && h.delayShare > 0
	return h
}

// apply returns a copy of the orders for a day, with all decided. An order's draws depend on its
// id alone, never on which other orders there are.
func (h *habits) apply(seed uint64, orders []Order, day int) []Order {
	orders = slices.Clone(orders)
	for i := range orders {
		o := &orders[i]
		among := func(share float64, purpose string) bool {
			return share == 1 || stream.Uniform(seed, purpose+o.ID) < share
		}
		o.Day = day
		if o.MaxDelay == undecided {
			o.MaxDelay = 0
			if among(h.delayShare, "patience ") {
				o.MaxDelay = h.delayDays
			}
		}
		o.Willing = among(h.willingShare, "willing ")
		if o.Items == nil {
			o.Items = h.catalogue.draw(seed, o.ID)
		}
	}
	return orders
}
