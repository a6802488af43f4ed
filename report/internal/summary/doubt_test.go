package summary_test

import (
	"flag"
	"fmt"
	"math"
	"testing"

	"github.com/lastmile/lastmile/internal/plumbing/fixture"
	"github.com/lastmile/lastmile/internal/plumbing/stream"
	"github.com/lastmile/lastmile/internal/results/record"
	"github.com/lastmile/lastmile/internal/results/store"
	"github.com/lastmile/lastmile/report/internal/summary"
	"github.com/lastmile/lastmile/report/internal/summary/summarytest"
	"github.com/lastmile/lastmile/scenario"
)

var seeds = flag.Int("seeds", 5, "sets of draws for the case with a known answer")

// drawnTable has a cell for each function, which gives a day's cost per parcel and its parcels served, of 100.
func drawnTable(draws []summary.Draw, days int, cells ...func(summary.Draw, int) (float64, int)) *summary.Table {
	t := &summary.Table{Manifest: store.NewManifest("sweep"), Draws: draws}
	for i, play := range cells {
		c := summary.NewCell(store.Cell{Scenario: "town", Strategy: fmt.Sprint(i)}, 0)
		for _, draw := range draws {
			for day := 1; day <= days; day++ {
				cost, served := play(draw, day)
				c.AddDrawnDay(draw.Number, &record.Day{
					When: record.When{Replication: 1, Day: day},
					Cost: cost * float64(served), Served: served, Unserved: 100 - served,
				})
			}
		}
		t.Cells = append(t.Cells, c)
	}
	t.Summarise()
	return t
}

// The second cell costs 0.5 + 2x + 0.8y + 0z more than the first, where each input is even from -1 to 1.
//
//   - It is cheaper where 2x + 0.8y < -0.5. That sum has a density of 1/4 from -1.2 to 1.2, so the chance is 3/8.
//   - Given y, the saving where it is cheaper has a mean of (1.5 - 0.8y)²/8, so the first cell's regret is
//     (2.25 + 0.64/3)/8.
//   - The variances are as 4 to 0.64 to 0, and knowing x is worth 1.5²/8.
func TestDoubtMatchesArithmetic(t *testing.T) {
	const x, y, z = "facility.hub.y", "facility.depot.y", "facility.hub.x"
	want := []float64{5.0 / 8, (2.25 + 0.64/3) / 8, 4 / 4.64, 2.25 / 8}
	for count, tolerance := range map[int]float64{32: 0.13, 256: 0.04} {
		squares := make([]float64, len(want))
		ranked := 0
		for seed := range *seeds {
			sets := []string{fmt.Sprint("seed=", seed), fmt.Sprint("uncertain.draws=", count), "strategy=vans",
				"policy=immediate"}
			for _, key := range []string{x, y, z} {
				sets = append(sets, "uncertain."+key+"={low=-1,high=1}")
			}
			var draws []summary.Draw
			for _, c := range fixture.Must(scenario.Load("starter", sets...))(t).Cells {
				d := summary.Draw{Scenario: "town", Number: c.Draw.Number, Values: map[string]float64{}}
				for _, in := range c.Draw.Inputs {
					d.Values[in.Key] = in.Value.(float64)
				}
				draws = append(draws, d)
			}
			rng := stream.New(uint64(seed), "luck")
			table := drawnTable(draws, 4,
				func(d summary.Draw, _ int) (float64, int) { return 5 + d.Values[z] + 0.1*rng.NormFloat64(), 100 },
				func(d summary.Draw, _ int) (float64, int) {
					return 5.5 + d.Values[z] + 2*d.Values[x] + 0.8*d.Values[y], 100
				})
			rows, first := table.Influences, table.Cells[0].Doubt
			if rows[0].Input == x && rows[1].Input == y && rows[2].Input == z {
				ranked++
			}
			for i, got := range []float64{first.Chance, first.Regret, rows[0].Share, rows[0].Worth} {
				miss := got - want[i]
				squares[i] += miss * miss / float64(*seeds)
			}
		}
		line := fmt.Sprintf("| %d | %d of %d |", count, ranked, *seeds)
		for i, square := range squares {
			line += fmt.Sprintf(" %.3f ± %.3f |", want[i], math.Sqrt(square))
			if !(math.Sqrt(square) < tolerance/2) {
				t.Errorf("with %d draws, %.3f is missed by %.3f", count, want[i], math.Sqrt(square))
			}
		}
		t.Log(line)
		if ranked < *seeds {
			t.Errorf("with %d draws, the inputs are in order in %d of %d", count, ranked, *seeds)
		}
	}
}

func TestTiesAreSharedAndServiceCountsInEachDraw(t *testing.T) {
	var draws []summary.Draw
	for number := 1; number <= 4; number++ {
		draws = append(draws, summary.Draw{Scenario: "town", Number: number, Values: map[string]float64{"x": 0}})
	}
	steady := func(summary.Draw, int) (float64, int) { return 2, 100 }
	cheap := func(d summary.Draw, _ int) (float64, int) { return 1, min(99, 103-2*d.Number) } // short in the last two
	table := drawnTable(draws, 2, steady, steady, cheap)
	for i, want := range []float64{0.25, 0.25, 0.5} {
		if got := table.Cells[i].Doubt.Chance; got != want {
			t.Errorf("cell %d has the chance %g, want %g", i, got, want)
		}
	}
	if table.Cells[0].Doubt.Regret != 0 || !math.IsNaN(table.Cells[2].Doubt.Regret) {
		t.Errorf("the regrets are %g and %g", table.Cells[0].Doubt.Regret, table.Cells[2].Doubt.Regret)
	}
}

func TestACellThatStoppedOnCheapDaysDoesNotLead(t *testing.T) {
	stopped := summarytest.Cell("stopped", nil, 100, 2, 2.1, 2.2)
	longer := summarytest.Cell("longer", nil, 100, 1, 1.1, 1.21, 9, 9)
	table := summarytest.Table(stopped, longer)
	table.Manifest.Until = &store.Until{Precision: 0.01}
	table.Summarise()
	if longer.Difference != 0 || stopped.DifferenceLow < 0.9 {
		t.Errorf("they are %g and %g above the cheapest", longer.Difference, stopped.DifferenceLow)
	}
}
