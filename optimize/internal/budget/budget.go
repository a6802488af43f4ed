// Package budget tracks how much of a search's steps and time is spent.
package budget

import (
	"context"
	"math"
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

// TimeIsUp reports whether the time limit has passed. It is for work that is not counted in steps.
func (b *Budget) TimeIsUp() bool { return b.limit > 0 && time.Since(b.began) >= b.limit }

// IsTimed reports whether the budget has a time limit.
func (b *Budget) IsTimed() bool { return b.limit > 0 }

// StepsLeft returns how many more steps the budget allows. Under a time limit it is a rough guess.
func (b *Budget) StepsLeft() float64 {
	const typicalStep = 2 * time.Microsecond
	left := math.Inf(1)
	if b.steps > 0 {
		left = float64(b.steps - b.Done)
	}
	if b.limit > 0 {
		left = min(left, float64(b.limit-time.Since(b.began))/float64(typicalStep))
	}
	return left
}

// Divide parts a share of what is left in proportion to the sizes. The caller spends what the parts have done.
// Under a time limit they are for use one after another, and each must [Budget.Begin] at its turn.
func (b *Budget) Divide(share float64, sizes []int) []*Budget {
	total := 0
	for _, size := range sizes {
		total += size
	}
	now := time.Now()
	steps, duration := float64(max(b.steps-b.Done, 0))*share, float64(b.limit-now.Sub(b.began))*share
	parts := make([]*Budget, len(sizes))
	before := 0
	for i, size := range sizes {
		from, to := float64(before)/float64(total), float64(before+size)/float64(total)
		before += size
		parts[i] = &Budget{cancelled: b.cancelled, began: now, steps: int(steps*to) - int(steps*from)}
		if b.limit > 0 && (b.steps == 0 || parts[i].steps > 0) {
			parts[i].limit = max(time.Duration(duration*to), 1)
		}
	}
	return parts
}

// Begin starts a part's clock, and keeps the time at which it ends. So one that overruns takes from the next.
func (b *Budget) Begin() {
	if now := time.Now(); b.limit > 0 {
		b.limit = max(b.limit-now.Sub(b.began), 1)
		b.began = now
	}
}
