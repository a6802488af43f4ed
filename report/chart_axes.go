package report

import (
	"cmp"
	"fmt"
	"image/color"
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/plot"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/vg/draw"
)

// A series is the cells of one scenario, strategy and policy.
type series struct {
	name  string
	cells []*cell
}

// meanCost averages over the cells that keep holds for. It is NaN if there are none.
func (s series) meanCost(keep func(*cell) bool) float64 {
	var costs []float64
	for _, c := range s.cells {
		if keep(c) {
			costs = append(costs, c.Cost)
		}
	}
	return stat.Mean(costs, nil)
}

// series returns them cheapest first, with hindsight after the real choices.
func (r *Results) series() (all []series) {
	unswept, index := *r, map[string]int{}
	unswept.axes = nil
	for _, c := range r.cells {
		if name := unswept.name(c); !math.IsNaN(c.Cost) {
			if index[name] == 0 {
				all, index[name] = append(all, series{name: name}), len(all)+1
			}
			all[index[name]-1].cells = append(all[index[name]-1].cells, c)
		}
	}
	rank := func(s series) float64 {
		if s.cells[0].foresees() {
			return math.MaxFloat64
		}
		return s.meanCost(func(*cell) bool { return true })
	}
	slices.SortStableFunc(all, func(a, b series) int { return cmp.Compare(rank(a), rank(b)) })
	return all
}

// values lists an axis's values: numbers ascending, and others as the sweep has them.
func (r *Results) values(axis int) (values []any) {
	for _, c := range r.cells {
		if v := c.labels[3+axis]; v != nil && !slices.Contains(values, v) {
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

// nominal marks an axis with its values, or with every so many of them.
func nominal(values []any) plot.ConstantTicks {
	var ticks plot.ConstantTicks
	for i := 0; i < len(values); i += (len(values) + 9) / 10 {
		ticks = append(ticks, plot.Tick{Value: float64(i), Label: shortened(fmt.Sprint(values[i]), 16)})
	}
	return ticks
}

func (r *Results) axisCharts() (charts []chart) {
	all := r.series()
	var varied []int
	for axis := range r.axes {
		if len(r.values(axis)) > 1 {
			varied = append(varied, axis)
		}
	}
	note := ""
	if len(varied) > 1 {
		note = "Each point is a mean over the other axes."
	}
	if len(all) > len(palette) {
		note += fmt.Sprintf(" These are the %d cheapest of %d lines.", len(palette), len(all))
	}
	for _, axis := range varied {
		charts = append(charts, r.lineChart(axis, all[:min(len(all), len(palette))], note))
	}
	if len(varied) > 1 {
		charts = append(charts, r.heatChart(varied[0], varied[1], all[0]))
	}
	return charts
}

func (r *Results) lineChart(axis int, all []series, note string) chart {
	p, values := newPlot(r.axes[axis], r.costUnit()), r.values(axis)
	var legend []key
	for _, s := range all {
		var points plotter.XYs
		for i, v := range values {
			x, numeric := v.(float64)
			if !numeric {
				x, p.X.Tick.Marker = float64(i), nominal(values)
			}
			if cost := s.meanCost(func(c *cell) bool { return c.labels[3+axis] == v }); !math.IsNaN(cost) {
				points = append(points, plotter.XY{X: x, Y: cost})
			}
		}
		if points != nil {
			legend = append(legend, addLine(p, len(legend), s.name, points))
		}
	}
	pad(&p.Y, 0.08)
	return render("Cost by "+r.axes[axis], note, p, narrow, 250, legend...)
}

// heat is a grid of costs, by column and row.
type heat [][]float64

func (h heat) Dims() (columns, rows int) { return len(h), len(h[0]) }
func (h heat) Z(column, row int) float64 { return h[column][row] }
func (heat) X(column int) float64        { return float64(column) }
func (heat) Y(row int) float64           { return float64(row) }

// blues runs from light to dark, so that it reads in grey too.
type blues struct{}

func (blues) Colors() (colours []color.Color) {
	for i := range 32 {
		colours = append(colours, color.RGBA{uint8(240 - 5*i), uint8(247 - 3*i), uint8(253 - i), 255})
	}
	return colours
}

func (r *Results) heatChart(across, up int, s series) chart {
	p, columns, rows := newPlot(r.axes[across], r.axes[up]), r.values(across), r.values(up)
	costs, low, high := make(heat, len(columns)), math.Inf(1), math.Inf(-1)
	var labels plotter.XYLabels
	for i, x := range columns {
		for j, y := range rows {
			cost := s.meanCost(func(c *cell) bool { return c.labels[3+across] == x && c.labels[3+up] == y })
			if costs[i] = append(costs[i], cost); math.IsNaN(cost) {
				continue
			}
			if low, high = min(low, cost), max(high, cost); len(columns) <= 10 && len(rows) <= 14 {
				labels.XYs, labels.Labels = append(labels.XYs, plotter.XY{X: float64(i), Y: float64(j)}), append(labels.Labels, figure(cost))
			}
		}
	}
	cells, shades := plotter.NewHeatMap(costs, blues{}), blues{}.Colors()
	cells.Min, cells.Max = finite(low), max(finite(high), finite(low)+1e-9)
	text := newLabels(labels, 0)
	for i := range text.TextStyle {
		text.TextStyle[i].XAlign = draw.XCenter
	}
	p.Add(cells, text)
	p.X.Tick.Marker, p.Y.Tick.Marker = nominal(columns), nominal(rows)
	return render("Cost by both axes", "For "+s.name+".", p, narrow, 250, swatch(figure(low), shades[0]), swatch(figure(high)+" "+r.costUnit(), shades[len(shades)-1]))
}

func (r *Results) sitingCharts() []chart {
	var ours, greedy plotter.XYs
	var gains []bar
	for _, c := range r.siting.centres {
		ours, greedy = append(ours, plotter.XY{X: float64(c.Centres), Y: c.Km}), append(greedy, plotter.XY{X: float64(c.Centres), Y: c.GreedyKm})
		if !math.IsNaN(c.Marginal) && len(gains) < chartedCells {
			gains = append(gains, bar{fmt.Sprint("centre ", c.Centres), []float64{c.Marginal}, math.NaN(), math.NaN(), figure(c.Marginal)})
		}
	}
	p := newPlot("centres", "truck km a day")
	legend := []key{addLine(p, 1, "the published greedy rule", greedy), addLine(p, 0, "chosen", ours)}
	p.X.Tick.Marker, p.Y.Min = roundTicks{whole: true}, 0
	pad(&p.Y, 0.05)
	charts := []chart{render("Distance by number of centres", "By Beardwood's formula, for all carriers.", p, narrow, 290, legend...)}
	if gains != nil {
		p, height := barPlot(cmp.Or(r.currency(), "benefit")+" a year", gains, narrow)
		charts = append(charts, render("Marginal benefit", "Private cost and priced emissions that each further centre saves.", p, narrow, height))
	}
	return charts
}
