package policy

import (
	"cmp"
	"context"
	"math"
	"slices"
	"time"

	"github.com/lastmile/lastmile/scenario"
)

// lookahead plans the known orders together with each of several sampled futures, brings those
// plans to agree on which orders go now, and routes them.
type lookahead struct {
	method             string
	futures, rounds    int
	decisions, days    int     // ahead; 0 decisions leaves it to the method
	dispatch, postpone float64 // the agreement that settles an order in a vote

	fallback delayCommit // once nothing more can come
	last     plan        // with one future, at the last decision
}

func newLookahead(s *scenario.Scenario, params *scenario.Params) (Policy, error) {
	l := &lookahead{
		method:  params.Choice("method", "auto", "vote", "hedge"),
		futures: params.Int("futures", 1, 10000, 30), rounds: params.Int("rounds", 1, 100, 1),
		decisions: params.Int("decisions_ahead", 1, 10000, 0), days: params.Int("days_ahead", 1, 30, 2),
		dispatch: params.Float("dispatch_at", 0.01, 1, 0.4), postpone: params.Float("postpone_at", 0.01, 1, 0.85),
		fallback: delayCommit{reoptimize: true, care: lookCare},
	}
	if !s.HasPast() {
		return nil, ErrNoPast
	}
	return l, nil
}

// An outlook is one decision of lookahead.
type outlook struct {
	*lookahead
	obs     *Observation
	known   []task
	samples [][]task

	votes    bool
	whole    budget
	began    time.Time
	base     plan    // with the first future
	perOrder float64 // steps that the whole budget holds, for each order of one future's problem
}

func (l *lookahead) Decide(ctx context.Context, obs *Observation) ([]Trip, error) {
	o := &outlook{lookahead: l, obs: obs, began: time.Now()}
	known, canWait := obs.flexible(l.days)
	// Where windows make the orders urgent one by one, they are also best judged one by one.
	windows := slices.ContainsFunc(known, func(t task) bool { return t.Latest < obs.Scenario.Calendar.End })
	o.votes = (l.method == "vote" || l.method == "auto" && !canWait && windows) && !math.IsInf(obs.Next, 1)
	if o.known = known; !o.sample(canWait) {
		if l.last.routes != nil {
			l.fallback.plan, l.last = l.last, plan{}
		}
		return l.fallback.Decide(ctx, obs)
	}
	if o.whole = obs.budget(steps(len(known), lookSteps, lookSmall, lookCap)); canWait {
		o.whole = obs.budget(steps(len(known), lookSteps, lookDays, lookDaysCap) / float64(len(obs.Scenario.Calendar.Decisions())))
	}
	share := baseShare
	if o.votes {
		share = voteBaseShare
	}
	var err error
	if o.base, err = solve(ctx, obs, slices.Concat(known, o.samples[0]), l.last, o.whole.part(share, 0)); err != nil {
		return nil, err
	}
	l.last, o.perOrder = o.base, max(o.whole.steps, float64(o.base.steps)/share)/float64(len(known)+len(o.samples[0]))
	agree := o.hedge
	if o.votes {
		agree = o.vote
	} else if !math.IsInf(obs.Next, 1) && o.base.unserved == 0 && len(o.base.going(obs.Day, obs.cannotWait)) == 0 {
		return o.send(ctx, make([]bool, len(known)), o.base) // even this plan has all the time it needs
	}
	goes, typical, err := agree(ctx)
	if err != nil {
		return nil, err
	}
	l.last = typical
	return o.send(ctx, goes, typical)
}

// sample draws the futures, and reports whether there is anything to look ahead to.
func (o *outlook) sample(canWait bool) (worthwhile bool) {
	horizon, days := math.Inf(1), 0
	if o.decisions > 0 || o.votes {
		horizon = float64(cmp.Or(o.decisions, voteAhead)) * o.obs.Scenario.Calendar.Slot
	}
	if canWait {
		days = o.days
	}
	for k := 0; k < o.futures && len(o.known) > 0; k++ {
		o.samples = append(o.samples, o.obs.future(k, horizon, days))
		worthwhile = worthwhile || canWait || len(o.samples[k]) > 0
	}
	return worthwhile
}

// round returns the budget of a round that is worth so much of all the rounds' work that is left.
// Under a time limit it goes by the clock, so that setting problems up is counted too.
func (o *outlook) round(number int, share, left float64) budget {
	kept := finalShare
	if o.votes {
		kept += collectShare
	}
	all := 1 - baseShare - kept
	if o.whole.time > 0 {
		all = max(1-kept-float64(time.Since(o.began))/float64(o.whole.time), 0.001) / left
	}
	return o.whole.part(all*share, 1+number)
}

// settle binds a task to go at this decision, or not to.
func (o *outlook) settle(t *task, goes bool) {
	switch obs := o.obs; {
	case goes:
		t.last, t.leaveBy, t.spare = obs.Day, obs.Next-1, t.Due > obs.Day
	case math.IsInf(obs.Next, 1):
		t.first, t.release = obs.Day+1, obs.Scenario.Calendar.Start
	default:
		t.release = obs.Next
	}
}

// send routes the orders that go now. If holding the others back would strand any, it acts as delay-commit.
func (o *outlook) send(ctx context.Context, goes []bool, from plan) ([]Trip, error) {
	obs, all, b := o.obs, slices.Clone(o.known), o.whole.part(finalShare, -2)
	var going []task
	for i := range all {
		if o.settle(&all[i], goes[i]); goes[i] {
			going = append(going, all[i])
		}
	}
	p, err := solve(ctx, obs, going, from, b)
	if err != nil {
		return nil, err
	}
	whole, err := solve(ctx, obs, all, p, budget{})
	if err == nil && whole.unserved > 0 {
		whole, err = solve(ctx, obs, all, from, b.part(0.5, 1))
		p, going = whole, all
	}
	if err != nil {
		return nil, err
	}
	rule := func(t *tour) bool {
		return goes[slices.IndexFunc(all, func(known task) bool { return known.ID == t.stops[0].Order })]
	}
	if whole.unserved > 0 {
		free, err := solve(ctx, obs, o.known, whole, b.part(0.5, 2))
		if err != nil {
			return nil, err
		} else if free.unserved < whole.unserved {
			p, going, rule = free, o.known, obs.cannotWait
		}
	}
	trips, _, err := commit(ctx, obs, going, p, rule)
	return trips, err
}

// sent reports for each known order whether a plan sends it now, or has no room for it at all.
func (o *outlook) sent(p plan) []bool {
	going, days, sent := p.going(o.obs.Day, o.obs.cannotWait), p.days(), make([]bool, len(o.known))
	for i, t := range o.known {
		sent[i] = going[t.ID] || days[t.ID] == 0
	}
	return sent
}

// shares returns for each known order the share of the plans that send it now.
func (o *outlook) shares(plans []plan) []float64 {
	shares := make([]float64, len(o.known))
	for _, p := range plans {
		for i, sent := range o.sent(p) {
			shares[i] += one(sent) / float64(len(plans))
		}
	}
	return shares
}

func one(holds bool) float64 {
	if holds {
		return 1
	}
	return 0
}
