// Package order holds an order as it is read from a log or drawn from demand, before the customer's
// habits are decided. Package scenario turns it into its public Order, which documents the fields.
package order

import "github.com/lastmile/lastmile/scenario/internal/geo"

// SecondsPerDay is the length of a day.
const SecondsPerDay = 86400

// Undecided is the MaxDelay of an order that has none of its own.
const Undecided = -1

// An Order is a delivery to one place.
type Order struct {
	ID      string
	Place   geo.Place
	Parcels int
	Service float64

	Day      int
	Placed   float64
	MaxDelay int

	Earliest, Latest float64
	Dated            bool

	Items []Item // nil if they are still to be drawn

	PickupParcels     int
	WeightKg, VolumeL float64
}

// An Item is an order's amount of one premium product.
type Item struct {
	Product string
	Volume  int
}

// Move makes o an order of a later day, or an earlier one, placed at the same moment.
func (o *Order) Move(days int) {
	o.Day += days
	o.Placed -= float64(days) * SecondsPerDay
}
