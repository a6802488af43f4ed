package optimize

import (
	"cmp"
	"math"
	"slices"
)

// A pool keeps the cheapest route met for each fleet and set of orders. Runs that end in different
// plans often hold all the routes of a better one between them, and set partitioning finds it.
type pool struct {
	index   map[uint64]int32
	columns []column
	nodes   []int32 // of all columns, end to end
}

type column struct {
	planned
	orders  orderSet
	cost    float64
	reduced float64
}

const (
	pooledOrders = 320 // in a larger problem, routes from different runs rarely fit together
	poolSize     = 16_000
)

type orderSet [pooledOrders / 64]uint64

func (a *orderSet) meets(b *orderSet) bool {
	return a[0]&b[0]|a[1]&b[1]|a[2]&b[2]|a[3]&b[3]|a[4]&b[4] != 0
}
func (a *orderSet) has(i int) bool { return a[i>>6]>>(i&63)&1 != 0 }

// newPool returns nil unless routes are independent of each other but for the size of their fleets.
func newPool(m *model) *pool {
	if m.orders() > pooledOrders || m.sited || m.optional || m.cutoff > 0 || slices.ContainsFunc(m.sites, func(s site) bool { return s.capacity < maxSize }) {
		return nil
	}
	return &pool{index: make(map[uint64]int32, poolSize), columns: make([]column, 0, poolSize), nodes: make([]int32, 0, 20*poolSize)}
}

func (p *pool) add(s *state, v *vehicle) {
	if len(v.turns) == 0 || v.overLoad|v.late|v.beyond != 0 {
		return
	}
	var orders orderSet
	from, mix := len(p.nodes), random{uint64(v.fleet.index)}
	for _, turn := range v.turns {
		p.nodes = append(turn.trip.appendOrders(p.nodes, 1, turn.trip.size()+1), endOfTrip)
	}
	for _, node := range p.nodes[from:] {
		if node != endOfTrip {
			i := s.owner(node) - s.depots
			orders[i>>6] |= 1 << (i & 63)
		}
	}
	for _, word := range orders {
		mix.state = mix.next() ^ word
	}
	key, fresh := mix.next(), column{planned: planned{v.fleet, slices.Clip(p.nodes[from:])}, orders: orders, cost: v.cost}
	if i, met := p.index[key]; met && v.cost < p.columns[i].cost-1e-9 {
		p.columns[i] = fresh
	} else if !met && len(p.columns) < poolSize {
		p.index[key], p.columns = int32(len(p.columns)), append(p.columns, fresh)
	} else {
		p.nodes = p.nodes[:from]
	}
}

// price sets each column's reduced cost by subgradient ascent, and returns the sum of the orders' prices.
func (p *pool) price(s *state, upper float64, rounds int) (sum float64) {
	n := s.orders()
	prices, best, gradient := slices.Repeat([]float64{math.Inf(1)}, n), make([]float64, n), make([]float64, n)
	members, ends := make([]uint16, 0, len(p.nodes)), []int{0}
	for k := range p.columns {
		c := &p.columns[k]
		for _, node := range c.nodes {
			if node != endOfTrip && (!s.shared || s.ways[node].pickup == noPickup) {
				members = append(members, uint16(s.owner(node)-s.depots))
			}
		}
		for _, i := range members[ends[k]:] {
			prices[i] = min(prices[i], c.cost/float64(len(members)-ends[k]))
		}
		ends = append(ends, len(members))
	}
	reduce := func(k int, prices []float64) float64 {
		cost := p.columns[k].cost
		for _, i := range members[ends[k]:ends[k+1]] {
			cost -= prices[i]
		}
		p.columns[k].reduced = cost
		return cost
	}
	var core []int // the columns that are near to paying, renewed now and then
	lower, step := math.Inf(-1), 1.0
	for round := range rounds {
		if round%15 == 0 {
			core, lower = core[:0], math.Inf(-1)
			for k := range p.columns {
				if reduce(k, prices) < 0.08*p.columns[k].cost {
					core = append(core, k)
				}
			}
		}
		bound, norm := 0.0, 0.0
		for i := range gradient {
			bound, gradient[i] = bound+prices[i], 0.6*gradient[i]+1
		}
		for _, k := range core {
			if cost := reduce(k, prices); cost < 0 {
				bound += cost
				for _, i := range members[ends[k]:ends[k+1]] {
					gradient[i]--
				}
			}
		}
		if bound > lower {
			lower = bound
			copy(best, prices)
		}
		for _, g := range gradient {
			norm += g * g
		}
		for i, g := range gradient {
			prices[i] += step * max(upper-bound, 0) / max(norm, 1) * g
		}
		step *= pricingDecay
	}
	for k := range p.columns {
		reduce(k, best)
	}
	for _, price := range best {
		sum += price
	}
	return sum
}

