package vrplib

import (
	"math"
	"slices"
	"time"
)

const (
	estimateShare = 0.03 // of a time limit, at most
	priceRounds   = 30
)

// estimate prices a choice of depots without routing it. Each unit of demand pays its share of a
// full vehicle's round trip, and prices on full depots push the excess to the next best.
func (l *locator) estimate(open []bool) float64 {
	if limit := l.settings.TimeLimit; limit > 0 && time.Since(l.began).Seconds() > estimateShare*limit.Seconds() {
		return math.Inf(1)
	}
	var depots []int
	fixed := 0.0
	for k, d := range l.in.depots {
		if open[k] {
			depots = append(depots, d)
			fixed += l.in.location.opening[d]
		}
	}
	prices, loads := make([]float64, len(depots)), make([]float64, len(depots))
	bound, step := 0.0, 0.0
	for round := range priceRounds {
		cost, demand := l.assign(depots, prices, loads)
		if round == 0 {
			step = cost / max(demand, 1)
		}
		for k, d := range depots {
			cost -= prices[k] * l.room(d)
			prices[k] = max(prices[k]+step*min(loads[k]/max(l.room(d), 1)-1, 1), 0)
		}
		bound = max(bound, cost)
		step *= 0.93
		if slices.Max(prices) == 0 && round == 0 {
			break
		}
	}
	return fixed + bound
}

// assign sends each customer to its cheapest depot at the given prices, and fills in the loads.
func (l *locator) assign(depots []int, prices, loads []float64) (cost, demand float64) {
	clear(loads)
	perUnit := 2 / l.in.vehicles[0].capacity
	for i := range l.in.nodes {
		best, least := 0, math.Inf(1)
		for k, d := range depots {
			c := prices[k] + perUnit*l.costs[2][d][i]
			if l.in.location.twoEchelon {
				c += 2 * l.costs[1][0][d] / l.in.location.trunk.capacity
			}
			if c < least {
				best, least = k, c
			}
		}
		size := float64(l.in.nodes[i].demand)
		cost += least * size
		demand += size
		loads[best] += size
	}
	return cost, demand
}
