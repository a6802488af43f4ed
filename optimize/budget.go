package optimize

import (
	"context"
	"time"
)

// A budget tracks how much of a search's iterations and time is spent.
type budget struct {
	cancelled  <-chan struct{}
	began      time.Time
	limit      time.Duration
	iterations int

	done     int
	progress float64 // from 0 to 1
}

func newBudget(ctx context.Context, settings Settings) *budget {
	return &budget{cancelled: ctx.Done(), began: time.Now(), limit: settings.TimeLimit, iterations: settings.Iterations}
}

// spend counts n iterations and updates progress. It reads the clock, so batch cheap iterations.
func (b *budget) spend(n int) {
	b.done += n
	if b.iterations > 0 {
		b.progress = float64(b.done) / float64(b.iterations)
	}
	if b.limit > 0 {
		b.progress = max(b.progress, float64(time.Since(b.began))/float64(b.limit))
	}
	select {
	case <-b.cancelled:
		b.progress = 1
	default:
		if b.iterations == 0 && b.limit == 0 {
			b.progress = 1
		}
	}
}

// batch returns how many of the next n iterations the budget allows.
func (b *budget) batch(n int) int {
	if b.iterations > 0 {
		return min(n, b.iterations-b.done)
	}
	return n
}
