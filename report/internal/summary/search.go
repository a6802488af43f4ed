package summary

import (
	"fmt"
	"slices"
	"strings"

	"github.com/lastmile/lastmile/internal/results/record"
)

// A Crossing is a row of the break_even table.
type Crossing struct {
	Labels []any // those of its search
	Row    record.Crossing
}

// A Search is the part of a break-even that has one policy and setting.
type Search struct {
	Name      string     // empty if it is the only one
	Pairs     [][2]*Cell // the two strategies at each value played, ascending
	Crossings []record.Crossing
}

// SearchLabels returns those that a cell of a break-even shares with the rest of its search: the scenario, the
// policy, and all axes but the last, which is the one searched along.
func (c *Cell) SearchLabels() []any {
	return slices.Concat([]any{c.Scenario(), c.Policy()}, c.Labels[firstAxis:len(c.Labels)-1])
}

// Searched returns a cell's value of the key that a break-even searched along.
func (c *Cell) Searched() float64 {
	x, _ := c.Labels[len(c.Labels)-1].(float64)
	return x
}

// Searches returns those of a break-even that has ended.
func (t *Table) Searches() (all []Search) {
	if len(t.Crossings) == 0 {
		return nil
	}
	text := func(labels []any) string { return fmt.Sprintf("%#v", labels) }
	groups := Group(t.Cells, func(c *Cell) string { return text(c.SearchLabels()) })
	for _, cells := range groups {
		var s Search
		if len(groups) > 1 {
			s.Name = t.SettingName(cells[0], len(t.Axes)-1)
		}
		for pair := range slices.Chunk(cells, 2) {
			s.Pairs = append(s.Pairs, [2]*Cell{pair[0], pair[len(pair)-1]})
		}
		for _, c := range t.Crossings {
			if text(c.Labels) == text(cells[0].SearchLabels()) {
				s.Crossings = append(s.Crossings, c.Row)
			}
		}
		all = append(all, s)
	}
	return all
}

// SettingName names a cell's policy, unless all have the same, and its values on so many of the first axes.
func (t *Table) SettingName(c *Cell, axes int) string {
	var parts []string
	if !AllSame(t.Cells, (*Cell).Policy) {
		parts = append(parts, c.Policy())
	}
	return strings.Join(append(parts, t.axisNames(c, axes)...), ", ")
}
