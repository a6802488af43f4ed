// Package gather streams a folder's stored units into its tables.
package gather

import (
	"cmp"
	"context"
	"fmt"
	"maps"
	"path/filepath"
	"slices"
	"strings"

	"github.com/lastmile/lastmile/internal/plumbing/columnar"
	"github.com/lastmile/lastmile/internal/plumbing/input"
	"github.com/lastmile/lastmile/internal/results/record"
	"github.com/lastmile/lastmile/internal/results/store"
	"github.com/lastmile/lastmile/report/internal/summary"
)

// tableColumns holds each table's columns, after those that label the cell.
var tableColumns = map[string][]columnar.Column{
	"summary":    columnar.Columns[summary.Row](),
	"days":       columnar.Columns[record.Day](),
	"trips":      columnar.Columns[record.Trip](),
	"stops":      columnar.Columns[record.Stop](),
	"orders":     columnar.Columns[record.Order](),
	"facilities": columnar.Columns[record.Facility](),
}

type gatherer struct {
	folder  *store.Folder
	others  []string
	writers map[string]*columnar.Writer
}

// Tables writes the tables of the sweep in dir to the folder out, and returns the summary. It holds one
// unit at a time, in the order of the plan. A unit that dir lacks is copied in from the others.
func Tables(ctx context.Context, dir string, m *store.Manifest, out string, others []string) (*summary.Table, error) {
	g := gatherer{folder: store.Read(dir), others: others, writers: map[string]*columnar.Writer{}}
	var plan store.Plan
	if !g.folder.Get(m.Study, &plan) {
		return nil, input.Errorf(dir, 0, "has no stored list of its units; run the sweep's command again")
	}
	t := &summary.Table{Manifest: m}
	labelColumns := labelCells(t, plan)
	for _, name := range store.SweepTables {
		w, err := columnar.Create(filepath.Join(out, name+".arrow"), slices.Concat(labelColumns, tableColumns[name]))
		if err != nil {
			return nil, err
		}
		defer w.Abandon()
		g.writers[name] = w
	}
	for i, c := range t.Cells {
		missing, err := g.addUnits(ctx, c, plan.Cells[i].Units)
		if err != nil {
			return nil, err
		}
		t.Missing += missing
	}
	if t.Missing > 0 && m.Status == store.Complete {
		return nil, input.Errorf(dir, 0,
			"has lost %d stored units, so its tables are left as they are; run the sweep's command again", t.Missing)
	}
	t.Summarise()
	for _, c := range t.Cells {
		putRows(g.writers["summary"], c, []summary.Row{c.Row})
	}
	for _, name := range store.SweepTables {
		if err := g.writers[name].Commit(); err != nil {
			return nil, err
		}
	}
	return t, nil
}

// addUnits writes the rows of a cell's units, and counts the units that are not there.
func (g *gatherer) addUnits(ctx context.Context, c *summary.Cell, keys []string) (missing int, err error) {
	reasons := map[string]int{}
	for _, key := range keys {
		if err := cmp.Or(ctx.Err(), g.folder.Adopt(key, g.others)); err != nil {
			return 0, err
		}
		var u record.Unit
		if !g.folder.Get(key, &u) {
			missing++
			continue
		}
		u.Upgrade()
		putRows(g.writers["days"], c, u.Days)
		putRows(g.writers["trips"], c, u.Trips)
		putRows(g.writers["stops"], c, u.Stops)
		putRows(g.writers["orders"], c, u.Orders)
		putRows(g.writers["facilities"], c, u.Facilities)
		for i := range u.Days {
			c.AddDay(&u.Days[i])
		}
		for reason, parcels := range u.Reasons {
			reasons[reason] += parcels
		}
		c.Design = u.Design
	}
	c.Reasons = inWords(reasons)
	return missing, nil
}

func putRows[T any](w *columnar.Writer, c *summary.Cell, rows []T) {
	for i := range rows {
		w.Put(c.Labels...)
		w.PutStruct(&rows[i])
	}
}

func inWords(parcels map[string]int) string {
	var parts []string
	for _, reason := range slices.Sorted(maps.Keys(parcels)) {
		parts = append(parts, fmt.Sprint(parcels[reason], " ", reason))
	}
	return strings.Join(parts, ", ")
}
