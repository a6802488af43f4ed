package summary_test

import (
	"fmt"
	"math"
	"testing"

	"pgregory.net/rapid"

	"github.com/lastmile/lastmile/report/internal/summary"
	"github.com/lastmile/lastmile/report/internal/summary/summarytest"
)

func TestOnlyCellsThatServeEnoughAreRanked(t *testing.T) {
	short := summarytest.Cell("short", nil, 98, 1, 1, 1)
	enough := summarytest.Cell("enough", nil, 99, 2, 3, 4)
	all := summarytest.Cell("all", nil, 100, 4, 5, 9)
	summarytest.Table(short, enough, all)
	if short.MeetsService || !math.IsNaN(short.Difference) || short.Cost != 1 {
		t.Errorf("the cell that serves 98%% must be shown and not ranked: %+v", short.Row)
	}
	if !enough.MeetsService || enough.Difference != 0 || all.Difference != 3 {
		t.Errorf("the others are %g and %g above the cheapest, want 0 and 3", enough.Difference, all.Difference)
	}
	// The days differ by 2, 2 and 5, with an error of 1. Two cells are one pair, for which t is 4.3027.
	if math.Abs(all.DifferenceHigh-3-4.302653) > 1e-5 {
		t.Errorf("the interval ends at %g", all.DifferenceHigh)
	}
}

func TestIntervalsAllowForAllPairs(t *testing.T) {
	second := summarytest.Cell("b", nil, 100, 4, 5, 9)
	summarytest.Table(summarytest.Cell("a", nil, 100, 2, 3, 4), second, summarytest.Cell("c", nil, 100, 9, 9, 9))
	// With two degrees of freedom, Student's quantile is (2p - 1) / √(2p (1 - p)).
	p := 1 - 0.025/3
	if want := 3 + (2*p-1)/math.Sqrt(2*p*(1-p)); math.Abs(second.DifferenceHigh-want) > 1e-6 {
		t.Errorf("the interval ends at %g, want %g", second.DifferenceHigh, want)
	}
}

func TestEachSettingHasItsCheapestAmongThoseThatServeEnough(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		var cells []*summary.Cell
		least := []float64{math.Inf(1), math.Inf(1)}
		for k := range rapid.IntRange(3, 8).Draw(t, "cells") {
			served := rapid.SampledFrom([]int{0, 47, 98, 99, 100}).Draw(t, "served")
			cost := float64(rapid.IntRange(1, 9).Draw(t, "cost"))
			cells = append(cells, summarytest.Cell(fmt.Sprint(k), float64(k%2), served, cost-1, cost+1))
			if served >= 99 {
				least[k%2] = min(least[k%2], cost)
			}
		}
		summarytest.Table(cells...)
		for k, c := range cells {
			if c.MeetsService != (c.Unserved <= 2) || c.MeetsService == math.IsNaN(c.Difference) {
				t.Fatalf("cell %d: %+v", k, c.Row)
			}
			if c.MeetsService && c.Difference != c.Cost-least[k%2] {
				t.Fatalf("cell %d costs %g, which is not %g above %g", k, c.Cost, c.Difference, least[k%2])
			}
		}
	})
}
