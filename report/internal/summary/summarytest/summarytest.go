// Package summarytest makes summaries for tests, without simulating a day.
package summarytest

import (
	"github.com/lastmile/lastmile/internal/results/record"
	"github.com/lastmile/lastmile/internal/results/store"
	"github.com/lastmile/lastmile/report/internal/summary"
)

// Cell returns a cell with 100 parcels a day, of which it serves so many, at each day's cost per parcel.
// Its policy is "immediate", and its value on the one axis is the setting, unless that is nil.
func Cell(strategy string, setting any, served int, costs ...float64) *summary.Cell {
	c := summary.NewCell(store.Cell{Scenario: "town", Strategy: strategy, Policy: "immediate"}, 1)
	c.Labels[len(c.Labels)-1] = setting
	c.Reasons = "no room"
	for i, cost := range costs {
		total := cost * float64(served)
		c.AddDay(&record.Day{
			When: record.When{Replication: 1, Day: i + 1}, Served: served, Unserved: 100 - served,
			Cost: total, Operating: total, CO2: total / 10,
		})
	}
	return c
}

// Table sums the cells up.
func Table(cells ...*summary.Cell) *summary.Table {
	m := &store.Manifest{Repeatable: true, Scenarios: []store.Scenario{{Name: "town", Currency: "EUR"}}}
	t := &summary.Table{Manifest: m, Axes: []string{"demand.scale"}, Cells: cells}
	t.Summarise()
	return t
}
