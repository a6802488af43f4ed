// Package wording puts a summary into the sentences and tables that the terminal and the page share.
package wording

import (
	"fmt"
	"math"
	"slices"

	"github.com/lastmile/lastmile/internal/plumbing/display"
	"github.com/lastmile/lastmile/report/internal/summary"
)

// Finding says in a sentence or two what is cheapest, and how sure that is.
func Finding(t *summary.Table) string {
	comparisons := t.Comparisons()
	choices := slices.DeleteFunc(slices.Clone(comparisons), func(c []*summary.Cell) bool { return c[0].Hindsight() })
	if len(choices) > 0 {
		comparisons = choices
	}
	switch len(comparisons) {
	case 0:
		return "No parcel has been delivered, so there is no cost per parcel."
	case 1:
		return verdict(t, comparisons[0])
	}
	return tally(t, comparisons)
}

// tally is the finding of several comparisons.
func tally(t *summary.Table, comparisons [][]*summary.Cell) string {
	wins, clearWins := map[string]int{}, map[string]int{}
	leader := ""
	lowest, highest := math.Inf(1), math.Inf(-1)
	contested := false
	for _, cells := range comparisons {
		name := cells[0].Choice()
		wins[name]++
		if wins[name] > wins[leader] {
			leader = name
		}
		if len(cells) > 1 && !slices.ContainsFunc(cells[1:], unsettled) {
			clearWins[name]++
		}
		contested = contested || len(cells) > 1
		lowest = min(lowest, cells[0].Cost)
		highest = max(highest, cells[0].Cost)
	}
	from, to := display.Figure(lowest), display.Money(highest, t.Currency())
	if !contested {
		return fmt.Sprintf("A parcel costs from %s to %s over the %d scenarios.", from, to, len(comparisons))
	}
	costs := to + " a parcel"
	if from != display.Figure(highest) {
		costs = "from " + from + " to " + costs + ", by setting"
	}
	return fmt.Sprintf("%s is cheapest in %d of %d settings, and beyond noise in %d of them. "+
		"The cheapest choice costs %s.", leader, wins[leader], len(comparisons), clearWins[leader], costs)
}

// unsettled reports whether a cell may cost no more than the cheapest.
func unsettled(c *summary.Cell) bool { return math.IsNaN(c.DifferenceLow) || c.DifferenceLow <= 0 }

// verdict is the finding of one comparison.
func verdict(t *summary.Table, cells []*summary.Cell) string {
	best := cells[0]
	if len(cells) == 1 {
		return t.Name(best) + " " + costs(t, best)
	}
	next := cells[1]
	if i := slices.IndexFunc(cells[1:], func(c *summary.Cell) bool { return c.DifferenceLow <= 0 }); i >= 0 {
		next = cells[1+i]
	}
	lead := fmt.Sprintf("%s is cheapest, at %s a parcel: %s less than %s",
		t.Name(best), display.Money(best.Cost, t.Currency()), display.Figure(next.Difference), t.Name(next))
	interval := "(95% interval " + display.Interval(next.DifferenceLow, next.DifferenceHigh) + ")."
	switch {
	case math.IsNaN(next.DifferenceLow):
		return lead + ". " + noInterval(next.Unit)
	case next.DifferenceLow > 0:
		return lead + " " + interval
	case math.IsNaN(next.MoreUnits):
		return lead + ", which is within noise " + interval
	}
	return fmt.Sprintf("%s, which is within noise %s About %s would settle it.",
		lead, interval, more(next.MoreUnits, next.Unit))
}

// costs ends a sentence whose subject is the cell.
func costs(t *summary.Table, c *summary.Cell) string {
	cost := display.Money(c.Cost, t.Currency())
	if math.IsNaN(c.Low) {
		return fmt.Sprintf("costs %s a parcel. %s", cost, noInterval(c.Unit))
	}
	return fmt.Sprintf("costs %s a parcel (95%% interval %s).", cost, display.Interval(c.Low, c.High))
}

func more(n float64, unit string) string {
	if n == 1 {
		return "1 more " + unit
	}
	return fmt.Sprintf("%.0f more %ss", n, unit)
}

func noInterval(unit string) string {
	switch unit {
	case summary.WholeReplay:
		return "There is no interval: the days pass orders on, so one replayed file is a single unit."
	case summary.EachReplication:
		return "There is no interval: the days pass orders on, so it takes several replications."
	}
	return "There is no interval from so few days."
}
