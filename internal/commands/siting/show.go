package siting

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/plot/plotter"

	"github.com/lastmile/lastmile/internal/plumbing/display"
	"github.com/lastmile/lastmile/internal/plumbing/drawing"
	"github.com/lastmile/lastmile/internal/results/record"
)

// Grid has a row for each number of centres.
func (r *Results) Grid() display.Grid {
	g := display.Grid{Header: []string{
		"centres", "km/day", "by greedy", "private/day", "emissions/day", "marginal/year", "break-even",
		"sites (row,column)",
	}}
	for _, c := range r.centres {
		row := []string{fmt.Sprint(c.Centres)}
		for _, x := range []float64{c.Km, c.GreedyKm, c.Private, c.Emissions, c.Marginal, c.Budget} {
			row = append(row, display.Figure(x))
		}
		sites := ""
		for _, s := range r.sites {
			if s.Centres == c.Centres {
				sites += fmt.Sprintf("%d,%d ", s.Row, s.Column)
			}
		}
		g.Add(append(row, sites)...)
	}
	return g
}

// Finding says what the centres are worth.
func (r *Results) Finding() string {
	first, last := r.centres[0], r.centres[len(r.centres)-1]
	if last.Km >= first.Km {
		return fmt.Sprintf("The trucks drive %s km a day, and no further centre shortens that.",
			display.Figure(first.Km))
	}
	enough := slices.IndexFunc(r.centres, func(c centresRow) bool { return first.Km-c.Km >= 0.9*(first.Km-last.Km) })
	return fmt.Sprintf("%d centres cut the trucks' distance by %s, to %s km a day, which is worth %s a year. "+
		"The first new one brings %s a year, and %d bring nine tenths of the gain.",
		last.Centres, display.Percent(1-last.Km/first.Km), display.Figure(last.Km),
		display.Money(last.Benefit, r.currency), display.Figure(r.centres[1].Marginal), r.centres[enough].Centres)
}

// Charts draws the distance and the marginal benefit, by the number of centres.
func (r *Results) Charts() []drawing.Chart {
	var chosen, greedy plotter.XYs
	var gains []drawing.Bar
	for _, c := range r.centres {
		chosen = append(chosen, plotter.XY{X: float64(c.Centres), Y: c.Km})
		greedy = append(greedy, plotter.XY{X: float64(c.Centres), Y: c.GreedyKm})
		if !math.IsNaN(c.Marginal) && len(gains) < drawing.MaxRows {
			gain := drawing.PlainBar(display.Figure(c.Marginal), c.Marginal)
			gain.Name = fmt.Sprint("centre ", c.Centres)
			gains = append(gains, gain)
		}
	}
	p := drawing.NewPlot("centres", "truck km a day")
	legend := []drawing.Key{
		drawing.AddLine(p, 1, "the published greedy rule", greedy),
		drawing.AddLine(p, 0, "chosen", chosen),
	}
	p.X.Tick.Marker = drawing.RoundTicks{Whole: true}
	p.Y.Min = 0
	drawing.Pad(&p.Y, 0.05)
	charts := []drawing.Chart{drawing.Render("Distance by number of centres",
		"By Beardwood's formula, for all carriers.", p, drawing.Narrow, 290, legend...)}
	if gains == nil {
		return charts
	}
	const note = "Private cost and priced emissions that each further centre saves."
	axis := cmp.Or(r.currency, "benefit") + " a year"
	return append(charts, drawing.Bars("Marginal benefit", note, axis, gains, drawing.Narrow))
}

// A Map is the grid as the page's script draws it.
type Map struct {
	Rows      int           `json:"rows"`
	Columns   int           `json:"columns"`
	Aspect    float64       `json:"aspect"` // a block's width over its height
	Demand    []float64     `json:"demand"`
	Forbidden []bool        `json:"forbidden"`
	Served    map[int][]int `json:"served"` // by centres and block: the block of its centre, or -1
}

// Map returns the grid, and what each centre serves.
func (r *Results) Map() *Map {
	m := &Map{Aspect: 1, Served: map[int][]int{}}
	for _, b := range r.blocks {
		m.Rows = max(m.Rows, b.Row)
		m.Columns = max(m.Columns, b.Column)
	}
	for i, b := range r.blocks {
		if i < m.Rows*m.Columns {
			m.Demand = append(m.Demand, b.Demand)
			m.Forbidden = append(m.Forbidden, b.Forbidden)
		}
		m.Served[b.Centres] = append(m.Served[b.Centres], max((b.SiteRow-1)*m.Columns+b.SiteColumn-1, -1))
	}
	var plane record.Plane
	// side returns a block's length, from the way to block b, which is so many blocks from the first.
	side := func(b, blocks int) float64 {
		from, to := plane.At(r.blocks[0].Place), plane.At(r.blocks[b].Place)
		return max(math.Hypot(float64(to[0]-from[0]), float64(to[1]-from[1])), 1) / float64(blocks)
	}
	if m.Rows > 1 && m.Columns > 1 {
		m.Aspect = side(m.Columns-1, m.Columns-1) / side((m.Rows-1)*m.Columns, m.Rows-1)
	}
	return m
}
