package consensus

import (
	"context"
	"slices"

	"github.com/lastmile/lastmile/internal/planning/planner"
)

const (
	futureSteps = 25.0 // per order, for one future in one round, at least
	voteHeat    = 0.6
	likelyAt    = 0.4 // the support from which an order starts out on a trip
	prizeFloor  = 0.1 // of an order's mean cost, with no support
	prizeSlope  = 2.0 // and on top, with all
)

// A Ballot is the rules of a vote.
type Ballot struct {
	Rounds int

	// An order is settled for the next round if this share of the futures send it now, or hold it back.
	DispatchAt, PostponeAt float64
}

// Vote finds each order's support: the share of the futures that send it now. Over several rounds it
// is iterative conditional dispatch, which settles the orders that enough agree on and plans again.
func Vote(ctx context.Context, q *Question, ballot Ballot) (Answer, error) {
	p, err := open(ctx, q, voteBaseShare)
	if err != nil {
		return Answer{}, err
	}
	// With too little work for each, futures would vote by noise.
	rounds := float64(ballot.Rounds)
	futures := min(max(int(p.stepsPerOrder/(futureSteps*rounds)), 5), len(q.Futures))
	plans := slices.Repeat([]planner.Plan{p.base}, futures)
	known := slices.Clone(q.Known)
	support := make([]float64, len(known))
	settled := make([]bool, len(known))
	for round := 0; round < ballot.Rounds && slices.Contains(settled, false); round++ {
		b := p.round(round, 1/rounds, (rounds-float64(round))/rounds, FinalShare+collectShare)
		b.Heat = voteHeat
		if err := p.solveEach(ctx, plans, b, func(int) []planner.Task { return known }); err != nil {
			return Answer{}, err
		}
		for i, share := range p.support(plans) {
			if settled[i] {
				continue
			}
			support[i] = share
			if reaches(share, ballot.DispatchAt) || reaches(1-share, ballot.PostponeAt) {
				settled[i] = true
				q.State.Settle(&known[i], reaches(share, ballot.DispatchAt))
			}
		}
	}
	return p.collect(ctx, support, plans[0])
}

func reaches(share, threshold float64) bool { return share >= threshold-1e-9 }

// collect sends the orders that cost less than a prize that grows with their support. Unlike a
// threshold, that lets a doubtful order ride where it is cheap, and gives a few no trip of their own.
func (p *panel) collect(ctx context.Context, support []float64, from planner.Plan) (Answer, error) {
	tasks := slices.Clone(p.Known)
	meanCost := from.Cost / p.size()
	var likely []planner.Task
	for i := range tasks {
		t := &tasks[i]
		p.State.Settle(t, true)
		if reaches(support[i], likelyAt) {
			likely = append(likely, *t)
		}
		if !reaches(support[i], 1) { // an order that cannot wait has every vote
			t.Prize = max(meanCost*(prizeFloor+prizeSlope*support[i]), 1e-9)
		}
	}
	start, err := p.State.Solve(ctx, likely, from, planner.Budget{Rough: true})
	if err != nil {
		return Answer{}, err
	}
	b := p.Budget.Part(collectShare, -3)
	b.Heat = voteHeat
	b.Rough = true
	plan, err := p.State.Solve(ctx, tasks, start, b)
	answer := Answer{Start: plan}
	days := plan.Days()
	for _, t := range tasks {
		answer.Goes = append(answer.Goes, days[t.ID] > 0 || t.Prize == 0)
	}
	return answer, err
}
