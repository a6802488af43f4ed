package report

import (
	"cmp"
	"context"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/lastmile/lastmile/internal/plumbing/columnar"
	"github.com/lastmile/lastmile/internal/plumbing/input"
	"github.com/lastmile/lastmile/internal/results/record"
	"github.com/lastmile/lastmile/internal/results/store"
)

// Gather writes the tables and report.html from the units in dir. If none is missing, it marks
// the folder complete. It first copies in the units that it lacks from any other folders.
func Gather(ctx context.Context, dir string, others ...string) (*Results, error) {
	for _, d := range append([]string{dir}, others...) {
		if _, err := store.ReadManifest(d); err != nil {
			return nil, err
		}
	}
	folder, err := store.Claim(dir, false)
	if err != nil {
		return nil, err
	}
	defer folder.Release()
	m, err := store.ReadManifest(dir)
	if err != nil {
		return nil, err
	}
	r := &Results{dir: dir, tables: dir, manifest: m}
	if err := r.gather(ctx, others); err != nil {
		return nil, err
	}
	if m.Status = store.Incomplete; r.missing == 0 {
		m.Status = store.Complete
	}
	if err := r.WritePage(); err != nil {
		return nil, err
	}
	return r, folder.WriteManifest(m)
}

var tableColumns = map[string][]columnar.Column{
	"summary": columnar.Columns[summary](), "days": columnar.Columns[record.Day](), "trips": columnar.Columns[record.Trip](),
	"stops": columnar.Columns[record.Stop](), "orders": columnar.Columns[record.Order](), "facilities": columnar.Columns[record.Facility](),
}

// gather streams the units into the tables, one at a time, in the order of the plan.
func (r *Results) gather(ctx context.Context, others []string) error {
	var plan store.Plan
	folder := store.Read(r.dir)
	if !folder.Get(r.manifest.Study, &plan) {
		return input.Errorf(r.dir, 0, "has no stored list of its units; run the sweep's command again")
	}
	labelColumns := r.labelCells(plan)
	writers := map[string]*columnar.Writer{}
	for _, name := range store.SweepTables {
		w, err := columnar.Create(r.table(name), slices.Concat(labelColumns, tableColumns[name]))
		if err != nil {
			return err
		}
		defer w.Abandon()
		writers[name] = w
	}
	for i, c := range r.cells {
		reasons := map[string]int{}
		for _, key := range plan.Cells[i].Units {
			var u record.Unit
			if err := cmp.Or(ctx.Err(), folder.Adopt(key, others)); err != nil {
				return err
			} else if !folder.Get(key, &u) {
				r.missing++
				continue
			}
			c.add(&u, writers)
			for reason, parcels := range u.Reasons {
				reasons[reason] += parcels
			}
		}
		c.Reasons = inWords(reasons)
	}
	if r.missing > 0 && r.manifest.Status == store.Complete {
		return input.Errorf(r.dir, 0, "has lost %d stored units, so its tables are left as they are; run the sweep's command again", r.missing)
	}
	r.summarise()
	for _, c := range r.cells {
		putRows(writers["summary"], c, []summary{c.summary})
	}
	for _, name := range store.SweepTables {
		if err := writers[name].Commit(); err != nil {
			return err
		}
	}
	return nil
}

func (c *cell) add(u *record.Unit, writers map[string]*columnar.Writer) {
	putRows(writers["days"], c, u.Days)
	putRows(writers["trips"], c, u.Trips)
	putRows(writers["stops"], c, u.Stops)
	putRows(writers["orders"], c, u.Orders)
	putRows(writers["facilities"], c, u.Facilities)
	for i := range u.Days {
		c.addDay(&u.Days[i])
	}
	c.Design = u.Design
}

func putRows[T any](w *columnar.Writer, c *cell, rows []T) {
	for i := range rows {
		w.Put(c.labels...)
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

// labelCells makes the cells, and returns the columns that lead every table. An axis is text
// unless all its values are numbers, or all are true or false.
func (r *Results) labelCells(plan store.Plan) []columnar.Column {
	columns := []columnar.Column{{Name: "scenario"}, {Name: "strategy"}, {Name: "policy"}}
	position := map[string]int{}
	for _, c := range plan.Cells {
		for _, a := range c.Axes {
			kind := map[string]columnar.Kind{"float64": columnar.Float, "bool": columnar.Bool}[fmt.Sprintf("%T", a.Value)]
			if position[a.Key] == 0 {
				position[a.Key], columns = len(columns), append(columns, columnar.Column{Name: axisColumn(a.Key), Kind: kind})
				r.axes = append(r.axes, axisColumn(a.Key))
			} else if columns[position[a.Key]].Kind != kind {
				columns[position[a.Key]].Kind = columnar.String
			}
		}
	}
	for _, planned := range plan.Cells {
		c := &cell{labels: append([]any{planned.Scenario, planned.Strategy, planned.Policy}, make([]any, len(r.axes))...)}
		for _, a := range planned.Axes {
			if c.labels[position[a.Key]] = a.Value; columns[position[a.Key]].Kind == columnar.String {
				c.labels[position[a.Key]] = fmt.Sprint(a.Value)
			}
		}
		c.PolicyKind, c.Unit, c.Start, c.End = planned.PolicyKind, unitOf(planned), planned.Start, planned.End
		r.cells = append(r.cells, c)
	}
	return columns
}

// axisColumn keeps an axis over a whole table, such as orders, from taking a column's name.
func axisColumn(key string) string {
	for _, columns := range tableColumns {
		if slices.ContainsFunc(columns, func(c columnar.Column) bool { return c.Name == key }) {
			return "sweep." + key
		}
	}
	return key
}
