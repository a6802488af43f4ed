package chart

import (
	"image/color"
	"math"
	"slices"

	"gonum.org/v1/plot/plotter"

	"github.com/lastmile/lastmile/internal/plumbing/drawing"
	"github.com/lastmile/lastmile/report/internal/summary"
)

// winnerMaps draws a map for each policy and setting of a break-even over two keys.
func winnerMaps(t *summary.Table, searches []summary.Search) (charts []drawing.Chart) {
	second := len(t.Axes) - 2
	var settings []string
	bySetting := map[string][]summary.Search{}
	for _, s := range searches {
		name := t.SettingName(s.Pairs[0][0], second)
		if bySetting[name] == nil {
			settings = append(settings, name)
		}
		bySetting[name] = append(bySetting[name], s)
	}
	for _, name := range settings[:min(len(settings), mostSearches)] {
		charts = append(charts, winnerMap(t, name, bySetting[name]))
	}
	return charts
}

// winnerMap has a band for each value of the second key, coloured by the strategy that is cheaper.
func winnerMap(t *summary.Table, setting string, searches []summary.Search) drawing.Chart {
	question := t.Manifest.BreakEven
	colours := map[string]color.Color{
		question.Strategies[0]: drawing.Sky, question.Strategies[1]: drawing.Orange, "": drawing.Pale,
	}
	p := drawing.NewPlot(question.Keys[0], question.Keys[1])
	var levels []any
	var short, zeros plotter.XYs
	for row, s := range searches {
		y := float64(row)
		levels = append(levels, s.Pairs[0][0].Axis(len(t.Axes)-2))
		from := s.Pairs[0][0].Searched()
		paint := func(to float64, cheaper string) {
			addBox(p, from, to, y-0.45, y+0.45, colours[cheaper])
			from = to
		}
		for _, c := range s.Crossings {
			if !math.IsNaN(c.Value) {
				paint(c.Low, c.CheaperBelow)
				paint(c.High, "")
				zeros = append(zeros, plotter.XY{X: c.Value, Y: y})
			}
		}
		paint(s.Pairs[len(s.Pairs)-1][0].Searched(), s.Crossings[len(s.Crossings)-1].CheaperAbove)
		for _, pair := range s.Pairs {
			if servesTooLittle(pair) {
				short = append(short, plotter.XY{X: pair[0].Searched(), Y: y})
			}
		}
	}
	p.Y.Tick.Marker = nominalTicks(levels)
	var legend []drawing.Key
	for _, name := range question.Strategies {
		legend = append(legend, drawing.Swatch(drawing.Shortened(name, 40)+" is cheaper", colours[name]))
	}
	breakEven := drawing.Swatch("break-even", drawing.Grey)
	breakEven.Glyph.Radius = 2.5
	drawing.AddDots(p, breakEven, zeros)
	legend = slices.Concat(legend, []drawing.Key{breakEven, drawing.Swatch("its 95% interval", drawing.Pale)})
	if len(short) > 0 {
		drawing.AddDots(p, tooLittleKey, short)
		legend = append(legend, tooLittleKey)
	}
	note := "Each band is a search of its own. Nothing was played between the bands."
	return drawing.Render(titled("Who wins where", setting), note, p, drawing.Wide, 280, legend...)
}
