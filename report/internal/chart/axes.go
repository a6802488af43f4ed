package chart

import (
	"cmp"
	"fmt"
	"math"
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

// allSeries returns them cheapest first, with hindsight after the real choices.
func allSeries(t *summary.Table) (all []series) {
	for _, cells := range summary.Group(t.WithCost(), t.SeriesName) {
		all = append(all, cells)
	}
	rank := func(s series) float64 {
		if s[0].Hindsight() {
			return math.MaxFloat64
		}
		return s.meanCost()
	}
	slices.SortStableFunc(all, func(a, b series) int { return cmp.Compare(rank(a), rank(b)) })
	return all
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
		note += fmt.Sprintf(" These are the %d cheapest of %d lines.", most, len(lines))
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
			}
		}
		if points != nil {
			legend = append(legend, drawing.AddLine(p, len(legend), t.SeriesName(s[0]), points))
		}
	}
	drawing.Pad(&p.Y, 0.08)
	return drawing.Render("Cost by "+t.Axes[axis], note, p, drawing.Narrow, 250, legend...)
}
