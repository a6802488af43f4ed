package report

import (
	"bytes"
	"fmt"
	"html/template"
	"image/color"
	"math"
	"regexp"
	"strconv"
	"strings"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
	"gonum.org/v1/plot/vg/vgsvg"
)

// A chart is a figure of the page.
type chart struct {
	Title, Note string
	SVG         template.HTML
	Wide        bool
}

// palette is Okabe and Ito's, which colour-blind readers can tell apart.
var palette = []color.Color{
	rgb(0x0072B2), rgb(0xE69F00), rgb(0x009E73), rgb(0xD55E00), rgb(0x56B4E9), rgb(0xCC79A7), rgb(0x555555), rgb(0xB8A900),
}

var ink, faint = rgb(0x222222), rgb(0xE4E4E4)

func rgb(hex uint32) color.RGBA {
	return color.RGBA{uint8(hex >> 16), uint8(hex >> 8), uint8(hex), 255}
}

const (
	narrow, wide = 420, 860 // points
	rowHeight    = 17
)

func sans(size vg.Length) font.Font {
	return font.Font{Typeface: "Liberation", Variant: "Sans", Size: size}
}

func newPlot(x, y string) *plot.Plot {
	p := plot.New()
	p.X.Label.Text, p.Y.Label.Text, p.Legend.TextStyle.Font = x, y, sans(10)
	for _, axis := range []*plot.Axis{&p.X, &p.Y} {
		axis.Label.TextStyle.Font, axis.Tick.Label.Font, axis.Label.Padding, axis.Tick.Marker = sans(10), sans(10), 5, roundTicks{}
		axis.Color, axis.Tick.Color = rgb(0x999999), rgb(0x999999)
	}
	lines := plotter.NewGrid()
	if lines.Vertical.Color, lines.Horizontal.Color = faint, faint; y == "" {
		lines.Horizontal.Color = nil
	}
	p.Add(lines)
	return p
}

// roundTicks marks multiples of 1, 2 or 5, or only whole numbers.
type roundTicks struct{ whole bool }

func (r roundTicks) Ticks(low, high float64) (ticks []plot.Tick) {
	step := math.Pow(10, math.Floor(math.Log10((high-low)/6)))
	for _, factor := range []float64{2, 2.5, 2} {
		if (high-low)/step > 7 {
			step *= factor
		}
	}
	if r.whole {
		step = max(step, 1)
	}
	for k := math.Ceil(low / step); k*step <= high && len(ticks) < 20; k++ {
		ticks = append(ticks, plot.Tick{Value: k * step, Label: strconv.FormatFloat(k*step+0, 'f', max(0, -int(math.Floor(math.Log10(step)+1e-9))), 64)})
	}
	return ticks
}

// A key is an entry of a legend.
type key struct {
	name  string
	glyph draw.GlyphStyle
}

func swatch(name string, c color.Color) key {
	return key{name, draw.GlyphStyle{Color: c, Radius: 4.5, Shape: draw.BoxGlyph{}}}
}

var (
	svgSize  = regexp.MustCompile(`(?s)^.*?<svg width="[^"]*" height="[^"]*"`)
	svgFonts = regexp.MustCompile(`font-family:[^;]*;(font-(variant|weight|style):[^;]*;)*`)
)

// render draws p, under rows of legend that never cover the data.
func render(title, note string, p *plot.Plot, width, height vg.Length, legend ...key) chart {
	style, x, rows := p.Legend.TextStyle, vg.Length(0), vg.Length(min(len(legend), 1))
	places := make([]vg.Point, len(legend))
	for i, k := range legend {
		length := style.Width(k.name) + 28
		if x > 0 && x+length > width {
			x, rows = 0, rows+1
		}
		places[i], x = vg.Point{X: x + 8, Y: rows}, x+length
	}
	canvas := vgsvg.New(width, height+rows*rowHeight)
	whole := draw.New(canvas)
	p.Draw(draw.Crop(whole, 0, -10, 0, -rows*rowHeight-6))
	style.YAlign = draw.YCenter
	for i, k := range legend {
		at := vg.Point{X: places[i].X, Y: whole.Max.Y - (places[i].Y-0.5)*rowHeight}
		whole.DrawGlyph(k.glyph, at)
		whole.FillText(style, vg.Point{X: at.X + 9, Y: at.Y + 1}, k.name)
	}
	var out bytes.Buffer
	_, _ = canvas.WriteTo(&out) // a Buffer cannot fail
	root := fmt.Sprintf(`<svg role="img" aria-label="%s" font-family="Liberation Sans, Arial, Helvetica, sans-serif"`, template.HTMLEscapeString(title))
	svg := svgFonts.ReplaceAllLiteralString(svgSize.ReplaceAllLiteralString(out.String(), root), "")
	return chart{title, note, template.HTML(svg), width == wide} //nolint:gosec // the canvas escapes its text
}

