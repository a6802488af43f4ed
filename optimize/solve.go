package optimize

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strings"
	"time"
)

// Settings steer [Solve]. It stops at the first limit that it meets. With neither Iterations nor
// TimeLimit, it only inserts the orders that Start lacks, each in turn at its cheapest place.
type Settings struct {
	Seed       uint64
	Iterations int           // a seed gives the same result on every run
	TimeLimit  time.Duration // includes the set-up; the result depends on the machine
	Method     string        // one of [Methods]; "" is "default"

	// Start is a warm start. It may lack orders, and what breaks a rule is inserted afresh.
	Start []Route

	// Heat scales how far the default method strays at first. If it is 0, it is 1, or 0.15 after a warm start.
	Heat float64
}

// A Result is the best solution found, and how the search went.
type Result struct {
	Solution
	Iterations int
	Operators  []OperatorUse // of an adaptive method
}

// OperatorUse counts the iterations in which an adaptive method used an operator, by their outcome.
type OperatorUse struct {
	Name     string
	Uses     int
	Time     time.Duration
	Best     int // gave a new best solution
	Better   int // else, improved the current one
	Accepted int // else, gave a worse one that was kept
}

// Methods lists the search methods: ours, and the adaptive searches of three studies.
func Methods() []string {
	return []string{"default", "jaller-pahwa", "emec", "saker", "saker-hill-climbing"}
}

// Solve searches for the cheapest solution of p, on the calling goroutine. If ctx ends first, it
// returns the best solution so far along with ctx's error.
func Solve(ctx context.Context, p *Problem, settings Settings) (Result, error) {
	b := newBudget(ctx, settings)
	if settings.Method != "" && !slices.Contains(Methods(), settings.Method) {
		return Result{}, fmt.Errorf("unknown method %q; choose from %s", settings.Method, strings.Join(Methods(), ", "))
	}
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
	s := newState(m, settings.Seed)
	s.warmStart(settings.Start)
	if settings.Iterations <= 0 && settings.TimeLimit <= 0 || len(p.Fleets) == 0 {
		slices.SortFunc(s.removed, func(a, b int32) int { return m.nodes[a].order - m.nodes[b].order })
		s.complete()
		s.commit()
		s.recount()
		return Result{Solution: s.solution()}, ctx.Err()
	}
	m.findNeighbours()
	heat := 1.0
	if len(settings.Start) > 0 {
		heat = warmHeat
	}
	s.random.shuffle(s.removed)
	s.complete()
	s.commit()
	b.spend(0)
	var result Result
	if settings.Method == "" || settings.Method == "default" {
		s.restore(anneal(s, b, cmp.Or(max(settings.Heat, 0), heat)))
	} else {
		a := newAdaptive(s, b, settings.Method)
		s.restore(a.search())
		result.Operators = a.report()
	}
	result.Solution, result.Iterations = s.solution(), b.done
	return result, ctx.Err()
}
