package optimize

import (
	"math"
	"slices"
)

// The reference shares nothing with the search: it drives routes in plain floating point, and
// tries every plan of a small problem.

const slack = 1e-4

// A trialRoute is a vehicle's trips, each a list of stops.
type trialRoute [][]Stop

// drive returns the cost of a route whose first loading starts at first, when it ends, and
// how long it waits. It returns +Inf if the route breaks a rule.
func drive(p *Problem, fleet int, route trialRoute, first float64) (cost, waited float64) {
	f := &p.Fleets[fleet]
	travel, home, now := &p.Travel[f.Travel], p.Facilities[f.Facility].Place, first
	waitFor := func(t float64) { waited, now = waited+max(t-now, 0), max(now, t) }
	ok, paidFrom, refuel := float64(len(route)) <= f.MaxTrips.Value(), first, 0.0
	if f.OnDuty {
		paidFrom = f.Since
	}
	for _, trip := range route {
		now += refuel
		load, latest := 0, math.Inf(1)
		for _, st := range trip {
			if o := &p.Orders[st.Order]; st.Pickup < 0 {
				from := sourceOf(o, f.Facility)
				waitFor(max(o.Release, from.Release))
				load, latest, cost = load+o.Size, min(latest, o.LatestLoad.Value()), cost+from.Cost
			}
		}
		ok = ok && now <= latest+slack && float64(load) <= f.Capacity.Value()
		now += float64(load) * f.LoadTime
		here, site, length := home, -1, 0.0
		move := func(to int) {
			if length += travel.Distance(here, to); travel.Durations != nil {
				now += travel.Durations[here][to]
			} else {
				now += travel.Distance(here, to) * f.Pace
			}
			here = to
		}
		for _, st := range trip {
			o := &p.Orders[st.Order]
			place, service, earliest, latest := o.Place, o.Service, o.Earliest, o.Latest
			if st.Site >= 0 {
				place, service, earliest, latest = p.Sites[st.Site].Place, 0, 0, Limit{}
				ok = ok && (p.Sites[st.Site].Fleets == nil || slices.Contains(p.Sites[st.Site].Fleets, fleet))
			}
			if st.Site >= 0 && st.Pickup < 0 {
				w := optionAt(o, st.Site)
				service, earliest, latest, cost = w.Service, w.Earliest, w.Latest, cost+w.Cost
			}
			if move(place); st.Site < 0 || st.Site != site {
				service += f.StopTime
			}
			if st.Site >= 0 && st.Site != site {
				waitFor(p.Sites[st.Site].Earliest)
				ok, service = ok && now <= p.Sites[st.Site].Latest.Value()+slack, service+p.Sites[st.Site].Setup
			}
			waitFor(earliest)
			load += sizeChange(o, st)
			ok = ok && now <= latest.Value()+slack && float64(load) <= f.Capacity.Value() && (st.Site >= 0 || !f.NoDoor)
			now, site = now+service, st.Site
		}
		move(home)
		ok, cost, refuel = ok && length <= f.Range.Value()+1e-9, cost+length*f.DistanceCost, length*f.RefuelTime
	}
	if !ok || now > f.End.Value()+slack {
		return math.Inf(1), waited
	}
	if now-paidFrom > f.Shift.Value()+slack {
		return math.MaxFloat64, waited // a later start may mend it
	}
	return cost + f.FixedCost + (now-paidFrom)*f.TimeCost, waited
}

func sourceOf(o *Order, facility int) Source {
	if i := slices.IndexFunc(o.Sources, func(s Source) bool { return s.Facility == facility }); i >= 0 {
		return o.Sources[i]
	} else if o.Sources != nil {
		return Source{Cost: math.Inf(1)}
	}
	return Source{}
}

func optionAt(o *Order, site int) Option {
	return o.Options[slices.IndexFunc(o.Options, func(w Option) bool { return w.Site == site })]
}

func sizeChange(o *Order, st Stop) int {
	if st.Pickup >= 0 {
		return o.Pickups[st.Pickup].Size
	}
	change := -o.Size
	for _, pickup := range o.Pickups {
		change -= pickup.Size
	}
	return change
}

