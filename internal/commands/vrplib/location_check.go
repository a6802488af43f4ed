package vrplib

import "math"

// leg returns the cost of driving from a to b on an echelon, 1 or 2.
func (in *Instance) leg(a, b, echelon int) float64 {
	rate := float64(3 - echelon)
	if in.Rounding == Hundredths {
		return math.Ceil(100*rate*in.distance(a, b) - 1e-9)
	}
	return rate * in.distance(a, b)
}

// checkLocation checks routes that each begin with their depot.
func (c *checker) checkLocation(sol *Solution) {
	l := c.in.location
	through := map[int]int{}  // each depot's load
	supplied := map[int]int{} // each satellite's visits
	var trunks []route
	for _, r := range sol.routes {
		switch {
		case len(r.visits) < 2:
		case r.visits[0] >= len(c.in.nodes) || !c.in.nodes[r.visits[0]].depot:
			c.fault("depot: route %d must begin with its depot, and %d is none", r.number, r.visits[0])
		case l.twoEchelon && r.visits[0] == 0:
			trunks = append(trunks, r)
		default:
			through[r.visits[0]] += c.driveEchelon(r, c.in.vehicles[0], 2, func(i int) int {
				c.served[i]++
				return c.in.nodes[i].demand
			})
		}
	}
	for _, r := range trunks {
		c.driveEchelon(r, l.trunk, 1, func(i int) int {
			supplied[i]++
			return through[i]
		})
	}
	for _, d := range c.in.depots {
		load, open := through[d]
		if open {
			c.verdict.Cost += l.opening[d]
		}
		if float64(load) > l.capacity[d] {
			c.fault("depot capacity: depot %d sends out %d, and holds %g", d, load, l.capacity[d])
		}
		if open && l.twoEchelon && supplied[d] != 1 {
			c.fault("supply: satellite %d is supplied %d times", d, supplied[d])
		}
	}
}

func (c *checker) driveEchelon(r route, v vehicle, echelon int, visit func(i int) int) (load int) {
	here := r.visits[0]
	for _, i := range r.visits[1:] {
		if i >= len(c.in.nodes) || i == r.visits[0] || c.in.nodes[i].depot != (echelon == 1) {
			c.fault("coverage: route %d visits %d, which its echelon does not serve", r.number, i)
			continue
		}
		load += visit(i)
		c.verdict.Cost += c.in.leg(here, i, echelon)
		here = i
	}
	c.verdict.Cost += v.fixed + c.in.leg(here, r.visits[0], echelon)
	if float64(load) > v.capacity {
		c.fault("capacity: route %d carries %d, and its vehicle holds %g", r.number, load, v.capacity)
	}
	return load
}
