package scenario

import "slices"

// Clone returns a copy of s that shares nothing which a caller could change.
func (s *Scenario) Clone() *Scenario {
	c := *s
	c.Travel = clonePointer(s.Travel)
	c.Collection.Vehicle = clonePointer(s.Collection.Vehicle)
	c.Traffic.Speeds = slices.Clone(s.Traffic.Speeds)
	c.Vendors = slices.Clone(s.Vendors)
	for i := range c.Vendors {
		c.Vendors[i].Products = slices.Clone(c.Vendors[i].Products)
	}
	c.Strategy.Points = slices.Clone(s.Strategy.Points)
	c.Strategy.Chargers = slices.Clone(s.Strategy.Chargers)
	c.Strategy.Facilities = slices.Clone(s.Strategy.Facilities)
	for i := range c.Strategy.Facilities {
		f := &c.Strategy.Facilities[i]
		f.Candidates = slices.Clone(f.Candidates)
		f.SuppliedBy = clonePointer(f.SuppliedBy)
	}
	c.Strategy.Fleets = slices.Clone(s.Strategy.Fleets)
	for i := range c.Strategy.Fleets {
		f := &c.Strategy.Fleets[i]
		f.Counts = slices.Clone(f.Counts)
		f.Vehicle = clonePointer(f.Vehicle)
		f.Carrier = clonePointer(f.Carrier)
	}
	return &c
}

func clonePointer[T any](p *T) *T {
	if p == nil {
		return nil
	}
	c := *p
	return &c
}

// cloneOrders returns a copy of the orders with their items.
func cloneOrders(orders []Order) []Order {
	orders = slices.Clone(orders)
	for i := range orders {
		orders[i].Items = slices.Clone(orders[i].Items)
	}
	return orders
}
