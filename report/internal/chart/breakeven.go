package chart

import (
	"image/color"
	"math"
	"slices"
	"strings"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/vg"

	"github.com/lastmile/lastmile/internal/plumbing/drawing"
	"github.com/lastmile/lastmile/report/internal/summary"
)

// mostSearches is the most searches, and the most maps, that get a chart.
const mostSearches = 12

// breakEvenCharts maps who wins where, if two keys were varied, and then draws each search.
func breakEvenCharts(t *summary.Table) (charts []drawing.Chart) {
	searches := t.Searches()
	if len(t.Manifest.BreakEven.Keys) > 1 {
		charts = winnerMaps(t, searches)
	}
	for _, s := range searches[:min(len(searches), mostSearches)] {
		width := vg.Length(drawing.Narrow)
		if len(searches) == 1 {
			width = drawing.Wide
		}
		charts = append(charts, differenceChart(t, s, width))
	}
	return charts
}

func titled(title, setting string) string { return strings.TrimSuffix(title+": "+setting, ": ") }

// addBox fills a rectangle.
func addBox(p *plot.Plot, left, right, bottom, top float64, fill color.Color) {
	box, _ := plotter.NewPolygon(plotter.XYs{
		{X: left, Y: bottom}, {X: right, Y: bottom}, {X: right, Y: top}, {X: left, Y: top},
	})
	box.Color = fill
	box.Width = 0
	box.LineStyle.Color = fill
	p.Add(box)
}

func servesTooLittle(pair [2]*summary.Cell) bool {
	return pair[0].ServesTooLittle() || pair[1].ServesTooLittle()
}

// differenceChart draws the first strategy's cost less the second's, at each value played.
func differenceChart(t *summary.Table, s summary.Search, width vg.Length) drawing.Chart {
	names := t.Manifest.BreakEven.Strategies
	p := drawing.NewPlot(t.Manifest.BreakEven.Keys[0], costAxis(t))
	var whiskers struct {
		plotter.XYs
		plotter.YErrors
	}
	var short plotter.XYs
	var bottom, top float64
	for _, pair := range s.Pairs {
		e := summary.Difference(pair[0], pair[1])
		low, high := e.Interval(1)
		if math.IsNaN(low) {
			continue
		}
		point := plotter.XY{X: pair[0].Searched(), Y: e.Value}
		whiskers.XYs = append(whiskers.XYs, point)
		whiskers.YErrors = append(whiskers.YErrors, struct{ Low, High float64 }{e.Value - low, high - e.Value})
		bottom = min(bottom, low)
		top = max(top, high)
		if servesTooLittle(pair) {
			short = append(short, point)
		}
	}
	var legend []drawing.Key
	for _, c := range s.Crossings {
		if !math.IsNaN(c.Low) {
			addBox(p, c.Low, c.High, bottom, top, drawing.Pale)
			legend = []drawing.Key{drawing.Swatch("95% interval of the break-even", drawing.Pale)}
		}
	}
	zero, _ := plotter.NewLine(plotter.XYs{{X: s.Pairs[0][0].Searched()}, {X: s.Pairs[len(s.Pairs)-1][0].Searched()}})
	p.Add(zero)
	if len(whiskers.XYs) > 0 {
		lines, _ := plotter.NewYErrorBars(whiskers)
		lines.Color = drawing.Grey
		p.Add(lines)
		legend = slices.Insert(legend, 0, drawing.AddLine(p, 0, names[0]+" less "+names[1], whiskers.XYs))
	}
	if len(short) > 0 {
		drawing.AddDots(p, tooLittleKey, short)
		legend = append(legend, tooLittleKey)
	}
	note := "Below zero, " + names[0] + " is cheaper. Lines are 95% intervals, paired by day; " +
		"the values near a crossing played more days."
	return drawing.Render(titled("Difference in cost", s.Name), note, p, width, 250, legend...)
}
