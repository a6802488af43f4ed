package summary

import (
	"fmt"
	"slices"
	"strings"
)

// Choice names the cell's strategy and policy.
func (c *Cell) Choice() string { return c.Strategy() + " · " + c.Policy() }

// SeriesName names what a cell shares with those that differ from it only on the axes.
func (t *Table) SeriesName(c *Cell) string {
	if len(t.Manifest.Scenarios) > 1 {
		return c.Scenario() + " · " + c.Choice()
	}
	return c.Choice()
}

// Name returns the labels that tell a cell from the others.
func (t *Table) Name(c *Cell) string {
	return strings.Join(append([]string{t.SeriesName(c)}, t.axisNames(c, len(t.Axes))...), ", ")
}

// axisNames names a cell's values on so many of the first axes.
func (t *Table) axisNames(c *Cell, axes int) (parts []string) {
	for i, axis := range t.Axes[:axes] {
		if value := c.Axis(i); value != nil {
			parts = append(parts, fmt.Sprintf("%s %v", axis[strings.LastIndex(axis, ".")+1:], value))
		}
	}
	return parts
}

// ShortName is Name without the strategy or the policy, where all cells have the same.
func (t *Table) ShortName(c *Cell) string {
	name := t.Name(c)
	oneStrategy := AllSame(t.Cells, (*Cell).Strategy)
	onePolicy := AllSame(t.Cells, (*Cell).Policy)
	switch {
	case len(t.Manifest.Scenarios) > 1 || len(t.Cells) == 1:
		return name
	case oneStrategy && onePolicy:
		return strings.TrimPrefix(name, c.Choice()+", ")
	case oneStrategy:
		return strings.TrimPrefix(name, c.Strategy()+" · ")
	case onePolicy:
		return c.Strategy() + strings.TrimPrefix(name, c.Choice())
	}
	return name
}

// AllSame reports whether the cells agree on a value.
func AllSame[T comparable](cells []*Cell, value func(*Cell) T) bool {
	return !slices.ContainsFunc(cells, func(c *Cell) bool { return value(c) != value(cells[0]) })
}

// Currency returns the scenarios' currency, if they name one and agree.
func (t *Table) Currency() string {
	name := ""
	for i, s := range t.Manifest.Scenarios {
		if i > 0 && s.Currency != name {
			return ""
		}
		name = s.Currency
	}
	return name
}
