package sim

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/lastmile/lastmile/internal/plumbing/input"
	"github.com/lastmile/lastmile/internal/results/store"
	"github.com/lastmile/lastmile/sim/internal/sweep"
)

// Options steer [Study.Run]. The zero value runs everything on all cores.
type Options struct {
	// Workers is how many cores to use. It never changes a result.
	Workers int

	// Shard, from 1, runs only every Shards-th unit. Shards can share a folder.
	Shard, Shards int
	// Unit runs only the unit whose key starts so.
	Unit string
	// DesignOnly settles the designs and plays no day, so that shards need not each do it.
	DesignOnly bool

	// Progress is told how many units of those to be computed are done. Calls do not overlap.
	// The total grows with each round.
	Progress func(done, total int)
}

// A Failure is a unit that its policy or its design spoiled.
type Failure struct {
	Unit  string // its key
	Where string // the cell, replication and days
	Err   error
}

// Failures is the error of a run in which all other units were finished.
type Failures []Failure

func (f Failures) Error() string {
	return fmt.Sprintf("%d units failed; the first is %s: %v", len(f), f[0].Where, f[0].Err)
}

// Run computes the units that dir lacks, and stores each as it ends. The results do not depend on
// the options. If ctx ends, what is finished stays.
//
// A study in rounds goes on to its end, unless a unit fails or the options ask for only a part of the present round.
func (s *Study) Run(ctx context.Context, dir string, o Options) error {
	round, more, err := s.Round(dir)
	if err != nil {
		return err
	}
	if err := s.check(o); err != nil {
		return err
	}
	folder, err := store.Claim(dir, o.Shards > 0)
	if err != nil {
		return err
	}
	defer folder.Release()
	whole := o.Shards == 0 && o.Unit == "" && !o.DesignOnly
	progress := &tally{tell: o.Progress}
	for {
		if err := s.runRound(ctx, folder, o, progress); err != nil || !more || !whole {
			return err
		}
		last := round
		round, more, err = s.Round(dir)
		if err != nil {
			return err
		}
		if round == last {
			return fmt.Errorf("units in %s were damaged as soon as they were stored; check the disk", dir)
		}
	}
}

// A tally counts the units of all rounds as those of one run.
type tally struct {
	tell           func(done, total int)
	before, latest int
}

func (t *tally) nextRound() func(done, total int) {
	t.before = t.latest
	return func(done, total int) {
		t.latest = t.before + total
		if t.tell != nil {
			t.tell(t.before+done, t.latest)
		}
	}
}

func (s *Study) runRound(ctx context.Context, folder *store.Folder, o Options, progress *tally) error {
	err := s.begin(folder)
	if err != nil {
		return err
	}
	runner := sweep.Runner{Folder: folder, Workers: o.Workers, Progress: progress.nextRound()}
	var spoiled []sweep.Failure
	if o.DesignOnly {
		spoiled, err = runner.Design(ctx, &s.work)
	} else {
		share := sweep.Share{Shard: o.Shard, Shards: o.Shards, KeyPrefix: o.Unit}
		spoiled, err = runner.Compute(ctx, s.work.Missing(folder, share))
	}
	if err != nil || len(spoiled) == 0 {
		return err
	}
	var failures Failures
	for _, f := range spoiled {
		failures = append(failures, Failure(f))
	}
	slices.SortFunc(failures, func(a, b Failure) int { return strings.Compare(a.Where, b.Where) })
	return failures
}

func (s *Study) check(o Options) error {
	if o.Workers < 0 || o.Shard < 0 || o.Shard > o.Shards || o.Shards > 0 && o.Shard == 0 {
		return input.Errorf("", 0, "there is no shard %d of %d on %d workers; count shards and workers from 1",
			o.Shard, o.Shards, o.Workers)
	}
	isChosen := func(u sweep.Unit) bool { return strings.HasPrefix(u.Key, o.Unit) }
	if o.Unit != "" && !slices.ContainsFunc(s.work.Units, isChosen) {
		return input.Errorf("", 0, "this run has no unit %s; a unit's key changes with the scenario and the program",
			o.Unit)
	}
	return nil
}
