package wording

import (
	"fmt"
	"math"
	"slices"

	"github.com/lastmile/lastmile/internal/plumbing/display"
	"github.com/lastmile/lastmile/internal/results/store"
	"github.com/lastmile/lastmile/report/internal/summary"
)

// doubtFinding follows a verdict, and says how far the uncertain inputs could overturn it.
func doubtFinding(t *summary.Table, c summary.Comparison) string {
	best := c.Ranked[0]
	if best.Doubt.Draws == 0 {
		return ""
	}
	if len(c.Ranked)+len(c.Unranked) == 1 {
		return fmt.Sprintf(" In nine of ten draws of the uncertain inputs it costs from %s.",
			display.Interval(best.Doubt.P05, best.Doubt.P95))
	}
	text := fmt.Sprintf(" It is cheapest in %s of %d draws of the uncertain inputs.",
		display.Share(best.Doubt.Chance), best.Doubt.Draws)
	i := slices.IndexFunc(t.Influences, func(row summary.Influence) bool { return row.Leader == best })
	if i >= 0 && !math.IsNaN(t.Influences[i].Share) {
		top := t.Influences[i]
		text += fmt.Sprintf(" %s moves the difference most, and knowing it would be worth %s a parcel.",
			top.Input, display.Money(top.Worth, t.Currency()))
	}
	return text
}

// Chances has a row for each cell that met draws.
func Chances(t *summary.Table) display.Grid {
	g := display.Grid{Header: []string{
		"over the draws", "chance cheapest", "expected regret", perParcel(t) + ", 5% to 95% of draws",
	}}
	for _, c := range t.Cells {
		if d := c.Doubt; d.Draws > 0 {
			g.Add(t.Name(c), display.Percent(d.Chance), display.Figure(d.Regret), display.Interval(d.P05, d.P95))
		}
	}
	return g
}

// Influences has a row for each uncertain input of each comparison.
func Influences(t *summary.Table) display.Grid {
	g := display.Grid{Header: []string{"input", "moves the difference between", "share of variance", "worth knowing"}}
	for _, row := range t.Influences {
		g.Add(row.Input, row.Cheapest+" and "+row.RunnerUp, display.Percent(row.Share), display.Figure(row.Worth))
	}
	return g
}

// doubtWarnings says how the draws were designed for, and what they are too few to tell.
func doubtWarnings(t *summary.Table) (lines []string) {
	for _, s := range t.Manifest.Scenarios {
		designed := func(c *summary.Cell) bool { return c.Scenario() == s.Name && c.Design != "" && c.Doubt.Draws > 0 }
		if !slices.ContainsFunc(t.Cells, designed) {
			continue
		}
		if s.DesignEachDraw {
			lines = append(lines, fmt.Sprintf("In %s each draw has a design of its own, "+
				"as if the inputs were known before building.", s.Name))
		} else {
			lines = append(lines, fmt.Sprintf("In %s the design is made once, for the central values, "+
				"and then meets every draw. uncertain.design can change that.", s.Name))
		}
	}
	if slices.ContainsFunc(t.Influences, func(row summary.Influence) bool { return math.IsNaN(row.Worth) }) {
		lines = append(lines, "The draws are too few to tell the inputs apart; that takes three for each input.")
	}
	return lines
}

// untilWarning says how a run that stopped by itself ended.
func untilWarning(t *summary.Table, until *store.Until) string {
	var days, longest int
	for _, c := range t.Cells {
		days += c.Days
		longest = max(longest, c.Days)
	}
	end := fmt.Sprintf("The choice is settled to %.10g%%.", 100*until.Precision)
	if !until.Settled {
		end = fmt.Sprintf("The days ran out before the choice was settled to %.10g%%.", 100*until.Precision)
	}
	return fmt.Sprintf("%s The cells played %d days in all, and up to %d each. The intervals allow for the stopping; "+
		"compare cells by their paired differences, since they played different numbers of days.", end, days, longest)
}
