// Package program is the kind of policy that runs as a child process. Importing it registers the kind, and
// no process starts until [Allow] is called.
package program

import (
	"context"
	"errors"
	"fmt"

	"github.com/lastmile/lastmile/policy"
	"github.com/lastmile/lastmile/scenario"
)

func init() {
	policy.Register("program", func(_ *scenario.Scenario, params *scenario.Params) (policy.Policy, error) {
		return &remote{spec: params.Program()}, nil
	})
}

// A remote is a policy in another process. It borrows one at its first decision, and gives it back when closed.
type remote struct {
	spec    scenario.Program
	program *program
	worker  *worker
}

// Source returns a hash of the program's files, or says why it may not or cannot be started.
func (r *remote) Source() (string, error) {
	p, err := find(r.spec)
	if err != nil {
		return "", err
	}
	return p.digest, nil
}

func (r *remote) Decide(ctx context.Context, obs *policy.Observation) (trips []policy.Trip, err error) {
	err = r.call(ctx, func(ctx context.Context) (err error) {
		trips, err = r.worker.session.Decide(ctx, obs)
		return err
	})
	return trips, err
}

func (r *remote) Replan(ctx context.Context, obs *policy.Observation) (revisions []policy.Revision, err error) {
	err = r.call(ctx, func(ctx context.Context) (err error) {
		revisions, err = r.worker.session.Replan(ctx, obs)
		return err
	})
	return revisions, err
}

func (r *remote) call(ctx context.Context, exchange func(context.Context) error) error {
	if r.worker == nil {
		if err := r.begin(ctx); err != nil {
			return err
		}
	}
	return r.worker.do(ctx, r.spec.Timeout, exchange)
}

// begin finds a process, and starts the unit in it.
func (r *remote) begin(ctx context.Context) (err error) {
	r.program, err = find(r.spec)
	if err != nil {
		return err
	}
	if r.program.fault != nil {
		return fmt.Errorf("it did not start: %w", r.program.fault)
	}
	start := func(context.Context) error { return r.worker.session.Start(r.spec.Params) }
	r.worker = r.program.pool.take(r.program)
	if r.worker != nil {
		// What its last unit left behind, such as a stray line, must not spoil this one.
		err = r.worker.do(ctx, r.spec.Timeout, start)
		if err == nil || errors.Is(err, errTimeout) || ctx.Err() != nil {
			return err
		}
	}
	r.worker, err = r.program.launchAgain(ctx, r.spec.Timeout)
	if err != nil {
		return fmt.Errorf("it did not start: %w", err)
	}
	return r.worker.do(ctx, r.spec.Timeout, start)
}

// Close ends the unit.
func (r *remote) Close() error {
	if r.worker != nil {
		r.program.pool.give(r.worker)
		r.worker = nil
	}
	return nil
}
