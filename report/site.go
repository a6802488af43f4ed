package report

import (
	"cmp"
	"context"
	"path/filepath"

	"github.com/lastmile/lastmile/internal/commands/siting"
	"github.com/lastmile/lastmile/internal/plumbing/durable"
	"github.com/lastmile/lastmile/internal/results/store"
	"github.com/lastmile/lastmile/scenario"
)

// Site solves a siting study, and writes its tables and report.html to dir.
func Site(ctx context.Context, dir string, s *scenario.Siting) (*Results, error) {
	folder, err := store.Claim(dir, false)
	if err != nil {
		return nil, err
	}
	defer folder.Release()
	solved, m, err := siting.Run(ctx, s)
	if err != nil {
		return nil, err
	}
	if err := folder.Begin(m); err != nil {
		return nil, err
	}
	m.Status = store.Complete
	r := &Results{dir: dir, tables: dir, manifest: m, siting: solved}
	if err := cmp.Or(solved.Write(dir), r.WritePage()); err != nil {
		return nil, err
	}
	return r, folder.WriteManifest(m)
}

// WriteStrategy writes strategy.toml: a scenario that drives the first carrier's day on real
// routes, without and with the sites that [Site] chose for a number of centres.
func (r *Results) WriteStrategy(s *scenario.Siting, centres int) (path string, err error) {
	path = filepath.Join(r.dir, "strategy.toml")
	text, err := r.siting.Strategy(s, centres)
	if err != nil {
		return path, err
	}
	return path, durable.WriteBytes(path, text)
}
