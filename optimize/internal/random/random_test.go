package random

import (
	"math"
	"testing"
)

func TestASeedFixesTheStream(t *testing.T) {
	if a := New(1).Fraction(); a != New(1).Fraction() || a == New(2).Fraction() {
		t.Error("one seed must give one stream, and another seed another")
	}
}

func TestEveryShuffleAndChanceIsAsLikelyAsItShouldBe(t *testing.T) {
	const draws = 60_000
	r := New(1)
	seen := map[[3]int32]float64{}
	hits := 0.0
	for range draws {
		list := [3]int32{0, 1, 2}
		r.Shuffle(list[:])
		seen[list]++
		if r.Chance(0.25) {
			hits++
		}
	}
	// Each count has a standard deviation of about 100.
	for list, count := range seen {
		if math.Abs(count-draws/6) > 500 {
			t.Errorf("%v came %g times", list, count)
		}
	}
	if len(seen) != 6 || math.Abs(hits-draws/4) > 500 {
		t.Errorf("%d orders of 6, and %g hits", len(seen), hits)
	}
}
