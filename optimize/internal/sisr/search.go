// Package sisr is the default search: slack induction by string removals (Christiaens and Vanden Berghe 2020).
// Each step removes some strings of stops and inserts their orders again greedily, under simulated annealing.
// Rules may be broken for a while, at adaptive prices. Where the budget allows, several runs are bred together.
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
)

type search struct {
	model     *model.Model
	state     *route.State
	evaluator *route.Evaluator
	random    *random.Source
	near      [][]int32
	mover     *move.Mover
	inserter  *inserter
	budget    *budget.Budget

	best      route.Plan
	penalties penalties
	leg       float64 // what a typical leg costs: the scale of temperatures
	moveShare float64 // of the steps, those that exchange tails or reassign
	estimates bool    // a step places pauses only once it is likely to be accepted
	vehicles  int     // how many the fleet was reduced to, or 0

	// While breeding: the best plan of the current run, and the orders that it works around.
	runBest  *route.Plan
	improved bool
	focus    []int32
	pool     *partition.Pool
	pooling  bool
}

func newSearch(e *route.Evaluator, b *budget.Budget) *search {
	m, s := e.State.Model, e.State
	near := m.Neighbours()
	return &search{
		model: m, state: s, evaluator: e, random: e.Random, near: near, budget: b,
		mover: move.New(e, near), inserter: newInserter(e, near), moveShare: exchangeShare + reassignShare,
	}
}

// Search improves the evaluator's plan, which is feasible and committed, and returns the best plan met.
// heat scales how far it strays at first.
func Search(e *route.Evaluator, b *budget.Budget, heat float64) *route.Plan {
	m, s := e.State.Model, e.State
	a := newSearch(e, b)
	a.estimates = m.Has.Pauses && s.HasLongPausedTrips()
	s.Record(&a.best)
	b.Spend(0)
	if b.Progress >= 1 {
		return &a.best
	}
	from := b.Progress
	steps := a.descend(heat)
	descended := b.Progress
	if a.reduceFleet() {
		a.vehicles = s.VehicleCount()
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
	orders := float64(m.OrderCount())
	parents := int(min(steps*parentShare/(stepsPerParent*(orders*orders)), max(maxParents, 400/orders)))
	if parents < minParents {
		a.run(0.99, hot, lastHeat)
	} else {
		a.breed(a.buildPopulation(parents, max(hot, ruggedHeat*firstHeat*heat), heat >= 1), 0.99)
	}
	a.returnToBest()
	a.run(1, lastHeat, lastHeat/4)
	return &a.best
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
		a.moveShare = exchangeShare + shortReassignShare
	}
	a.penalties = newPenalties(a.state, a.leg)
	a.state.Weights = a.penalties.base
	hot := firstHeat * heat
	if a.model.Has.Windows || long {
		hot *= ruggedHeat
	}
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

// runFor anneals for a number of steps.
func (a *search) runFor(steps int, hot, cold float64) {
	for done := 0; done < steps && a.budget.Progress < 1; done += batchSize {
		a.batch(float64(done)/float64(steps), hot, cold)
	}
}

// batch makes some steps, at the temperature that is the given share along the way from hot to cold.
func (a *search) batch(along, hot, cold float64) {
	temperature := a.leg * hot * math.Pow(cold/hot, along)
	a.pooling = a.pool != nil && along > poolFrom
	n := a.budget.Batch(batchSize)
	for range n {
		a.step(temperature)
		a.penalties.observe(a.state, along)
	}
	a.budget.Spend(n)
}
