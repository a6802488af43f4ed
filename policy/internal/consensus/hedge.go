package consensus

import (
	"context"
	"math"
	"slices"

	"github.com/lastmile/lastmile/internal/planning/planner"
)

const (
	hedgeWork   = 150.0 // steps per order, over the futures squared
	hedgeRounds = 10    // at most
	hedgeFirst  = 0.25  // of all rounds' work, for the first
	hedgeStep   = 0.1   // of an order's mean cost, by which its price first moves
	hedgeGrowth = 1.15
)

// Hedge is progressive hedging. A vote order by order can undo what makes a plan good: full
// vehicles, and whole districts left for later. So here each future pays a price, which grows round by
// round, for every order on which it differs from the rest. The most typical plan at the end decides.
func Hedge(ctx context.Context, q *Question) (Answer, error) {
	p, err := open(ctx, q, baseShare)
	if err != nil {
		return Answer{}, err
	}
	answer := Answer{Goes: make([]bool, len(q.Known)), Start: p.base}
	if !q.State.LastDecision() && p.base.Unserved == 0 && len(q.State.Going(p.base, q.State.CannotWait)) == 0 {
		return answer, nil // even this plan has all the time that it needs
	}
	plans, err := p.hedge(ctx)
	if err != nil {
		return Answer{}, err
	}
	answer.Start = p.mostTypical(plans)
	for i, sent := range p.sent(answer.Start) {
		answer.Goes[i] = sent == 1
	}
	return answer, nil
}

// hedge returns each future's plan after the last round.
func (p *panel) hedge(ctx context.Context) ([]planner.Plan, error) {
	pairs := max(int(math.Round(math.Sqrt(p.stepsPerOrder/hedgeWork)/2)), 2) // an even number keeps two cores busy
	futures := min(2*pairs, len(p.Futures))
	rounds := min(futures+1, hedgeRounds)
	plans := slices.Repeat([]planner.Plan{p.base}, futures)
	prices := make([][]float64, futures)
	for k := range prices {
		prices[k] = make([]float64, len(p.Known))
	}
	step := hedgeStep * min(p.base.Cost/p.size(), 1e6)
	left := 1.0
	var support []float64 // after the round before
	for round := range rounds {
		worth := (1 - hedgeFirst) / float64(rounds-1)
		if round == 0 {
			worth = hedgeFirst
		}
		b := p.round(round, worth, left, FinalShare)
		if round == 0 {
			b.Heat = 1 // the plans should differ as much as their futures do
		}
		err := p.solveEach(ctx, plans, b, func(k int) []planner.Task {
			known := slices.Clone(p.Known)
			sent := p.sent(plans[k])
			for i := range support {
				prices[k][i] += step * (sent[i] - support[i])
				known[i].PriceNow = prices[k][i] + step*(0.5-support[i])
			}
			return known
		})
		if err != nil {
			return nil, err
		}
		support = p.support(plans)
		step *= hedgeGrowth
		left -= worth
	}
	return plans, nil
}

// mostTypical returns the plan that differs least from the rest in what it sends now.
func (p *panel) mostTypical(plans []planner.Plan) planner.Plan {
	support := p.support(plans)
	gaps := make([]float64, len(plans))
	for k := range plans {
		for i, sent := range p.sent(plans[k]) {
			gaps[k] += math.Abs(sent - support[i])
		}
	}
	return plans[slices.Index(gaps, slices.Min(gaps))]
}
