package summary_test

import (
	"flag"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/stat"

	"github.com/lastmile/lastmile/report/internal/summary"
	"github.com/lastmile/lastmile/report/internal/summary/summarytest"
)

var runs = flag.Int("runs", 150, "runs of equal strategies for each rate of false differences")

// A noise gives strategy k's own luck on a day, with a mean of zero.
type noise func(rng *rand.Rand, k int, shared []float64) float64

func normal(rng *rand.Rand, _ int, _ []float64) float64 { return rng.NormFloat64() }

// skewed is lognormal, with a skewness of 2.9.
func skewed(rng *rand.Rand, _ int, _ []float64) float64 {
	const sigma = 0.7
	return math.Exp(sigma*rng.NormFloat64()) - math.Exp(sigma*sigma/2)
}

// unequal puts the strategies into three families whose days move together, and gives each its own spread.
func unequal(rng *rand.Rand, k int, shared []float64) float64 {
	return shared[k%3] + 0.1*float64(1+k)*rng.NormFloat64()
}

// oneSkewed gives only the first strategy rare costly days, so that its differences are skewed too.
func oneSkewed(rng *rand.Rand, k int, _ []float64) float64 {
	if k == 0 {
		return skewed(rng, k, nil)
	}
	return 0.5 * rng.NormFloat64()
}

// falseDifferences returns the share of runs in which any of the equal strategies is said to cost more
// than the cheapest.
func falseDifferences(strategies, days int, luck noise) float64 {
	rng := rand.New(rand.NewPCG(uint64(strategies), uint64(days)))
	found := 0
	for range *runs {
		costs := make([][]float64, strategies)
		for range days {
			weather := 2 * rng.NormFloat64()
			shared := []float64{rng.NormFloat64(), rng.NormFloat64(), rng.NormFloat64()}
			for k := range costs {
				costs[k] = append(costs[k], 30+weather+luck(rng, k, shared))
			}
		}
		var cells []*summary.Cell
		for k := range costs {
			cells = append(cells, summarytest.Cell(fmt.Sprint(k), nil, 100, costs[k]...))
		}
		summarytest.Table(cells...)
		if slices.ContainsFunc(cells, func(c *summary.Cell) bool { return c.DifferenceLow > 0 }) {
			found++
		}
	}
	return float64(found) / float64(*runs)
}

// Two strategies on normal days differ falsely in exactly 5% of all runs, so a sample of runs is allowed
// its own error. The mean rate among more strategies is allowed none.
func TestEqualStrategiesRarelyDiffer(t *testing.T) {
	limit := 0.05 + 3*math.Sqrt(0.05*0.95/float64(*runs))
	var amongMany []float64
	for _, kind := range []struct {
		name     string
		luck     noise
		promised bool
	}{
		{"normal", normal, true},
		{"skewed", skewed, true},
		{"unequally correlated", unequal, true},
		{"one skewed", oneSkewed, false}, // Student's t takes a difference to be symmetric: see docs/tables.md
	} {
		if !kind.promised && !testing.Verbose() {
			continue
		}
		for _, days := range []int{3, 8, 30} {
			line := fmt.Sprintf("%-20s %2d days:", kind.name, days)
			for _, strategies := range []int{2, 9, 20} {
				rate := falseDifferences(strategies, days, kind.luck)
				line += fmt.Sprintf("  %.1f%% among %d", 100*rate, strategies)
				if kind.promised && rate > limit {
					t.Errorf("%s, %d days: %d equal strategies differ in %.3f of runs",
						kind.name, days, strategies, rate)
				}
				if kind.promised && strategies > 2 {
					amongMany = append(amongMany, rate)
				}
			}
			t.Log(line)
		}
	}
	if mean := stat.Mean(amongMany, nil); mean > 0.05 {
		t.Errorf("9 or 20 equal strategies differ in %.3f of all runs", mean)
	}
}
