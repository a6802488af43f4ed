package scenario

import (
	"cmp"
	"slices"

	"github.com/lastmile/lastmile/scenario/internal/demand"
)

// drawnDemand is [demand], with the habits that complete its orders.
type drawnDemand struct {
	model  *demand.Model
	habits habits
}

// draw returns one day's orders, in the order placed.
func (d *drawnDemand) draw(seed uint64, day int) []Order {
	orders := d.habits.apply(seed, d.model.Draw(seed, day), day)
	sortByPlacing(orders)
	return orders
}

func sortByPlacing(orders []Order) {
	slices.SortStableFunc(orders, func(a, b Order) int { return cmp.Compare(a.Placed, b.Placed) })
}
