package optimize

import (
	"math"
	"slices"
)

// usage is what a set of routes takes of the capacities that they share.
type usage struct {
	orders  int // a bit each
	through [3]int
	held    [3]int
}

func usageOf(p *Problem, fleet int, route trialRoute) (u usage) {
	home := p.Fleets[fleet].Facility
	for _, st := range slices.Concat(route...) {
		if st.Pickup >= 0 {
			continue
		}
		o := &p.Orders[st.Order]
		u.orders |= 1 << st.Order
		if st.Site >= 0 {
			u.held[st.Site] += optionAt(o, st.Site).Space
		}
		u.through[home] += o.Size
		for _, d := range p.Facilities[home].Suppliers {
			u.through[d] += o.Size
		}
	}
	return u
}

// plus returns the sum of two usages, and whether it is allowed.
func (u usage) plus(p *Problem, v usage) (usage, bool) {
	fits := u.orders&v.orders == 0
	u.orders |= v.orders
	for d, f := range p.Facilities {
		u.through[d] += v.through[d]
		fits = fits && float64(u.through[d]) <= f.Capacity.Value()
	}
	for s, site := range p.Sites {
		u.held[s] += v.held[s]
		fits = fits && float64(u.held[s]) <= site.Capacity.Value()
	}
	return u, fits
}

// rest returns the size left unserved, and the costs beyond the routes'.
func (u usage) rest(p *Problem) (missing int, cost float64) {
	for i, o := range p.Orders {
		switch {
		case u.orders>>i&1 == 1:
		case o.Optional:
			cost += o.Prize
		default:
			missing += max(o.Size+o.Collect, 1)
		}
	}
	for d, f := range p.Facilities {
		if u.through[d] > 0 {
			cost += f.OpeningCost
		}
	}
	return missing, cost
}

// cheapest maps each usage to the least cost met with it.
type cheapest map[usage]float64

func (c cheapest) keep(u usage, cost float64) {
	if old, met := c[u]; !math.IsInf(cost, 1) && (!met || cost < old) {
		c[u] = cost
	}
}

func (c cheapest) keepRoute(u usage, p *Problem, fleet int, route trialRoute) {
	if !mayPause(p, fleet) {
		c.keep(u, routeCost(p, fleet, route))
		return
	}
	limit, met := c[u]
	if !met || p.Cutoff > 0 { // an urgent cost may be negative
		limit = math.Inf(1)
	}
	c.keep(u, pausedRouteCost(p, fleet, route, limit))
}

// allRoutes returns the cheapest route of a fleet for each usage. Travel is metric, so a route that breaks a rule
// cannot be mended by going on.
func allRoutes(p *Problem, fleet int) cheapest {
	best := cheapest{}
	picked := make([]int, len(p.Orders)) // a bit for each pick-up that is made
	var extend func(route trialRoute, done, aboard int)
	extend = func(route trialRoute, done, aboard int) {
		last := len(route) - 1
		if len(route[last]) > 0 {
			u, fits := usage{}.plus(p, usageOf(p, fleet, route))
			if !fits || driveRoute(p, fleet, route, p.Fleets[fleet].Start).broken {
				return
			}
			if aboard == 0 {
				best.keepRoute(u, p, fleet, route)
				extend(append(route, nil), done, 0)
			}
		}
		try := func(st Stop, done, aboard int) {
			route[last] = append(route[last], st)
			extend(route, done, aboard)
			route[last] = route[last][:len(route[last])-1]
		}
		for i, o := range p.Orders {
			if done>>i&1 == 0 && picked[i] == 1<<len(o.Pickups)-1 {
				try(Stop{i, -1, -1}, done|1<<i, aboard-len(o.Pickups))
				for _, option := range o.Options {
					try(Stop{i, option.Site, -1}, done|1<<i, aboard-len(o.Pickups))
				}
			}
			for k, pickup := range o.Pickups {
				for j := 0; j < len(pickup.Sites) && picked[i]>>k&1 == 0; j++ {
					picked[i] ^= 1 << k
					try(Stop{i, pickup.Sites[j], k}, done, aboard+1)
					picked[i] ^= 1 << k
				}
			}
		}
	}
	extend(trialRoute{nil}, 0, 0)
	return best
}

// exhaust returns the least size that must go unserved, and the least cost with that.
func exhaust(p *Problem) (missing int, cost float64) {
	plans := cheapest{{}: 0}
	for fleet, f := range p.Fleets {
		routes := allRoutes(p, fleet)
		for range int(min(f.Count.Value(), float64(len(p.Orders)))) {
			plans = withOneMore(p, plans, routes)
		}
	}
	missing, cost = math.MaxInt, math.Inf(1)
	for u, routes := range plans {
		if m, rest := u.rest(p); m < missing || m == missing && routes+rest < cost {
			missing, cost = m, routes+rest
		}
	}
	return missing, cost
}

// withOneMore returns the plans, each as it is and with any one of the routes.
func withOneMore(p *Problem, plans, routes cheapest) cheapest {
	next := cheapest{}
	for u, cost := range plans {
		next.keep(u, cost)
		for v, more := range routes {
			if u.orders&v.orders != 0 {
				continue
			}
			if sum, fits := u.plus(p, v); fits {
				next.keep(sum, cost+more)
			}
		}
	}
	return next
}
