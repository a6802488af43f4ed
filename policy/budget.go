package policy

import (
	"math"
	"time"

	"github.com/lastmile/lastmile/optimize"
)

// A budget is the work allowed to one solve: steps, or time if search.time_limit is set.
// The zero budget only inserts.
type budget struct {
	steps float64
	time  time.Duration
	heat  float64
	draw  int // tells apart the solves of one decision
}

// budget returns what a decision may spend, given its steps at an effort of 1.
func (obs *Observation) budget(steps float64) budget {
	search := obs.Scenario.Search
	if search.TimeLimit > 0 {
		return budget{time: search.TimeLimit}
	}
	return budget{steps: steps * search.Effort}
}

// part returns a share of b, with a random stream of its own.
func (b budget) part(share float64, draw int) budget {
	return budget{b.steps * share, time.Duration(float64(b.time) * share), b.heat, b.draw*1009 + draw + 1}
}

// tapered returns b for a problem of so many orders. A step of a very large one takes longer.
func (b budget) tapered(orders int) budget {
	if n := float64(orders); n > largeOrders {
		b.steps *= math.Pow(largeOrders/n, largeTaper)
	}
	return b
}

func (b budget) settings(method string, shared bool) optimize.Settings {
	if method != "default" {
		b.steps /= adaptiveStep
	}
	if shared {
		b.steps /= sharedStep
	}
	return optimize.Settings{Iterations: int(math.Ceil(b.steps)), TimeLimit: b.time, Method: method, Heat: b.heat}
}

// steps returns a rate per order times the orders. A small problem, where steps are cheap and one
// vehicle too many is a large share, gets a higher rate up to a total.
func steps(orders int, rate, smallRate, smallTotal float64) float64 {
	n := float64(orders)
	return max(rate*n, min(smallRate*n, smallTotal))
}

func freshPlanSteps(orders int) float64 { return steps(orders, freshSteps, smallSteps, smallCap) }
