package sisr

import (
	"math"

	"github.com/lastmile/lastmile/optimize/internal/model"
	"github.com/lastmile/lastmile/optimize/internal/route"
	"github.com/lastmile/lastmile/optimize/internal/span"
)

// penalties prices broken rules so that the search keeps each about a target share of the time.
type penalties struct {
	schedule   schedule
	base       route.Weights // the starting weights, in the problem's own scale
	floor      route.Weights
	broken     [route.Rules]int // steps since the last review that ended with the rule broken
	streak     [route.Rules]int // reviews in a row at which the rule was never kept
	reviewedAt float64          // the run's progress at the last review
	seen       int              // steps since the last review
}

type schedule struct {
	reviewEvery         int     // steps between changes to the weights
	swingsPerRun        float64 // if it is set, a run with more reviews than this changes them by less at each
	keptFirst, keptLast float64 // the share of steps that should keep a rule, when hot and when cold
	loadFloor           float64 // the least weight on load, against what a trip costs per unit of its capacity
}

// newPenalties starts from weights at which one order's share of load, time or distance costs five legs.
func newPenalties(s *route.State, leg float64) penalties {
	var size, bulk, distance, duration float64
	for _, t := range s.Trips {
		if t.Vehicle != nil {
			size += float64(t.Summary.Load)
			if s.Model.Has.Collections {
				size += float64(t.Summary.Rise)
			}
			bulk += float64(max(t.Summary.Bulk[0], t.Summary.Bulk[1]))
			distance += t.Summary.Distance
			duration += float64(t.Summary.Driving.Duration)
		}
	}
	orders := float64(s.Model.OrderCount() - len(s.Absent) + 1)
	worth := 5 * leg * orders
	p := penalties{schedule: largeSchedule, base: route.Weights{
		route.OverLoad:        worth / max(size, 1),
		route.OverBulk:        worth / max(bulk, 1),
		route.OverTime:        worth / max(duration, 1),
		route.OverRange:       worth / max(distance*span.TicksPerUnit, 1),
		route.OverSorties:     5 * leg,
		route.OverSortieShift: worth / max(duration, 1),
		route.OverPauses:      route.Forbidding,
		route.OverFacility:    worth / max(size, 1),
		route.OverSite:        5 * leg,
	}}
	if s.Model.OrderCount() < smallOrders {
		p.schedule = smallSchedule
	}
	for r, w := range p.base {
		p.floor[r] = w / 100
	}
	// Below what a trip costs per unit of its capacity, it would pay to dissolve whole trips.
	for _, v := range s.Vehicles {
		if len(v.Turns) > 0 {
			floor := p.schedule.loadFloor * v.Bill.Cost / float64(len(v.Turns))
			maxBulk := min(v.Fleet.MaxBulk[0], v.Fleet.MaxBulk[1])
			p.floor[route.OverLoad] = max(p.floor[route.OverLoad], floor/float64(max(v.Fleet.Capacity, 1)))
			p.floor[route.OverBulk] = max(p.floor[route.OverBulk], floor/max(float64(maxBulk), bulk/orders, 1))
		}
	}
	p.base[route.OverLoad] = max(p.base[route.OverLoad], p.floor[route.OverLoad])
	p.base[route.OverBulk] = max(p.base[route.OverBulk], p.floor[route.OverBulk])
	// Below what an order would pay to get into a full facility, none would ever leave it.
	p.floor[route.OverFacility] = max(p.floor[route.OverFacility], 1.2*sourceSpread(s.Model))
	p.base[route.OverFacility] = max(p.base[route.OverLoad], p.floor[route.OverFacility])
	return p
}

// observe notes which rules the committed state breaks, and now and then moves the weights.
func (p *penalties) observe(s *route.State, progress float64) {
	for r := range route.Rules {
		if s.Totals.Excess[r] != 0 {
			p.broken[r]++
		}
	}
	p.seen++
	if p.seen < p.schedule.reviewEvery {
		return
	}
	pace := 1.0
	if p.schedule.swingsPerRun > 0 {
		pace = min(p.schedule.swingsPerRun*math.Abs(progress-p.reviewedAt), 1)
	}
	p.reviewedAt = progress
	if !s.IsStrict() {
		p.review(&s.Weights, p.schedule.keptFirst+(p.schedule.keptLast-p.schedule.keptFirst)*progress, pace)
	}
	p.broken = [route.Rules]int{}
	p.seen = 0
}

// review raises the weight of each rule that was kept in less than the target share of steps, and lowers the rest.
// pace is the share of a full swing.
func (p *penalties) review(weights *route.Weights, target, pace float64) {
	for r := range route.Rules {
		kept := p.seen - p.broken[r]
		p.streak[r]++
		if kept > 0 {
			p.streak[r] = 0
		}
		if float64(kept) < target*float64(p.seen) {
			weights[r] = min(weights[r]*(1+pace*(penaltyStep-1+0.01*pace*float64(p.streak[r]))), p.base[r]*1e9)
		} else {
			weights[r] = max(weights[r]/(1+pace*(penaltyStep-1)), p.floor[r])
		}
	}
}

// sourceSpread returns the most that an order's choice of facility can save, per unit of size.
func sourceSpread(m *model.Model) (spread float64) {
	if !m.Has.FacilityLimits {
		return 0
	}
	for c := m.FirstOrder; c < m.EndOrder; c++ {
		low, high := route.Forbidding, m.Orders[c].Prize
		for d := range m.FirstOrder {
			if m.Serves(c, d) {
				cost := m.Terms(c, d).Cost
				low, high = min(low, cost), max(high, cost)
			}
		}
		spread = max(spread, (high-low)/float64(max(m.Nodes[c].Size, 1)))
	}
	return spread
}