// A partitioner covers each order exactly once, depth first, within a sum of reduced costs.
type partitioner struct {
	levels       [][]*column // at each depth, the columns that still fit, cheapest first
	orders       int
	used         []int
	chosen, best []*column
	allowed      float64
	work         int
}

// recombine returns a plan of pooled routes that is cheaper than upper, or nil. It looks at about so many columns.
func (p *pool) recombine(s *state, upper float64, work int) *plan {
	r := &partitioner{orders: s.orders(), used: make([]int, len(s.fleets)), work: work, levels: make([][]*column, s.orders()+2)}
	r.allowed = upper*(1-1e-9) - p.price(s, upper, min(pricingRounds, 20+work/1000))
	for k := range p.columns {
		r.levels[0] = append(r.levels[0], &p.columns[k])
	}
	slices.SortStableFunc(r.levels[0], func(a, b *column) int { return cmp.Compare(a.reduced, b.reduced) })
	all := r.levels[0]
	// A search among few columns ends soon, and what it finds narrows the next.
	for width := 4 * r.orders; r.work > 0 && width < 2*len(all)+4*r.orders; width *= 2 {
		r.levels[0] = all[:min(width, len(all))]
		r.cover(orderSet{}, 0)
	}
	if r.best == nil {
		return nil
	}
	out := &plan{}
	for _, c := range r.best {
		out.routes = append(out.routes, c.planned)
	}
	return out
}

func (r *partitioner) cover(covered orderSet, sum float64) {
	depth := len(r.chosen)
	columns := r.levels[depth]
	var once, twice, thrice orderSet
	credit := 0.0 // the most that further columns can take off the sum
	for _, c := range columns {
		for w, word := range c.orders {
			thrice[w], twice[w], once[w] = thrice[w]|twice[w]&word, twice[w]|once[w]&word, once[w]|word
		}
		credit += min(c.reduced, 0)
	}
	// Branch on an order that few columns have.
	next, fewest := -1, 4
	for i := range r.orders {
		if covered.has(i) {
			continue
		}
		if count := int(once[i>>6]>>(i&63)&1 + twice[i>>6]>>(i&63)&1 + thrice[i>>6]>>(i&63)&1); count < fewest {
			next, fewest = i, count
		}
	}
	if r.work -= len(columns) + r.orders/4; next < 0 && sum < r.allowed {
		r.best, r.allowed = slices.Clone(r.chosen), sum-1e-9
	}
	for _, c := range columns {
		if next < 0 || fewest == 0 || r.work <= 0 || sum+credit+max(c.reduced, 0) >= r.allowed {
			return
		}
		if !c.orders.has(next) || r.used[c.fleet.index] == c.fleet.count {
			continue
		}
		fitting, both, room := r.levels[depth+1][:0], covered, r.allowed-sum-credit-max(c.reduced, 0)
		for _, other := range columns {
			if r.work--; other.reduced >= room {
				break
			} else if !other.orders.meets(&c.orders) {
				fitting = append(fitting, other)
			}
		}
		for w, word := range c.orders {
			both[w] |= word
		}
		r.levels[depth+1], r.chosen = fitting, append(r.chosen, c)
		r.used[c.fleet.index]++
		r.cover(both, sum+c.reduced)
		r.used[c.fleet.index]--
		r.chosen = r.chosen[:depth]
	}
}
