package siting

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"
)

// A Problem numbers its blocks row by row.
type Problem struct {
	Rows, Columns int
	Radius        int     // blocks that a centre covers, in each direction
	Scale         float64 // Beardwood's constant times the root of the area
	Payload       float64
	Carriers      []Carrier
	Forbidden     []int
	Fixed         []int
}

// A Carrier has a demand in each block, and a cost, private and social, for each unit of distance.
type Carrier struct {
	Demand []float64
	Cost   float64
}

// A Plan is a choice of centres and all that follows from it.
type Plan struct {
	Sites     []int
	ServedAt  []int     // by block: its centre, or itself
	Trucks    [][]Truck // by carrier
	Distances []float64 // by carrier
	Cost      float64
}

// A Truck leaves an amount at each of its stops.
type Truck []Drop

// A Drop is an amount for a block, or for an item of a loading.
type Drop struct {
	At     int
	Amount float64
}

// A layout is the centres, and each block's choice among those that cover it.
type layout struct {
	sites  []int
	choice []int // by block: a site, or else the first that covers it is taken
}

func (l layout) clone() layout { return layout{slices.Clone(l.sites), slices.Clone(l.choice)} }

type solver struct {
	*Problem
	rng      *rand.Rand
	covers   [][]int // by block, itself included
	allowed  []bool
	loader   loader
	servedAt []int
	amounts  []float64
	items    []Drop
}

// Solve returns a plan for each number of centres from the fixed ones up to most: by the published
// greedy rule, and, unless greedyOnly is set, by our search, which is never worse.
func Solve(
	ctx context.Context, p *Problem, most int, greedyOnly bool, rng *rand.Rand,
) (greedy, best []Plan, err error) {
	s := newSolver(p, rng)
	byRule := layout{slices.Clone(p.Fixed), slices.Repeat([]int{-1}, len(s.covers))}
	var ours layout
	for count := len(p.Fixed); count <= most && ctx.Err() == nil; count++ {
		if len(greedy) > 0 {
			byRule.sites = s.addByRule(byRule.sites, &greedy[len(greedy)-1])
		}
		var plan Plan
		byRule, plan = s.improve(byRule, 0)
		greedy = append(greedy, plan)
		starts := []layout{byRule}
		if len(best) > 0 {
			starts = append(starts, ours)
		}
		if greedyOnly || len(best) == 0 || plan.Cost < best[len(best)-1].Cost {
			ours = byRule
		} else {
			plan = best[len(best)-1]
		}
		for i := 0; i < len(starts) && !greedyOnly; i++ {
			if l, found := s.improve(starts[i], count); found.Cost < plan.Cost-1e-9 {
				ours, plan = l, found
			}
		}
		best = append(best, plan)
	}
	return greedy, best, ctx.Err()
}

func newSolver(p *Problem, rng *rand.Rand) *solver {
	n := p.Rows * p.Columns
	s := &solver{
		Problem: p, rng: rng, covers: make([][]int, n), allowed: slices.Repeat([]bool{true}, n),
		servedAt: make([]int, n), amounts: make([]float64, n),
	}
	s.loader = loader{payload: p.Payload, rng: rng, known: map[string]float64{}}
	for b := range n {
		y, x := b/p.Columns, b%p.Columns
		for row := max(y-p.Radius, 0); row <= min(y+p.Radius, p.Rows-1); row++ {
			for column := max(x-p.Radius, 0); column <= min(x+p.Radius, p.Columns-1); column++ {
				s.covers[b] = append(s.covers[b], row*p.Columns+column)
			}
		}
	}
	for _, b := range p.Forbidden {
		s.allowed[b] = false
	}
	return s
}

// addByRule adds a centre where most of the plan's ordinary stops lie around a block that no centre covers.
func (s *solver) addByRule(sites []int, plan *Plan) []int {
	stops := make([]int, len(s.covers))
	for _, truck := range slices.Concat(plan.Trucks...) {
		for _, drop := range truck {
			if !slices.Contains(sites, drop.At) {
				stops[drop.At]++
			}
		}
	}
	best, most := -1, -1
	for b, around := range s.covers {
		count := -stops[b]
		for _, other := range around {
			count += stops[other]
		}
		covered := slices.ContainsFunc(sites, func(site int) bool { return slices.Contains(around, site) })
		if count > most && s.allowed[b] && !covered {
			best, most = b, count
		}
	}
	if best < 0 {
		return sites
	}
	return append(slices.Clone(sites), best)
}

func (s *solver) assign(l layout) {
	for b := range s.servedAt {
		s.servedAt[b] = b
	}
	for _, site := range slices.Backward(l.sites) {
		for _, b := range s.covers[site] {
			if l.choice[b] != s.servedAt[b] || s.servedAt[b] == b {
				s.servedAt[b] = site
			}
		}
	}
	for _, site := range l.sites {
		s.servedAt[site] = site
	}
}

// stopsOf returns a carrier's amounts by stop, under the last assignment. They hold until the next call.
func (s *solver) stopsOf(c *Carrier) []Drop {
	clear(s.amounts)
	for b, demand := range c.Demand {
		s.amounts[s.servedAt[b]] += demand
	}
	s.items = s.items[:0]
	for b, amount := range s.amounts {
		if amount > 0 {
			s.items = append(s.items, Drop{b, amount})
		}
	}
	return s.items
}

// cost is a quick measure of a layout. It is exact where a carrier has few stops.
func (s *solver) cost(l layout) (cost float64) {
	s.assign(l)
	for i := range s.Carriers {
		cost += s.weight(i) * s.loader.estimate(s.stopsOf(&s.Carriers[i]))
	}
	return cost
}

// weight is a carrier's cost, but not zero, so that even a free distance is kept short.
func (s *solver) weight(carrier int) float64 {
	return s.Scale * math.Max(s.Carriers[carrier].Cost, 1e-9)
}

func (s *solver) plan(l layout) Plan {
	s.assign(l)
	p := Plan{Sites: slices.Sorted(slices.Values(l.sites)), ServedAt: slices.Clone(s.servedAt)}
	for i := range s.Carriers {
		trucks, length := s.loader.load(s.stopsOf(&s.Carriers[i]))
		p.Trucks = append(p.Trucks, trucks)
		p.Distances = append(p.Distances, s.Scale*length)
		p.Cost += s.weight(i) * length
	}
	return p
}
