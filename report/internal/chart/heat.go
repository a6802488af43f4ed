package chart

import (
	"image/color"
	"math"

	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/vg/draw"

	"github.com/lastmile/lastmile/internal/plumbing/display"
	"github.com/lastmile/lastmile/internal/plumbing/drawing"
	"github.com/lastmile/lastmile/report/internal/summary"
)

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

// heatChart draws the cost of one series over two axes.
func heatChart(t *summary.Table, across, up int, s series) drawing.Chart {
	columns, rows := axisValues(t, across), axisValues(t, up)
	labelled := len(columns) <= 10 && len(rows) <= 14
	costs := make(heat, len(columns))
	low, high := math.Inf(1), math.Inf(-1)
	note := "For " + t.SeriesName(s[0]) + "."
	var labels drawing.Labels
	var short plotter.XYs
	for i, x := range columns {
		for j, y := range rows {
			cells := s.at(across, x).at(up, y)
			cost := cells.meanCost()
			costs[i] = append(costs[i], cost)
			if len(cells) == 0 {
				continue
			}
			low, high = min(low, cost), max(high, cost)
			if cells.short() {
				short = append(short, plotter.XY{X: float64(i) - 0.35, Y: float64(j)}) // beside the label
			}
			if labelled {
				labels.Add(float64(i), float64(j), display.Figure(cost))
			}
		}
	}
	squares := plotter.NewHeatMap(costs, blues{})
	squares.Min = drawing.Finite(low)
	squares.Max = max(drawing.Finite(high), squares.Min+1e-9)
	text := labels.Plotter(0)
	for i := range text.TextStyle {
		text.TextStyle[i].XAlign = draw.XCenter
	}
	p := drawing.NewPlot(t.Axes[across], t.Axes[up])
	p.Add(squares, text)
	p.X.Tick.Marker = nominalTicks(columns)
	p.Y.Tick.Marker = nominalTicks(rows)
	shades := blues{}.Colors()
	legend := []drawing.Key{
		drawing.Swatch(display.Figure(low), shades[0]),
		drawing.Swatch(display.Figure(high)+" "+costAxis(t), shades[len(shades)-1]),
	}
	if len(short) > 0 {
		drawing.AddDots(p, tooLittleKey, short)
		legend = append(legend, tooLittleKey)
	}
	return drawing.Render("Cost by both axes", note, p, drawing.Narrow, 250, legend...)
}
