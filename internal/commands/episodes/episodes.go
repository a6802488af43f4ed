// Package episodes plays units of one cell for a caller that is itself the policy, such as the Python package's
// Gymnasium environment. It speaks the policy protocol, with three more messages around each unit:
//
//	engine  world    once, after the greeting
//	caller  episode  which unit to play; then come start, ready and the decisions, each with what is spent
//	engine  end      its outcome, or its error; the caller leaves an episode early by sending an error
package episodes

import (
	"context"
	"errors"
	"io"

	"github.com/lastmile/lastmile/internal/plumbing/input"
	"github.com/lastmile/lastmile/internal/protocol/session"
	"github.com/lastmile/lastmile/policy"
	"github.com/lastmile/lastmile/scenario"
	"github.com/lastmile/lastmile/sim"
)

// Serve plays episodes until the caller closes in.
func Serve(ctx context.Context, sweep *scenario.Sweep, in io.Reader, out io.Writer) error {
	if len(sweep.Cells) > 1 {
		return input.Errorf("", 0, "an environment plays one cell, and the sweep has %d, such as %q and %q; "+
			`set "strategy" and each other axis to one value`, len(sweep.Cells), sweep.Cells[0], sweep.Cells[1])
	}
	cell := sweep.Cells[0]
	trial, err := sim.NewTrial(ctx, cell)
	if err != nil {
		return err
	}
	s := session.New(in, out)
	s.Spent = trial.Spent
	if _, err := s.Greet(); err != nil {
		return err
	}
	err = s.Send("world", struct{ Days, MostOrders int }{cell.Calendar.Days, mostOrders(cell)})
	for err == nil {
		err = playOne(ctx, s, trial)
	}
	if errors.Is(err, session.ErrClosed) {
		return nil
	}
	return err
}

func playOne(ctx context.Context, s *session.Session, trial *sim.Trial) error {
	var episode struct{ Replication, Day int }
	if err := s.Await("episode", &episode); err != nil {
		return err
	}
	if err := s.Start(nil); err != nil {
		return err
	}
	outcome, err := trial.Play(ctx, mending{s}, episode.Replication, episode.Day)
	if errors.Is(err, session.ErrClosed) || ctx.Err() != nil {
		return errors.Join(err, ctx.Err())
	}
	end := struct {
		Outcome  sim.Outcome
		Error    string
		BadInput bool
	}{Outcome: outcome, BadInput: input.IsBad(err)}
	if err != nil {
		end.Error = err.Error()
	}
	return s.Send("end", end)
}

// A mending policy leaves the decisions to the caller, and mends late trips as the built-in policies do.
type mending struct{ caller policy.Policy }

func (m mending) Decide(ctx context.Context, obs *policy.Observation) ([]policy.Trip, error) {
	return m.caller.Decide(ctx, obs)
}

func (mending) Replan(ctx context.Context, obs *policy.Observation) ([]policy.Revision, error) {
	return obs.Mend(ctx)
}

// mostOrders returns how many orders could wait at once, if none went before its last day. It looks at every day of
// the calendar, and at enough replications to have a hundred days.
func mostOrders(c *scenario.Cell) int {
	most := 0
	for replication := 1; (replication-1)*c.Calendar.Days < 100; replication++ {
		waiting := make([]int, c.Calendar.Days+1)
		for day := 1; day <= c.Calendar.Days; day++ {
			for _, o := range c.Orders(replication, day) {
				for until := day; until <= min(day+o.MaxDelay, c.Calendar.Days); until++ {
					waiting[until]++
				}
			}
			most = max(most, waiting[day])
		}
	}
	return most
}
