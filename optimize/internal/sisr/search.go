// Package sisr is the default search: slack induction by string removals (Christiaens and Vanden Berghe 2020).
// Each step removes some strings of stops and inserts their orders again greedily, under simulated annealing.
// Rules may be broken for a while, at adaptive prices. Where the budget allows, several replicas compete.
package sisr

import (
	"math"
	"slices"

	"github.com/lastmile/lastmile/optimize/internal/budget"
	"github.com/lastmile/lastmile/optimize/internal/model"
	"github.com/lastmile/lastmile/optimize/internal/move"
	"github.com/lastmile/lastmile/optimize/internal/partition"
	"github.com/lastmile/lastmile/optimize/internal/random"
	"github.com/lastmile/lastmile/optimize/internal/route"
	"github.com/lastmile/lastmile/optimize/internal/sketch"
)

type search struct {
	model     *model.Model
	state     *route.State
	evaluator *route.Evaluator
	random    *random.Source
	mover     *move.Mover
	inserter  *inserter
	sketch    *sketch.Sketch // nil if the model is unfit for one
	budget    *budget.Budget

	best      route.Plan
	penalties penalties
	mix       mix
	leg       float64 // what a typical leg costs: the scale of temperatures
	legDue    float64 // the budget's progress at which that is measured again
	lastSeed  int32   // of the sweep through the orders
	estimates bool    // a step places pauses only once it is likely to be accepted
	vehicles  int     // how many the fleet was reduced to, or 0

	lateBest *route.Plan     // of the end of a stage; else nil
	pool     *partition.Pool // while there are replicas, if the problem is small
	pooling  bool
}

// newSearch sets a search up from the evaluator's plan, which is feasible and committed.
func newSearch(e *route.Evaluator, b *budget.Budget) *search {
	m, s := e.State.Model, e.State
	near := m.Neighbours()
	a := &search{
		model: m, state: s, evaluator: e, random: e.Random, budget: b,
		mover: move.New(e, near), inserter: newInserter(e, near), mix: mixFor(m),
		lastSeed: e.RandomOrder(), estimates: m.Has.Pauses && s.HasLongPausedTrips(),
	}
	if a.mix.sketched > 0 {
		a.sketch = sketch.New(e, a.mover, near)
	}
	s.Record(&a.best)
	b.Spend(0)
	return a
}

func (a *search) release() {
	if a.sketch != nil {
		a.sketch.Release()
	}
}

// Search improves the evaluator's plan, which is feasible and committed, and returns the best plan met.
// heat scales how far it strays at first.
func Search(e *route.Evaluator, b *budget.Budget, heat float64) *route.Plan {
	m, s := e.State.Model, e.State
	a := newSearch(e, b)
	defer a.release()
	if b.Progress >= 1 {
		return &a.best
	}
	from := b.Progress
	steps := a.descend(heat)
	descended := b.Progress
	if a.reduceFleet() {
		steps *= (1 - b.Progress) / max(1-descended, 1e-9)
	}
	hot := a.adaptToPlan(heat)
	if a.best.Totals.Missing > s.Unservable() {
		// Breaking rules finds room that insertion cannot. But if there is none, it only wastes steps.
		a.run(from+0.3*(1-from), hot, lastHeat)
		if a.best.Totals.Missing > s.Unservable() {
			a.returnToBest()
		}
		steps *= 0.7
	}
	if counts := replicaCounts(steps, m.OrderCount()); counts != nil {
		a.annealReplicas(counts, 0.97, max(hot, replicaHeat*heat), heat >= 1)
	} else {
		a.run(0.99, hot, lastHeat)
	}
	a.finish()
	return &a.best
}

// finish spends what is left of the budget on the best plan, coldly and within the rules.
func (a *search) finish() {
	a.returnToBest()
	a.run(1, lastHeat, lastHeat/4)
}

// descend makes a short, cool run, which gives the scale of costs. It returns how many steps the budget holds.
func (a *search) descend(heat float64) (steps float64) {
	b := a.budget
	a.leg = a.state.TypicalLeg()
	from := b.Progress
	a.run(from+0.01*(1-from), 0.1*heat, 0.1*heat)
	a.leg = a.state.TypicalLeg()
	return float64(b.Done) * (1 - from) / (b.Progress - from)
}

// adaptToPlan sets the search up for plans like the current one, and returns the temperature to start from.
func (a *search) adaptToPlan(heat float64) float64 {
	long := a.inserter.adaptToLongTrips()
	if long && a.model.Has.SeveralTrips && slices.Contains(a.inserter.onShortTrips, true) {
		a.mix.reassign = max(a.mix.reassign, shortReassignShare)
	}
	a.penalties = newPenalties(a.state, a.leg)
	a.state.Weights = a.penalties.base
	// The longer the trips, the more a change of their outline costs on the way.
	rugged := math.Pow(float64(a.model.OrderCount())/float64(max(a.state.TripCount(), 1))/plainTrip, heatPower)
	rugged = min(rugged, mostRugged)
	if heat < 1 {
		rugged = min(rugged, ruggedHeat)
	}
	if a.model.Has.Windows {
		rugged = max(rugged, windowHeat)
	}
	if long {
		rugged = max(rugged, ruggedHeat)
	}
	hot := firstHeat * heat * max(rugged, 1)
	return max(hot, lastHeat)
}

// returnToBest goes on from the best plan, within the rules.
func (a *search) returnToBest() {
	a.state.Weights = route.Strict()
	a.state.Restore(&a.best)
}

// run anneals until the budget's progress reaches until.
func (a *search) run(until, hot, cold float64) {
	b := a.budget
	from := b.Progress
	for b.Progress < until {
		a.batch((b.Progress-from)/(until-from), hot, cold)
	}
}

// batch makes some steps, at the temperature that is the given share along the way from hot to cold.
func (a *search) batch(along, hot, cold float64) {
	// After a short descent the legs of a large plan are still far too long.
	if a.budget.Progress > a.legDue {
		a.legDue = a.budget.Progress + 0.01
		a.leg = min(a.leg, a.state.TypicalLeg())
	}
	temperature := a.leg * hot * math.Pow(cold/hot, along)
	a.pooling = a.pool != nil && along > poolFrom
	n := a.budget.Batch(batchSize)
	for range n {
		a.step(temperature)
		a.penalties.observe(a.state, along)
	}
	a.budget.Spend(n)
}
