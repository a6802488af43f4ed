package wording

import (
	"cmp"
	"fmt"
	"strings"

	"github.com/lastmile/lastmile/internal/plumbing/display"
	"github.com/lastmile/lastmile/report/internal/summary"
)

// terminalRows is the most cells that the terminal lists.
const terminalRows = 100

// Terminal returns the tables that fit a terminal, and then the finding and the warnings.
func Terminal(t *summary.Table) string {
	cells := Cells(t)
	if rest := len(cells.Rows) - terminalRows; rest > 0 {
		cells.Rows = cells.Rows[:terminalRows]
		cells.Add(fmt.Sprintf("and %d more, in the summary table", rest))
	}
	others := []display.Grid{Strategies(t), Punctuality(t), Disruptions(t), Designs(t), Chances(t), Influences(t)}
	if len(t.Crossings) > 0 { // the cells of a break-even are only the means to it
		cells = Crossings(t)
		others = nil
	}
	parts := []string{cells.Text()}
	for _, g := range others {
		if len(g.Rows) > 0 && len(g.Rows) <= terminalRows/2 {
			parts = append(parts, g.Text())
		}
	}
	parts = append(parts, Finding(t))
	parts = append(parts, Warnings(t)...)
	return strings.Join(parts, "\n") + "\n"
}

func perParcel(t *summary.Table) string { return cmp.Or(t.Currency(), "cost") + "/parcel" }

// Cells has a row for each cell.
func Cells(t *summary.Table) display.Grid {
	g := display.Grid{Header: []string{
		"cell", "days", perParcel(t), "95% interval", "variance", "worst 5%", "value of info", "g CO2", "served",
	}}
	for _, c := range t.Cells {
		served := display.Percent(c.Served)
		if c.Unserved > 0 {
			served = fmt.Sprintf("%s (%d not)", display.PercentDown(c.Served), c.Unserved)
		}
		if c.ServesTooLittle() {
			served += ", not ranked"
		}
		co2 := display.Figure(c.CO2)
		if c.GridCO2 > 0 {
			co2 += " + " + display.Figure(c.GridCO2) + " grid"
		}
		g.Add(t.Name(c), fmt.Sprint(c.Days), display.Figure(c.Cost), display.Interval(c.Low, c.High),
			display.Percent(c.Variance), display.Figure(c.Worst), display.Figure(c.Information),
			co2, served)
	}
	return g
}

// Strategies compares each ranked strategy with the cheapest under the same policy and setting.
func Strategies(t *summary.Table) display.Grid {
	g := display.Grid{Header: []string{"paired by day", "against", "more " + perParcel(t), "95% interval", ""}}
	for _, comparison := range t.CompareBy(func(c *summary.Cell) string { return c.Setting() + c.Policy() }) {
		if len(comparison.Ranked) == 0 {
			continue
		}
		best := comparison.Ranked[0]
		for _, c := range comparison.Ranked[1:] {
			e := summary.Difference(c, best)
			note := ""
			if n := e.MoreUnits(comparison.Pairs()); n > 0 {
				note = "within noise; about " + more(n, summary.SharedUnit(c, best))
			}
			interval := display.Interval(e.Interval(comparison.Pairs()))
			g.Add(t.Name(c), best.Strategy(), display.Figure(e.Value), interval, note)
		}
	}
	return g
}

// Designs has a row for each network that the design chose.
func Designs(t *summary.Table) display.Grid {
	g := display.Grid{Header: []string{"designed", "network"}}
	designed := summary.Filter(t.Cells, func(c *summary.Cell) bool { return c.Design != "" })
	for _, cells := range summary.Group(designed, func(c *summary.Cell) string { return c.Setting() + c.Strategy() }) {
		c := cells[0]
		g.Add(strings.Replace(t.Name(c), " · "+c.Policy(), "", 1), c.Design)
	}
	return g
}
