// Package policytest is a conformance kit for the authors of policies. It plays a policy in small worlds that
// cover the engine's features, and checks that it keeps the rules, repeats itself and delivers what it can.
package policytest

import (
	"context"
	"errors"
	"fmt"
	"io"
	"sync"

	"github.com/lastmile/lastmile/policy"
	"github.com/lastmile/lastmile/scenario"
	"github.com/lastmile/lastmile/sim"
)

// Check returns nil if a policy conforms, and else an error with a line for each world in which it does not.
// The policy is a cell's, or a registered kind with its defaults:
//
//	err := policytest.Check(t.Context(), scenario.Policy{Name: "batch", Kind: "batch"})
//
// It plays units at the same time, as a run does, so the race detector finds state that policies share.
func Check(ctx context.Context, named scenario.Policy) error {
	var faults []error
	for _, w := range worlds {
		sweep, err := scenario.Load(w.scenario, w.overrides()...)
		if err != nil {
			return err
		}
		cell := *sweep.Cells[0]
		cell.Policy = named
		if _, err := sim.NewStudy(&scenario.Sweep{Cells: []*scenario.Cell{&cell}}); err != nil {
			return err // its table is at fault, and would be in every world
		}
		err = w.check(ctx, &cell)
		if ctx.Err() != nil {
			return ctx.Err()
		}
		if err != nil {
			faults = append(faults, fmt.Errorf("%s: %w", w.name, err))
		}
	}
	return errors.Join(faults...)
}

// check plays one unit alone, and then again while another is played.
func (w world) check(ctx context.Context, c *scenario.Cell) error {
	first, err := play(ctx, c, 1)
	if err != nil {
		return err
	}
	if w.roomy && first.Unserved > 0 {
		return fmt.Errorf("it left %d of %d parcels unserved, with room and time for all; "+
			"send what is due before it is too late", first.Unserved, first.Served+first.Unserved)
	}
	var other sync.WaitGroup
	var otherErr error
	other.Go(func() { _, otherErr = play(ctx, c, 2) })
	again, err := play(ctx, c, 1)
	other.Wait()
	switch {
	case err != nil:
		return err
	case otherErr != nil:
		return otherErr
	case again != first:
		return fmt.Errorf("it does not repeat: the same days gave %+v, and then %+v; "+
			"draw random numbers from the observation's seed, and keep no state outside the policy", first, again)
	}
	return nil
}

func play(ctx context.Context, c *scenario.Cell, replication int) (sim.Outcome, error) {
	trial, err := sim.NewTrial(ctx, c)
	if err != nil {
		return sim.Outcome{}, err
	}
	p, err := policy.New(c.Policy, c.Scenario)
	if err != nil {
		return sim.Outcome{}, err
	}
	outcome, err := trial.Play(ctx, p, replication, 1)
	if closer, ok := p.(io.Closer); ok {
		err = errors.Join(err, closer.Close())
	}
	return outcome, err
}
