package sweep

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"runtime"
	"runtime/debug"
	"slices"
	"sync"

	"golang.org/x/sync/errgroup"

	"github.com/lastmile/lastmile/internal/planning/design"
	"github.com/lastmile/lastmile/internal/plumbing/cores"
	"github.com/lastmile/lastmile/internal/results/store"
	"github.com/lastmile/lastmile/sim/internal/engine"
	"github.com/lastmile/lastmile/sim/internal/trace"
)

// A Runner computes units on several workers, and stores each as it ends. It is for one use.
type Runner struct {
	Folder   *store.Folder
	Workers  int                   // 0 means one for each core
	Progress func(done, total int) // may be nil

	designs map[*Network]func() (*design.Design, error) // each made once, by whoever asks first

	mu          sync.Mutex
	done, total int
	failures    []Failure
}

// A Failure is a unit that its policy or its design spoiled.
type Failure struct {
	Unit  string
	Where string
	Err   error
}

// Compute plays the units, and returns those that were spoiled. An error means that the run was stopped.
func (r *Runner) Compute(ctx context.Context, units []Unit) ([]Failure, error) {
	var networks []*Network
	for _, u := range units {
		if u.Network != nil && !slices.Contains(networks, u.Network) {
			networks = append(networks, u.Network)
		}
	}
	r.total = len(units)
	group, ctx := r.start(ctx, networks)
	for _, u := range units {
		if ctx.Err() == nil {
			group.Go(func() error { return cores.Hold(ctx, func() error { return r.compute(ctx, u) }) })
		}
	}
	if err := group.Wait(); err != nil {
		return nil, err
	}
	if r.done < r.total {
		return nil, context.Cause(ctx)
	}
	return r.failures, nil
}

// Design settles every network and plays no day. A design that fails is reported with the first unit that needs it.
func (r *Runner) Design(ctx context.Context, w *Work) ([]Failure, error) {
	group, _ := r.start(ctx, w.Networks)
	if err := group.Wait(); err != nil {
		return nil, err
	}
	for _, n := range w.Networks {
		if _, err := r.designs[n](); err != nil {
			u := w.Units[slices.IndexFunc(w.Units, func(u Unit) bool { return u.Network == n })]
			r.failures = append(r.failures, Failure{u.Key, u.Cell.String(), err})
		}
	}
	return r.failures, nil
}

// start sets the workers to the designs. Each gets its own, so that no worker idles on one that another makes.
func (r *Runner) start(ctx context.Context, networks []*Network) (*errgroup.Group, context.Context) {
	if r.Progress != nil {
		r.Progress(0, r.total)
	}
	workers := cmp.Or(r.Workers, runtime.GOMAXPROCS(0))
	group, ctx := errgroup.WithContext(cores.With(ctx, workers))
	group.SetLimit(workers)
	r.designs = map[*Network]func() (*design.Design, error){}
	for _, n := range networks {
		r.designs[n] = sync.OnceValues(func() (*design.Design, error) { return r.settle(ctx, n) })
	}
	for _, n := range networks {
		group.Go(func() error {
			return cores.Hold(ctx, func() error {
				_, err := r.designs[n]()
				return fatal(ctx, err)
			})
		})
	}
	return group, ctx
}

// settle loads a network's design, or makes and stores it.
func (r *Runner) settle(ctx context.Context, n *Network) (*design.Design, error) {
	d := &design.Design{}
	if r.Folder.Get(n.Key, d) {
		return d, nil
	}
	err := Contain(func() (err error) {
		d, err = engine.Design(ctx, n.Cell)
		return err
	})
	if err != nil {
		return nil, fmt.Errorf("designing the network: %w", err)
	}
	if err := r.Folder.Put(n.Key, d); err != nil {
		return nil, engine.Outage{Err: err}
	}
	return d, nil
}

func (r *Runner) compute(ctx context.Context, u Unit) error {
	err := Contain(func() error { return r.playAndStore(ctx, u) })
	if stop := fatal(ctx, err); stop != nil {
		return stop
	}
	r.mu.Lock()
	defer r.mu.Unlock()
	if err != nil {
		where := fmt.Sprintf("%s, replication %d", u.Cell, u.Replication)
		if u.FirstDay == u.LastDay {
			where += fmt.Sprint(", day ", u.FirstDay)
		}
		r.failures = append(r.failures, Failure{u.Key, where, err})
	}
	r.done++
	if r.Progress != nil {
		r.Progress(r.done, r.total)
	}
	return nil
}

func (r *Runner) playAndStore(ctx context.Context, u Unit) error {
	s := u.Cell.Scenario
	if u.Network != nil {
		d, err := r.designs[u.Network]()
		if err != nil {
			return err
		}
		s = d.Apply(s)
	}
	rows, err := engine.Play(ctx, u.Cell, s, u.Replication, u.FirstDay, u.LastDay)
	// A policy may have swallowed the cancellation, and answered with a search cut short.
	if err := cmp.Or(err, ctx.Err()); err != nil {
		return err
	}
	rows.Legs = trace.Legs(s, rows)
	if u.Network != nil {
		rows.Design = design.Describe(&s.Strategy)
	}
	if err := r.Folder.Put(u.Key, rows); err != nil {
		return engine.Outage{Err: err}
	}
	return nil
}

// fatal returns an error if err must stop the whole run.
func fatal(ctx context.Context, err error) error {
	switch {
	case err != nil && ctx.Err() != nil:
		return ctx.Err()
	case errors.As(err, &engine.Outage{}):
		return err
	default:
		return nil
	}
}

// Contain runs work, and turns a panic into an error.
func Contain(work func() error) (err error) {
	defer func() {
		if cause := recover(); cause != nil {
			err = fmt.Errorf("panic: %v\n%s", cause, debug.Stack())
		}
	}()
	return work()
}
