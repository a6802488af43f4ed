package stats

import (
	"math"
	"math/rand/v2"
	"testing"
)

// tests/test_statistics.py holds the same intervals against SciPy's.

func TestIntervalByHand(t *testing.T) {
	// The costs per parcel are 1, 2 and 6: a mean of 3, a deviation of √7, and Student's t is 4.3027.
	low, high := Ratio(Sample{[]float64{10, 20, 60}, []float64{10, 10, 10}}).Interval(1)
	if half := 4.302653 * math.Sqrt(7.0/3); math.Abs(low-(3-half)) > 1e-5 || math.Abs(high-(3+half)) > 1e-5 {
		t.Errorf("got %g to %g", low, high)
	}
	if low, _ := Ratio(Sample{[]float64{10}, []float64{10}}).Interval(1); !math.IsNaN(low) {
		t.Errorf("one unit gives an interval from %g", low)
	}
	values := make([]float64, 21)
	values[3], values[9] = 10, 4
	if got := WorstMean(values); got != 7 {
		t.Errorf("the worst 5%% of 21 days are two, with a mean of 7; got %g", got)
	}
}

func TestOneUnitWithParcelsGivesNoInterval(t *testing.T) {
	parcels := []float64{0, 1, 0}
	other := Sample{[]float64{5, 6, 9}, []float64{1, 1, 1}}
	for _, costs := range [][]float64{{0, 10, 0}, {4, 14, 4}} {
		s := Sample{costs, parcels}
		for _, e := range []Estimate{Ratio(s), Difference(s, other), Difference(other, s)} {
			low, high := e.Interval(1)
			if math.IsNaN(e.Value) || !math.IsNaN(low) || !math.IsNaN(high) || !math.IsNaN(e.MoreUnits(1)) {
				t.Errorf("costs of %v give %g, from %g to %g", costs, e.Value, low, high)
			}
		}
	}
}

func TestEmptyUnitsDoNotNarrowAnInterval(t *testing.T) {
	busy := Ratio(Sample{[]float64{10, 20, 60}, []float64{10, 10, 10}})
	sparse := Ratio(Sample{[]float64{0, 10, 0, 20, 60, 0}, []float64{0, 10, 0, 10, 10, 0}})
	want, _ := busy.Interval(1)
	if low, _ := sparse.Interval(1); math.Abs(low-want) > 1e-9 || sparse.MoreUnits(1) != 2*busy.MoreUnits(1) {
		t.Errorf("it starts at %g, not %g, and needs %g more units", low, want, sparse.MoreUnits(1))
	}
}

func TestRoundingIsNoDifference(t *testing.T) {
	parcels := []float64{1, 1}
	e := Difference(Sample{[]float64{0.30000000000000004, 0.30000000000000004}, parcels},
		Sample{[]float64{0.3, 0.3}, parcels})
	if low, _ := e.Interval(1); low > 0 {
		t.Errorf("the interval starts at %g", low)
	}
}

// days draws strategies that meet the same days. Each has a fixed cost of 300 and its own cost for
// each parcel, so with 100 parcels on average the true cost per parcel is 3 more than that.
func days(rng *rand.Rand, n int, rates ...float64) []Sample {
	samples := make([]Sample, len(rates))
	for range n {
		parcels, weather := 100+15*rng.NormFloat64(), 20*rng.NormFloat64()
		for k, rate := range rates {
			samples[k].Cost = append(samples[k].Cost, 300+rate*parcels+weather+8*rng.NormFloat64())
			samples[k].Parcels = append(samples[k].Parcels, parcels)
		}
	}
	return samples
}

func TestIntervalsCoverTheTruth(t *testing.T) {
	const trials = 4000
	rng := rand.New(rand.NewPCG(1, 2))
	for _, n := range []int{5, 30} {
		var covered [3]float64
		for range trials {
			s := days(rng, n, 2, 2.1, 2.2, 2.3, 2.4)
			holds := func(e Estimate, comparisons int, truth float64) bool {
				low, high := e.Interval(comparisons)
				return low <= truth && truth <= high
			}
			all := true
			for k := 1; k < len(s); k++ {
				all = all && holds(Difference(s[k], s[0]), 4, 0.1*float64(k))
			}
			for i, ok := range []bool{holds(Ratio(s[0]), 1, 5), holds(Difference(s[1], s[0]), 1, 0.1), all} {
				if ok {
					covered[i] += 1.0 / trials
				}
			}
		}
		for i, share := range covered {
			if share < 0.935 || share > 0.97 {
				t.Errorf("%d days, interval %d: covers the truth %.3f of the time", n, i, share)
			}
		}
	}
}

func TestMoreUnitsSettleFourCallsInFive(t *testing.T) {
	// The paired noise is 8√2 on 100 parcels.
	more := Estimate{Value: 0.04, Error: 0.08 * math.Sqrt2 / math.Sqrt(10), Units: 10}.MoreUnits(1)
	rng, settled := rand.New(rand.NewPCG(3, 4)), 0.0
	for range 2000 {
		if s := days(rng, 10+int(more), 2.04, 2); Difference(s[0], s[1]).MoreUnits(1) == 0 {
			settled += 1.0 / 2000
		}
	}
	if math.Abs(settled-0.8) > 0.04 {
		t.Errorf("%g more days settle %.3f of the calls", more, settled)
	}
}
