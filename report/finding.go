package report

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"
)

// setting names what a cell's strategy and policy are up against: the scenario and the axes.
func (c *cell) setting() string { return fmt.Sprintf("%q %#v", c.scenario(), c.labels[3:]) }

// fields groups the cells that compete, cheapest first. Those of one setting do; if each setting has
// only one, the settings of a scenario compete instead. Hindsight is no choice, so it runs apart.
func (r *Results) fields() [][]*cell {
	group := func(key func(*cell) string) (groups [][]*cell) {
		index := map[string]int{}
		for _, c := range r.cells {
			name := fmt.Sprint(c.foresees(), key(c))
			if math.IsNaN(c.Cost) {
				continue
			}
			if index[name] == 0 {
				groups, index[name] = append(groups, nil), len(groups)+1
			}
			groups[index[name]-1] = append(groups[index[name]-1], c)
		}
		return groups
	}
	groups := group((*cell).setting)
	if !slices.ContainsFunc(groups, func(g []*cell) bool { return len(g) > 1 }) {
		groups = group((*cell).scenario)
	}
	for _, g := range groups {
		slices.SortStableFunc(g, func(a, b *cell) int { return cmp.Compare(a.Cost, b.Cost) })
	}
	return groups
}

func (r *Results) compare() {
	for _, field := range r.fields() {
		for _, c := range field {
			c.against, c.rivals = field[0], len(field)-1
		}
	}
}

// name returns the labels that tell a cell from the others.
func (r *Results) name(c *cell) string {
	parts := []string{c.strategy() + " · " + c.policy()}
	if len(r.manifest.Scenarios) > 1 {
		parts = []string{c.scenario() + " · " + parts[0]}
	}
	for i, axis := range r.axes {
		if value := c.labels[3+i]; value != nil {
			parts = append(parts, fmt.Sprintf("%s %v", axis[strings.LastIndex(axis, ".")+1:], value))
		}
	}
	return strings.Join(parts, ", ")
}

// shortName is name without the strategy or the policy, where all cells have the same.
func (r *Results) shortName(c *cell) string {
	name, all := r.name(c), func(label func(*cell) string) bool {
		return !slices.ContainsFunc(r.cells, func(other *cell) bool { return label(other) != label(c) })
	}
	switch strategies, policies := all((*cell).strategy), all((*cell).policy); {
	case len(r.manifest.Scenarios) > 1 || len(r.cells) == 1:
		return name
	case strategies && policies:
		return strings.TrimPrefix(name, c.strategy()+" · "+c.policy()+", ")
	case strategies:
		return strings.TrimPrefix(name, c.strategy()+" · ")
	case policies:
		return c.strategy() + strings.TrimPrefix(name, c.strategy()+" · "+c.policy())
	}
	return name
}

// currency returns the scenarios' currency, if they name one and agree.
func (r *Results) currency() string {
	name := ""
	for i, s := range r.manifest.Scenarios {
		if i > 0 && s.Currency != name {
			return ""
		}
		name = s.Currency
	}
	return name
}

// figure writes a number to about four significant digits, and NaN as a dash.
func figure(x float64) string {
	switch size := math.Abs(x); {
	case math.IsNaN(x):
		return "–"
	case size >= 1000:
		return fmt.Sprintf("%.0f", x)
	case size >= 100:
		return fmt.Sprintf("%.1f", x)
	case size >= 10:
		return fmt.Sprintf("%.2f", x)
	}
	return fmt.Sprintf("%.3f", x)
}

func percent(share float64) string {
	if math.IsNaN(share) {
		return "–"
	}
	return fmt.Sprintf("%.1f%%", 100*share)
}

func interval(low, high float64) string {
	if math.IsNaN(low) {
		return "–"
	}
	return figure(low) + " to " + figure(high)
}

func (r *Results) money(x float64) string { return strings.TrimSpace(figure(x) + " " + r.currency()) }

