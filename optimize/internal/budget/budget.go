// Package budget tracks how much of a search's steps and time is spent.
package budget

import (
	"context"
	"time"
)

// A Budget is spent when its steps are done, its time is up or its context ends.
type Budget struct {
	Done     int     // steps
	Progress float64 // from 0 to 1, as of the last call of Spend

	cancelled <-chan struct{}
	began     time.Time
	limit     time.Duration
	steps     int
}

// New starts the clock. A limit of zero does not bind, but a budget with neither limit is empty.
func New(ctx context.Context, steps int, limit time.Duration) *Budget {
	return &Budget{cancelled: ctx.Done(), began: time.Now(), limit: limit, steps: steps}
}

// Spend counts n steps and updates Progress. It reads the clock, so cheap steps should come in batches.
func (b *Budget) Spend(n int) {
	b.Done += n
	if b.steps > 0 {
		b.Progress = float64(b.Done) / float64(b.steps)
	}
	if b.limit > 0 {
		b.Progress = max(b.Progress, float64(time.Since(b.began))/float64(b.limit))
	}
	select {
	case <-b.cancelled:
		b.Progress = 1
	default:
		if b.steps == 0 && b.limit == 0 {
			b.Progress = 1
		}
	}
}

// Batch returns how many of the next n steps the budget allows.
func (b *Budget) Batch(n int) int {
	if b.steps > 0 {
		return min(n, b.steps-b.Done)
	}
	return n
}
