package report

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// chartedCells is the most cells that get a row in a chart.
const chartedCells = 24

// charted returns the cells that get a row, cheapest first, and a note if that is not all.
func (r *Results) charted() ([]*cell, string) {
	cells := slices.DeleteFunc(slices.Clone(r.cells), func(c *cell) bool { return math.IsNaN(c.Cost) })
	slices.SortStableFunc(cells, func(a, b *cell) int { return cmp.Compare(a.Cost, b.Cost) })
	if len(cells) <= chartedCells {
		return cells, ""
	}
	spread := make([]*cell, chartedCells)
	for i := range spread {
		spread[i] = cells[i*(len(cells)-1)/(chartedCells-1)]
	}
	return spread, fmt.Sprintf(" These are %d of the %d cells, evenly from the cheapest to the dearest.", chartedCells, len(cells))
}

func (r *Results) costUnit() string { return cmp.Or(r.currency(), "cost") + " per parcel" }

func (r *Results) sweepCharts() []chart {
	cells, sampled := r.charted()
	if len(cells) == 0 {
		return nil
	}
	bars := func(title, note, unit string, width vg.Length, describe func(*cell) bar, legend ...key) []chart {
		var rows []bar
		for _, c := range cells {
			if b := describe(c); !math.IsNaN(b.parts[0]) {
				b.name = r.shortName(c)
				rows = append(rows, b)
			}
		}
		if rows == nil {
			return nil
		}
		p, height := barPlot(unit, rows, width)
		return []chart{render(title, note, p, width, height, legend...)}
	}
	plain := func(label string, parts ...float64) bar {
		return bar{parts: parts, low: math.NaN(), high: math.NaN(), label: label}
	}
	return slices.Concat(
		bars("Cost per parcel", "Lines are 95% intervals. Hindsight knows every order in advance, so it is a benchmark and not a choice."+sampled, r.costUnit(), wide, func(c *cell) bar {
			return bar{parts: []float64{c.Fixed, c.Operating, c.Emissions}, low: c.Low, high: c.High, label: figure(c.Cost)}
		}, swatch("fixed", palette[4]), swatch("operating", palette[1]), swatch("priced emissions", palette[2])),
		r.axisCharts(), r.frontierChart(), []chart{r.spreadChart(cells)},
		bars("Value of information", "What knowing every order in advance would save, with its 95% interval.", r.costUnit(), narrow, func(c *cell) bar {
			if c.foresees() {
				return plain("", math.NaN())
			}
			return bar{parts: []float64{c.Information}, low: c.InformationLow, high: c.InformationHigh, label: figure(c.Information)}
		}),
		bars("From order to delivery", "An order with no time of placing counts from the start of its day.", "mean hours", narrow, func(c *cell) bar {
			return plain(fmt.Sprintf("%.1f", c.Wait/3600), c.Wait/3600)
		}),
		bars("Vehicle use", "The label gives how full the trips leave.", "vehicles used a day", narrow, func(c *cell) bar {
			label := fmt.Sprintf("%.1f", c.Vehicles)
			if !math.IsNaN(c.LoadFactor) {
				label += fmt.Sprintf(", %.0f%% full", 100*c.LoadFactor)
			}
			return plain(label, c.Vehicles-c.Rented, c.Rented)
		}, swatch("owned", palette[4]), swatch("rented", palette[1])),
	)
}

