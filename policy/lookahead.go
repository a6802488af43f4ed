package policy

import (
	"cmp"
	"context"
	"math"
	"slices"
	"time"

	"github.com/lastmile/lastmile/internal/planning/planner"
	"github.com/lastmile/lastmile/policy/internal/consensus"
	"github.com/lastmile/lastmile/policy/internal/futures"
	"github.com/lastmile/lastmile/policy/internal/reserve"
	"github.com/lastmile/lastmile/scenario"
)

const (
	voteDecisions = 3   // that a future covers in a vote, unless decisions_ahead says
	thoroughness  = 4.0 // times the steps of delay-commit, where it does the same work
)

// lookahead plans the known orders together with each of several sampled futures, brings those
// plans to agree on which orders go now, and routes them.
type lookahead struct {
	method         string
	futures        int
	decisionsAhead int // 0 leaves it to the method
	daysAhead      int
	ballot         consensus.Ballot

	fallback delayCommit  // once nothing more can come, or vehicles are short
	last     planner.Plan // of the decision before, as a warm start
}

func newLookahead(s *scenario.Scenario, params *scenario.Params) (Policy, error) {
	l := &lookahead{
		method:         params.Choice("method", "auto", "vote", "hedge"),
		futures:        params.Int("futures", 1, 10000, 30),
		decisionsAhead: params.Int("decisions_ahead", 1, 10000, 0),
		daysAhead:      params.Int("days_ahead", 1, 30, 2),
		ballot: consensus.Ballot{
			Rounds:     params.Int("rounds", 1, 100, 1),
			DispatchAt: params.Float("dispatch_at", 0.01, 1, 0.4),
			PostponeAt: params.Float("postpone_at", 0.01, 1, 0.85),
		},
		fallback: delayCommit{reoptimize: true, reserve: true, budgetScale: thoroughness},
	}
	if !s.HasPast() {
		return nil, ErrNoPast
	}
	return l, nil
}

func (l *lookahead) Decide(ctx context.Context, obs *Observation) ([]Trip, error) {
	state := obs.state()
	known, canWait := obs.flexible(l.daysAhead)
	votes := l.votes(state, known, canWait)
	q := &consensus.Question{State: state, Known: known, Start: l.last, Began: time.Now()}
	if len(known) > 0 {
		q.Futures = l.sample(state, votes, canWait)
	}
	if !canWait && !slices.ContainsFunc(q.Futures, func(future []planner.Task) bool { return len(future) > 0 }) {
		if l.last.Routes != nil {
			l.fallback.plan = l.last
			l.last = planner.Plan{}
		}
		return l.fallback.Decide(ctx, obs)
	}
	q.Budget = state.Budget(lookAtHours.steps(len(known)))
	if canWait {
		q.Budget = state.Budget(lookAtDays.steps(len(known)) / float64(len(obs.Scenario.Calendar.Decisions())))
	}
	var answer consensus.Answer
	var err error
	if votes {
		answer, err = consensus.Vote(ctx, q, l.ballot)
	} else {
		answer, err = consensus.Hedge(ctx, q)
	}
	if err != nil {
		return nil, err
	}
	l.last = answer.Start
	choice, err := route(ctx, q, answer)
	if err != nil {
		return nil, err
	}
	known, _ = obs.flexible(1)
	choice, err = reserve.Keep(ctx, state, known, choice, state.Budget(thoroughness*reservePlan.steps(len(known))))
	if err != nil {
		return nil, err
	}
	if choice.Short { // a saving is not worth a risk that the futures, which know what comes, make light of
		l.fallback.plan = choice.Plan
		return l.fallback.Decide(ctx, obs)
	}
	trips, _ := commit(state, choice.Plan, choice.Goes)
	return trips, nil
}

func (*lookahead) Replan(ctx context.Context, obs *Observation) ([]Revision, error) {
	return obs.Mend(ctx)
}

// votes chooses the method. Where windows make the orders urgent one by one, they are also best judged one
// by one. That fails if a trip now keeps its driver on paid time until a later one, or uses up a scarce vehicle.
func (l *lookahead) votes(state *planner.State, known []planner.Task, canWait bool) bool {
	paidBetweenTrips := slices.ContainsFunc(state.Scenario.Strategy.Fleets, func(f scenario.Fleet) bool {
		return f.Vehicle.MaxTrips > 1 && f.Vehicle.CostPerHour > 0
	})
	suits := hasWindows(state, known) && !canWait && !paidBetweenTrips && !state.MayRunShort()
	asked := l.method == "vote" || l.method == "auto" && l.ballot.Rounds > 1
	return !state.LastDecision() && (asked || l.method == "auto" && suits)
}

func (l *lookahead) sample(state *planner.State, votes, canWait bool) [][]planner.Task {
	horizon := futures.Horizon{Today: math.Inf(1)}
	if l.decisionsAhead > 0 || votes {
		horizon.Today = float64(cmp.Or(l.decisionsAhead, voteDecisions)) * state.Scenario.Calendar.Slot
	}
	if canWait {
		horizon.Days = l.daysAhead
	}
	samples := make([][]planner.Task, l.futures)
	for k := range samples {
		samples[k] = futures.Sample(state, k, horizon)
	}
	return samples
}

// route plans the orders that go now. If holding the others back would strand any, it acts as delay-commit.
func route(ctx context.Context, q *consensus.Question, answer consensus.Answer) (reserve.Choice, error) {
	state := q.State
	budget := q.Budget.Part(consensus.FinalShare, -2)
	// Few orders need no more than a plan that is made once, and this search has only one core.
	if enough := state.Budget(singlePlan.steps(len(q.Known))).Steps; budget.Steps > enough {
		budget.Steps, budget.Heat = enough, 1
	}
	settled := slices.Clone(q.Known)
	var going []planner.Task
	goes := map[string]bool{}
	for i := range settled {
		state.Settle(&settled[i], answer.Goes[i])
		if answer.Goes[i] {
			going = append(going, settled[i])
			goes[settled[i].ID] = true
		}
	}
	plan, err := state.Solve(ctx, going, answer.Start, budget)
	if err != nil {
		return reserve.Choice{}, err
	}
	whole, err := state.Solve(ctx, settled, plan, planner.Budget{Rough: true})
	if err == nil && whole.Unserved > 0 {
		whole, err = state.Solve(ctx, settled, answer.Start, budget.Part(0.5, 1))
		plan = whole
	}
	if err != nil {
		return reserve.Choice{}, err
	}
	var rule planner.Rule = func(t *planner.Trip) bool { return goes[t.Stops[0].Order] }
	if whole.Unserved > 0 {
		free, err := state.Solve(ctx, q.Known, whole, budget.Part(0.5, 2))
		if err != nil {
			return reserve.Choice{}, err
		}
		if free.Unserved < whole.Unserved {
			plan = free
			rule = state.CannotWait
		}
	}
	return reserve.Choice{Plan: plan, Goes: rule}, nil
}
