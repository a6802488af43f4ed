// Package dayshift is the search across two days that the thesis on same-or-next-day delivery describes.
// It moves one order to tomorrow, routes both days again, and keeps the result under annealing.
package dayshift

import (
	"cmp"
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/lastmile/lastmile/internal/planning/planner"
	"github.com/lastmile/lastmile/internal/plumbing/stream"
)

// The thesis's parameters.
const (
	iterations = 100
	segment    = 10   // iterations between two updates of the weights
	bias       = 6    // of a ranked rule towards its first choices
	firstWorse = 0.03 // a plan this much worse is at first accepted half the time
	cooling    = 0.9
	reaction   = 0.2

	bestScore, betterScore, acceptedScore = 25, 10, 5
)

// Shares of the budget.
const (
	startShare = 0.2
	moveShare  = 0.8 / iterations
	probeShare = 0.05 / iterations
)

type search struct {
	ctx    context.Context
	state  *planner.State
	budget planner.Budget
	rng    *rand.Rand
	solves int
	err    error // the first that a solve met

	tasks   []planner.Task // each fixed to one day
	movable []int          // the tasks that are still on today, and may wait
	plan    planner.Plan
}

// Search plans tasks of which some may go today or tomorrow.
func Search(ctx context.Context, state *planner.State, tasks []planner.Task, b planner.Budget) (planner.Plan, error) {
	s := &search{ctx: ctx, state: state, budget: b, rng: stream.New(state.Seed, "thesis"), tasks: slices.Clone(tasks)}
	for i := range s.tasks {
		if t := &s.tasks[i]; t.LastDay > t.FirstDay {
			s.movable = append(s.movable, i)
			t.LastDay = t.FirstDay
		}
	}
	s.plan = s.solve(s.tasks, planner.Plan{}, startShare)
	best := s.plan
	heat := firstWorse * s.plan.Cost / math.Ln2
	rules := s.rules()
	for k := 1; k <= iterations && len(s.movable) > 0 && s.err == nil; k++ {
		rule := s.spin(rules)
		rule.uses++
		at := s.pick(rule.rank)
		moved := s.deferring(s.movable[at])
		p := s.solve(moved, s.plan, moveShare)
		rise := p.Cost - s.plan.Cost
		if p.Unserved <= s.plan.Unserved && rise <= -heat*math.Log(1-s.rng.Float64()) {
			switch {
			case p.Beats(best):
				best = p
				rule.score += bestScore
			case rise < 0:
				rule.score += betterScore
			default:
				rule.score += acceptedScore
			}
			s.tasks = moved
			s.plan = p
			s.movable = slices.Delete(s.movable, at, at+1)
		}
		if k%segment == 0 {
			reweigh(rules)
		}
		heat *= cooling
	}
	return best, s.err
}

func (s *search) solve(tasks []planner.Task, from planner.Plan, share float64) planner.Plan {
	var p planner.Plan
	s.solves++
	if s.err == nil {
		p, s.err = s.state.Solve(s.ctx, tasks, from, s.budget.Part(share, s.solves))
	}
	return p
}

// deferring returns the tasks with the i-th moved to tomorrow.
func (s *search) deferring(i int) []planner.Task {
	moved := slices.Clone(s.tasks)
	moved[i].FirstDay = s.state.Day + 1
	moved[i].LastDay = s.state.Day + 1
	moved[i].Release = s.state.Scenario.Calendar.Start
	return moved
}

// pick returns a position in movable, with a bias to the tasks whose rank is low.
func (s *search) pick(rank func(task int) float64) int {
	ranks := map[int]float64{}
	for _, i := range s.movable {
		ranks[i] = rank(i)
	}
	slices.SortStableFunc(s.movable, func(a, b int) int { return cmp.Compare(ranks[a], ranks[b]) })
	return int(math.Pow(s.rng.Float64(), bias) * float64(len(s.movable)))
}
