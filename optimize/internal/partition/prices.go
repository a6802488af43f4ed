package partition

import (
	"math"
	"slices"

	"github.com/lastmile/lastmile/optimize/internal/model"
	"github.com/lastmile/lastmile/optimize/internal/route"
)

const (
	maxRounds  = 400
	stepDecay  = 0.99
	momentum   = 0.6
	coreRounds = 15   // between renewals of the core
	coreMargin = 0.08 // of a column's cost: with a lower reduced cost, it is in the core
)

// A pricer finds a price for each order by subgradient ascent on the Lagrangian bound.
type pricer struct {
	columns []column
	members []uint16 // the orders of all columns, end to end
	ends    []int    // column k's are from ends[k] to ends[k+1]
}

func newPricer(m *model.Model, columns []column) *pricer {
	p := &pricer{columns: columns, ends: []int{0}}
	for k := range columns {
		for _, node := range columns[k].route.Nodes {
			if node != route.EndOfTrip && m.Nodes[node].Pickup == model.NoPickup {
				p.members = append(p.members, uint16(m.Owner(node)-m.FirstOrder))
			}
		}
		p.ends = append(p.ends, len(p.members))
	}
	return p
}

func (p *pricer) ordersOf(k int) []uint16 { return p.members[p.ends[k]:p.ends[k+1]] }

// reduce sets and returns the reduced cost of column k.
func (p *pricer) reduce(k int, prices []float64) float64 {
	cost := p.columns[k].cost
	for _, i := range p.ordersOf(k) {
		cost -= prices[i]
	}
	p.columns[k].reduced = cost
	return cost
}

// firstPrices gives each order its least share of a column's cost.
func (p *pricer) firstPrices(orders int) []float64 {
	prices := slices.Repeat([]float64{math.Inf(1)}, orders)
	for k := range p.columns {
		share := p.columns[k].cost / float64(len(p.ordersOf(k)))
		for _, i := range p.ordersOf(k) {
			prices[i] = min(prices[i], share)
		}
	}
	return prices
}

// ascend sets each column's reduced cost, and returns the sum of the orders' prices. upper is the cost of some plan.
func (p *pricer) ascend(orders int, upper float64, rounds int, timeIsUp func() bool) (sum float64) {
	prices := p.firstPrices(orders)
	best := make([]float64, orders)
	gradient := make([]float64, orders)
	var core []int // the columns that are near to paying
	lower := math.Inf(-1)
	step := 1.0
	for round := 0; round < rounds && !timeIsUp(); round++ {
		if round%coreRounds == 0 {
			core = core[:0]
			lower = math.Inf(-1)
			for k := range p.columns {
				if p.reduce(k, prices) < coreMargin*p.columns[k].cost {
					core = append(core, k)
				}
			}
		}
		bound := p.bound(core, prices, gradient)
		if bound > lower {
			lower = bound
			copy(best, prices)
		}
		norm := 0.0
		for _, g := range gradient {
			norm += g * g
		}
		for i, g := range gradient {
			prices[i] += step * max(upper-bound, 0) / max(norm, 1) * g
		}
		step *= stepDecay
	}
	for k := range p.columns {
		p.reduce(k, best)
	}
	for _, price := range best {
		sum += price
	}
	return sum
}

// bound returns the Lagrangian bound over the core at the given prices, and updates the gradient.
func (p *pricer) bound(core []int, prices, gradient []float64) (bound float64) {
	for i := range gradient {
		bound += prices[i]
		gradient[i] = momentum*gradient[i] + 1
	}
	for _, k := range core {
		if cost := p.reduce(k, prices); cost < 0 {
			bound += cost
			for _, i := range p.ordersOf(k) {
				gradient[i]--
			}
		}
	}
	return bound
}
