// Package report turns a folder's stored units into Arrow tables, and those into a summary, a
// page and exports.
package report

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"

	"github.com/lastmile/lastmile/internal/plumbing/columnar"
	"github.com/lastmile/lastmile/internal/results/record"
	"github.com/lastmile/lastmile/internal/results/store"
	"github.com/lastmile/lastmile/scenario"
	"github.com/lastmile/lastmile/sim"
)

// Results are the tables of a folder, summed up.
type Results struct {
	dir, tables string // the tables of an unfinished run are in a temporary folder
	manifest    *store.Manifest
	axes        []string
	cells       []*cell
	siting      *sitingResults
	missing     int // units
}

// Run plays the sweeps into dir, and writes the tables and report.html. If only some units fail,
// it returns the results of the rest along with [sim.Failures].
func Run(ctx context.Context, dir string, options sim.Options, sweeps ...*scenario.Sweep) (*Results, error) {
	study, err := sim.NewStudy(sweeps...)
	if err != nil {
		return nil, err
	}
	var failures sim.Failures
	if err = study.Run(ctx, dir, options); err != nil && !errors.As(err, &failures) {
		return nil, err
	}
	r, fault := Gather(ctx, dir)
	if fault != nil {
		return nil, fault
	}
	return r, err
}

// Missing returns the number of units that the results lack.
func (r *Results) Missing() int { return r.missing }

// Complete reports whether the folder has its final tables.
func (r *Results) Complete() bool { return r.manifest.Status == store.Complete }

// Open reads a folder's tables. Of a run that is not complete, it reads the units that are there. Close it.
func Open(ctx context.Context, dir string) (*Results, error) {
	m, err := store.ReadManifest(dir)
	if err != nil {
		return nil, err
	}
	r := &Results{dir: dir, tables: dir, manifest: m}
	switch {
	case m.Kind == "siting":
		return r, r.readSiting()
	case m.Status == store.Complete:
		return r, r.readTables()
	}
	if r.tables, err = os.MkdirTemp("", "lastmile-"); err != nil {
		return nil, err
	}
	if err := r.gather(ctx, nil); err != nil {
		return nil, errors.Join(err, r.Close())
	}
	return r, nil
}

// Close removes what Open made for an unfinished run.
func (r *Results) Close() error {
	if r.tables == r.dir {
		return nil
	}
	return os.RemoveAll(r.tables)
}

func (r *Results) table(name string) string { return filepath.Join(r.tables, name+".arrow") }

// labelKey tells cells apart by the leading columns that every table shares.
func (r *Results) labelKey(row *columnar.Reader) string { return (&cell{labels: r.labels(row)}).key() }

func (c *cell) key() string { return fmt.Sprintf("%#v", c.labels) }

func (r *Results) labels(row *columnar.Reader) (values []any) {
	for i := range 3 + len(r.axes) {
		values = append(values, row.Value(i))
	}
	return values
}

func (r *Results) readTables() error {
	byKey := map[string]*cell{}
	err := columnar.Scan(r.table("summary"), func(row *columnar.Reader) {
		r.axes = row.Names[3:row.Index("policy_kind")]
		c := &cell{labels: r.labels(row)}
		row.Struct(&c.summary)
		r.cells, byKey[r.labelKey(row)] = append(r.cells, c), c
	})
	if err != nil {
		return err
	}
	err = columnar.Scan(r.table("days"), func(row *columnar.Reader) {
		if c := byKey[r.labelKey(row)]; c != nil {
			var d record.Day
			row.Struct(&d)
			c.addDay(&d)
		}
	})
	r.compare()
	return err
}
