package sequential

import (
	"flag"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/lastmile/lastmile/internal/results/stats"
)

var seeds = flag.Int("seeds", 5, "runs of each case with a known answer")

// A world gives each cell's cost per parcel and share served on a day.
type world func(cell, day int) (cost, served float64)

// play runs the rule to its end.
func play(r Rule, count int, w world) (cells []Cell, settled bool) {
	steps := make([]int, count)
	for i := range steps {
		steps[i] = stats.NextLook(0, r.Most)
		empty := stats.Series{Sequential: true}
		cells = append(cells, Cell{Cost: empty, Served: empty, Required: 0.99})
	}
	for {
		for i := range cells {
			for c := &cells[i]; c.Steps < steps[i]; c.Steps++ {
				cost, served := w(i, c.Steps)
				when := stats.When{Day: c.Steps}
				c.Cost.Days = append(c.Cost.Days, stats.Day{When: when, Cost: cost * served, Parcels: served})
				c.Served.Days = append(c.Served.Days, stats.Day{When: when, Cost: served, Parcels: 1})
			}
		}
		before := steps
		steps, settled = r.Next(cells)
		if slices.Equal(steps, before) {
			return cells, settled
		}
	}
}

// noisy gives the cells a luck of 10% that they share, and one of 2% of their own.
func noisy(seed int, means []float64, luck func(*rand.Rand) float64) world {
	return func(cell, day int) (cost, served float64) {
		shared := rand.New(rand.NewPCG(uint64(seed), uint64(day))).NormFloat64()
		own := luck(rand.New(rand.NewPCG(uint64(seed)<<20+uint64(cell+1)<<10, uint64(day))))
		return means[cell] + 0.1*shared + 0.02*own, 1
	}
}

// skewed is lognormal, with a mean of 0, a deviation of 1 and a skewness of 2.9.
func skewed(rng *rand.Rand) float64 { return (math.Exp(0.7*rng.NormFloat64()) - 1.2776) / 1.016 }

// meansOf puts the second cell 1% above the first, and each further one a gap above the one before.
func meansOf(cells int, gap float64) []float64 {
	means := []float64{1}
	for i := range cells - 1 {
		means = append(means, 1.01+gap*float64(i))
	}
	return means
}

func TestPicksTheTrueBestAndItsIntervalsHold(t *testing.T) {
	for _, c := range []struct {
		name  string
		means []float64
		luck  func(*rand.Rand) float64
	}{
		{"9 cells, spread out", meansOf(9, 0.05), (*rand.Rand).NormFloat64},
		{"9 cells, all 1% above the best", meansOf(9, 0), (*rand.Rand).NormFloat64},
		{"9 cells, spread out, skewed", meansOf(9, 0.05), skewed},
		{"50 cells, spread out", meansOf(50, 0.01), (*rand.Rand).NormFloat64},
		{"50 cells, all 1% above the best", meansOf(50, 0), (*rand.Rand).NormFloat64},
		{"2 cells", meansOf(2, 0), (*rand.Rand).NormFloat64},
	} {
		var right, covered, days, longest int
		for seed := range *seeds {
			cells, settled := play(Rule{0.01, 1000}, len(c.means), noisy(seed, c.means, c.luck))
			if !settled {
				t.Errorf("%s: seed %d is not settled", c.name, seed)
			}
			leader, _ := cheapest(cells)
			if leader == 0 {
				right++
			}
			holds := true
			for i, cell := range cells {
				low, high := cell.Cost.Less(cells[leader].Cost).Interval(stats.Pairs(len(cells)))
				truth := c.means[i] - c.means[leader]
				holds = holds && low <= truth && truth <= high
				days += cell.Steps
			}
			if holds {
				covered++
			}
			longest += cells[leader].Steps * len(cells)
		}
		t.Logf("| %s | %d of %d | %d of %d | %.0f%% |",
			c.name, right, *seeds, covered, *seeds, 100*float64(days)/float64(longest))
		if min(right, covered) < *seeds*95/100 {
			t.Errorf("%s: right in %d and covered in %d of %d", c.name, right, covered, *seeds)
		}
	}
}

func stepsOf(cells []Cell) (steps []int) {
	for _, c := range cells {
		steps = append(steps, c.Steps)
	}
	return steps
}

func TestACellThatServesTooLittleBeatsNone(t *testing.T) {
	cells, settled := play(Rule{0.01, 1000}, 4, func(cell, day int) (cost, served float64) {
		cost, served = noisy(1, []float64{0.5, 1, 1, 9}, (*rand.Rand).NormFloat64)(cell, day)
		if cell == 0 {
			served = 0.8
		}
		return cost, served
	})
	steps := stepsOf(cells)
	if !settled || steps[0] != 3 || steps[3] != 3 || steps[1] != steps[2] || steps[1] < 20 {
		t.Errorf("the cells played %v", steps)
	}
}

func TestTheBeatenPlayOnWhenTheLeaderFails(t *testing.T) {
	// Cells 0 and 1 are cheap and close, so that they play on, and serve too little from the fourth day.
	cells, settled := play(Rule{0.01, 1000}, 4, func(cell, day int) (cost, served float64) {
		cost, served = noisy(1, []float64{1, 1, 5, 5}, (*rand.Rand).NormFloat64)(cell, day)
		if cell < 2 && day >= 3 {
			served = 0.5
		}
		return cost, served
	})
	if leader, _ := cheapest(cells); !settled || leader < 2 || cells[2].Steps == 3 {
		t.Errorf("cell %d leads after %v", leader, stepsOf(cells))
	}
}

func TestTheMostDaysEndARunUnsettled(t *testing.T) {
	cells, settled := play(Rule{0.0001, 10}, 2, noisy(1, []float64{1, 1}, (*rand.Rand).NormFloat64))
	if settled || !slices.Equal(stepsOf(cells), []int{10, 10}) {
		t.Errorf("settled is %t after %v", settled, stepsOf(cells))
	}
}

func TestALoneCellSettlesItsOwnCost(t *testing.T) {
	cells, settled := play(Rule{0.05, 1000}, 1, noisy(1, []float64{1}, (*rand.Rand).NormFloat64))
	if low, high := cells[0].Cost.Ratio().Interval(1); !settled || high-low > 0.11 || cells[0].Steps < 12 {
		t.Errorf("%g to %g after %d days", low, high, cells[0].Steps)
	}
}
