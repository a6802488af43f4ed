package drawing

import (
	"image/color"
	"math"
	"strconv"
	"strings"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/vg"
)

// The colours are Okabe and Ito's, which colour-blind readers can tell apart.
var (
	Blue      = rgb(0x0072B2)
	Orange    = rgb(0xE69F00)
	Green     = rgb(0x009E73)
	Vermilion = rgb(0xD55E00)
	Sky       = rgb(0x56B4E9)
	Grey      = rgb(0x555555)
	Pale      = rgb(0xC8C8C8)

	// Palette has a colour for each line of a chart.
	Palette = []color.Color{Blue, Orange, Green, Vermilion, Sky, rgb(0xCC79A7), Grey, rgb(0xB8A900)}

	textColour = rgb(0x222222)
	axisColour = rgb(0x999999)
	gridColour = rgb(0xE4E4E4)
)

func rgb(hex uint32) color.RGBA {
	return color.RGBA{uint8(hex >> 16), uint8(hex >> 8), uint8(hex), 255}
}

func sans(size vg.Length) font.Font {
	return font.Font{Typeface: "Liberation", Variant: "Sans", Size: size}
}

// NewPlot returns an empty plot whose axes have these titles. With no title for y, it is one of rows.
func NewPlot(x, y string) *plot.Plot {
	p := plot.New()
	p.X.Label.Text = x
	p.Y.Label.Text = y
	p.Legend.TextStyle.Font = sans(10)
	for _, axis := range []*plot.Axis{&p.X, &p.Y} {
		axis.Color = axisColour
		axis.Label.TextStyle.Font = sans(10)
		axis.Label.Padding = 5
		axis.Tick.Color = axisColour
		axis.Tick.Label.Font = sans(10)
		axis.Tick.Marker = RoundTicks{}
	}
	lines := plotter.NewGrid()
	lines.Vertical.Color = gridColour
	lines.Horizontal.Color = gridColour
	if y == "" {
		lines.Horizontal.Color = nil
	}
	p.Add(lines)
	return p
}

// RoundTicks marks multiples of 1, 2 or 5, or only whole numbers.
type RoundTicks struct{ Whole bool }

// Ticks implements [plot.Ticker].
func (r RoundTicks) Ticks(low, high float64) (ticks []plot.Tick) {
	step := math.Pow(10, math.Floor(math.Log10((high-low)/6)))
	for _, factor := range []float64{2, 2.5, 2} {
		if (high-low)/step > 7 {
			step *= factor
		}
	}
	if r.Whole {
		step = max(step, 1)
	}
	decimals := max(0, -int(math.Floor(math.Log10(step)+1e-9)))
	for k := math.Ceil(low / step); k*step <= high && len(ticks) < 20; k++ {
		label := strconv.FormatFloat(k*step+0, 'f', decimals, 64) // adding zero takes the sign off -0
		ticks = append(ticks, plot.Tick{Value: k * step, Label: label})
	}
	return ticks
}

// Pad leaves room around an axis's data, but does not take it below zero for that.
func Pad(axis *plot.Axis, share float64) {
	room := max((axis.Max-axis.Min)*share, math.Abs(axis.Max)*0.005, 1e-6)
	axis.Max += room
	if axis.Min < 0 || axis.Min > room {
		axis.Min -= room
	} else {
		axis.Min = 0
	}
}

// Shortened keeps a label from squeezing its chart.
func Shortened(s string, most int) string {
	runes := []rune(strings.Join(strings.Fields(s), " "))
	if len(runes) <= most {
		return string(runes)
	}
	return string(runes[:most/2]) + "…" + string(runes[len(runes)-most/2:])
}

// Finite turns what cannot be drawn into zero.
func Finite(x float64) float64 {
	if math.IsNaN(x) || math.IsInf(x, 0) {
		return 0
	}
	return x
}
