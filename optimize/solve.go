package optimize

import (
	"context"
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/lastmile/lastmile/optimize/internal/alns"
	"github.com/lastmile/lastmile/optimize/internal/budget"
	"github.com/lastmile/lastmile/optimize/internal/model"
	"github.com/lastmile/lastmile/optimize/internal/region"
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

// Solve searches for the cheapest solution of p. If ctx ends first, it returns the best solution so far along with
// ctx's error. It works on the calling goroutine, unless ctx is that of a simulation which has workers to spare.
func Solve(ctx context.Context, p *Problem, settings Settings) (Result, error) {
	return solve(ctx, p, settings, len(p.Orders) > region.Large)
}

func solve(ctx context.Context, p *Problem, settings Settings, byRegions bool) (Result, error) {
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
	in := p.modelInput()
	m := model.New(in)
	defer m.Release()
	e := route.New(m, settings.Seed)
	s := e.State
	adoptRoutes(s, settings.Start)
	var result Result
	method, published := publishedMethods[settings.Method]
	switch {
	case settings.Iterations <= 0 && settings.TimeLimit <= 0 || len(p.Fleets) == 0:
		slices.SortFunc(s.Removed, func(a, b int32) int { return m.Orders[a].Index - m.Orders[b].Index })
		e.Complete()
		s.Commit()
		s.Recount()
	case published:
		e.Construct()
		best, uses := alns.Search(e, b, method)
		s.Restore(best)
		for _, use := range uses {
			result.Operators = append(result.Operators, OperatorUse(use))
		}
	case byRegions:
		region.Search(ctx, in, e, b, settings.heat())
	default:
		e.Construct()
		s.Restore(sisr.Search(e, b, settings.heat()))
	}
	e.ServeWithoutMargins()
	result.Solution = solutionOf(s)
	result.Iterations = b.Done
	return result, ctx.Err()
}

func (s *Settings) heat() float64 {
	switch {
	case s.Heat > 0:
		return s.Heat
	case len(s.Start) > 0:
		return sisr.WarmHeat
	default:
		return 1
	}
}
