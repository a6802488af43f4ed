package design

import (
	"context"
	"math"
	"strconv"

	"github.com/lastmile/lastmile/internal/planning/planner"
	"github.com/lastmile/lastmile/internal/plumbing/locate"
	"github.com/lastmile/lastmile/internal/plumbing/stream"
	"github.com/lastmile/lastmile/scenario"
)

const (
	siteSteps     = 25.0 // per order, for each choice of sites that is tried
	unservedPrice = 1e9  // per parcel, since serving an order always comes before saving
)

// A siteSearch prices choices of sites by routing sampled days.
type siteSearch struct {
	candidates candidates
	days       [][]planner.Task
	seed       uint64
	solves     int
}

// ChooseSites returns s with only the optional facilities and points that are worth opening, and
// one supplier for each hub. It routes the given days with hindsight. Where a fleet has no count,
// each vehicle that is used costs what owning it would.
func ChooseSites(
	ctx context.Context, s *scenario.Scenario, days [][]scenario.Order, seed uint64,
) (*scenario.Scenario, error) {
	search := &siteSearch{candidates: candidatesOf(s), seed: seed}
	sites := search.candidates.count()
	if sites == 0 {
		return s.With(search.candidates.pruned(nil)), nil
	}
	for k, orders := range days {
		search.days = append(search.days, typicalDay(s.Calendar, orders, k))
	}
	trials := min(20+5*sites, 1<<min(sites, 20))
	best, err := locate.Search(locate.Problem[[]planner.Plan]{
		Sites:  sites,
		Trials: trials,
		Admits: search.candidates.admits,
		Route: func(open []bool, from []planner.Plan, share float64) ([]planner.Plan, float64, error) {
			return search.route(ctx, open, from, share*float64(trials+4)*siteSteps)
		},
	}, stream.New(seed, "sites"))
	if err != nil {
		return nil, err
	}
	return s.With(search.candidates.pruned(search.candidates.withoutIdle(best.Open, best.Routes))), nil
}

// typicalDay returns the tasks of a sampled day. An order that comes after the last decision and may wait
// stands for the like of it from the day before, and so is there from the start.
func typicalDay(calendar scenario.Calendar, orders []scenario.Order, sample int) []planner.Task {
	var tasks []planner.Task
	for _, t := range planner.Imagine(calendar, orders, 1, 2, strconv.Itoa(sample)) {
		if t.FirstDay > 1 {
			t.Earliest, t.Latest = t.Window(t.FirstDay)
			t.Dated = false
			t = planner.On(t.Order, 1, calendar.Start)
		}
		tasks = append(tasks, t)
	}
	return tasks
}

// route returns the plans and the mean cost of the days under a choice, at the given steps per order.
func (z *siteSearch) route(
	ctx context.Context, open []bool, from []planner.Plan, steps float64,
) (plans []planner.Plan, cost float64, err error) {
	s := z.candidates.scenario.With(z.candidates.strategy(open))
	state, cost := morningOf(s)
	from = append(from, make([]planner.Plan, len(z.days))...)
	for k, tasks := range z.days {
		z.solves++
		state.Seed = stream.Seed(z.seed, "sites", z.solves)
		budget := planner.Budget{Steps: steps * s.Search.Effort * float64(len(tasks)), Rough: true}
		p, err := state.Solve(ctx, tasks, from[k], budget)
		if err != nil {
			return nil, 0, err
		}
		plans = append(plans, p)
		cost += (p.Cost + unservedPrice*float64(p.Unserved)) / float64(len(z.days))
	}
	return plans, cost, nil
}

// morningOf returns the state at the start of a day with one decision, and that day's fixed costs.
// It changes s: a fleet with no count is hired at cost, and one at a closed facility has no vehicles.
func morningOf(s *scenario.Scenario) (state *planner.State, fixedCost float64) {
	strategy := &s.Strategy
	for _, f := range strategy.Facilities {
		if f.Reach != planner.Closed {
			fixedCost += f.FixedCost
		}
	}
	for _, p := range strategy.Points {
		if p.Reach != planner.Closed {
			fixedCost += p.FixedCost
		}
	}
	state = &planner.State{
		Scenario: s, Day: 1, Now: s.Calendar.Start, Next: math.Inf(1),
		Through: make([]int, len(strategy.Facilities)), Held: make([]int, len(strategy.Points)),
	}
	for i := range strategy.Fleets {
		f := &strategy.Fleets[i]
		if f.Counts == nil {
			*f = f.HiredAtCost()
		}
		fleet := planner.ExpectedFleet(f, 1)
		if strategy.Facilities[f.Facility].Reach == planner.Closed {
			fleet.Limit = 0
			f.Counts = []int{0}
		}
		state.Fleets = append(state.Fleets, fleet)
		owning, _ := f.DayCosts()
		fixedCost += owning * float64(f.Owned(1))
	}
	return state, fixedCost
}
