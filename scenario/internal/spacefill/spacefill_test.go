package spacefill

import (
	"math"
	"reflect"
	"testing"
)

var ranges = []Range{
	{Low: 20, High: 36, Mode: math.NaN()},
	{Low: 1, High: 3, Mode: math.NaN(), Whole: true},
	{Low: 0, High: 9, Mode: 3},
}

func TestDrawsCoverEachRangeEvenly(t *testing.T) {
	for seed := range uint64(20) {
		counts := map[[2]int]int{}
		var sum, below float64
		const draws = 16 * 3 * 5
		for _, d := range Draw(ranges, draws, seed) {
			counts[[2]int{int(d[0]), int(d[1])}]++
			sum += d[2]
			if d[2] < 3 {
				below++
			}
		}
		for pair, count := range counts {
			if count != 5 {
				t.Errorf("seed %d: %v is drawn %d times, not 5", seed, pair, count)
			}
		}
		// A triangle's mean is that of its corners, and the share below its mode is (3 - 0) / (9 - 0).
		if math.Abs(sum/draws-4) > 0.05 || math.Abs(below/draws-1.0/3) > 0.015 {
			t.Errorf("seed %d: the triangle has the mean %g, and %g below its mode", seed, sum/draws, below/draws)
		}
	}
}

func TestMoreDrawsKeepTheFirst(t *testing.T) {
	if !reflect.DeepEqual(Draw(ranges, 5, 1), Draw(ranges, 50, 1)[:5]) {
		t.Error("they differ")
	}
	if reflect.DeepEqual(Draw(ranges, 5, 1), Draw(ranges, 5, 2)) {
		t.Error("the seed has no effect")
	}
}
