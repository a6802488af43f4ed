package chart

import (
	"fmt"
	"math"
	"slices"

	"github.com/lastmile/lastmile/internal/plumbing/display"
	"github.com/lastmile/lastmile/internal/plumbing/drawing"
	"github.com/lastmile/lastmile/report/internal/summary"
)

var costParts = []string{"fixed", "labour", "distance", "supply", "charges and penalties", "priced emissions"}

// cost draws each cell's cost by its parts, with its service beside it.
func (r rows) cost() []drawing.Chart {
	note := "Lines are 95% intervals. On the right are the parcels served, and the orders on time."
	if slices.ContainsFunc(r.cells, (*summary.Cell).Hindsight) {
		note += " Hindsight knows every order in advance, so it is a benchmark and not a choice."
	}
	if slices.ContainsFunc(r.cells, (*summary.Cell).ServesTooLittle) {
		note += " Cells that serve too little are not ranked, and come last."
	}
	if all := len(r.table.WithCost()); all > len(r.cells) {
		note += fmt.Sprintf(" These are %d of the %d cells, evenly from the first to the last.", len(r.cells), all)
	}
	chart := barChart{
		title: "Cost per parcel", note: note, axis: costAxis(r.table), width: drawing.Wide, parts: costParts,
		bar: func(c *summary.Cell) drawing.Bar { return costBar(c, " served", " on time") },
	}
	charts := r.draw(chart)
	chart.width = drawing.Phone
	chart.bar = func(c *summary.Cell) drawing.Bar { return costBar(c, "", "") }
	for i, narrow := range r.draw(chart) {
		charts[i].ForPhone = narrow.SVG
	}
	return charts
}

func costBar(c *summary.Cell, served, onTime string) drawing.Bar {
	labour, distance, supply, rest := c.OperatingParts()
	b := drawing.Bar{
		Parts: []float64{c.Fixed, labour, distance, supply, rest, c.Emissions},
		Low:   c.Low, High: c.High, Label: display.Figure(c.Cost), Aside: share(c.Served) + served,
	}
	if !math.IsNaN(c.OnTime) {
		b.Aside += ", " + share(c.OnTime) + onTime
	}
	return b
}

// share rounds down, so that only all is 100%.
func share(x float64) string { return fmt.Sprintf("%g%%", math.Floor(1000*x+1e-9)/10) }
