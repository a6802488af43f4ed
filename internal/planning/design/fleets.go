package design

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/lastmile/lastmile/scenario"
)

const (
	sizingEffort = 0.3 // the share of the scenario's effort that a sampled day gets
	sizingRounds = 3   // trials after the first, at most
)

// A Player plays days under a scenario through the engine, with the design's policy.
type Player func(ctx context.Context, s *scenario.Scenario, days [][]scenario.Order, seed uint64) (Outcome, error)

// An Outcome is what some days came to.
type Outcome struct {
	Cost     float64
	Unserved int     // parcels
	Used     [][]int // vehicles, by fleet and day
}

// A sizing chooses the counts that a strategy leaves out, by playing sampled days.
type sizing struct {
	scenario *scenario.Scenario
	days     [][]scenario.Order
	seed     uint64
	player   Player
}

// A trial is some counts, and how the sampled days went with them.
type trial struct {
	counts  []int
	outcome Outcome
}

// counts first hires every vehicle at the cost of owning it, to see how many each day wants. Then it
// owns those that are wanted often enough, and plays again at the real prices until that settles.
func (z *sizing) counts(ctx context.Context) ([]int, error) {
	fleets := z.scenario.Strategy.Fleets
	if !slices.ContainsFunc(fleets, func(f scenario.Fleet) bool { return f.Counts == nil }) {
		return nil, nil
	}
	last, err := z.play(ctx, nil)
	var trials []trial
	for err == nil && len(trials) < sizingRounds {
		counts := slices.Repeat([]int{-1}, len(fleets))
		for i, f := range fleets {
			if f.Counts == nil {
				counts[i] = worthOwning(f, last.Used[i], last.Unserved > 0 && len(trials) > 0)
			}
		}
		if slices.ContainsFunc(trials, func(t trial) bool { return slices.Equal(t.counts, counts) }) {
			break
		}
		last, err = z.play(ctx, counts)
		trials = append(trials, trial{counts, last})
	}
	if err != nil {
		return nil, err
	}
	best := slices.MinFunc(trials, func(a, b trial) int {
		return cmp.Or(a.outcome.Unserved-b.outcome.Unserved, cmp.Compare(a.outcome.Cost, b.outcome.Cost))
	})
	return best.counts, nil
}

// worthOwning is the newsvendor's rule: own a vehicle if the rent on the days that use it exceeds
// its cost on all days. Where none can be rented, that is every vehicle that any day uses.
func worthOwning(f scenario.Fleet, used []int, short bool) int {
	owning, rent := f.DayCosts()
	if math.IsInf(rent, 1) && short {
		return slices.Max(used) + 1
	}
	for count := 0; ; count++ {
		busierDays := 0.0
		for _, n := range used {
			if n > count {
				busierDays++
			}
		}
		if busierDays == 0 || busierDays*rent <= float64(len(used))*owning {
			return count
		}
	}
}

// play drives the sampled days with the given counts, or with any number hired at cost if that is nil.
func (z *sizing) play(ctx context.Context, counts []int) (Outcome, error) {
	s := z.scenario.With(z.scenario.Strategy)
	for i := range s.Strategy.Fleets {
		f := &s.Strategy.Fleets[i]
		switch {
		case f.Counts != nil:
		case counts == nil:
			*f = f.HiredAtCost()
		default:
			f.Counts = []int{counts[i]}
		}
	}
	return z.player(ctx, s, z.days, z.seed)
}
