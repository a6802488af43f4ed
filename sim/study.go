// Package sim plays the days of a sweep, and stores each finished unit of work in a results folder.
//
// A unit is one day, or one replication where days pass something on. Its key covers all that
// affects it, so a run that is repeated, resumed or widened computes only what is missing.
package sim

import (
	"slices"

	"github.com/lastmile/lastmile/internal/results/store"
	"github.com/lastmile/lastmile/scenario"
	"github.com/lastmile/lastmile/sim/internal/rounds"
	"github.com/lastmile/lastmile/sim/internal/sweep"
)

// A Study is one or more sweeps, checked and cut into units. One from [Until] or [BreakEven] learns its units
// round by round, and is not safe for concurrent use.
type Study struct {
	work   sweep.Work
	rounds *rounds.Rounds // nil if all the work is known beforehand
}

// NewStudy checks the sweeps' policies, and lists their units.
func NewStudy(sweeps ...*scenario.Sweep) (*Study, error) {
	work, err := sweep.Cut(sweeps)
	if err != nil {
		return nil, err
	}
	return &Study{work: *work}, nil
}

// Units returns the number of units, stored or not.
func (s *Study) Units() int { return len(s.work.Units) }

// Pending returns the number of units that dir lacks, and whether a design is among the work.
func (s *Study) Pending(dir string) (units int, designs bool) {
	folder := store.Read(dir)
	units = len(s.work.Missing(folder, sweep.Share{}))
	undesigned := slices.ContainsFunc(s.work.Networks, func(n *sweep.Network) bool { return !folder.Has(n.Key) })
	return units, units > 0 && undesigned
}

// Begin marks dir as holding this study, and computes nothing.
func (s *Study) Begin(dir string) error {
	folder, err := store.Claim(dir, false)
	if err != nil {
		return err
	}
	defer folder.Release()
	return s.begin(folder)
}

func (s *Study) begin(folder *store.Folder) error {
	manifest := s.work.Manifest
	if !folder.Has(manifest.Study) {
		if err := folder.Put(manifest.Study, s.work.Plan); err != nil {
			return err
		}
	}
	return folder.Begin(manifest)
}
