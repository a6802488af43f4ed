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
	"legs":       columnar.Columns[record.Leg](),
}

type gatherer struct {
	folder  *store.Folder
	others  []string
	writers map[string]*columnar.Writer
	drawn   bool // the tables have draws
}

// Tables writes the tables of the sweep in dir to the folder out, and returns the summary. It holds one
// unit at a time, in the order of the plan. A unit that dir lacks is copied in from the others.
func Tables(ctx context.Context, dir string, m *store.Manifest, out string, others []string) (*summary.Table, error) {
	g := gatherer{folder: store.Read(dir), others: others, writers: map[string]*columnar.Writer{}}
	var plan store.Plan
	if !g.folder.Get(m.Study, &plan) {
		return nil, input.Errorf(dir, 0, "has no stored list of its units; run the sweep's command again")
	}
	t := &summary.Table{Manifest: m, Provisional: plan.Provisional, Draws: drawsOf(plan)}
	g.drawn = len(t.Draws) > 0
	labelColumns := labelCells(t, plan)
	for _, name := range tablesOf(&plan) {
		w, err := columnar.Create(filepath.Join(out, name+".arrow"), slices.Concat(labelColumns, g.columns(name)))
		if err != nil {
			return nil, err
		}
		defer w.Abandon()
		g.writers[name] = w
	}
	planned := plan.Cells
	for _, c := range t.Cells {
		draws := 1
		for draws < len(planned) && planned[draws].Draw > 1 {
			draws++
		}
		missing, err := g.addUnits(ctx, c, planned[:draws])
		planned = planned[draws:]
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
		putRows(g.writers["summary"], c.Labels, []summary.Row{c.Row})
		if g.drawn {
			g.writers["summary"].PutStruct(&c.Doubt)
		}
	}
	for _, c := range plan.Crossings {
		t.Crossings = append(t.Crossings, summary.Crossing{Labels: t.Cells[c.Cell].SearchLabels(), Row: c.Row})
	}
	if err := cmp.Or(writeOptional(t, labelColumns, out), writeStreets(plan.Streets, out)); err != nil {
		return nil, err
	}
	for _, name := range tablesOf(&plan) {
		if err := g.writers[name].Commit(); err != nil {
			return nil, err
		}
	}
	return t, nil
}

// columns returns those of a table that follow the cell's labels.
func (g *gatherer) columns(table string) []columnar.Column {
	switch {
	case !g.drawn:
		return tableColumns[table]
	case table == "summary":
		return slices.Concat(tableColumns[table], columnar.Columns[summary.Doubt]())
	}
	return slices.Concat([]columnar.Column{drawColumn}, tableColumns[table])
}

// addUnits writes the rows of a cell's units in each of its draws, and counts the units that are not there.
func (g *gatherer) addUnits(ctx context.Context, c *summary.Cell, draws []store.Cell) (missing int, err error) {
	reasons := map[string]int{}
	var designs []string
	for _, planned := range draws {
		var design []string // none until a unit is found
		for _, key := range planned.Units {
			if err := cmp.Or(ctx.Err(), g.folder.Adopt(key, g.others)); err != nil {
				return 0, err
			}
			var u record.Unit
			if !g.folder.Get(key, &u) {
				missing++
				continue
			}
			u.Upgrade()
			g.addUnit(c, planned.Draw, &u)
			for reason, parcels := range u.Reasons {
				reasons[reason] += parcels
			}
			design = []string{u.Design}
		}
		designs = append(designs, design...)
	}
	c.Design = commonestDesign(designs)
	c.Reasons = inWords(reasons)
	return missing, nil
}

func (g *gatherer) addUnit(c *summary.Cell, draw int, u *record.Unit) {
	labels := slices.Clip(c.Labels)
	if draw > 0 {
		labels = append(labels, draw)
	} else if g.drawn { // only another scenario has draws
		labels = append(labels, nil)
	}
	putRows(g.writers["days"], labels, u.Days)
	putRows(g.writers["trips"], labels, u.Trips)
	putRows(g.writers["stops"], labels, u.Stops)
	putRows(g.writers["orders"], labels, u.Orders)
	putRows(g.writers["facilities"], labels, u.Facilities)
	putRows(g.writers["legs"], labels, u.Legs)
	for i := range u.Days {
		c.AddDrawnDay(draw, &u.Days[i])
	}
}

func putRows[T any](w *columnar.Writer, labels []any, rows []T) {
	for i := range rows {
		w.Put(labels...)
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
