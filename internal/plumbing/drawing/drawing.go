// Package drawing draws charts of bars, lines and dots in one style, as SVG for a page.
//
// gonum's plotters refuse only values that are not finite. None is passed to them, so their errors are dropped.
package drawing

import (
	"bytes"
	"fmt"
	"html/template"
	"image/color"
	"regexp"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
	"gonum.org/v1/plot/vg/vgsvg"
)

// A Chart is a figure of a page.
type Chart struct {
	Title, Note string
	SVG         template.HTML
	Wide        bool
	ForPhone    template.HTML // drawn in place of a wide SVG on a narrow screen; may be empty
}

// Sizes in points.
const (
	Narrow    = 420 // half the width of the page
	Wide      = 860
	Phone     = 380
	RowHeight = 17
)

// A Key is an entry of a legend.
type Key struct {
	Name  string
	Glyph draw.GlyphStyle
}

// Swatch returns the key of a filled area.
func Swatch(name string, c color.Color) Key {
	return Key{name, draw.GlyphStyle{Color: c, Radius: 4.5, Shape: draw.BoxGlyph{}}}
}

var (
	svgSize  = regexp.MustCompile(`(?s)^.*?<svg width="[^"]*" height="[^"]*"`)
	svgFonts = regexp.MustCompile(`font-family:[^;]*;(font-(variant|weight|style):[^;]*;)*`)
)

const svgRoot = `<svg role="img" aria-label="%s" font-family="Liberation Sans, Arial, Helvetica, sans-serif"`

// Render draws p, under rows of legend that never cover the data.
func Render(title, note string, p *plot.Plot, width, height vg.Length, legend ...Key) Chart {
	style := p.Legend.TextStyle
	places, rows := layOutLegend(legend, style, width)
	canvas := vgsvg.New(width, height+rows*RowHeight)
	whole := draw.New(canvas)
	p.Draw(draw.Crop(whole, 0, -10, 0, -rows*RowHeight-6))
	style.YAlign = draw.YCenter
	for i, key := range legend {
		at := vg.Point{X: places[i].X, Y: whole.Max.Y - (places[i].Y-0.5)*RowHeight}
		whole.DrawGlyph(key.Glyph, at)
		whole.FillText(style, vg.Point{X: at.X + 9, Y: at.Y + 1}, key.Name)
	}
	var out bytes.Buffer
	_, _ = canvas.WriteTo(&out) // a Buffer cannot fail
	svg := svgSize.ReplaceAllLiteralString(out.String(), fmt.Sprintf(svgRoot, template.HTMLEscapeString(title)))
	svg = svgFonts.ReplaceAllLiteralString(svg, "")
	markup := template.HTML(svg) //nolint:gosec // the canvas escapes its text
	return Chart{Title: title, Note: note, SVG: markup, Wide: width == Wide}
}

// layOutLegend wraps the keys into rows. A place's Y is its row, from 1.
func layOutLegend(legend []Key, style draw.TextStyle, width vg.Length) (places []vg.Point, rows vg.Length) {
	rows = vg.Length(min(len(legend), 1))
	var x vg.Length
	for _, key := range legend {
		length := style.Width(key.Name) + 28
		if x > 0 && x+length > width {
			x = 0
			rows++
		}
		places = append(places, vg.Point{X: x + 8, Y: rows})
		x += length
	}
	return places, rows
}
