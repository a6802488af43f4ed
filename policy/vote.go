package policy

import (
	"context"
	"slices"
)

// vote is iterative conditional dispatch. Round by round, it settles the orders that enough futures
// send now, or hold back, and plans them all again. What is still open at the end waits.
func (o *outlook) vote(ctx context.Context) (goes []bool, typical plan, err error) {
	// With too little work for each, futures would vote by noise.
	futures := min(max(int(o.perOrder/(futureSteps*float64(o.rounds))), 5), o.futures)
	plans, tasks := slices.Repeat([]plan{o.base}, futures), slices.Clone(o.known)
	goes, settled := make([]bool, len(tasks)), make([]bool, len(tasks))
	for round := 0; round < o.rounds && slices.Contains(settled, false); round++ {
		b := o.round(round, 1/float64(o.rounds), float64(o.rounds-round)/float64(o.rounds))
		b.heat = voteHeat
		for k := range plans {
			if plans[k], err = solve(ctx, o.obs, slices.Concat(tasks, o.samples[k]), plans[k], b.part(1/float64(futures), k)); err != nil {
				return nil, plan{}, err
			}
		}
		for i, share := range o.shares(plans) {
			if enough := share >= o.dispatch-1e-9; !settled[i] && (enough || 1-share >= o.postpone-1e-9) {
				settled[i], goes[i] = true, enough
				o.settle(&tasks[i], enough)
			}
		}
	}
	return goes, plans[0], nil
}
