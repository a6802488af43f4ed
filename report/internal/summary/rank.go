package summary

import (
	"cmp"
	"fmt"
	"math"
	"slices"
)

// Comparisons groups the cells that are ranked against each other, cheapest first. Those of one setting
// are; if each setting has only one, those of a scenario are instead. Hindsight is ranked apart.
func (t *Table) Comparisons() [][]*Cell {
	groups := t.Ranked(func(c *Cell) string { return fmt.Sprint(c.Hindsight(), c.Setting()) })
	if slices.ContainsFunc(groups, func(g []*Cell) bool { return len(g) > 1 }) {
		return groups
	}
	return t.Ranked(func(c *Cell) string { return fmt.Sprint(c.Hindsight(), c.Scenario()) })
}

// Ranked groups the cells that have a cost by a key, each group cheapest first.
func (t *Table) Ranked(key func(*Cell) string) [][]*Cell {
	groups := Group(t.WithCost(), key)
	for _, g := range groups {
		slices.SortStableFunc(g, byCost)
	}
	return groups
}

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

// Spread returns the cells that have a cost, cheapest first. Of more than most, it picks so many evenly.
func (t *Table) Spread(most int) []*Cell {
	cells := t.WithCost()
	slices.SortStableFunc(cells, byCost)
	if len(cells) <= most {
		return cells
	}
	picked := make([]*Cell, most)
	for i := range picked {
		picked[i] = cells[i*(len(cells)-1)/(most-1)]
	}
	return picked
}

// rank compares each cell with the cheapest of its comparison.
func (t *Table) rank() {
	none := math.NaN()
	for _, c := range t.Cells {
		c.Difference, c.DifferenceLow, c.DifferenceHigh, c.MoreUnits = none, none, none, none
	}
	for _, cells := range t.Comparisons() {
		cells[0].Difference = 0
		for _, c := range cells[1:] {
			e := Difference(c, cells[0])
			c.Difference = e.Value
			c.DifferenceLow, c.DifferenceHigh = e.Interval(len(cells) - 1)
			c.MoreUnits = e.MoreUnits(len(cells) - 1)
		}
	}
}
