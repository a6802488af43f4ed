package planner

import (
	"math"
	"slices"
	"time"

	"github.com/lastmile/lastmile/optimize"
)

// Some steps take longer than others, so a plan gets so many times fewer of them.
const (
	adaptiveStep = 30.0 // those of a published method
	pointStep    = 3.4  // where there are points
	vendorStep   = 4.5  // vendors, or doors in a zone with hours
	launchStep   = 6.0  // launch stops
	speedsStep   = 1.7  // speeds by time of day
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

// stepCost returns how many plain steps one step of the model's problem counts for.
func (m *model) stepCost() float64 {
	switch {
	case m.sites == nil:
		return 1
	case m.hasOnlyPoints():
		return pointStep
	case slices.ContainsFunc(m.sites, func(site Stop) bool { return site.Kind == Launch }):
		return launchStep
	default:
		return vendorStep
	}
}

func (b Budget) settings(method string, stepCost float64) optimize.Settings {
	if method != "default" {
		b.Steps /= adaptiveStep
	}
	b.Steps /= stepCost
	return optimize.Settings{Iterations: int(math.Ceil(b.Steps)), TimeLimit: b.Time, Method: method, Heat: b.Heat}
}
