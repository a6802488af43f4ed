package policy

import (
	"context"
	"math"
	"slices"
	"time"

	"github.com/lastmile/lastmile/scenario"
)

// lookahead plans the known orders together with each of many sampled futures. Round by round,
// it settles the orders that nearly all futures send now, or hold back, and plans again.
type lookahead struct {
	futures, rounds, days int
	dispatch, postpone    float64 // the agreement that settles an order
	horizon               float64
	fallback              delayCommit
	last                  plan // of one future at the last decision
}

func newLookahead(s *scenario.Scenario, params *scenario.Params) (Policy, error) {
	l := &lookahead{
		futures: params.Int("futures", 1, 10000, 30), rounds: params.Int("rounds", 1, 100, 3),
		dispatch: params.Float("dispatch_at", 0.01, 1, 0.4), postpone: params.Float("postpone_at", 0.01, 1, 0.85),
		horizon:  float64(params.Int("decisions_ahead", 1, 10000, 10000)) * s.Calendar.Slot,
		days:     params.Int("days_ahead", 1, 30, 2),
		fallback: delayCommit{reoptimize: true, care: lookCare},
	}
	if !s.HasPast() {
		return nil, ErrNoPast
	}
	return l, nil
}

// A verdict is what is settled about a known order.
type verdict int

const (
	open verdict = iota
	goesNow
	waits
)

// An outlook is one decision of lookahead.
type outlook struct {
	*lookahead
	obs      *Observation
	known    []task
	verdicts []verdict
	samples  [][]task
	plans    []plan
}

func (l *lookahead) Decide(ctx context.Context, obs *Observation) ([]Trip, error) {
	began := time.Now()
	known, canWait := obs.flexible(l.days)
	o := &outlook{lookahead: l, obs: obs, known: known, verdicts: make([]verdict, len(known))}
	size, days := 0, 0
	if canWait {
		days = l.days
	}
	for k := 0; k < l.futures && len(known) > 0; k++ {
		o.samples = append(o.samples, obs.future(k, l.horizon, days))
		size += len(o.samples[k])
	}
	if size == 0 && !canWait {
		if l.last.routes != nil {
			l.fallback.plan, l.last = l.last, plan{}
		}
		return l.fallback.Decide(ctx, obs)
	}
	n := float64(len(known))
	b := obs.budget(lookSteps * n)
	if canWait {
		b = obs.budget(steps(len(known), lookSteps, lookSmall, lookCap))
	}
	if canWait && math.IsInf(obs.Next, 1) || hedgeAlways > 0 {
		return o.hedge(ctx, b)
	}
	base, err := solve(ctx, obs, o.tasks(0), l.last, b.part(baseShare, 0))
	if err != nil {
		return nil, err
	}
	// With too little work for each, futures would vote by noise.
	work := max(b.steps, float64(base.steps)/baseShare) * (1 - baseShare - finalShare)
	each := futureSteps * (n + float64(size)/float64(l.futures)) * float64(l.rounds)
	o.plans = slices.Repeat([]plan{base}, min(max(int(work/each), 5), l.futures))
	for round := range l.rounds {
		share := (1 - baseShare - finalShare) / float64(l.rounds)
		if b.time > 0 {
			share = max(1-finalShare-float64(time.Since(began))/float64(b.time), 0.001) / float64(l.rounds-round)
		}
		settled, err := o.vote(ctx, b.part(share, 1+round), round)
		if err != nil {
			return nil, err
		}
		if settled {
			break
		}
	}
	l.last = o.plans[0]
	return o.send(ctx, b.part(finalShare, -2))
}

// tasks returns the known orders as they are settled, and then the k-th future if k is not -1.
func (o *outlook) tasks(k int) []task {
	tasks, obs := slices.Clone(o.known), o.obs
	for i, v := range o.verdicts {
		switch t := &tasks[i]; {
		case v == goesNow:
			t.last, t.leaveBy = obs.Day, obs.Next-1
		case v == waits:
			t.release = obs.Next
		}
	}
	if k < 0 {
		return tasks
	}
	return append(tasks, o.samples[k]...)
}

// vote plans every future and settles the orders on which they agree. It reports whether none is left open.
func (o *outlook) vote(ctx context.Context, b budget, round int) (settled bool, err error) {
	shares := make([]float64, len(o.known))
	for k := range o.plans {
		if o.plans[k], err = solve(ctx, o.obs, o.tasks(k), o.plans[k], b.part(1/float64(len(o.plans)), k)); err != nil {
			return false, err
		}
		going, planned := o.plans[k].going(o.obs.Day, o.obs.cannotWait), o.plans[k].days()
		for i, t := range o.known {
			if _, served := planned[t.ID]; going[t.ID] || !served {
				shares[i] += 1 / float64(len(o.plans))
			}
		}
	}
	last := round == o.rounds-1
	for i, share := range shares {
		switch {
		case o.verdicts[i] != open:
		case share >= o.dispatch-1e-9:
			o.verdicts[i] = goesNow
		case last || 1-share >= o.postpone-1e-9:
			o.verdicts[i] = waits
		}
	}
	return !slices.Contains(o.verdicts, open), nil
}

// send routes the orders that go now. If that would strand any order, it acts as delay-commit.
func (o *outlook) send(ctx context.Context, b budget) ([]Trip, error) {
	obs, all := o.obs, o.tasks(-1)
	var going []task
	for i, v := range o.verdicts {
		if v == goesNow {
			going = append(going, all[i])
		}
	}
	p, err := solve(ctx, obs, going, o.plans[0], b)
	if err != nil {
		return nil, err
	}
	whole, err := solve(ctx, obs, all, p, budget{})
	if err != nil {
		return nil, err
	}
	if whole.unserved > 0 {
		if whole, err = solve(ctx, obs, all, whole, b.part(0.5, 1)); err != nil {
			return nil, err
		}
		free, err := solve(ctx, obs, o.known, whole, b.part(0.5, 2))
		if err != nil {
			return nil, err
		}
		if free.unserved < whole.unserved {
			trips, _, err := commit(ctx, obs, o.known, free, obs.cannotWait)
			return trips, err
		}
		p, going = whole, all
	}
	trips, _, err := commit(ctx, obs, going, p, func(t *tour) bool { return t.load < obs.Next && o.holdsGoing(t) })
	return trips, err
}

func (o *outlook) holdsGoing(t *tour) bool {
	i := slices.IndexFunc(o.known, func(known task) bool { return known.ID == t.stops[0].Order })
	return o.verdicts[i] == goesNow
}
