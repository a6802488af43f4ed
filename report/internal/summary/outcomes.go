package summary

import (
	"math"
	"slices"

	"github.com/lastmile/lastmile/internal/results/stats"
)

// outcomes are those of some cells in each draw that all have, by cell and then by draw.
type outcomes struct {
	draws          []Draw
	costs, parcels [][]float64 // a cost is per parcel, and NaN where none was served
	eligible       [][]bool    // whether the cell serves enough in that draw
}

func (t *Table) outcomesOf(cells []*Cell) (o outcomes) {
	numbers, samples := stats.ByDraw(seriesOf(cells)...)
	byNumber := map[int]Draw{}
	for _, d := range t.Draws {
		if d.Scenario == cells[0].Scenario() {
			byNumber[d.Number] = d
		}
	}
	if len(byNumber) == 0 {
		return o
	}
	for _, number := range numbers {
		o.draws = append(o.draws, byNumber[number])
	}
	for i, s := range samples {
		var costs []float64
		var eligible []bool
		for d, parcels := range s.Parcels {
			cost := math.NaN()
			if parcels > 0 {
				cost = s.Cost[d] / parcels
			}
			costs = append(costs, cost)
			served := parcels / (parcels + float64(cells[i].unservedByDraw[numbers[d]]))
			eligible = append(eligible, parcels > 0 && served >= cells[i].Required)
		}
		o.costs = append(o.costs, costs)
		o.parcels = append(o.parcels, s.Parcels)
		o.eligible = append(o.eligible, eligible)
	}
	return o
}

// tie is the share of a cost within which two cells are equally cheap.
const tie = 1e-12

// chance returns the share of the draws in which a cell is the cheapest of those that serve enough. A tie is shared.
func (o outcomes) chance(cell int) float64 {
	wins := 0.0
	for d := range o.draws {
		own := o.costs[cell][d]
		beaten := !o.eligible[cell][d]
		equals := 0.0
		for other, costs := range o.costs {
			if o.eligible[other][d] && math.Abs(costs[d]-own) <= tie*own {
				equals++
			} else if o.eligible[other][d] && costs[d] < own {
				beaten = true
			}
		}
		if !beaten {
			wins += 1 / equals
		}
	}
	return wins / float64(len(o.draws))
}

// among keeps so many of the first cells, and the draws in which each of them has a cost.
func (o outcomes) among(cells int) outcomes {
	kept := outcomes{costs: make([][]float64, cells), parcels: make([][]float64, cells)}
	for d, draw := range o.draws {
		if slices.ContainsFunc(o.costs[:cells], func(costs []float64) bool { return math.IsNaN(costs[d]) }) {
			continue
		}
		kept.draws = append(kept.draws, draw)
		for i := range cells {
			kept.costs[i] = append(kept.costs[i], o.costs[i][d])
			kept.parcels[i] = append(kept.parcels[i], o.parcels[i][d])
		}
	}
	return kept
}
