package chart

import (
	"math"
	"slices"

	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"github.com/lastmile/lastmile/internal/plumbing/drawing"
	"github.com/lastmile/lastmile/report/internal/summary"
)

var (
	efficientKey = drawing.Key{
		Name: "efficient", Glyph: draw.GlyphStyle{Color: drawing.Vermilion, Radius: 4, Shape: draw.CircleGlyph{}},
	}
	otherKey = drawing.Key{
		Name: "other", Glyph: draw.GlyphStyle{Color: drawing.Grey, Radius: 3, Shape: draw.RingGlyph{}},
	}
)

// efficientCells finds the ranked cells that no other of their comparison matches in cost and CO2, and
// beats in one.
func efficientCells(t *summary.Table) map[*summary.Cell]bool {
	efficient := map[*summary.Cell]bool{}
	for _, comparison := range t.Comparisons() {
		for _, c := range comparison.Ranked {
			efficient[c] = !slices.ContainsFunc(comparison.Ranked, func(other *summary.Cell) bool {
				asGood := other.Cost <= c.Cost && other.AllCO2() <= c.AllCO2()*(1+1e-9)
				return asGood && (other.Cost < c.Cost || other.AllCO2() < c.AllCO2()*(1-1e-9))
			})
		}
	}
	return efficient
}

// frontier draws cost against CO2, unless all the cells emit the same.
func frontier(t *summary.Table) []drawing.Chart {
	cells := t.WithCost()
	if choices := summary.Filter(cells, func(c *summary.Cell) bool { return !c.Hindsight() }); len(choices) > 0 {
		cells = choices
	}
	differs := func(c *summary.Cell) bool { return math.Abs(c.AllCO2()-cells[0].AllCO2()) > 1e-6*c.AllCO2() }
	if !slices.ContainsFunc(cells, differs) {
		return nil
	}
	isEfficient := efficientCells(t)
	efficient := summary.Filter(cells, func(c *summary.Cell) bool { return isEfficient[c] })
	others := summary.Filter(cells, func(c *summary.Cell) bool { return c.Ranked() && !isEfficient[c] })
	short := summary.Filter(cells, (*summary.Cell).ServesTooLittle)

	p := drawing.NewPlot("CO2, g per parcel", costAxis(t))
	legend := []drawing.Key{efficientKey, otherKey}
	drawing.AddDots(p, otherKey, dots(others))
	drawing.AddDots(p, efficientKey, dots(efficient))
	if len(short) > 0 {
		drawing.AddDots(p, tooLittleKey, dots(short))
		legend = append(legend, tooLittleKey)
	}
	drawing.Pad(&p.X, 0.08)
	drawing.Pad(&p.Y, 0.08)
	labels := frontierLabels(t, slices.Concat(efficient, others, short), p.X.Max-p.X.Min, p.Y.Max-p.Y.Min)
	p.Add(labels.Plotter(6))
	const note = "A ranked choice is efficient if no other in its setting is both cheaper and cleaner."
	height := vg.Length(min(170+12*len(cells), 300))
	return []drawing.Chart{drawing.Render("Cost against emissions", note, p, drawing.Narrow, height, legend...)}
}

func dots(cells []*summary.Cell) (points plotter.XYs) {
	for _, c := range cells {
		points = append(points, plotter.XY{X: c.AllCO2(), Y: c.Cost})
	}
	return points
}

// frontierLabels names the cells in turn, wherever there is room in a plot of that width and height.
func frontierLabels(t *summary.Table, cells []*summary.Cell, width, height float64) (labels drawing.Labels) {
	if len(cells) > drawing.MaxRows {
		return labels
	}
	byStrategy := len(t.Axes) == 0 && len(t.Manifest.Scenarios) == 1 && summary.AllSame(cells, (*summary.Cell).Policy)
	for _, c := range cells {
		name := t.ShortName(c)
		if byStrategy {
			name = c.Strategy()
		}
		name = drawing.Shortened(name, 36)
		crowded := slices.ContainsFunc(labels.Points, func(at plotter.XY) bool {
			return math.Abs(at.X-c.AllCO2()) < 0.017*float64(len(name)+2)*width && math.Abs(at.Y-c.Cost) < 0.04*height
		})
		if !crowded && len(labels.Points) < 12 {
			labels.Add(c.AllCO2(), c.Cost, name)
		}
	}
	return labels
}
