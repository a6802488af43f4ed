package planner

import (
	"math"
	"time"

	"github.com/lastmile/lastmile/optimize"
)

const (
	largeOrders = 1500.0 // above so many, the steps per order fall
	largeTaper  = 0.2    // as this power of the size

	adaptiveStep = 40.0 // steps of the default method that take as long as one of an adaptive method
	siteStep     = 6.0  // and as long as one where there are points, launch stops or vendors
	speedsStep   = 1.7  // under speeds by time of day a step takes longer, so a plan gets so many times fewer
)

// A Budget is the work allowed to one solve: steps, or time if search.time_limit is set.
// The zero Budget only inserts.
type Budget struct {
	Steps float64
	Time  time.Duration
	Heat  float64 // as in optimize.Settings

	// Rough marks a plan that only informs a choice and is never committed. Its feeders are not improved.
	Rough bool

	draw int // tells apart the solves of one decision
}

// Budget returns what a decision may spend, given its steps at an effort of 1.
func (s *State) Budget(steps float64) Budget {
	search := s.Scenario.Search
	if search.TimeLimit > 0 {
		return Budget{Time: search.TimeLimit}
	}
	return Budget{Steps: steps * search.Effort}
}

// Part returns a share of b. Each value of draw gives it a random stream of its own.
func (b Budget) Part(share float64, draw int) Budget {
	b.Steps *= share
	b.Time = time.Duration(float64(b.Time) * share)
	b.draw = b.draw*1009 + draw + 1
	return b
}

func (b Budget) searches() bool { return b.Steps > 0 || b.Time > 0 }

// tapered returns b for a problem of so many orders. A step of a very large one takes longer.
func (b Budget) tapered(orders int) Budget {
	if n := float64(orders); n > largeOrders {
		b.Steps *= math.Pow(largeOrders/n, largeTaper)
	}
	return b
}

func (b Budget) settings(method string, hasSites bool) optimize.Settings {
	if method != "default" {
		b.Steps /= adaptiveStep
	}
	if hasSites {
		b.Steps /= siteStep
	}
	return optimize.Settings{Iterations: int(math.Ceil(b.Steps)), TimeLimit: b.Time, Method: method, Heat: b.Heat}
}