func (r *Results) spreadChart(cells []*cell) chart {
	p := newPlot("a day's cost per parcel, % from the cell's mean", "")
	var names []string
	var labels plotter.XYLabels
	for i := range cells {
		c := cells[len(cells)-1-i]
		days := c.dailyCosts()
		for k, cost := range days {
			days[k] = finite(100 * (cost/c.Cost - 1))
		}
		box, _ := plotter.NewBoxPlot(rowHeight-7, float64(i), plotter.Values(days))
		// Whiskers run to the extremes, since thousands of days would otherwise bring hundreds of dots.
		box.Horizontal, box.FillColor, box.AdjLow, box.AdjHigh, box.Outside, box.WhiskerStyle.Dashes = true, palette[4], box.Min, box.Max, nil, nil
		box.BoxStyle.Width, box.WhiskerStyle.Width = 0.5, 0.5
		p.Add(box)
		names = append(names, shortened(r.shortName(c), narrow/11))
		labels.XYs, labels.Labels = append(labels.XYs, plotter.XY{X: box.Max, Y: float64(i)}), append(labels.Labels, percent(c.Variance))
	}
	p.Add(newLabels(labels, 4))
	p.NominalY(names...)
	pad(&p.X, 0.03)
	p.Y.Min, p.Y.Max = -0.3, float64(len(cells))-0.7
	return render("Daily spread", "Boxes hold the middle half of the days, and lines all of them. The label is the operational variance.", p, narrow, vg.Length(len(cells)*rowHeight+52))
}

// efficient reports whether no other choice of the same field is as cheap and as clean, and better in one.
func efficient(c *cell, cells []*cell) bool {
	return !slices.ContainsFunc(cells, func(o *cell) bool {
		return o.against == c.against && o.Cost <= c.Cost && o.CO2 <= c.CO2*(1+1e-9) && (o.Cost < c.Cost || o.CO2 < c.CO2*(1-1e-9))
	})
}

func (r *Results) frontierChart() []chart {
	cells := slices.DeleteFunc(slices.Clone(r.cells), func(c *cell) bool { return math.IsNaN(c.Cost) })
	if choices := slices.DeleteFunc(slices.Clone(cells), (*cell).foresees); len(choices) > 0 {
		cells = choices
	}
	if !slices.ContainsFunc(cells, func(c *cell) bool { return math.Abs(c.CO2-cells[0].CO2) > 1e-6*c.CO2 }) {
		return nil
	}
	p := newPlot("CO2, g per parcel", r.costUnit())
	var groups [2]plotter.XYs
	for _, c := range cells {
		k := 0
		if efficient(c, cells) {
			k = 1
		}
		groups[k] = append(groups[k], plotter.XY{X: c.CO2, Y: c.Cost})
	}
	legend := []key{{"other", draw.GlyphStyle{Color: palette[6], Radius: 3, Shape: draw.RingGlyph{}}}, {"efficient", draw.GlyphStyle{Color: palette[3], Radius: 4, Shape: draw.CircleGlyph{}}}}
	for k, points := range groups {
		if dots, _ := plotter.NewScatter(points); len(points) > 0 {
			dots.GlyphStyle = legend[k].glyph
			p.Add(dots)
		}
	}
	pad(&p.X, 0.08)
	pad(&p.Y, 0.08)
	p.Add(newLabels(r.frontierLabels(cells, p.X.Max-p.X.Min, p.Y.Max-p.Y.Min), 6))
	return []chart{render("Cost against emissions", "A choice is efficient if no other in its setting is both cheaper and cleaner.", p, narrow, vg.Length(min(170+12*len(cells), 300)), legend[1], legend[0])}
}

// frontierLabels names the points, the efficient ones first, wherever there is room.
func (r *Results) frontierLabels(cells []*cell, width, height float64) (labels plotter.XYLabels) {
	onePolicy := len(r.axes) == 0 && len(r.manifest.Scenarios) == 1 && !slices.ContainsFunc(cells, func(c *cell) bool { return c.policy() != cells[0].policy() })
	for _, first := range []bool{true, false} {
		for _, c := range cells {
			name := shortened(r.shortName(c), 36)
			if onePolicy {
				name = shortened(c.strategy(), 36)
			}
			crowded := slices.ContainsFunc(labels.XYs, func(at plotter.XY) bool {
				return math.Abs(at.X-c.CO2) < 0.017*float64(len(name)+2)*width && math.Abs(at.Y-c.Cost) < 0.04*height
			})
			if !crowded && len(cells) <= chartedCells && len(labels.XYs) < 12 && efficient(c, cells) == first {
				labels.XYs, labels.Labels = append(labels.XYs, plotter.XY{X: c.CO2, Y: c.Cost}), append(labels.Labels, name)
			}
		}
	}
	return labels
}
