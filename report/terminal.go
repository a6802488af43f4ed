package report

import (
	"cmp"
	"fmt"
	"io"
	"math"
	"slices"
	"strings"
	"text/tabwriter"
	"unicode"
)

// A grid is a table for the terminal or the page.
type grid struct {
	Header []string
	Rows   [][]string
}

// terminalRows is the most cells that the terminal lists.
const terminalRows = 100

// Print writes the finding and a table for the terminal.
func (r *Results) Print(w io.Writer) error {
	var b strings.Builder
	if r.siting != nil {
		r.siting.grid().print(&b)
		b.WriteString("\n" + r.sitingFinding() + "\n")
	} else {
		r.printSweep(&b)
	}
	// Names come from users' files, and must not steer the terminal.
	_, err := io.WriteString(w, strings.Map(func(c rune) rune {
		if c != '\n' && unicode.IsControl(c) {
			return '?'
		}
		return c
	}, b.String()))
	return err
}

func (r *Results) printSweep(b *strings.Builder) {
	cells := r.summaryGrid()
	if rest := len(cells.Rows) - terminalRows; rest > 0 {
		cells.Rows = append(cells.Rows[:terminalRows], []string{fmt.Sprintf("and %d more, in the summary table", rest)})
	}
	cells.print(b)
	if pairs := r.strategyGrid(); len(pairs.Rows) > 0 && len(pairs.Rows) <= terminalRows/2 {
		b.WriteString("\n")
		pairs.print(b)
	}
	if designs := r.designGrid(); len(designs.Rows) > 0 && len(designs.Rows) <= terminalRows/2 {
		b.WriteString("\n")
		designs.print(b)
	}
	b.WriteString("\n" + strings.Join(append([]string{r.finding()}, r.warnings()...), "\n") + "\n")
}

func (g grid) print(b *strings.Builder) {
	w := tabwriter.NewWriter(b, 0, 0, 2, ' ', 0)
	for _, row := range append([][]string{g.Header}, g.Rows...) {
		_, _ = fmt.Fprintln(w, strings.Join(row, "\t")) // a Builder cannot fail
	}
	_ = w.Flush()
}

func (r *Results) perParcel() string { return cmp.Or(r.currency(), "cost") + "/parcel" }

func (r *Results) summaryGrid() grid {
	g := grid{Header: []string{"cell", "days", r.perParcel(), "95% interval", "variance", "worst 5%", "value of info", "g CO2", "served"}}
	for _, c := range r.cells {
		served := percent(c.Served)
		if c.Unserved > 0 {
			served = fmt.Sprintf("%.2f%% (%d not)", math.Floor(1e4*c.Served)/100, c.Unserved)
		}
		g.Rows = append(g.Rows, []string{
			r.name(c), fmt.Sprint(c.Days), figure(c.Cost), interval(c.Low, c.High), percent(c.Variance), figure(c.Worst), figure(c.Information), figure(c.CO2), served,
		})
	}
	return g
}

// strategyGrid compares each strategy with the cheapest under the same policy and setting.
func (r *Results) strategyGrid() grid {
	g := grid{Header: []string{"paired by day", "against", "more " + r.perParcel(), "95% interval", ""}}
	var keys []string
	groups := map[string][]*cell{}
	for _, c := range r.cells {
		if key := c.setting() + c.policy(); !math.IsNaN(c.Cost) {
			if groups[key] = append(groups[key], c); len(groups[key]) == 1 {
				keys = append(keys, key)
			}
		}
	}
	for _, key := range keys {
		group := groups[key]
		slices.SortStableFunc(group, func(a, b *cell) int { return cmp.Compare(a.Cost, b.Cost) })
		for _, c := range group[1:] {
			e, note := difference(c, group[0]), ""
			if n := e.MoreUnits(len(group) - 1); n > 0 {
				note = "within noise; about " + more(n, c.Unit)
			}
			g.Rows = append(g.Rows, []string{r.name(c), group[0].strategy(), figure(e.Value), interval(e.Interval(len(group) - 1)), note})
		}
	}
	return g
}

func (r *Results) designGrid() grid {
	g, seen := grid{Header: []string{"designed", "network"}}, map[string]bool{}
	for _, c := range r.cells {
		if key := c.setting() + c.strategy(); c.Design != "" && !seen[key] {
			seen[key] = true
			g.Rows = append(g.Rows, []string{strings.Replace(r.name(c), " · "+c.policy(), "", 1), c.Design})
		}
	}
	return g
}
