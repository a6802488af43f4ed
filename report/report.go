// Package report turns a folder's stored units into Arrow tables, and those into a summary, a
// page and exports.
package report

import (
	"context"
	"errors"
	"os"

	"github.com/lastmile/lastmile/internal/commands/siting"
	"github.com/lastmile/lastmile/internal/results/store"
	"github.com/lastmile/lastmile/report/internal/gather"
	"github.com/lastmile/lastmile/report/internal/summary"
	"github.com/lastmile/lastmile/scenario"
	"github.com/lastmile/lastmile/sim"
)

// Results are the tables of a folder, summed up.
type Results struct {
	dir      string
	tables   string // dir, or a temporary folder for an unfinished run
	manifest *store.Manifest

	// One of these is set.
	sweep  *summary.Table
	siting *siting.Results
}

// Run plays the sweeps into dir, and writes the tables and report.html. If only some units fail,
// it returns the results of the rest along with [sim.Failures].
func Run(ctx context.Context, dir string, options sim.Options, sweeps ...*scenario.Sweep) (*Results, error) {
	study, err := sim.NewStudy(sweeps...)
	if err != nil {
		return nil, err
	}
	failed := study.Run(ctx, dir, options)
	if failed != nil && !errors.As(failed, new(sim.Failures)) {
		return nil, failed
	}
	r, err := Gather(ctx, dir)
	if err != nil {
		return nil, err
	}
	return r, failed
}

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
	sweep, err := gather.Tables(ctx, dir, m, dir, others)
	if err != nil {
		return nil, err
	}
	m.Status = store.Complete
	if sweep.Missing > 0 || sweep.Provisional {
		m.Status = store.Incomplete
	}
	r := &Results{dir: dir, tables: dir, manifest: m, sweep: sweep}
	if err := r.WritePage(); err != nil {
		return nil, err
	}
	return r, folder.WriteManifest(m)
}

// Open reads a folder's tables. Of a run that is not complete, it reads the units that are there. Close it.
func Open(ctx context.Context, dir string) (*Results, error) {
	m, err := store.ReadManifest(dir)
	if err != nil {
		return nil, err
	}
	r := &Results{dir: dir, tables: dir, manifest: m}
	switch {
	case m.Kind == "siting":
		r.siting, err = siting.Read(dir, m)
		return r, err
	case m.Status == store.Complete:
		r.sweep, err = summary.Read(dir, m)
		return r, err
	}
	r.tables, err = os.MkdirTemp("", "lastmile-")
	if err != nil {
		return nil, err
	}
	r.sweep, err = gather.Tables(ctx, dir, m, r.tables, nil)
	if err != nil {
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

// Missing returns the number of units that the results lack.
func (r *Results) Missing() int {
	if r.sweep == nil {
		return 0
	}
	return r.sweep.Missing
}

// Complete reports whether the folder has its final tables.
func (r *Results) Complete() bool { return r.manifest.Status == store.Complete }
