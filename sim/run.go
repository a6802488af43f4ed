package sim

import (
	"context"
	"errors"
	"fmt"
	"runtime"
	"runtime/debug"
	"slices"
	"strings"
	"sync"

	"golang.org/x/sync/errgroup"

	"github.com/lastmile/lastmile/internal/plumbing/input"
	"github.com/lastmile/lastmile/internal/results/record"
	"github.com/lastmile/lastmile/internal/results/store"
)

// Options steer [Study.Run]. The zero value runs everything on all cores.
type Options struct {
	Workers int

	// Shard, from 1, runs only every Shards-th unit. Shards can share a folder.
	Shard, Shards int
	// Unit runs only the unit whose key starts so.
	Unit string
	// DesignOnly settles the designs and plays no day, so that shards need not each do it.
	DesignOnly bool

	// Progress is told how many units of those to be computed are done. Calls do not overlap.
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
func (s *Study) Run(ctx context.Context, dir string, o Options) error {
	if o.Workers < 0 || o.Shard < 0 || o.Shard > o.Shards || o.Shards > 0 && o.Shard == 0 {
		return input.Errorf("", 0, "there is no shard %d of %d on %d workers; count shards and workers from 1", o.Shard, o.Shards, o.Workers)
	}
	if o.Unit != "" && !slices.ContainsFunc(s.units, func(u unit) bool { return strings.HasPrefix(u.key, o.Unit) }) {
		return input.Errorf("", 0, "this run has no unit %s; a unit's key changes with the scenario and the program", o.Unit)
	}
	folder, err := store.Claim(dir, o.Shards > 0)
	if err != nil {
		return err
	}
	defer folder.Release()
	if err := s.begin(folder); err != nil {
		return err
	}
	r := &runner{folder: folder, options: o}
	todo := s.missing(folder, o)
	if r.total = len(todo); o.Progress != nil {
		o.Progress(0, r.total)
	}
	group, ctx := errgroup.WithContext(ctx)
	if o.Workers == 0 {
		o.Workers = runtime.GOMAXPROCS(0)
	}
	group.SetLimit(o.Workers)
	// Designs go first, each to its own worker, so that no worker idles on one that another makes.
	for _, n := range s.networks {
		if o.DesignOnly || slices.ContainsFunc(todo, func(u unit) bool { return u.network == n }) {
			group.Go(func() error { return r.fatal(ctx, r.settle(ctx, n)) })
		}
	}
	for _, u := range todo {
		if ctx.Err() == nil {
			group.Go(func() error { return r.compute(ctx, u) })
		}
	}
	if err := group.Wait(); err != nil {
		return err
	}
	if r.done < r.total {
		return context.Cause(ctx)
	}
	if r.failures != nil {
		slices.SortFunc(r.failures, func(a, b Failure) int { return strings.Compare(a.Where, b.Where) })
		return r.failures
	}
	return nil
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
	if !folder.Has(s.manifest.Study) {
		if err := folder.Put(s.manifest.Study, s.plan); err != nil {
			return err
		}
	}
	return folder.Begin(s.manifest)
}

func (s *Study) missing(folder *store.Folder, o Options) (todo []unit) {
	for i, u := range s.units {
		// Dealing each day's cells from a different shard spreads the slow policies evenly.
		mine := o.Shards == 0 || (i+i/max(len(s.plan.Cells), o.Shards))%o.Shards == o.Shard-1
		if mine && !o.DesignOnly && strings.HasPrefix(u.key, o.Unit) && !folder.Has(u.key) {
			todo = append(todo, u)
		}
	}
	return todo
}

type runner struct {
	folder  *store.Folder
	options Options

	mu          sync.Mutex
	done, total int
	failures    Failures
}

// fatal returns err if it must stop the whole run.
func (r *runner) fatal(ctx context.Context, err error) error {
	if ctx.Err() != nil && err != nil {
		return ctx.Err()
	}
	if errors.As(err, &outage{}) {
		return err
	}
	return nil
}

// contained runs work, and turns a panic into an error.
func contained(work func() error) (err error) {
	defer func() {
		if cause := recover(); cause != nil {
			err = fmt.Errorf("panic: %v\n%s", cause, debug.Stack())
		}
	}()
	return work()
}

// settle loads a network's design, or makes and stores it.
func (r *runner) settle(ctx context.Context, n *network) error {
	n.once.Do(func() {
		if n.design = (&design{}); r.folder.Get(n.key, n.design) {
			return
		}
		n.err = contained(func() (err error) { n.design, err = makeDesign(ctx, n.cell); return err })
		if n.err != nil {
			n.err = fmt.Errorf("designing the network: %w", n.err)
		} else if err := r.folder.Put(n.key, n.design); err != nil {
			n.err = outage{err}
		}
	})
	return n.err
}

func (r *runner) compute(ctx context.Context, u unit) error {
	err := contained(func() error {
		result, err := r.play(ctx, u)
		if err != nil {
			return err
		}
		if err := r.folder.Put(u.key, result); err != nil {
			return outage{err}
		}
		return nil
	})
	if fatal := r.fatal(ctx, err); fatal != nil {
		return fatal
	}
	r.mu.Lock()
	defer r.mu.Unlock()
	if err != nil {
		where := fmt.Sprintf("%s, replication %d", u.cell, u.replication)
		if u.first == u.last {
			where += fmt.Sprint(", day ", u.first)
		}
		r.failures = append(r.failures, Failure{u.key, where, err})
	}
	if r.done++; r.options.Progress != nil {
		r.options.Progress(r.done, r.total)
	}
	return nil
}

func (r *runner) play(ctx context.Context, u unit) (*record.Unit, error) {
	s, words := u.cell.Scenario, ""
	if u.network != nil {
		if err := r.settle(ctx, u.network); err != nil {
			return nil, err
		}
		s = u.network.design.apply(s)
		words = describe(&s.Strategy)
	}
	result, err := playDays(ctx, u.cell, s, u.replication, u.first, u.last)
	if err == nil {
		result.Design = words
		// A policy may have swallowed the cancellation, and answered with a search cut short.
		err = ctx.Err()
	}
	return result, err
}
