package wording

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/lastmile/lastmile/internal/plumbing/display"
	"github.com/lastmile/lastmile/internal/results/record"
	"github.com/lastmile/lastmile/report/internal/summary"
)

// namedSearches is the most searches that get a sentence of their own.
const namedSearches = 2

// breakEvenFinding says where the strategies cost the same. Hindsight is left to the table, unless it is all there is.
func breakEvenFinding(t *summary.Table) string {
	searches := t.Searches()
	isHindsight := func(s summary.Search) bool { return s.Pairs[0][0].Hindsight() }
	choices := slices.DeleteFunc(slices.Clone(searches), isHindsight)
	if len(choices) > 0 {
		searches = choices
	}
	if len(searches) > namedSearches {
		return tallyCrossings(t, searches)
	}
	var sentences []string
	for _, s := range searches {
		text := searchFinding(t, s)
		if slices.ContainsFunc(s.Crossings, func(c record.Crossing) bool { return !c.MeetsService }) {
			text += " That is on cost alone: a strategy serves too little there."
		}
		if s.Name != "" {
			text = "With " + s.Name + ": " + text
		}
		sentences = append(sentences, text)
	}
	return strings.Join(sentences, " ")
}

func bothStrategies(t *summary.Table) string {
	return strings.Join(t.Manifest.BreakEven.Strategies, " and ")
}

func searchFinding(t *summary.Table, s summary.Search) string {
	first := s.Crossings[0]
	span := fmt.Sprintf("%s from %g to %g", first.Key, s.Pairs[0][0].Searched(), s.Pairs[len(s.Pairs)-1][0].Searched())
	switch {
	case len(s.Crossings) > 1:
		var places []string
		for _, c := range s.Crossings {
			place := fmt.Sprintf("%s (%s)", display.Figure(c.Value), display.Interval(c.Low, c.High))
			if c.Verdict != record.Crosses {
				place = "perhaps " + place
			}
			places = append(places, place)
		}
		return fmt.Sprintf("%s cost the same at several values of %s: %s.",
			bothStrategies(t), first.Key, strings.Join(places, ", "))
	case first.Verdict == record.NoCross:
		return fmt.Sprintf("There is no crossing: %s is cheaper at every value played of %s.", first.CheaperBelow, span)
	case first.Verdict == record.Crosses:
		return fmt.Sprintf("%s cost the same at %s = %s (95%% interval %s). Below that %s is cheaper, and above it %s.",
			bothStrategies(t), first.Key, display.Figure(first.Value), display.Interval(first.Low, first.High),
			first.CheaperBelow, first.CheaperAbove)
	case display.Figure(first.Value) == display.None:
		return fmt.Sprintf("%s cannot be compared for %s, since one of them delivers nothing.", bothStrategies(t), span)
	}
	text := fmt.Sprintf("No crossing is certain: %s cannot be told apart for %s from %s.",
		bothStrategies(t), first.Key, display.Interval(first.Low, first.High))
	if cheaper := cmp.Or(first.CheaperBelow, first.CheaperAbove); cheaper != "" {
		text += fmt.Sprintf(" Elsewhere %s is cheaper.", cheaper)
	}
	return text
}

// tallyCrossings is the finding of many searches.
func tallyCrossings(t *summary.Table, searches []summary.Search) string {
	var values []float64
	var once, several, unsettled int
	throughout := map[string]int{}
	var below []string
	for _, s := range searches {
		switch first := s.Crossings[0]; {
		case len(s.Crossings) > 1:
			several++
		case first.Verdict == record.Crosses:
			once++
			values = append(values, first.Value)
			below = append(below, first.CheaperBelow)
		case first.Verdict == record.NoCross:
			throughout[first.CheaperBelow]++
		default:
			unsettled++
		}
	}
	key := t.Manifest.BreakEven.Keys[0]
	text := fmt.Sprintf("%s have a single break-even of %s in %d of %d settings",
		bothStrategies(t), key, once, len(searches))
	if once == 1 {
		text += ", at " + display.Figure(values[0])
	} else if once > 1 {
		text += ", from " + display.Interval(slices.Min(values), slices.Max(values))
	}
	text += "."
	if len(slices.Compact(below)) == 1 {
		text += fmt.Sprintf(" Below it, %s is cheaper.", below[0])
	}
	for _, name := range t.Manifest.BreakEven.Strategies {
		if throughout[name] > 0 {
			text += fmt.Sprintf(" In %d there is no crossing, and %s is cheaper.", throughout[name], name)
		}
	}
	if several > 0 {
		text += fmt.Sprintf(" In %d they cost the same at several values.", several)
	}
	if unsettled > 0 {
		text += fmt.Sprintf(" In %d no crossing is certain.", unsettled)
	}
	return text
}

// Crossings has a row for each crossing of a break-even.
func Crossings(t *summary.Table) display.Grid {
	if t.Manifest.BreakEven == nil {
		return display.Grid{}
	}
	g := display.Grid{Header: []string{
		"setting", "verdict", t.Manifest.BreakEven.Keys[0], "95% interval", "cheaper below", "cheaper above", "",
	}}
	for _, s := range t.Searches() {
		for _, c := range s.Crossings {
			var notes []string
			if !c.Precise {
				notes = append(notes, "wider than asked")
			}
			if !c.MeetsService {
				notes = append(notes, "serves too little")
			}
			g.Add(cmp.Or(s.Name, s.Pairs[0][0].Policy()), c.Verdict, display.Figure(c.Value),
				display.Interval(c.Low, c.High), cmp.Or(c.CheaperBelow, display.None),
				cmp.Or(c.CheaperAbove, display.None), strings.Join(notes, "; "))
		}
	}
	return g
}

func breakEvenWarnings(t *summary.Table) (lines []string) {
	has := func(test func(record.Crossing) bool) bool {
		return slices.ContainsFunc(t.Crossings, func(c summary.Crossing) bool { return test(c.Row) })
	}
	if has(func(c record.Crossing) bool { return !c.MeetsService }) {
		lines = append(lines, "Where the table says \"serves too little\", a strategy misses service.served, "+
			"so it is not a choice there whatever it costs.")
	}
	if has(func(c record.Crossing) bool { return !c.Precise }) {
		lines = append(lines, "Where the table says \"wider than asked\", "+
			"the days allowed did not reach the precision. More --max-days may.")
	}
	return lines
}
