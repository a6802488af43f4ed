package optimize

import (
	"context"
	"time"
)

// Settings steer [Solve]. With neither Iterations nor TimeLimit, it only inserts the orders.
type Settings struct {
	Seed       uint64
	Iterations int
	TimeLimit  time.Duration
	Method     string
	Start      []Route
}

// A Result is the best solution found, and how the search went.
type Result struct {
	Solution
	Iterations int
}

// Solve searches for the cheapest solution of p, on the calling goroutine.
func Solve(ctx context.Context, p *Problem, settings Settings) (Result, error) {
	b := newBudget(ctx, settings)
	if err := p.validate(); err != nil {
		return Result{}, err
	}
	if err := p.validateStart(settings.Start); err != nil {
		return Result{}, err
	}
	if len(p.Orders) == 0 {
		return Result{}, nil
	}
	m := compile(p)
	m.findNeighbours()
	s := newState(m, settings.Seed)
	s.warmStart(settings.Start)
	if len(settings.Start) == 0 && m.suitsSavings() && useSavings > 0 {
		s.buildBySavings()
	}
	s.random.shuffle(s.removed)
	s.complete()
	s.commit()
	b.spend(0)
	s.restore(anneal(s, b, 1))
	return Result{Solution: s.solution(), Iterations: b.done}, ctx.Err()
}
