package chart

import (
	"slices"

	"gonum.org/v1/plot/plotter"

	"github.com/lastmile/lastmile/internal/plumbing/display"
	"github.com/lastmile/lastmile/internal/plumbing/drawing"
)

// spread draws how far each cell's days lie from its mean.
func (r rows) spread() []drawing.Chart {
	p := drawing.NewPlot("a day's cost per parcel, % from the cell's mean", "")
	var names []string
	var labels drawing.Labels
	for _, c := range slices.Backward(r.cells) {
		y := float64(len(names))
		days := c.DailyCosts()
		for k, cost := range days {
			days[k] = drawing.Finite(100 * (cost/c.Cost - 1))
		}
		box := newBox(y, days)
		if c.ServesTooLittle() {
			box.FillColor = drawing.Pale
		}
		p.Add(box)
		names = append(names, drawing.Shortened(r.table.ShortName(c), drawing.Narrow/11))
		labels.Add(box.Max, y, display.Percent(c.Variance))
	}
	p.Add(labels.Plotter(4))
	height := drawing.NameRows(p, names)
	drawing.Pad(&p.X, 0.03)
	const note = "Boxes hold the middle half of the days, and lines all of them. The label is the operational variance."
	return []drawing.Chart{drawing.Render("Daily spread", note, p, drawing.Narrow, height)}
}

func newBox(y float64, values plotter.Values) *plotter.BoxPlot {
	box, _ := plotter.NewBoxPlot(drawing.RowHeight-7, y, values)
	box.Horizontal = true
	box.FillColor = drawing.Sky
	box.BoxStyle.Width = 0.5
	box.WhiskerStyle.Width = 0.5
	box.WhiskerStyle.Dashes = nil
	// Whiskers run to the extremes, since thousands of days would otherwise bring hundreds of dots.
	box.AdjLow, box.AdjHigh = box.Min, box.Max
	box.Outside = nil
	return box
}
