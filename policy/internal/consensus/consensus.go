// Package consensus plans the known orders together with each of several futures, and brings those
// plans to agree on which orders go now: by a vote, or by progressive hedging.
package consensus

import (
	"context"
	"slices"
	"time"

	"github.com/lastmile/lastmile/internal/planning/planner"
	"github.com/lastmile/lastmile/internal/plumbing/cores"
)

// Shares of a decision's budget.
const (
	baseShare     = 0.03 // for the plan that all futures start from
	voteBaseShare = 0.01 // the same before a vote, whose futures soon leave it
	collectShare  = 0.2  // for choosing by prizes, after a vote

	// FinalShare is left over for the routes that are committed.
	FinalShare = 0.12
)

// A Question is which of the known orders should go at this decision.
type Question struct {
	State   *planner.State
	Known   []planner.Task
	Futures [][]planner.Task // at least one; the budget may not stretch to all
	Start   planner.Plan     // a warm start

	Budget planner.Budget // of the whole decision
	Began  time.Time      // when its time began to run
}

// An Answer says for each known order whether it goes now.
type Answer struct {
	Goes  []bool
	Start planner.Plan // a warm start for routing those that go, and for the next decision
}

// A panel is a question that is being answered.
type panel struct {
	*Question
	base planner.Plan // with the first future

	// stepsPerOrder is what the whole budget holds, for each order of one future's problem.
	stepsPerOrder float64
}

// open makes the plan that all futures start from, with a share of the budget.
func open(ctx context.Context, q *Question, share float64) (*panel, error) {
	p := &panel{Question: q}
	var err error
	p.base, err = p.solve(ctx, q.Known, 0, q.Start, q.Budget.Part(share, 0))
	p.stepsPerOrder = max(q.Budget.Steps, float64(p.base.Steps)/share) / p.size()
	return p, err
}

// size returns the orders in one future's problem.
func (p *panel) size() float64 { return float64(len(p.Known) + len(p.Futures[0])) }

// solve plans the known tasks with the k-th future.
func (p *panel) solve(
	ctx context.Context, known []planner.Task, k int, from planner.Plan, b planner.Budget,
) (planner.Plan, error) {
	b.Rough = true
	return p.State.Solve(ctx, slices.Concat(known, p.Futures[k]), from, b)
}

// solveEach replaces each future's plan, with an equal part of the budget and on any cores that are idle.
// known returns the known tasks as future k sees them.
func (p *panel) solveEach(
	ctx context.Context, plans []planner.Plan, b planner.Budget, known func(k int) []planner.Task,
) error {
	if b.Time > 0 {
		ctx = cores.With(ctx, 0) // a time limit is that of one core
	}
	return cores.Each(ctx, len(plans), func(k int) (err error) {
		plans[k], err = p.solve(ctx, known(k), k, plans[k], b.Part(1/float64(len(plans)), k))
		return err
	})
}

// round returns the budget of a round that is worth so much of the work that all rounds have left. The share
// kept is for what follows the rounds. Under a time limit it goes by the clock, so that set-up counts too.
func (p *panel) round(number int, worth, left, kept float64) planner.Budget {
	allRounds := 1 - baseShare - kept
	if p.Budget.Time > 0 {
		spent := float64(time.Since(p.Began)) / float64(p.Budget.Time)
		allRounds = max(1-kept-spent, 0.001) / left
	}
	return p.Budget.Part(allRounds*worth, 1+number)
}

// sent returns for each known order 1 if a plan sends it now, and else 0.
func (p *panel) sent(plan planner.Plan) []float64 {
	going := p.State.Going(plan, p.State.CannotWait)
	sent := make([]float64, len(p.Known))
	for i, t := range p.Known {
		if going[t.ID] {
			sent[i] = 1
		}
	}
	return sent
}

// support returns for each known order the share of the plans that send it now.
func (p *panel) support(plans []planner.Plan) []float64 {
	shares := make([]float64, len(p.Known))
	for _, plan := range plans {
		for i, sent := range p.sent(plan) {
			shares[i] += sent / float64(len(plans))
		}
	}
	return shares
}