// routeCost returns a route's cost at its best start, which is the latest that keeps its windows.
func routeCost(p *Problem, fleet int, route trialRoute) float64 {
	f := &p.Fleets[fleet]
	cost, waited := drive(p, fleet, route, f.Start)
	if !math.IsInf(cost, 1) && !f.OnDuty && waited > 0 {
		low, high := f.Start, f.Start+waited+1
		for range 30 {
			if later, _ := drive(p, fleet, route, (low+high)/2); math.IsInf(later, 1) {
				high = (low + high) / 2
			} else {
				low, cost = (low+high)/2, later
			}
		}
	}
	if cost == math.MaxFloat64 {
		return math.Inf(1)
	}
	return cost
}

// usage is what a set of routes takes of the capacities that they share.
type usage struct {
	orders  int // a bit each
	through [3]int
	held    [3]int
}

func usageOf(p *Problem, fleet int, route trialRoute) (u usage) {
	home := p.Fleets[fleet].Facility
	for _, st := range slices.Concat(route...) {
		o := &p.Orders[st.Order]
		if st.Pickup >= 0 {
			continue
		}
		if u.orders |= 1 << st.Order; st.Site >= 0 {
			u.held[st.Site] += optionAt(o, st.Site).Space
		}
		for _, d := range append([]int{home}, p.Facilities[home].Suppliers...) {
			u.through[d] += o.Size
		}
	}
	return u
}

func (u usage) plus(p *Problem, v usage) (usage, bool) {
	ok := u.orders&v.orders == 0
	u.orders |= v.orders
	for d, f := range p.Facilities {
		u.through[d] += v.through[d]
		ok = ok && float64(u.through[d]) <= f.Capacity.Value()
	}
	for s, site := range p.Sites {
		u.held[s] += v.held[s]
		ok = ok && float64(u.held[s]) <= site.Capacity.Value()
	}
	return u, ok
}

// rest returns the size left unserved, and the costs beyond the routes'.
func (u usage) rest(p *Problem) (missing int, cost float64) {
	for i, o := range p.Orders {
		if u.orders>>i&1 == 0 && o.Optional {
			cost += o.Prize
		} else if u.orders>>i&1 == 0 {
			missing += o.Size
		}
	}
	for d, f := range p.Facilities {
		if u.through[d] > 0 {
			cost += f.OpeningCost
		}
	}
	return missing, cost
}

// allRoutes returns the cheapest route of a fleet for each usage. Travel is metric, so a route that
// breaks a rule cannot be mended by going on.
func allRoutes(p *Problem, fleet int) map[usage]float64 {
	best, picked := map[usage]float64{}, make([]int, len(p.Orders))
	var extend func(route trialRoute, done, open int)
	extend = func(route trialRoute, done, open int) {
		last := len(route) - 1
		if len(route[last]) > 0 {
			u := usageOf(p, fleet, route)
			if _, fits := (usage{}).plus(p, u); !fits {
				return
			}
			if cost, _ := drive(p, fleet, route, p.Fleets[fleet].Start); math.IsInf(cost, 1) {
				return
			}
			if cost, met := best[u]; open == 0 {
				if now := routeCost(p, fleet, route); now < cost || !met {
					best[u] = now
				}
				extend(append(route, nil), done, 0)
			}
		}
		try := func(st Stop, done, open int) {
			route[last] = append(route[last], st)
			extend(route, done, open)
			route[last] = route[last][:len(route[last])-1]
		}
		for i, o := range p.Orders {
			if done>>i&1 == 0 && picked[i] == 1<<len(o.Pickups)-1 {
				try(Stop{i, -1, -1}, done|1<<i, open-len(o.Pickups))
				for _, w := range o.Options {
					try(Stop{i, w.Site, -1}, done|1<<i, open-len(o.Pickups))
				}
			}
			for k, pickup := range o.Pickups {
				for j := 0; j < len(pickup.Sites) && picked[i]>>k&1 == 0; j++ {
					picked[i] ^= 1 << k
					try(Stop{i, pickup.Sites[j], k}, done, open+1)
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
	plans := map[usage]float64{{}: 0}
	for fleet, f := range p.Fleets {
		routes := allRoutes(p, fleet)
		for range int(min(f.Count.Value(), float64(len(p.Orders)))) {
			next := map[usage]float64{}
			keep := func(u usage, cost float64) {
				if old, met := next[u]; !math.IsInf(cost, 1) && (!met || cost < old) {
					next[u] = cost
				}
			}
			for u, cost := range plans {
				keep(u, cost)
				for v, more := range routes {
					if u.orders&v.orders != 0 {
						continue
					}
					if sum, fits := u.plus(p, v); fits {
						keep(sum, cost+more)
					}
				}
			}
			plans = next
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
