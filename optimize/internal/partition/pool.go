// Package partition builds a plan out of routes that a search has met. Runs that end in different plans often hold
// all the routes of a better one between them, and set partitioning finds it.
package partition

import (
	"slices"

	"github.com/lastmile/lastmile/optimize/internal/model"
	"github.com/lastmile/lastmile/optimize/internal/random"
	"github.com/lastmile/lastmile/optimize/internal/route"
)

const (
	maxOrders = 320    // in a larger problem, routes from different runs rarely fit together
	poolSize  = 24_000 // routes
)

// A Pool keeps the cheapest route met for each fleet and set of orders.
type Pool struct {
	model   *model.Model
	index   map[uint64]int32 // by a hash of the fleet and the orders
	columns []column
	nodes   []int32 // of all columns, end to end
}

type column struct {
	route   route.Route
	orders  orderSet
	key     uint64 // in the index
	cost    float64
	reduced float64
}

// An orderSet has a bit for each order, counted from the model's first.
type orderSet [maxOrders / 64]uint64

func (a *orderSet) meets(b *orderSet) bool {
	return a[0]&b[0]|a[1]&b[1]|a[2]&b[2]|a[3]&b[3]|a[4]&b[4] != 0
}

func (a *orderSet) bit(i int) int { return int(a[i>>6] >> (i & 63) & 1) }

// NewPool returns nil unless the problem is small, and its routes are independent of each other but for the size
// of their fleets.
func NewPool(m *model.Model) *Pool {
	if m.OrderCount() > maxOrders || m.Has.FacilityLimits || m.Has.SiteLimits || m.Has.Optional || m.Cutoff > 0 {
		return nil
	}
	return &Pool{model: m, index: map[uint64]int32{}}
}

// Add offers a vehicle's route to the pool, which takes it only if it is feasible.
func (p *Pool) Add(v *route.Vehicle) {
	if len(v.Turns) == 0 || !v.Feasible() {
		return
	}
	if len(p.columns) == poolSize {
		p.forgetOlderHalf()
	}
	from := len(p.nodes)
	p.nodes = v.AppendRoute(p.nodes)
	fresh := column{route: route.Route{Fleet: v.Fleet, Nodes: slices.Clip(p.nodes[from:])}, cost: v.Bill.Cost}
	for _, node := range fresh.route.Nodes {
		if node != route.EndOfTrip {
			i := p.model.Owner(node) - p.model.FirstOrder
			fresh.orders[i>>6] |= 1 << (i & 63)
		}
	}
	key := random.Mix(uint64(v.Fleet.Index))
	for _, word := range fresh.orders {
		key = random.Mix(key ^ word)
	}
	fresh.key = key
	switch i, met := p.index[key]; {
	case met && fresh.cost < p.columns[i].cost-1e-9:
		p.columns[i] = fresh
	case !met:
		p.index[key] = int32(len(p.columns))
		p.columns = append(p.columns, fresh)
	default:
		p.nodes = p.nodes[:from]
	}
}

// forgetOlderHalf makes room. A search meets its better routes late.
func (p *Pool) forgetOlderHalf() {
	p.columns = slices.Delete(p.columns, 0, len(p.columns)/2)
	clear(p.index)
	p.nodes = make([]int32, 0, len(p.nodes))
	for i := range p.columns {
		c := &p.columns[i]
		p.index[c.key] = int32(i)
		p.nodes = append(p.nodes, c.route.Nodes...)
		c.route.Nodes = slices.Clip(p.nodes[len(p.nodes)-len(c.route.Nodes):])
	}
}
