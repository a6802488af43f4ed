// Package locate chooses which sites to open, when the worth of a choice is known only by routing it.
package locate

import (
	"cmp"
	"math"
	"math/rand/v2"
	"slices"
)

// A Problem has Sites candidates. Its routes, of type R, pass from one choice to the next as a warm start.
type Problem[R any] struct {
	Sites int

	// Admits reports whether a choice could serve the demand at all.
	Admits func(open []bool) bool

	// Route plans a choice with a share of the whole budget, and returns its whole cost.
	Route func(open []bool, from R, share float64) (R, float64, error)

	// Estimate, if set, is a rough cost that needs no routes. It only picks choices to try.
	Estimate func(open []bool) float64

	Trials int     // the most choices to try
	Finish float64 // share of the budget kept for the winner
}

// A Choice is a set of open sites and its best routes so far.
type Choice[R any] struct {
	Open   []bool
	Routes R
	Cost   float64

	untried [][]bool // neighbours; nil until they are listed
}

const (
	exploreShare = 0.4 // of what is not kept for the winner
	finalists    = 16

	estimatesPerTrial = 15
)

// Search starts with every site open. It tries closing, opening and swapping sites on brief
// routes, always from the best choice with a move left. Then the best choices race: the worse
// half drops out, and the rest get twice the work.
func Search[R any](p Problem[R], rng *rand.Rand) (*Choice[R], error) {
	first := &Choice[R]{Open: slices.Repeat([]bool{true}, p.Sites), Cost: math.Inf(1)}
	budget := 1 - p.Finish
	leads := p.leads(rng)
	trial := budget * exploreShare / float64(p.Trials+4)
	if err := p.improve(first, 4*trial); err != nil {
		return nil, err
	}
	tried := []*Choice[R]{first}
	seen := map[string]bool{name(first.Open): true}
	for len(tried) <= p.Trials {
		var parent *Choice[R]
		var open []bool
		// Leads that no estimate backs wait until the moves have found good routes to start from.
		if len(leads) > 0 && (p.Estimate != nil || len(tried) > p.Trials/3) {
			parent = tried[0]
			open, leads = leads[0], leads[1:]
			if seen[name(open)] {
				continue
			}
			seen[name(open)] = true
		} else {
			parent, open = p.next(tried, seen, rng)
		}
		if parent == nil {
			break
		}
		child := &Choice[R]{Open: open, Routes: parent.Routes, Cost: math.Inf(1)}
		if err := p.improve(child, trial); err != nil {
			return nil, err
		}
		tried = inserted(tried, child)
	}
	budget -= trial * float64(len(tried)+3)
	// A choice that is far behind will not catch up.
	farBehind := func(c *Choice[R]) bool { return c.Cost > 1.06*tried[0].Cost }
	racing := slices.DeleteFunc(tried[:min(len(tried), finalists)], farBehind)
	rounds := math.Ceil(math.Log2(float64(len(racing))))
	for ; len(racing) > 1; racing = racing[:(len(racing)+1)/2] {
		for _, c := range racing {
			if err := p.improve(c, budget/rounds/float64(len(racing))); err != nil {
				return nil, err
			}
		}
		slices.SortStableFunc(racing, byCost)
	}
	if rounds > 0 {
		budget = 0
	}
	if p.Finish == 0 {
		return racing[0], nil
	}
	return racing[0], p.improve(racing[0], p.Finish+budget)
}

func (p *Problem[R]) improve(c *Choice[R], share float64) error {
	routes, cost, err := p.Route(c.Open, c.Routes, share)
	if err == nil && cost <= c.Cost {
		c.Routes, c.Cost = routes, cost
	}
	return err
}

func byCost[R any](a, b *Choice[R]) int { return cmp.Compare(a.Cost, b.Cost) }

func inserted[R any](sorted []*Choice[R], c *Choice[R]) []*Choice[R] {
	at, _ := slices.BinarySearchFunc(sorted, c, byCost)
	return slices.Insert(sorted, at, c)
}

// leads returns choices that single moves may never lead to: those with the fewest sites, or the
// best that a wider search from them finds by the estimate.
func (p *Problem[R]) leads(rng *rand.Rand) [][]bool {
	leads := p.smallest(rng)
	if p.Estimate == nil {
		return leads
	}
	var rated []*Choice[R]
	seen := map[string]bool{}
	for _, open := range leads {
		rated, seen[name(open)] = inserted(rated, &Choice[R]{Open: open, Cost: p.Estimate(open)}), true
	}
	for range estimatesPerTrial * p.Trials {
		_, open := p.next(rated, seen, rng)
		if open == nil {
			break
		}
		rated = inserted(rated, &Choice[R]{Open: open, Cost: p.Estimate(open)})
	}
	leads = nil
	for _, c := range rated[:min(len(rated), 1+p.Trials/3)] {
		leads = append(leads, c.Open)
	}
	return leads
}

// smallest returns some admissible choices with the fewest sites that closing at random reaches.
func (p *Problem[R]) smallest(rng *rand.Rand) (choices [][]bool) {
	fewest := p.Sites
	for range 10 * p.Trials {
		open := slices.Repeat([]bool{true}, p.Sites)
		count := p.Sites
		for _, i := range rng.Perm(p.Sites) {
			open[i] = false
			if p.Admits(open) {
				count--
			} else {
				open[i] = true
			}
		}
		if count < fewest {
			choices = nil
			fewest = count
		}
		same := func(other []bool) bool { return slices.Equal(open, other) }
		if count == fewest && len(choices) <= p.Trials/8 && !slices.ContainsFunc(choices, same) {
			choices = append(choices, open)
		}
	}
	return choices
}

// next returns an admissible choice that is new, and the best choice that it is one move from.
func (p *Problem[R]) next(tried []*Choice[R], seen map[string]bool, rng *rand.Rand) (*Choice[R], []bool) {
	for _, c := range tried {
		if c.untried == nil {
			c.untried = neighbours(c.Open, rng)
		}
		for len(c.untried) > 0 {
			open := c.untried[0]
			c.untried = c.untried[1:]
			if !seen[name(open)] {
				seen[name(open)] = true
				if p.Admits(open) {
					return c, open
				}
			}
		}
	}
	return nil, nil
}

// neighbours lists the closings, then the swaps and openings, each group in a random order.
func neighbours(open []bool, rng *rand.Rand) [][]bool {
	flipped := func(sites ...int) []bool {
		other := slices.Clone(open)
		for _, i := range sites {
			other[i] = !other[i]
		}
		return other
	}
	closings, others := [][]bool{}, [][]bool{}
	for i, isOpen := range open {
		if isOpen {
			closings = append(closings, flipped(i))
			continue
		}
		others = append(others, flipped(i))
		for _, j := range rng.Perm(len(open))[:min(len(open), 30)] {
			if open[j] {
				others = append(others, flipped(i, j))
			}
		}
	}
	for _, group := range [][][]bool{closings, others} {
		rng.Shuffle(len(group), func(i, j int) { group[i], group[j] = group[j], group[i] })
	}
	return append(closings, others...)
}

func name(open []bool) string {
	text := make([]byte, len(open))
	for i, isOpen := range open {
		if isOpen {
			text[i] = 1
		}
	}
	return string(text)
}
