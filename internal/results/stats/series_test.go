package stats

import (
	"math"
	"testing"

	"gonum.org/v1/gonum/stat"
	"pgregory.net/rapid"
)

func TestLooksSpendNoMoreThanTheWholeChance(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		most := rapid.IntRange(FirstLook, 1_000_000).Draw(t, "most")
		spent := 0.0
		for n := 0; n < most; {
			next := NextLook(n, most)
			if float64(next) < lookGrowth*float64(n) || next > most {
				t.Fatalf("the look after %d is at %d", n, next)
			}
			n = next
			spent += lookShare(float64(n))
		}
		if spent > 1 {
			t.Fatalf("the looks spend %g", spent)
		}
	})
}

func TestTheErrorOverDrawsIsAdded(t *testing.T) {
	// A parcel costs 1 or 3 by the day, and 0 or 4 more by the draw. The errors of the two means are 1 and 2.
	s := Series{Unit: EachDay, Days: []Day{
		{When{1, 1, 1}, 1, 1}, {When{1, 1, 2}, 3, 1}, {When{2, 1, 1}, 5, 1}, {When{2, 1, 2}, 7, 1},
	}}
	e := s.Ratio()
	if e.Value != 4 || e.Units != 2 || math.Abs(e.Error-math.Sqrt(5)) > 1e-12 {
		t.Errorf("got %+v", e)
	}
	if want := 25.0 / 17; math.Abs(e.freedom()-want) > 1e-12 {
		t.Errorf("%g degrees of freedom, want %g", e.freedom(), want)
	}
}

func TestDifferencesHaveTheEstimatesMeanAndError(t *testing.T) {
	a := Series{Days: []Day{{When{Day: 1}, 10, 4}, {When{Day: 2}, 30, 9}, {When{Day: 3}, 17, 7}, {When{Day: 4}, 9, 1}}}
	b := Series{Days: []Day{{When{Day: 1}, 12, 4}, {When{Day: 2}, 21, 8}, {When{Day: 3}, 20, 7}}}
	e := a.Less(b)
	mean, deviation := stat.MeanStdDev(a.Differences(b), nil)
	if math.Abs(mean-(57.0/20-53.0/19)) > 1e-12 || math.Abs(deviation/math.Sqrt(3)-e.Error) > 1e-12 {
		t.Errorf("the mean is %g and the deviation %g, against %+v", mean, deviation, e)
	}
}
