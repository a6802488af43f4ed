package optimize

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/lastmile/lastmile/optimize/internal/alns"
	"github.com/lastmile/lastmile/optimize/internal/budget"
	"github.com/lastmile/lastmile/optimize/internal/model"
	"github.com/lastmile/lastmile/optimize/internal/route"
	"github.com/lastmile/lastmile/optimize/internal/sisr"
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

var publishedMethods = map[string]alns.Method{
	"jaller-pahwa":        alns.JallerPahwa,
	"emec":                alns.Emec,
	"saker":               alns.Saker,
	"saker-hill-climbing": alns.SakerHillClimbing,
}

// Solve searches for the cheapest solution of p, on the calling goroutine. If ctx ends first, it
// returns the best solution so far along with ctx's error.
func Solve(ctx context.Context, p *Problem, settings Settings) (Result, error) {
	b := budget.New(ctx, settings.Iterations, settings.TimeLimit)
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
	m := model.New(p.modelInput())
	e := route.New(m, settings.Seed)
	s := e.State
	adoptRoutes(s, settings.Start)
	var result Result
	if settings.Iterations <= 0 && settings.TimeLimit <= 0 || len(p.Fleets) == 0 {
		slices.SortFunc(s.Removed, func(a, b int32) int { return m.Orders[a].Index - m.Orders[b].Index })
		e.Complete()
		s.Commit()
		s.Recount()
	} else {
		e.Construct()
		result.Operators = improve(e, b, &settings)
	}
	e.ServeWithoutMargins()
	result.Solution = solutionOf(s)
	result.Iterations = b.Done
	return result, ctx.Err()
}

// improve runs the chosen method, and leaves the evaluator's state at the best plan met.
func improve(e *route.Evaluator, b *budget.Budget, settings *Settings) (operators []OperatorUse) {
	if method, published := publishedMethods[settings.Method]; published {
		best, uses := alns.Search(e, b, method)
		e.State.Restore(best)
		for _, use := range uses {
			operators = append(operators, OperatorUse(use))
		}
		return operators
	}
	heat := 1.0
	if len(settings.Start) > 0 {
		heat = sisr.WarmHeat
	}
	e.State.Restore(sisr.Search(e, b, cmp.Or(max(settings.Heat, 0), heat)))
	return nil
}
