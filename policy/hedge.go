package policy

import (
	"context"
	"math"
	"slices"
)

// hedge is progressive hedging. A vote order by order can undo what makes a plan good: full
// vehicles, and whole districts left for later. So here each future pays a price, raised round by
// round, for every order on which it differs from the rest. The most typical plan at the end decides.
func (o *outlook) hedge(ctx context.Context) (goes []bool, typical plan, err error) {
	futures := min(max(int(math.Sqrt(o.perOrder/hedgeWork)), 3), o.futures)
	rounds := min(futures+1, hedgeRounds)
	plans, prices := slices.Repeat([]plan{o.base}, futures), make([][]float64, futures)
	step := hedgeStep * min(o.base.cost/float64(len(o.known)+len(o.samples[0])), 1e6)
	var mean []float64
	for round, left := 0, 1.0; round < rounds; round++ {
		share := (1 - hedgeFirst) / float64(rounds-1)
		if round == 0 {
			share = hedgeFirst
		}
		b := o.round(round, share, left)
		for k := range plans {
			tasks := slices.Concat(o.known, o.samples[k])
			if round == 0 {
				prices[k] = make([]float64, len(o.known))
				b.heat = 1 // the plans of the futures should differ as much as they do
			}
			for i, sent := range o.sent(plans[k])[:len(mean)] {
				prices[k][i] += step * (one(sent) - mean[i])
				tasks[i].priceNow = prices[k][i] + step*(0.5-mean[i])
			}
			if plans[k], err = solve(ctx, o.obs, tasks, plans[k], b.part(1/float64(futures), k)); err != nil {
				return nil, plan{}, err
			}
		}
		mean, step, left = o.shares(plans), step*hedgeGrowth, left-share
	}
	gaps := make([]float64, futures)
	for k := range plans {
		for i, sent := range o.sent(plans[k]) {
			gaps[k] += math.Abs(one(sent) - mean[i])
		}
	}
	typical = plans[slices.Index(gaps, slices.Min(gaps))]
	return o.sent(typical), typical, nil
}
