package infer

import (
	"slices"
	"strings"
)

func (g *guesser) guessTimes() {
	g.guessWindow()
	g.guessPlaced()
	g.guessWindowDate()
	g.guessDay()
}

// timeOf returns a test for a column of times that records one of the events.
func timeOf(events ...event) func(*column) bool {
	return func(c *column) bool { return c.isTime() && slices.Contains(events, c.event()) }
}

func (g *guesser) guessWindow() {
	// A time of day comes before a date alone, which may then be its date.
	pick := func(events ...event) *column {
		return g.best(func(c *column) int {
			switch {
			case !timeOf(events...)(c):
				return 0
			case c.hasClock():
				return 2
			}
			return 1
		})
	}
	if g.roles["window"] != nil {
		return
	}
	if g.roles["earliest"] == nil && g.roles["latest"] == nil {
		if g.assign("window", g.first(func(c *column) bool { return timeOf(wholeWindow)(c) && c.mostly(c.spans) })) {
			return
		}
	}
	g.assign("earliest", pick(windowOpens))
	g.assign("latest", pick(windowCloses))
	if c := pick(promised); g.assign("latest", c) && !c.usualFor("latest") {
		g.remarks["latest"] = "a promise, taken as the deadline; orders.columns.latest = false leaves it out"
	}
}

// placingRanks lists what can serve as the time of placing, worst first.
var placingRanks = []event{unknownEvent, pickedUp, accepted, plain, ordered}

func (g *guesser) guessPlaced() {
	var candidates []*column
	unnamed := 0
	for _, c := range g.free() {
		if timeOf(placingRanks...)(c) && c.hasClock() && 2*c.filled > g.rows {
			candidates = append(candidates, c)
			if c.event() == unknownEvent {
				unnamed++
			}
		}
	}
	if len(candidates) == 0 {
		return
	}
	// Between equals, an order is placed before anything else happens to it.
	best := slices.MaxFunc(candidates, func(a, b *column) int {
		if a.event() != b.event() {
			return slices.Index(placingRanks, a.event()) - slices.Index(placingRanks, b.event())
		}
		if a.hasDate() != b.hasDate() {
			return a.dates - b.dates
		}
		return int(quantile(b.instants, 0.5) - quantile(a.instants, 0.5))
	})
	if best.event() == unknownEvent && unnamed == 1 {
		return // it could as well be the time of delivery
	}
	if !g.assign("placed", best) {
		return
	}
	switch best.event() {
	case ordered, plain:
	case unknownEvent:
		g.remarks["placed"] = "its name says nothing, but it has the earliest times"
	default:
		g.remarks["placed"] = string(best.event()) + ", which stands in for the time of ordering"
	}
}

// subject returns what a column is the time or date of.
func (c *column) subject() string { return c.name.without(clockTime, date, day, period, filler) }

// guessWindowDate finds the date of a window of clock times.
func (g *guesser) guessWindowDate() {
	var ends []*column
	for _, role := range []string{"window", "earliest", "latest"} {
		if c := g.roles[role]; c != nil {
			ends = append(ends, c)
		}
	}
	if len(ends) == 0 || slices.ContainsFunc(ends, (*column).hasDate) {
		return
	}
	c := g.best(func(c *column) int {
		switch {
		case !c.isTime() || !c.hasDate() || c.hasClock():
			return 0
		case c.subject() != "" && c.subject() == ends[0].subject():
			return 3
		case timeOf(wholeWindow, promised, estimated)(c):
			return 2
		case c.event() == delivered && !c.name.has(arriving):
			return 1 // "delivery date", but not "delivered date"
		}
		return 0
	})
	// If a clock time of placing has no other date, this one must serve for both.
	placed := g.roles["placed"]
	hasOwnDate := g.roles["date"] != nil || g.first(func(other *column) bool {
		return other != c && other.hasDate() && timeOf(placingRanks...)(other)
	}) != nil
	if placed == nil || placed.hasDate() || hasOwnDate {
		g.assign("window_date", c)
	}
}

// guessDay finds the day of each order, if its time of placing has none.
func (g *guesser) guessDay() {
	placed := g.roles["placed"]
	if placed != nil && placed.hasDate() || g.roles["date"] != nil || g.roles["day"] != nil {
		return
	}
	windowIsDated := g.roles["window_date"] != nil || slices.ContainsFunc([]string{"window", "earliest", "latest"},
		func(role string) bool { return g.roles[role] != nil && g.roles[role].hasDate() })
	// The date of the same event comes first, then that of the earliest event.
	rank := func(c *column) int {
		switch {
		case 2*c.filled <= g.rows || c.event() == otherEvent || c.event() == lasting:
			return 0
		case placed != nil && c.subject() == placed.subject():
			return 10
		case placed == nil && windowIsDated && c.event() != ordered && c.event() != plain:
			return 0
		}
		return 2 + slices.Index(placingRanks, c.event())
	}
	dated := g.best(func(c *column) int {
		if !c.isTime() || !c.hasDate() {
			return 0
		}
		return rank(c)
	})
	if g.assign("date", dated) {
		if placed == nil && dated.hasClock() {
			g.roles["placed"] = nil // else its time of day would be read as that
			g.remarks["date"] = string(dated.event()) + ", so only its date is used; " +
				"if it is the time of ordering, add " + setColumn("placed", dated)
		}
		return
	}
	numbered := g.best(func(c *column) int {
		ofWeek := slices.ContainsFunc(c.name, func(word string) bool { return strings.HasPrefix(word, "week") })
		if !c.name.has(day) || ofWeek || !c.mostly(c.whole) || c.event() == unknownEvent {
			return 0
		}
		return rank(c)
	})
	hasMonths := slices.ContainsFunc(g.columns, func(c *column) bool { return slices.Contains(c.name, "month") })
	if g.assign("day", numbered) && hasMonths {
		g.remarks["day"] = "if the log has several months, their days fall together; then give it a column of dates"
	}
}
