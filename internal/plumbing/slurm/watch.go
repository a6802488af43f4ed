package slurm

import (
	"context"
	"time"
)

// The controller is shared by all of a cluster's users, so the pause between questions grows.
const (
	firstPause   = 2 * time.Second
	longestPause = time.Minute
	patience     = time.Hour // with a controller that does not answer
)

// A Watcher waits for jobs to end.
type Watcher struct {
	// Progress is called before each pause. It reports whether only the merge is left, which is soon over.
	Progress func() (nearlyDone bool)
	// Unanswered is called when Slurm first fails to say how the jobs are.
	Unanswered func(error)

	after func(time.Duration) <-chan time.Time // stands in for time.After in tests
}

// Wait returns nil only when Slurm has said that all the jobs have ended.
func (w Watcher) Wait(ctx context.Context, jobs Jobs) error {
	if w.after == nil {
		w.after = time.After
	}
	pause := firstPause
	var silence time.Duration
	wasNearlyDone := false
	for {
		active, err := jobs.Active(ctx)
		switch {
		case ctx.Err() != nil:
			return ctx.Err()
		case err == nil && !active:
			return nil
		case err == nil:
			silence = 0
		case silence >= patience:
			return err
		case silence == 0:
			w.Unanswered(err)
		}
		if w.Progress() && !wasNearlyDone {
			wasNearlyDone = true
			pause = firstPause
		}
		select {
		case <-ctx.Done():
			return ctx.Err()
		case <-w.after(pause):
		}
		if err != nil {
			silence += pause
		}
		pause = min(2*pause, longestPause)
	}
}
