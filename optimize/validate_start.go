package optimize

import "fmt"

// validateStart checks the indexes of a warm start. Routes that break the problem's rules are fine.
func (p *Problem) validateStart(routes []Route) error {
	seen := make([]bool, len(p.Orders))
	for i, r := range routes {
		if err := p.validateRoute(r, seen); err != nil {
			return fmt.Errorf("start route %d: %w", i, err)
		}
	}
	return nil
}

// validateRoute marks the route's orders as seen, and refuses one that was seen before.
func (p *Problem) validateRoute(r Route, seen []bool) error {
	if err := index("Fleet", r.Fleet, len(p.Fleets)); err != nil {
		return err
	}
	for _, t := range r.Trips {
		if err := p.validatePauses(t.Pauses); err != nil {
			return err
		}
		orders := t.Orders
		if t.Stops != nil && len(p.Sites) > 0 {
			orders = nil
			for _, st := range t.Stops {
				if err := index("a stop's Order", st.Order, len(p.Orders)); err != nil {
					return err
				}
				if st.Pickup < 0 {
					orders = append(orders, st.Order)
				}
			}
		}
		for _, o := range orders {
			if err := index("an order", o, len(p.Orders)); err != nil {
				return err
			}
			if seen[o] {
				return fmt.Errorf("order %d is visited twice", o)
			}
			seen[o] = true
		}
	}
	return nil
}
