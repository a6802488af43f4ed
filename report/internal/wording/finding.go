// Package wording puts a summary into the sentences and tables that the terminal and the page share.
package wording

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/lastmile/lastmile/internal/plumbing/display"
	"github.com/lastmile/lastmile/internal/results/stats"
	"github.com/lastmile/lastmile/report/internal/summary"
)

const noCost = "No parcel has been delivered, so there is no cost per parcel."

// Finding says in a few sentences what is cheapest, and how sure that is. Where no choice serves
// enough, it says that first.
func Finding(t *summary.Table) string {
	if len(t.Crossings) > 0 {
		return breakEvenFinding(t)
	}
	comparisons := t.Comparisons()
	choices := slices.DeleteFunc(slices.Clone(comparisons), func(c summary.Comparison) bool { return c.Hindsight })
	if len(choices) > 0 {
		comparisons = choices
	}
	var decided []summary.Comparison
	var short []*summary.Cell // the cell that serves most, of each comparison in which none serves enough
	for _, c := range comparisons {
		if len(c.Ranked) > 0 {
			decided = append(decided, c)
		} else if c.Unranked[0].ServesTooLittle() {
			short = append(short, c.Unranked[0])
		}
	}
	switch {
	case len(decided) == 0 && len(short) == 0:
		return noCost
	case len(decided) == 0:
		return noneServes(t, short)
	case len(comparisons) == 1:
		return verdict(t, decided[0]) + doubtFinding(t, decided[0])
	case len(short) > 0:
		return fmt.Sprintf("In %d of %d settings no choice serves %s. %s",
			len(short), len(comparisons), standard(short), tally(t, decided, len(comparisons)))
	}
	return tally(t, decided, len(comparisons))
}

// standard says what the cells must serve.
func standard(cells []*summary.Cell) string {
	if !summary.AllSame(cells, func(c *summary.Cell) float64 { return c.Required }) {
		return "the share of the parcels that service.served asks for"
	}
	return fmt.Sprintf("at least %.10g%% of the parcels", 100*cells[0].Required)
}

// noneServes is the finding if no cell is ranked.
func noneServes(t *summary.Table, short []*summary.Cell) string {
	lead := fmt.Sprintf("No choice serves %s, so none is ranked. ", standard(short))
	most := slices.MaxFunc(short, func(a, b *summary.Cell) int { return cmp.Compare(a.Served, b.Served) })
	if !most.HasCost() {
		return lead + noCost
	}
	return lead + fmt.Sprintf("%s serves the most, %s, and %s",
		t.Name(most), display.PercentDown(most.Served), costs(t, most))
}

// tally is the finding of several settings, from the comparisons that have a ranked cell.
func tally(t *summary.Table, decided []summary.Comparison, settings int) string {
	wins, clearWins, onlyChoice := map[string]int{}, map[string]int{}, map[string]int{}
	leader := ""
	lowest, highest := math.Inf(1), math.Inf(-1)
	contested := false
	for _, c := range decided {
		best, rest := c.Ranked[0], c.Ranked[1:]
		name := best.Choice()
		wins[name]++
		if wins[name] > wins[leader] {
			leader = name
		}
		if len(rest) > 0 && !slices.ContainsFunc(rest, unsettled) {
			clearWins[name]++
		} else if len(rest) == 0 && len(c.Unranked) > 0 {
			onlyChoice[name]++
		}
		contested = contested || len(rest)+len(c.Unranked) > 0
		lowest = min(lowest, best.Cost)
		highest = max(highest, best.Cost)
	}
	from, to := display.Figure(lowest), display.Money(highest, t.Currency())
	if !contested && len(decided) == 1 {
		return verdict(t, decided[0])
	}
	if !contested {
		return fmt.Sprintf("A parcel costs from %s to %s over the %d scenarios.", from, to, len(decided))
	}
	var text strings.Builder
	fmt.Fprintf(&text, "%s is cheapest in %d of %d settings", leader, wins[leader], settings)
	if onlyChoice[leader] < wins[leader] {
		fmt.Fprintf(&text, ", and beyond noise in %d of them", clearWins[leader])
	}
	if onlyChoice[leader] > 0 {
		fmt.Fprintf(&text, ". In %d it is the only choice that serves enough", onlyChoice[leader])
	}
	if from == display.Figure(highest) {
		fmt.Fprintf(&text, ". The cheapest choice costs %s a parcel.", to)
	} else {
		fmt.Fprintf(&text, ". The cheapest choice costs from %s to %s a parcel, by setting.", from, to)
	}
	return text.String()
}

