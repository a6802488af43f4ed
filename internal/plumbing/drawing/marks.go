package drawing

import (
	"image/color"
	"math"
	"slices"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// MaxRows is the most rows that a chart should have.
const MaxRows = 24

// A Bar is a row of a chart: stacked parts, an interval around their sum if Low is not NaN, and a label.
type Bar struct {
	Name      string
	Parts     []float64
	Low, High float64
	Label     string
	Aside     string // in a column to the right of all the bars
	Muted     bool   // drawn in one pale colour
}

// PlainBar returns a bar with no interval.
func PlainBar(label string, parts ...float64) Bar {
	return Bar{Parts: parts, Low: math.NaN(), High: math.NaN(), Label: label}
}

// PartColours are those of a bar's parts.
var PartColours = []color.Color{Sky, Orange, Green, Blue, Vermilion, rgb(0xCC79A7)}

// Bars draws the bars from the top down. All have as many parts.
func Bars(title, note, axis string, bars []Bar, width vg.Length, legend ...Key) Chart {
	p := NewPlot(axis, "")
	var names []string
	var labels Labels
	var whiskers struct {
		plotter.XYs
		plotter.XErrors
	}
	layers := make([]plotter.Values, len(bars[0].Parts))
	var muted plotter.Values
	for _, b := range slices.Backward(bars) {
		y := float64(len(names))
		sum := 0.0
		for k, part := range b.Parts {
			sum += Finite(part)
			if b.Muted {
				part = 0
			}
			layers[k] = append(layers[k], Finite(part))
		}
		muted = append(muted, 0)
		if b.Muted {
			muted[len(muted)-1] = sum
		}
		if !math.IsNaN(b.Low) {
			whiskers.XYs = append(whiskers.XYs, plotter.XY{X: sum, Y: y})
			whiskers.XErrors = append(whiskers.XErrors, struct{ Low, High float64 }{sum - b.Low, b.High - sum})
		}
		names = append(names, Shortened(b.Name, int(width/11)))
		labels.Add(max(sum, Finite(b.High), 0), y, b.Label)
	}
	stack(p, layers, PartColours)
	if slices.ContainsFunc(bars, func(b Bar) bool { return b.Muted }) {
		stack(p, []plotter.Values{muted}, []color.Color{Pale})
	}
	if len(whiskers.XYs) > 0 {
		lines, _ := plotter.NewXErrorBars(whiskers)
		lines.Color = textColour
		p.Add(lines)
	}
	p.Add(labels.Plotter(4))
	if bars[0].Aside != "" {
		var asides Labels
		for i, b := range bars {
			asides.Add(p.X.Max, float64(len(bars)-1-i), b.Aside)
		}
		p.Add(asides.Plotter(42))
	}
	height := NameRows(p, names)
	p.X.Min = min(p.X.Min, 0)
	if p.X.Max <= p.X.Min {
		p.X.Max = p.X.Min + 1
	}
	return Render(title, note, p, width, height, legend...)
}

func stack(p *plot.Plot, layers []plotter.Values, colours []color.Color) {
	var below *plotter.BarChart
	for k, values := range layers {
		layer, _ := plotter.NewBarChart(values, RowHeight-5)
		layer.Horizontal = true
		layer.Color = colours[k]
		layer.LineStyle.Width = 0
		if below != nil {
			layer.StackOn(below)
		}
		p.Add(layer)
		below = layer
	}
}

// NameRows names a plot's rows from the bottom up, and returns the height that they need.
func NameRows(p *plot.Plot, names []string) vg.Length {
	p.NominalY(names...)
	p.Y.Min = -0.3
	p.Y.Max = float64(len(names)) - 0.7
	return vg.Length(len(names)*RowHeight + 52)
}

// Labels are texts at points of a plot.
type Labels struct {
	Points plotter.XYs
	texts  []string
}

// Add puts a text at a point.
func (l *Labels) Add(x, y float64, text string) {
	l.Points = append(l.Points, plotter.XY{X: x, Y: y})
	l.texts = append(l.texts, text)
}

// Plotter returns what draws the texts, so far to the right of their points.
func (l *Labels) Plotter(right vg.Length) *plotter.Labels {
	drawn, _ := plotter.NewLabels(plotter.XYLabels{XYs: l.Points, Labels: l.texts})
	for i := range drawn.TextStyle {
		drawn.TextStyle[i].Font = sans(9)
		drawn.TextStyle[i].Color = textColour
	}
	drawn.Offset = vg.Point{X: right, Y: -3}
	return drawn
}

var shapes = []draw.GlyphDrawer{
	draw.CircleGlyph{}, draw.BoxGlyph{}, draw.PyramidGlyph{}, draw.RingGlyph{}, draw.SquareGlyph{},
}

// AddLine draws the k-th line, which differs from the others in its marks as well as its colour.
func AddLine(p *plot.Plot, k int, name string, points plotter.XYs) Key {
	line, marks, _ := plotter.NewLinePoints(points)
	line.Color = Palette[k%len(Palette)]
	line.Width = 1.5
	marks.GlyphStyle = draw.GlyphStyle{Color: line.Color, Radius: 3, Shape: shapes[k%len(shapes)]}
	p.Add(line, marks)
	return Key{Shortened(name, 50), marks.GlyphStyle}
}

// AddDots draws a key's mark at each of the points.
func AddDots(p *plot.Plot, key Key, points plotter.XYs) {
	if len(points) > 0 {
		dots, _ := plotter.NewScatter(points)
		dots.GlyphStyle = key.Glyph
		p.Add(dots)
	}
}
