package chart

import (
	"cmp"
	"fmt"
	"slices"

	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/plot"
	"gonum.org/v1/plot/plotter"

	"github.com/lastmile/lastmile/internal/plumbing/drawing"
	"github.com/lastmile/lastmile/report/internal/summary"
)

// A series is the cells of one scenario, strategy and policy.
type series []*summary.Cell

// at returns the cells with a value on an axis.
func (s series) at(axis int, value any) series {
	return summary.Filter(s, func(c *summary.Cell) bool { return c.Axis(axis) == value })
}

// meanCost is NaN if there are no cells.
func (s series) meanCost() float64 {
	var costs []float64
	for _, c := range s {
		costs = append(costs, c.Cost)
	}
	return stat.Mean(costs, nil)
}

// short reports whether any of the cells serves too little.
func (s series) short() bool { return slices.ContainsFunc(s, (*summary.Cell).ServesTooLittle) }

// shortShare returns the share of the cells that serve too little.
func (s series) shortShare() float64 {
	return float64(len(summary.Filter(s, (*summary.Cell).ServesTooLittle))) / float64(len(s))
}

// allSeries returns the choices, and then hindsight. Those that most often serve enough come first, and
// among them the cheapest.
func allSeries(t *summary.Table) []series {
	var choices, benchmarks []series
	for _, cells := range summary.Group(t.WithCost(), t.SeriesName) {
		if cells[0].Hindsight() {
			benchmarks = append(benchmarks, cells)
		} else {
			choices = append(choices, cells)
		}
	}
	slices.SortStableFunc(choices, func(a, b series) int {
		return cmp.Or(cmp.Compare(a.shortShare(), b.shortShare()), cmp.Compare(a.meanCost(), b.meanCost()))
	})
	return append(choices, benchmarks...)
}

// axisValues lists an axis's values: numbers ascending, and others as the sweep has them.
func axisValues(t *summary.Table, axis int) (values []any) {
	for _, c := range t.Cells {
		if v := c.Axis(axis); v != nil && !slices.Contains(values, v) {
			values = append(values, v)
		}
	}
	slices.SortStableFunc(values, func(a, b any) int {
		x, _ := a.(float64)
		y, _ := b.(float64)
		return cmp.Compare(x, y)
	})
	return values
}

// nominalTicks marks an axis with its values, or with every so many of them.
func nominalTicks(values []any) plot.ConstantTicks {
	var ticks plot.ConstantTicks
	for i := 0; i < len(values); i += (len(values) + 9) / 10 {
		ticks = append(ticks, plot.Tick{Value: float64(i), Label: drawing.Shortened(fmt.Sprint(values[i]), 16)})
	}
	return ticks
}

// axisCharts draws the cost along each axis that varies, and over the first two together.
func axisCharts(t *summary.Table) (charts []drawing.Chart) {
	var varied []int
	for axis := range t.Axes {
		if len(axisValues(t, axis)) > 1 {
			varied = append(varied, axis)
		}
	}
	note := ""
	if len(varied) > 1 {
		note = "Each point is a mean over the other axes."
	}
	lines := allSeries(t)
	if most := len(drawing.Palette); len(lines) > most {
		note += fmt.Sprintf(" These are the best %d of %d lines.", most, len(lines))
		lines = lines[:most]
	}
	for _, axis := range varied {
		charts = append(charts, lineChart(t, axis, lines, note))
	}
	if len(varied) > 1 {
		charts = append(charts, heatChart(t, varied[0], varied[1], lines[0]))
	}
	return charts
}

func lineChart(t *summary.Table, axis int, lines []series, note string) drawing.Chart {
	p := drawing.NewPlot(t.Axes[axis], costAxis(t))
	values := axisValues(t, axis)
	var legend []drawing.Key
	var short plotter.XYs
	for _, s := range lines {
		var points plotter.XYs
		for i, v := range values {
			x, numeric := v.(float64)
			if !numeric {
				x = float64(i)
				p.X.Tick.Marker = nominalTicks(values)
			}
			if cells := s.at(axis, v); len(cells) > 0 {
				points = append(points, plotter.XY{X: x, Y: cells.meanCost()})
				if cells.short() {
					short = append(short, points[len(points)-1])
				}
			}
		}
		if points != nil {
			legend = append(legend, drawing.AddLine(p, len(legend), t.SeriesName(s[0]), points))
		}
	}
	if len(short) > 0 {
		drawing.AddDots(p, tooLittleKey, short)
		legend = append(legend, tooLittleKey)
	}
	drawing.Pad(&p.Y, 0.08)
	return drawing.Render("Cost by "+t.Axes[axis], note, p, drawing.Narrow, 250, legend...)
}
