package summary

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/lastmile/lastmile/internal/results/stats"
)

// A Comparison is the cells that are held against each other. It has at least one.
type Comparison struct {
	Ranked    []*Cell // cheapest first
	Unranked  []*Cell // those that serve too little or nothing, the one that serves most first
	Hindsight bool
}

// Comparisons groups the cells of each setting. If each setting has only one, it groups those of each
// scenario instead. Hindsight is compared apart.
func (t *Table) Comparisons() []Comparison {
	all := t.CompareBy(func(c *Cell) string { return fmt.Sprint(c.Hindsight(), c.Setting()) })
	if slices.ContainsFunc(all, func(c Comparison) bool { return len(c.Ranked)+len(c.Unranked) > 1 }) {
		return all
	}
	return t.CompareBy(func(c *Cell) string { return fmt.Sprint(c.Hindsight(), c.Scenario()) })
}

// CompareBy makes a comparison of the cells that share a key. It leaves out those that had no parcel to serve.
func (t *Table) CompareBy(key func(*Cell) string) (all []Comparison) {
	played := Filter(t.Cells, func(c *Cell) bool { return !math.IsNaN(c.Served) })
	for _, cells := range Group(played, key) {
		ranked := Filter(cells, (*Cell).Ranked)
		slices.SortStableFunc(ranked, byCost)
		if t.Manifest.Until != nil && len(ranked) > 1 {
			sortByPairing(ranked)
		}
		unranked := Filter(cells, func(c *Cell) bool { return !c.Ranked() })
		slices.SortStableFunc(unranked, byService)
		all = append(all, Comparison{ranked, unranked, cells[0].Hindsight()})
	}
	return all
}

// sortByPairing orders cells that stopped at different times, and so have costs from different days. It goes by
// their paired differences from the cheapest of those that played longest.
func sortByPairing(byCost []*Cell) {
	unit := SharedUnit(byCost...)
	length := map[*Cell]int{}
	for _, c := range byCost {
		length[c] = len(stats.Paired(stats.Series{Unit: unit, Days: c.days})[0].Cost)
	}
	leader := slices.MaxFunc(byCost, func(a, b *Cell) int { return length[a] - length[b] })
	above := map[*Cell]float64{}
	for _, c := range byCost {
		above[c] = Difference(c, leader).Value
	}
	slices.SortStableFunc(byCost, func(a, b *Cell) int { return cmp.Compare(above[a], above[b]) })
}

// Pairs returns the number of intervals that hold together in the comparison.
func (c Comparison) Pairs() int { return stats.Pairs(len(c.Ranked)) }

// Group groups cells by a key, in the order in which each key first comes.
func Group(cells []*Cell, key func(*Cell) string) (groups [][]*Cell) {
	index := map[string]int{}
	for _, c := range cells {
		name := key(c)
		if _, met := index[name]; !met {
			index[name] = len(groups)
			groups = append(groups, nil)
		}
		groups[index[name]] = append(groups[index[name]], c)
	}
	return groups
}

// Filter returns the cells that keep holds for.
func Filter(cells []*Cell, keep func(*Cell) bool) []*Cell {
	return slices.DeleteFunc(slices.Clone(cells), func(c *Cell) bool { return !keep(c) })
}

// WithCost returns the cells that have a cost per parcel.
func (t *Table) WithCost() []*Cell { return Filter(t.Cells, (*Cell).HasCost) }

func byCost(a, b *Cell) int { return cmp.Compare(a.Cost, b.Cost) }

func byService(a, b *Cell) int { return cmp.Or(cmp.Compare(b.Served, a.Served), byCost(a, b)) }

// Spread returns the ranked cells, cheapest first, and then the others that have a cost, by what they
// serve. Of more than most, it picks so many evenly.
func (t *Table) Spread(most int) []*Cell {
	var cells []*Cell
	for _, all := range t.CompareBy(func(*Cell) string { return "" }) {
		cells = slices.Concat(all.Ranked, Filter(all.Unranked, (*Cell).HasCost))
	}
	if len(cells) <= most {
		return cells
	}
	picked := make([]*Cell, most)
	for i := range picked {
		picked[i] = cells[i*(len(cells)-1)/(most-1)]
	}
	return picked
}

// rank compares each cell that serves enough with the cheapest such cell of its comparison.
func (t *Table) rank() {
	none := math.NaN()
	for _, c := range t.Cells {
		c.MeetsService = c.Days > 0 && !c.ServesTooLittle()
		c.Difference, c.DifferenceLow, c.DifferenceHigh, c.MoreUnits = none, none, none, none
	}
	for _, comparison := range t.Comparisons() {
		for i, c := range comparison.Ranked {
			if i == 0 {
				c.Difference = 0
				continue
			}
			e := Difference(c, comparison.Ranked[0])
			c.Difference = e.Value
			c.DifferenceLow, c.DifferenceHigh = e.Interval(comparison.Pairs())
			c.MoreUnits = e.MoreUnits(comparison.Pairs())
		}
	}
}
