package policy

import (
	"context"
	"math"
	"slices"
)

// Between days, a vote order by order would undo what makes a plan good: full vehicles, and whole
// districts left for tomorrow. So the futures are brought to agree by progressive hedging: each
// pays a price, raised round by round, for every order on which it differs from the rest.

// hedge returns the trips of the day on which the futures come to agree.
func (o *outlook) hedge(ctx context.Context, b budget) ([]Trip, error) {
	futures := min(len(o.samples), hedgeFutures)
	plans, goes, prices := make([]plan, futures), make([][]float64, futures), make([][]float64, futures)
	mean, step := make([]float64, len(o.known)), 0.0
	for round := range hedgeRounds {
		share := (1 - hedgeFirst - finalShare) / float64(hedgeRounds-1)
		if round == 0 {
			share = hedgeFirst
		}
		for k := range plans {
			tasks := o.tasks(k)
			if round == 0 {
				prices[k] = make([]float64, len(o.known))
			}
			for i := 0; i < len(o.known) && round > 0; i++ {
				prices[k][i] += step * (goes[k][i] - mean[i])
				if price := prices[k][i] + step*(0.5-mean[i]); math.IsInf(o.obs.Next, 1) {
					tasks[i].todayPrice = price
				} else {
					tasks[i].urgentPrice = price
				}
			}
			var err error
			if plans[k], err = solve(ctx, o.obs, tasks, plans[k], b.part(share/float64(futures), round*futures+k)); err != nil {
				return nil, err
			}
			goes[k] = o.sentToday(plans[k])
			if round == 0 {
				step += hedgeStep * min(plans[k].cost/float64(len(tasks)), 1e6) / float64(futures)
			}
		}
		for i := range mean {
			mean[i] = 0
			for k := range goes {
				mean[i] += goes[k][i] / float64(futures)
			}
		}
		step *= hedgeGrowth
	}
	typical := mostTypical(goes, mean)
	if !math.IsInf(o.obs.Next, 1) {
		for i := range o.verdicts {
			if o.verdicts[i] = waits; goes[typical][i] == 1 {
				o.verdicts[i] = goesNow
			}
		}
		o.plans = plans[typical:]
		return o.send(ctx, b.part(finalShare, -2))
	}
	var tasks []task
	for i, t := range o.obs.tasksToday() {
		if goes[typical][i] == 1 {
			tasks = append(tasks, t)
		}
	}
	p, err := solve(ctx, o.obs, tasks, plans[typical].on(o.obs.Day), b.part(finalShare, -2))
	if err != nil {
		return nil, err
	}
	trips, _, err := commit(ctx, o.obs, tasks, p, always)
	return trips, err
}

// sentToday returns 0 for each known order that the plan puts off, and 1 for the rest.
func (o *outlook) sentToday(p plan) []float64 {
	days, going, sent := p.days(), p.going(o.obs.Day, o.obs.cannotWait), make([]float64, len(o.known))
	for i, t := range o.known {
		if going[t.ID] || days[t.ID] == 0 {
			sent[i] = 1
		}
	}
	return sent
}

func mostTypical(goes [][]float64, mean []float64) int {
	gaps := make([]float64, len(goes))
	for k := range goes {
		for i, m := range mean {
			gaps[k] += math.Abs(goes[k][i] - m)
		}
	}
	return slices.Index(gaps, slices.Min(gaps))
}
