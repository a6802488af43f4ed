package policy

import (
	"context"
	"slices"
)

// vote finds each order's support: the share of the futures that send it now. Over several rounds it
// is iterative conditional dispatch, which settles the orders that enough agree on and plans again.
func (o *outlook) vote(ctx context.Context) (goes []bool, p plan, err error) {
	// With too little work for each, futures would vote by noise.
	futures := min(max(int(o.perOrder/(futureSteps*float64(o.rounds))), 5), o.futures)
	plans, tasks := slices.Repeat([]plan{o.base}, futures), slices.Clone(o.known)
	support, settled := make([]float64, len(tasks)), make([]bool, len(tasks))
	for round := 0; round < o.rounds && slices.Contains(settled, false); round++ {
		b := o.round(round, 1/float64(o.rounds), float64(o.rounds-round)/float64(o.rounds))
		b.heat = voteHeat
		for k := range plans {
			if plans[k], err = solve(ctx, o.obs, slices.Concat(tasks, o.samples[k]), plans[k], b.part(1/float64(futures), k)); err != nil {
				return nil, plan{}, err
			}
		}
		for i, share := range o.shares(plans) {
			if settled[i] {
				continue
			}
			if support[i] = share; reaches(share, o.dispatch) || reaches(1-share, o.postpone) {
				settled[i] = true
				o.settle(&tasks[i], reaches(share, o.dispatch))
			}
		}
	}
	return o.collect(ctx, support, plans[0])
}

func reaches(share, threshold float64) bool { return share >= threshold-1e-9 }

// collect sends the orders that cost less than a prize that grows with their support. Unlike a
// threshold, that lets a doubtful order ride where it is cheap, and gives a few no trip of their own.
func (o *outlook) collect(ctx context.Context, support []float64, from plan) (goes []bool, p plan, err error) {
	tasks, mean := slices.Clone(o.known), from.cost/float64(len(o.known)+len(o.samples[0]))
	var likely []task
	for i := range tasks {
		t := &tasks[i]
		if o.settle(t, true); reaches(support[i], o.dispatch) {
			likely = append(likely, *t)
		}
		// An order that cannot wait has every vote.
		if !reaches(support[i], 1) {
			t.prize = max(mean*(prizeFloor+prizeSlope*support[i]), 1e-9)
		}
	}
	if p, err = solve(ctx, o.obs, likely, from, budget{}); err != nil {
		return nil, plan{}, err
	}
	b := o.whole.part(collectShare, -3)
	b.heat = voteHeat
	if p, err = solve(ctx, o.obs, tasks, p, b); err != nil {
		return nil, plan{}, err
	}
	days := p.days()
	for _, t := range tasks {
		goes = append(goes, days[t.ID] > 0 || t.prize == 0)
	}
	return goes, p, nil
}
