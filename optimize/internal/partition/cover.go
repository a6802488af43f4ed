package partition

import (
	"cmp"
	"slices"

	"github.com/lastmile/lastmile/optimize/internal/route"
)

// Recombine returns a plan of pooled routes that serves every order and is cheaper than upper, or nil.
// It looks at about as many columns as work says, and gives up sooner if its time is up. The plan's Totals are not set.
func (p *Pool) Recombine(upper float64, work int, timeIsUp func() bool) *route.Plan {
	orders := p.model.OrderCount()
	prices := newPricer(p.model, p.columns).ascend(orders, upper, min(maxRounds, 20+work/1000), timeIsUp)
	s := &search{
		orders:   orders,
		used:     make([]int, len(p.model.Fleets)),
		levels:   make([][]*column, orders+2),
		allowed:  upper*(1-1e-9) - prices,
		work:     work,
		timeIsUp: timeIsUp,
	}
	all := make([]*column, len(p.columns))
	for k := range p.columns {
		all[k] = &p.columns[k]
	}
	slices.SortStableFunc(all, func(a, b *column) int { return cmp.Compare(a.reduced, b.reduced) })
	// A search among few columns ends soon, and what it finds narrows the next.
	for width := 4 * orders; s.work > 0 && width < 2*len(all)+4*orders; width *= 2 {
		s.levels[0] = all[:min(width, len(all))]
		s.cover(orderSet{}, 0)
	}
	if s.best == nil {
		return nil
	}
	plan := &route.Plan{}
	for _, c := range s.best {
		plan.Routes = append(plan.Routes, c.route)
	}
	return plan
}

// A search covers each order exactly once, depth first, within a sum of reduced costs.
type search struct {
	levels       [][]*column // at each depth, the columns that still fit, cheapest first
	orders       int
	used         []int // vehicles, by fleet
	chosen, best []*column
	allowed      float64
	work         int
	timeIsUp     func() bool
	calls        int // of cover
}

// cover goes on from the chosen columns, which cover the given orders for the given sum.
func (s *search) cover(covered orderSet, sum float64) {
	depth := len(s.chosen)
	columns := s.levels[depth]
	s.work -= len(columns) + s.orders/4
	s.calls++
	if s.calls%64 == 0 && s.timeIsUp() {
		s.work = 0
	}
	next, choices, credit := s.branch(&covered, columns)
	if next < 0 {
		if sum < s.allowed {
			s.best = slices.Clone(s.chosen)
			s.allowed = sum - 1e-9
		}
		return
	}
	for _, c := range columns {
		if choices == 0 || s.work <= 0 || sum+credit+max(c.reduced, 0) >= s.allowed {
			return
		}
		f := c.route.Fleet
		if c.orders.bit(next) == 0 || s.used[f.Index] == f.Count {
			continue
		}
		s.levels[depth+1] = s.fitting(s.levels[depth+1][:0], columns, c, s.allowed-sum-credit-max(c.reduced, 0))
		both := covered
		for w, word := range c.orders {
			both[w] |= word
		}
		s.chosen = append(s.chosen, c)
		s.used[f.Index]++
		s.cover(both, sum+c.reduced)
		s.used[f.Index]--
		s.chosen = s.chosen[:depth]
	}
}

// branch returns an uncovered order that few of the columns have, or -1, and how many have it, counting up to three.
// credit is the most that further columns can take off the sum.
func (s *search) branch(covered *orderSet, columns []*column) (order, choices int, credit float64) {
	var once, twice, thrice orderSet
	for _, c := range columns {
		for w, word := range c.orders {
			thrice[w] |= twice[w] & word
			twice[w] |= once[w] & word
			once[w] |= word
		}
		credit += min(c.reduced, 0)
	}
	order, choices = -1, 4
	for i := range s.orders {
		if covered.bit(i) == 1 {
			continue
		}
		if count := once.bit(i) + twice.bit(i) + thrice.bit(i); count < choices {
			order, choices = i, count
		}
	}
	return order, choices, credit
}

// fitting appends to list the columns that share no order with c, and whose reduced cost is below room.
func (s *search) fitting(list, columns []*column, c *column, room float64) []*column {
	for _, other := range columns {
		s.work--
		if other.reduced >= room {
			break
		}
		if !other.orders.meets(&c.orders) {
			list = append(list, other)
		}
	}
	return list
}
