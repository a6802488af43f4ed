// Package summary sums up each cell's days, and ranks the cells against each other.
package summary

import (
	"fmt"
	"math"
	"path/filepath"

	"github.com/lastmile/lastmile/internal/plumbing/columnar"
	"github.com/lastmile/lastmile/internal/results/record"
	"github.com/lastmile/lastmile/internal/results/store"
)

// A Table is the summary of a results folder.
type Table struct {
	Manifest *store.Manifest
	Axes     []string // the columns of those beyond strategy and policy
	Cells    []*Cell
	Missing  int // units of work

	// Provisional is set if a study in rounds may ask for more units.
	Provisional bool

	Draws      []Draw
	Influences []Influence // by comparison, and then the greatest share first
	Crossings  []Crossing

	// Reranked is set if the stored summary has no service standard, and ranks the cells otherwise than this one.
	Reranked bool
}

// Summarise fills in every cell's row from the days that were added.
func (t *Table) Summarise() {
	for _, c := range t.Cells {
		c.sequential = t.Manifest.Until != nil
		c.summarise()
	}
	t.valueInformation()
	t.rank()
	t.weighDoubt()
}

// valueInformation compares each cell with hindsight under the same strategy and setting.
func (t *Table) valueInformation() {
	benchmarks := map[string]*Cell{}
	for _, c := range t.Cells {
		key := c.Setting() + c.Strategy()
		if c.Hindsight() && (benchmarks[key] == nil || c.Policy() == "hindsight") {
			benchmarks[key] = c
		}
	}
	none := math.NaN()
	for _, c := range t.Cells {
		c.Information, c.InformationLow, c.InformationHigh = none, none, none
		if benchmark := benchmarks[c.Setting()+c.Strategy()]; benchmark != nil {
			e := Difference(c, benchmark)
			c.Information = e.Value
			c.InformationLow, c.InformationHigh = e.Interval(1)
		}
	}
}

// Read reads the summary of a complete folder, and its days. It returns what it has read even on an error.
func Read(dir string, m *store.Manifest) (*Table, error) {
	t := &Table{Manifest: m}
	var drawn bool
	err := columnar.Scan(filepath.Join(dir, "summary.arrow"), func(row *columnar.Reader) {
		t.Axes = row.Names[firstAxis:row.Index("policy_kind")]
		drawn = row.Index("draws") >= 0
		c := &Cell{Labels: t.labels(row), sequential: m.Until != nil}
		row.Struct(&c.Row)
		t.Cells = append(t.Cells, c)
	})
	if err == nil && drawn {
		err = t.readDraws(dir)
	}
	if err == nil && m.BreakEven != nil {
		err = t.readCrossings(dir)
	}
	if err != nil {
		return t, err
	}
	cellOf := t.anyDrawFinder()
	err = columnar.Scan(filepath.Join(dir, "days.arrow"), func(row *columnar.Reader) {
		if c := cellOf(row); c != nil {
			var d record.Day
			row.Struct(&d)
			c.AddDrawnDay(row.Int(row.Index("draw")), &d)
		}
	})
	if err == nil && len(t.Cells) > 0 && math.IsNaN(t.Cells[0].Required) {
		t.rerank()
	}
	t.weighDoubt()
	return t, err
}

// rerank ranks a summary that was stored with no service standard, by the default one.
func (t *Table) rerank() {
	stored := make([]Row, len(t.Cells))
	for i, c := range t.Cells {
		stored[i] = c.Row
		c.Required = store.DefaultServed
	}
	t.rank()
	same := func(a, b float64) bool { return math.IsNaN(a) && math.IsNaN(b) || math.Abs(a-b) < 1e-9 }
	for i, c := range t.Cells {
		if !same(c.Difference, stored[i].Difference) || !same(c.DifferenceLow, stored[i].DifferenceLow) {
			t.Reranked = true
		}
	}
}

// Finder returns a function that gives the cell of a row of any table, or nil. Of a cell with draws it knows only
// the rows of the first, so that a day has one set of rows.
func (t *Table) Finder() func(row *columnar.Reader) *Cell {
	cellOf := t.anyDrawFinder()
	return func(row *columnar.Reader) *Cell {
		if row.Int(row.Index("draw")) > 1 {
			return nil
		}
		return cellOf(row)
	}
}

func (t *Table) anyDrawFinder() func(row *columnar.Reader) *Cell {
	key := func(labels []any) string { return fmt.Sprintf("%#v", labels) }
	byKey := map[string]*Cell{}
	for _, c := range t.Cells {
		byKey[key(c.Labels)] = c
	}
	return func(row *columnar.Reader) *Cell { return byKey[key(t.labels(row))] }
}

func (t *Table) labels(row *columnar.Reader) (values []any) {
	for i := range firstAxis + len(t.Axes) {
		values = append(values, row.Value(i))
	}
	return values
}
