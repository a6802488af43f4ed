// Package alns holds the adaptive large neighbourhood searches of three published studies. They share one loop,
// and each method fills in its operators and parameters. The plan always keeps the rules.
package alns

import (
	"math"
	"slices"

	"github.com/lastmile/lastmile/optimize/internal/budget"
	"github.com/lastmile/lastmile/optimize/internal/model"
	"github.com/lastmile/lastmile/optimize/internal/move"
	"github.com/lastmile/lastmile/optimize/internal/random"
	"github.com/lastmile/lastmile/optimize/internal/route"
)

// A Method sets a search up as one study describes it.
type Method func(*search)

type search struct {
	model     *model.Model
	state     *route.State
	evaluator *route.Evaluator
	random    *random.Source
	near      [][]int32
	mover     *move.Mover
	budget    *budget.Budget
	best      route.Plan

	// What the method sets.
	removals, vendorRules, insertions wheel
	restarts, localSearches           wheel
	wheels                            []wheel // those, and the ones within operators
	segment                           int     // steps between updates of the weights
	reaction                          float64
	scores                            [rejected + 1]float64
	threshold                         func() float64 // by how much the cost may rise
	fewest, most                      int            // orders in one removal
	restartAfter                      int            // steps without a new best; 0 for never
	polishEvery                       int            // steps between local searches; 0 for never

	// What is drawn for this step.
	inUse  []*operator
	count  int // orders to remove
	noise  func(cost float64) float64
	zoning *zoning

	// What the operators know of the problem and its history.
	scales    scales
	leastLegs []float64 // by order: the least that legsAround has been
	vendors   *vendorChooser

	// Scratch space.
	ranking       []ranked
	offers        [][]float64
	lowest        []float64
	first, second []int32
}

// Search improves the evaluator's plan, which is feasible and committed. It returns the best plan met, and how
// each operator fared.
func Search(e *route.Evaluator, b *budget.Budget, method Method) (*route.Plan, []Use) {
	a := newSearch(e, b)
	method(a)
	a.run()
	var uses []Use
	for _, o := range slices.Concat(a.wheels...) {
		uses = append(uses, o.use)
	}
	return &a.best, uses
}

func newSearch(e *route.Evaluator, b *budget.Budget) *search {
	m := e.State.Model
	near := m.Neighbours()
	return &search{
		model: m, state: e.State, evaluator: e, random: e.Random, near: near, mover: move.New(e, near), budget: b,
		scales:    measureScales(m),
		leastLegs: slices.Repeat([]float64{math.Inf(1)}, int(m.EndOrder)),
		first:     make([]int32, 0, len(m.Nodes)),
		second:    make([]int32, 0, len(m.Nodes)),
	}
}

func (a *search) run() {
	a.state.Record(&a.best)
	stale := 0 // steps since the last new best or restart
	for a.budget.Spend(0); a.budget.Progress < 1; a.budget.Spend(1) {
		var result outcome
		if a.restartAfter > 0 && stale >= a.restartAfter {
			stale = 0
			result = a.step(a.restart, math.Inf(1))
		} else {
			result = a.step(a.removeAndInsert, a.threshold())
		}
		stale++
		if result == newBest {
			stale = 0
		}
		done := a.budget.Done + 1
		if done%a.segment == 0 {
			for _, w := range a.wheels {
				w.adapt(a.reaction)
			}
		}
		if a.polishEvery > 0 && done%a.polishEvery == 0 {
			a.polish()
		}
	}
}

// step makes one change, keeps it if it is within allowed, and scores the operators.
func (a *search) step(change func(), allowed float64) outcome {
	a.inUse = a.inUse[:0]
	a.noise = nil
	change()
	result := a.judge(allowed)
	for _, o := range a.inUse {
		o.credit(result, a.scores[result])
	}
	return result
}

// judge commits or undoes the change.
func (a *search) judge(allowed float64) outcome {
	s := a.state
	rise := s.Change()
	if !s.Totals.Feasible() || rise > allowed {
		s.Undo()
		return rejected
	}
	s.Commit()
	a.remember()
	switch tiny := 1e-11 * s.Totals.Cost; {
	case s.Totals.Beats(&a.best.Totals):
		s.Record(&a.best)
		return newBest
	case rise < -tiny:
		return better
	case rise > tiny:
		return accepted
	}
	return rejected
}

func (a *search) removeAndInsert() {
	s := a.state
	a.count = a.fewest + a.random.Below(a.most-a.fewest+1)
	a.spin(a.removals)
	for range min(len(s.Absent), a.count) {
		s.Recall(s.Absent[a.random.Below(len(s.Absent))])
	}
	if a.vendors != nil {
		a.spin(a.vendorRules)
	}
	a.spin(a.insertions)
	a.evaluator.Bias = nil
}

func (a *search) restart() {
	a.state.RemoveAll()
	a.spin(a.restarts)
}
