package wording

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/lastmile/lastmile/internal/plumbing/display"
	"github.com/lastmile/lastmile/report/internal/summary"
)

// namedCells is the most cells that get a warning of their own.
const namedCells = 5

// Warnings returns what must be said beside any finding.
func Warnings(t *summary.Table) (lines []string) {
	say := func(format string, args ...any) { lines = append(lines, fmt.Sprintf(format, args...)) }
	if t.Missing > 0 {
		say("The run is not complete: %d units of work are missing, and the figures cover only the rest.", t.Missing)
	}
	if t.Provisional {
		say("The run has more rounds to play, or has yet to see that it needs none; run its command again.")
	} else if t.Manifest.Until != nil {
		lines = append(lines, untilWarning(t, t.Manifest.Until))
	}
	lines = slices.Concat(lines, breakEvenWarnings(t), doubtWarnings(t))
	if slices.ContainsFunc(t.Cells, func(c *summary.Cell) bool { return c.KWh > 0 && c.GridCO2 == 0 }) {
		say("Electricity counts as emitting nothing. To count it, give grid.co2 in grams per kWh.")
	}
	short := summary.Filter(t.Cells, func(c *summary.Cell) bool { return c.Unserved > 0 })
	if len(t.Crossings) > 0 { // its table and charts mark them
		short = nil
	}
	slices.SortStableFunc(short, func(a, b *summary.Cell) int { return cmp.Compare(a.Served, b.Served) })
	for _, c := range short[:min(len(short), namedCells)] {
		effect := "Its cost is per parcel served."
		if c.ServesTooLittle() {
			effect = fmt.Sprintf("It is not ranked, since service.served is %g.", c.Required)
			if c.HasCost() {
				effect += " Its cost is per parcel served."
			}
		}
		say("%s leaves %d parcels unserved, %s of all (%s). %s",
			t.Name(c), c.Unserved, display.Share(1-c.Served), c.Reasons, effect)
	}
	if len(short) > namedCells {
		say("%d more cells leave parcels unserved; the summary table has them all.", len(short)-namedCells)
	}
	if t.Reranked {
		say("The stored summary table has no meets_service, and its above_cheapest columns differ from this ranking.")
	}
	if !t.Manifest.Repeatable {
		say("The search was limited by time, so another run can give other figures.")
	}
	return lines
}
