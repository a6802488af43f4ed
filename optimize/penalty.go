package optimize

// penalties prices broken rules so that the search keeps each about a target share of the time.
type penalties struct {
	temper
	base   weights // the starting weights, in the problem's own scale
	floor  weights
	kept   [rules]int
	streak [rules]int // reviews in a row at which the rule was never kept
	seen   int
}

type temper struct {
	reviewEvery         int     // steps between changes to the weights
	keptFirst, keptLast float64 // the share of steps that should keep a rule, when hot and when cold
	loadFloor           float64
}

func newPenalties(s *state, leg float64) penalties {
	var size, distance, duration float64
	for _, t := range s.trips {
		if t.vehicle != nil {
			size, distance, duration = size+float64(t.load), distance+t.distance, duration+float64(t.driving.duration)
		}
	}
	worth := 5 * leg * float64(s.orders()-len(s.absent)+1)
	p := penalties{temper: largeTemper, base: weights{
		overLoad: worth / max(size, 1), overTime: worth / max(duration, 1),
		overRange: worth / max(distance*ticksPerUnit, 1), overFacility: worth / max(size, 1), overSite: 5 * leg,
	}}
	if s.orders() < smallOrders {
		p.temper = smallTemper
	}
	for r, w := range p.base {
		p.floor[r] = w / 100
	}
	// Below what a trip costs per unit of its capacity, it would pay to dissolve whole trips.
	for _, v := range s.vehicles {
		if len(v.turns) > 0 {
			p.floor[overLoad] = max(p.floor[overLoad], p.loadFloor*v.cost/float64(len(v.turns))/float64(max(v.fleet.capacity, 1)))
		}
	}
	p.base[overLoad] = max(p.base[overLoad], p.floor[overLoad])
	// Below what an order would pay to get into a full facility, none would ever leave it.
	p.floor[overFacility] = max(p.floor[overFacility], 1.2*s.sourceSpread())
	p.base[overFacility] = max(p.base[overLoad], p.floor[overFacility])
	return p
}

// observe notes which rules the committed state keeps, and now and then moves the weights.
func (p *penalties) observe(s *state, progress float64) {
	for r, over := range s.excess {
		if over == 0 {
			p.kept[r]++
		}
	}
	if p.seen++; p.seen < p.reviewEvery {
		return
	}
	target := p.keptFirst + (p.keptLast-p.keptFirst)*progress
	for r := range rules {
		w := &s.weights[r]
		if *w == forbidding {
			continue
		}
		if p.streak[r]++; p.kept[r] > 0 {
			p.streak[r] = 0
		}
		if float64(p.kept[r]) < target*float64(p.seen) {
			*w = min(*w*(penaltyStep+0.01*float64(p.streak[r])), p.base[r]*1e9)
		} else {
			*w = max(*w/penaltyStep, p.floor[r])
		}
	}
	p.kept, p.seen = [rules]int{}, 0
}

// sourceSpread returns the most that an order's choice of facility can save, per unit of size.
func (m *model) sourceSpread() (spread float64) {
	for c := m.depots; c < m.end && m.sited; c++ {
		n := &m.nodes[c]
		low, high := forbidding, n.prize
		for d := range m.depots {
			if cost := m.source(c, d).cost; cost < forbidding {
				low, high = min(low, cost), max(high, cost)
			}
		}
		spread = max(spread, (high-low)/float64(max(n.size, 1)))
	}
	return spread
}