// finding says in a sentence or two what is cheapest, and how sure that is.
func (r *Results) finding() string {
	fields := r.fields()
	if choices := slices.DeleteFunc(slices.Clone(fields), func(f []*cell) bool { return f[0].foresees() }); len(choices) > 0 {
		fields = choices
	}
	switch {
	case len(fields) == 0:
		return "No parcel has been delivered, so there is no cost per parcel."
	case len(fields) == 1:
		return r.verdict(fields[0])
	}
	wins, sure, leader := map[string]int{}, map[string]int{}, ""
	cheapest, dearest := math.Inf(1), math.Inf(-1)
	for _, field := range fields {
		name := field[0].strategy() + " · " + field[0].policy()
		if wins[name]++; wins[name] > wins[leader] {
			leader = name
		}
		if len(field) > 1 && !slices.ContainsFunc(field[1:], func(c *cell) bool { return !(c.DifferenceLow > 0) }) {
			sure[name]++
		}
		cheapest, dearest = min(cheapest, field[0].Cost), max(dearest, field[0].Cost)
	}
	if !slices.ContainsFunc(fields, func(f []*cell) bool { return len(f) > 1 }) {
		return fmt.Sprintf("A parcel costs from %s to %s over the %d scenarios.", figure(cheapest), r.money(dearest), len(fields))
	}
	costs := r.money(dearest) + " a parcel"
	if figure(cheapest) != figure(dearest) {
		costs = "from " + figure(cheapest) + " to " + costs + ", by setting"
	}
	return fmt.Sprintf("%s is cheapest in %d of %d settings, and beyond noise in %d of them. The cheapest choice costs %s.", leader, wins[leader], len(fields), sure[leader], costs)
}

func (r *Results) verdict(field []*cell) string {
	best := field[0]
	if len(field) == 1 {
		if math.IsNaN(best.Low) {
			return fmt.Sprintf("%s costs %s a parcel. %s", r.name(best), r.money(best.Cost), noInterval(best))
		}
		return fmt.Sprintf("%s costs %s a parcel (95%% interval %s).", r.name(best), r.money(best.Cost), interval(best.Low, best.High))
	}
	next := field[1]
	if i := slices.IndexFunc(field[1:], func(c *cell) bool { return c.DifferenceLow <= 0 }); i >= 0 {
		next = field[1+i]
	}
	lead := fmt.Sprintf("%s is cheapest, at %s a parcel: %s less than %s", r.name(best), r.money(best.Cost), figure(next.Difference), r.name(next))
	switch spread := interval(next.DifferenceLow, next.DifferenceHigh); {
	case math.IsNaN(next.DifferenceLow):
		return lead + ". " + noInterval(next)
	case next.DifferenceLow > 0:
		return lead + " (95% interval " + spread + ")."
	case math.IsNaN(next.MoreUnits):
		return lead + ", which is within noise (95% interval " + spread + ")."
	default:
		return fmt.Sprintf("%s, which is within noise (95%% interval %s). About %s would settle it.", lead, spread, more(next.MoreUnits, next.Unit))
	}
}

func more(n float64, unit string) string {
	if n == 1 {
		return "1 more " + unit
	}
	return fmt.Sprintf("%.0f more %ss", n, unit)
}

func noInterval(c *cell) string {
	switch c.Unit {
	case wholeReplay:
		return "There is no interval: the days pass orders on, so one replayed file is a single unit."
	case eachReplication:
		return "There is no interval: the days pass orders on, so it takes several replications."
	}
	return "There is no interval from so few days."
}

// warnings are what must be said beside any finding.
func (r *Results) warnings() (lines []string) {
	if r.missing > 0 {
		lines = append(lines, fmt.Sprintf("The run is not complete: %d units of work are missing, and the figures cover only the rest.", r.missing))
	}
	short := slices.DeleteFunc(slices.Clone(r.cells), func(c *cell) bool { return c.Unserved == 0 })
	slices.SortStableFunc(short, func(a, b *cell) int { return cmp.Compare(a.Served, b.Served) })
	const named = 5
	for _, c := range short[:min(len(short), named)] {
		lines = append(lines, fmt.Sprintf("%s leaves %d parcels unserved, %.2g%% of all (%s). Its cost is per parcel served.", r.name(c), c.Unserved, 100*(1-c.Served), c.Reasons))
	}
	if len(short) > named {
		lines = append(lines, fmt.Sprintf("%d more cells leave parcels unserved; the summary table has them all.", len(short)-named))
	}
	if !r.manifest.Repeatable {
		lines = append(lines, "The search was limited by time, so another run can give other figures.")
	}
	return lines
}