// unsettled reports whether a cell may cost no more than the cheapest.
func unsettled(c *summary.Cell) bool { return math.IsNaN(c.DifferenceLow) || c.DifferenceLow <= 0 }

// verdict is the finding of one comparison that has a ranked cell.
func verdict(t *summary.Table, c summary.Comparison) string {
	best, rest := c.Ranked[0], c.Ranked[1:]
	short := summary.Filter(c.Unranked, (*summary.Cell).ServesTooLittle)
	switch {
	case len(rest) == 0 && len(short) == 0:
		return t.Name(best) + " " + costs(t, best)
	case len(rest) == 0:
		return fmt.Sprintf("%s is cheapest, as the only choice that serves %s. It %s",
			t.Name(best), standard(append(short, best)), costs(t, best))
	}
	// The one to name is the cheapest that cannot be told from the best, and else the second.
	next := rest[max(slices.IndexFunc(rest, unsettled), 0)]
	among := ""
	if len(short) > 0 {
		among = " of the choices that serve " + standard(slices.Concat(short, c.Ranked))
	}
	lead := fmt.Sprintf("%s is cheapest%s, at %s a parcel: %s less than %s",
		t.Name(best), among, display.Money(best.Cost, t.Currency()), display.Figure(next.Difference), t.Name(next))
	interval := "95% interval " + display.Interval(next.DifferenceLow, next.DifferenceHigh)
	if c.Pairs() > 1 {
		interval += fmt.Sprintf(", allowing for all %d pairs", c.Pairs())
	}
	unit := summary.SharedUnit(best, next)
	switch {
	case math.IsNaN(next.DifferenceLow):
		return lead + ". " + noInterval(best, next)
	case next.DifferenceLow > 0:
		return fmt.Sprintf("%s (%s).", lead, interval)
	case math.IsNaN(next.MoreUnits):
		return fmt.Sprintf("%s, which is within noise (%s).", lead, interval)
	}
	return fmt.Sprintf("%s, which is within noise (%s). About %s would settle it.",
		lead, interval, more(next.MoreUnits, unit))
}

// costs ends a sentence whose subject is the cell.
func costs(t *summary.Table, c *summary.Cell) string {
	cost := display.Money(c.Cost, t.Currency())
	if math.IsNaN(c.Low) {
		return fmt.Sprintf("costs %s a parcel. %s", cost, noInterval(c))
	}
	return fmt.Sprintf("costs %s a parcel (95%% interval %s).", cost, display.Interval(c.Low, c.High))
}

func more(n float64, unit string) string {
	if n == 1 {
		return "1 more " + unit
	}
	return fmt.Sprintf("%.0f more %ss", n, unit)
}

func noInterval(cells ...*summary.Cell) string {
	switch summary.SharedUnit(cells...) {
	case stats.WholeReplay:
		return "There is no interval: the days pass orders on, so one replayed file is a single unit."
	case stats.EachReplication:
		return "There is no interval: the days pass orders on, so it takes several replications."
	}
	if !slices.ContainsFunc(cells, func(c *summary.Cell) bool { return c.Units < 2 }) {
		return "There is no interval from so few days with parcels."
	}
	return "There is no interval from so few days."
}
