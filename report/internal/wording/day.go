package wording

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/lastmile/lastmile/internal/plumbing/display"
	"github.com/lastmile/lastmile/report/internal/summary"
)

// Punctuality has a row for each cell, if a plan of any did not come true.
func Punctuality(t *summary.Table) display.Grid {
	g := display.Grid{Header: []string{
		"as it happened", "orders on time", "95% interval",
		"trips back by closing", "overtime h/day", "failed attempts",
	}}
	eventful := func(c *summary.Cell) bool { return c.OnTime < 1 || c.Overtime > 0 || c.FailedShare > 0 }
	if !slices.ContainsFunc(t.Cells, eventful) {
		return g
	}
	for _, c := range t.Cells {
		g.Add(t.Name(c), display.PercentDown(c.OnTime), display.Interval(100*c.OnTimeLow, 100*c.OnTimeHigh),
			display.PercentDown(c.BackByClosing), display.Figure(c.Overtime), display.Percent(c.FailedShare))
	}
	return g
}

// Disruptions has a row for each cell that met one, with what a mean one added to the same days undisturbed.
func Disruptions(t *summary.Table) display.Grid {
	g := display.Grid{Header: []string{
		"each disruption adds", "disruptions", cmp.Or(t.Currency(), "cost"), "95% interval",
		"late parcels", "lost parcels", "days to recover",
	}}
	for _, c := range t.Cells {
		if c.Disruptions > 0 {
			g.Add(t.Name(c), fmt.Sprint(c.Disruptions),
				display.Figure(c.DisruptionCost), display.Interval(c.DisruptionLow, c.DisruptionHigh),
				fmt.Sprintf("%.1f", c.DisruptionLate), fmt.Sprintf("%.1f", c.DisruptionLost),
				fmt.Sprintf("%.1f", c.RecoveryDays))
		}
	}
	return g
}
