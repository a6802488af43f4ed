// Package chart draws the charts of a sweep's summary.
package chart

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"github.com/lastmile/lastmile/internal/plumbing/display"
	"github.com/lastmile/lastmile/internal/plumbing/drawing"
	"github.com/lastmile/lastmile/report/internal/summary"
)

// All returns the charts that the table has the figures for, in the order of the page.
func All(t *summary.Table) []drawing.Chart {
	if len(t.Crossings) > 0 {
		return breakEvenCharts(t)
	}
	r := rows{t, t.Spread(drawing.MaxRows)}
	if len(r.cells) == 0 {
		return nil
	}
	return slices.Concat(r.cost(), r.chances(), influences(t),
		axisCharts(t), frontier(t), r.spread(), r.information(), r.wait(), r.vehicles())
}

// tooLittle names, in a legend, the cells that are not ranked.
const tooLittle = "serves too little"

// tooLittleKey marks those cells among dots and on lines.
var tooLittleKey = drawing.Key{
	Name: tooLittle, Glyph: draw.GlyphStyle{Color: drawing.Grey, Radius: 6, Shape: draw.CrossGlyph{}},
}

func costAxis(t *summary.Table) string { return cmp.Or(t.Currency(), "cost") + " per parcel" }

// rows are the cells that get a row in the charts that have one for each.
type rows struct {
	table *summary.Table
	cells []*summary.Cell
}

// A barChart is drawn for the cells whose bar has a first part that is not NaN.
type barChart struct {
	title, note, axis string
	width             vg.Length
	parts             []string // their names, for a legend
	bar               func(*summary.Cell) drawing.Bar
}

func (r rows) draw(chart barChart) []drawing.Chart {
	var bars []drawing.Bar
	for _, c := range r.cells {
		if b := chart.bar(c); !math.IsNaN(b.Parts[0]) {
			b.Name = r.table.ShortName(c)
			b.Muted = c.ServesTooLittle()
			bars = append(bars, b)
		}
	}
	if bars == nil {
		return nil
	}
	var legend []drawing.Key
	for k, name := range chart.parts {
		if slices.ContainsFunc(bars, func(b drawing.Bar) bool { return b.Parts[k] > 0 && !b.Muted }) {
			legend = append(legend, drawing.Swatch(name, drawing.PartColours[k]))
		}
	}
	if slices.ContainsFunc(bars, func(b drawing.Bar) bool { return b.Muted }) {
		legend = append(legend, drawing.Swatch(tooLittle, drawing.Pale))
	}
	return []drawing.Chart{drawing.Bars(chart.title, chart.note, chart.axis, bars, chart.width, legend...)}
}

func (r rows) information() []drawing.Chart {
	return r.draw(barChart{
		title: "Value of information", axis: costAxis(r.table), width: drawing.Narrow,
		note: "What knowing every order in advance would save, with its 95% interval.",
		bar: func(c *summary.Cell) drawing.Bar {
			if c.Hindsight() {
				return drawing.PlainBar("", math.NaN())
			}
			b := drawing.PlainBar(display.Figure(c.Information), c.Information)
			b.Low, b.High = c.InformationLow, c.InformationHigh
			return b
		},
	})
}

func (r rows) wait() []drawing.Chart {
	return r.draw(barChart{
		title: "From order to delivery", axis: "mean hours", width: drawing.Narrow,
		note: "An order with no time of placing counts from the start of its day.",
		bar: func(c *summary.Cell) drawing.Bar {
			return drawing.PlainBar(fmt.Sprintf("%.1f", c.Wait/3600), c.Wait/3600)
		},
	})
}

func (r rows) vehicles() []drawing.Chart {
	return r.draw(barChart{
		title: "Vehicle use", axis: "vehicles used a day", width: drawing.Narrow,
		note:  "The label gives how full the trips leave.",
		parts: []string{"owned", "rented"},
		bar: func(c *summary.Cell) drawing.Bar {
			label := fmt.Sprintf("%.1f", c.Vehicles)
			if !math.IsNaN(c.LoadFactor) {
				label += fmt.Sprintf(", %.0f%% full", 100*c.LoadFactor)
			}
			return drawing.PlainBar(label, c.Vehicles-c.Rented, c.Rented)
		},
	})
}