// shortened keeps a label from squeezing its chart.
func shortened(s string, most int) string {
	runes := []rune(strings.Join(strings.Fields(s), " "))
	if len(runes) <= most {
		return string(runes)
	}
	return string(runes[:most/2]) + "…" + string(runes[len(runes)-most/2:])
}

// finite turns what cannot be drawn into zero. Plotters refuse nothing else, so their errors are dropped.
func finite(x float64) float64 {
	if math.IsNaN(x) || math.IsInf(x, 0) {
		return 0
	}
	return x
}

// A bar is a row of a chart: stacked parts, an interval around their sum if Low is not NaN, and a label.
type bar struct {
	name      string
	parts     []float64
	low, high float64
	label     string
}

func barPlot(unit string, bars []bar, width vg.Length) (*plot.Plot, vg.Length) {
	p := newPlot(unit, "")
	var names []string
	var labels plotter.XYLabels
	var whiskers struct {
		plotter.XYs
		plotter.XErrors
	}
	layers := make([]plotter.Values, len(bars[0].parts))
	for i := range bars {
		b, sum := bars[len(bars)-1-i], 0.0
		for k, part := range b.parts {
			layers[k], sum = append(layers[k], finite(part)), sum+finite(part)
		}
		if !math.IsNaN(b.low) {
			whiskers.XYs, whiskers.XErrors = append(whiskers.XYs, plotter.XY{X: sum, Y: float64(i)}), append(whiskers.XErrors, struct{ Low, High float64 }{sum - b.low, b.high - sum})
		}
		names = append(names, shortened(b.name, int(width/11)))
		labels.XYs, labels.Labels = append(labels.XYs, plotter.XY{X: max(sum, finite(b.high), 0), Y: float64(i)}), append(labels.Labels, b.label)
	}
	var below *plotter.BarChart
	for k, values := range layers {
		layer, _ := plotter.NewBarChart(values, rowHeight-5)
		if layer.Horizontal, layer.Color, layer.LineStyle.Width = true, palette[[]int{4, 1, 2}[k]], 0; below != nil {
			layer.StackOn(below)
		}
		p.Add(layer)
		below = layer
	}
	if len(whiskers.XYs) > 0 {
		errors, _ := plotter.NewXErrorBars(whiskers)
		errors.Color = ink
		p.Add(errors)
	}
	p.Add(newLabels(labels, 4))
	p.NominalY(names...)
	if p.X.Min, p.Y.Min, p.Y.Max = min(p.X.Min, 0), -0.3, float64(len(bars))-0.7; p.X.Max <= p.X.Min {
		p.X.Max = p.X.Min + 1
	}
	return p, vg.Length(len(bars)*rowHeight + 52)
}

func newLabels(labels plotter.XYLabels, right vg.Length) *plotter.Labels {
	l, _ := plotter.NewLabels(labels)
	for i := range l.TextStyle {
		l.TextStyle[i].Font, l.TextStyle[i].Color = sans(9), ink
	}
	l.Offset = vg.Point{X: right, Y: -3}
	return l
}

var shapes = []draw.GlyphDrawer{draw.CircleGlyph{}, draw.BoxGlyph{}, draw.PyramidGlyph{}, draw.RingGlyph{}, draw.SquareGlyph{}}

// addLine draws the k-th series, which differs from the others in its marks as well as its colour.
func addLine(p *plot.Plot, k int, name string, points plotter.XYs) key {
	line, marks, _ := plotter.NewLinePoints(points)
	line.Color, line.Width = palette[k%len(palette)], 1.5
	marks.GlyphStyle = draw.GlyphStyle{Color: line.Color, Radius: 3, Shape: shapes[k%len(shapes)]}
	p.Add(line, marks)
	return key{shortened(name, 50), marks.GlyphStyle}
}

// pad leaves room around an axis's data.
func pad(axis *plot.Axis, share float64) {
	room := max((axis.Max-axis.Min)*share, math.Abs(axis.Max)*0.005, 1e-6)
	if axis.Max += room; axis.Min < 0 || axis.Min > room {
		axis.Min -= room
	} else {
		axis.Min = 0
	}
}
