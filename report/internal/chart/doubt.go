package chart

import (
	"math"
	"slices"

	"github.com/lastmile/lastmile/internal/plumbing/display"
	"github.com/lastmile/lastmile/internal/plumbing/drawing"
	"github.com/lastmile/lastmile/report/internal/summary"
)

// chances draws how often each cell is the cheapest.
func (r rows) chances() []drawing.Chart {
	return r.draw(barChart{
		title: "Chance of being cheapest", axis: "% of the draws", width: drawing.Narrow,
		note: "Within each comparison. The label also gives the expected regret: " +
			"what choosing the cell costs a parcel above the best choice for each draw.",
		bar: func(c *summary.Cell) drawing.Bar {
			if c.Doubt.Draws == 0 || c.Hindsight() {
				return drawing.PlainBar("", math.NaN())
			}
			label := display.Share(c.Doubt.Chance) + ", " + display.Figure(c.Doubt.Regret)
			return drawing.PlainBar(label, 100*c.Doubt.Chance)
		},
	})
}

// influences draws the inputs of the first comparison of choices, or else of the first of any kind.
func influences(t *summary.Table) []drawing.Chart {
	if len(t.Influences) == 0 {
		return nil
	}
	isChoice := func(row summary.Influence) bool { return !row.Leader.Hindsight() }
	first := t.Influences[max(slices.IndexFunc(t.Influences, isChoice), 0)]
	var shares, worth []drawing.Bar
	for _, row := range t.Influences {
		if row.Leader != first.Leader || math.IsNaN(row.Share) || len(shares) == drawing.MaxRows {
			continue
		}
		share := drawing.PlainBar(display.Percent(row.Share), 100*row.Share)
		share.Name = row.Input
		shares = append(shares, share)
		value := drawing.PlainBar(display.Figure(row.Worth), row.Worth)
		value.Name = row.Input
		worth = append(worth, value)
	}
	if shares == nil {
		return nil
	}
	return []drawing.Chart{
		drawing.Bars("What moves the difference", "Between "+first.Cheapest+" and "+first.RunnerUp+
			". What the shares leave is from inputs acting together, and from luck.",
			"% of its variance", shares, drawing.Narrow),
		drawing.Bars("What knowing an input is worth", "The saving to expect from learning it before choosing. "+
			"Knowing them all is worth "+display.Money(first.Leader.Doubt.Regret, t.Currency())+" a parcel.",
			costAxis(t), worth, drawing.Narrow),
	}
}
