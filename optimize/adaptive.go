package optimize

import (
	"math"
	"slices"
)

// An adaptive is the adaptive large neighbourhood search that the studies share. A method fills in
// its operators and parameters. Its plan always keeps the rules.
type adaptive struct {
	*state
	budget *budget
	best   plan

	removals, vendorRules, insertions wheel
	restarts, localSearches           wheel
	wheels                            []wheel     // those and the ones within operators
	inUse                             []*operator // in this iteration

	segment      int // iterations between updates of the weights
	reaction     float64
	scores       [rejected + 1]float64
	threshold    func() float64 // by how much the cost may rise
	fewest, most int            // orders in one removal
	restartAfter int            // iterations without a new best; 0 for never
	polishEvery  int

	count   int // orders to remove in this iteration
	noise   func(cost float64) float64
	zoning  int
	memory  memory
	ranking []ranked
	offers  [][]float64
}

// annealing accepts, at first half the time, a plan that is worse by the given share. Over the
// budget it cools by the given factor.
func (a *adaptive) annealing(worse, cooling float64) func() float64 {
	hot := worse * a.cost / math.Ln2
	return func() float64 {
		return -hot * math.Pow(cooling, a.budget.progress) * math.Log(1-a.random.unit())
	}
}

func hillClimbing() float64 { return 0 }

// recordToRecord accepts a plan within a share of the best, and the share falls to zero.
func (a *adaptive) recordToRecord(share float64) func() float64 {
	return func() float64 { return max(a.best.cost*(1+share*(1-a.budget.progress))-a.committed.cost, 0) }
}

// spin draws from a wheel and runs the operator, which shares in the iteration's score.
func (a *adaptive) spin(w wheel) {
	o := w.draw(&a.random)
	a.inUse = append(a.inUse, o)
	o.apply()
}

func (a *adaptive) wheel(operators ...*operator) wheel {
	a.wheels = append(a.wheels, operators)
	return operators
}

func (a *adaptive) search() *plan {
	a.record(&a.best)
	for stale := 0; a.budget.progress < 1; a.budget.spend(1) {
		var result outcome
		if a.restartAfter > 0 && stale >= a.restartAfter {
			stale, result = 0, a.iterate(a.restart, math.Inf(1))
		} else {
			result = a.iterate(a.removeAndInsert, a.threshold())
		}
		if stale++; result == newBest {
			stale = 0
		}
		done := a.budget.done + 1
		for _, w := range a.wheels {
			if done%a.segment == 0 {
				w.adapt(a.reaction)
			}
		}
		if a.polishEvery > 0 && done%a.polishEvery == 0 {
			a.polish()
		}
	}
	return &a.best
}

func (a *adaptive) removeAndInsert() {
	a.count = a.fewest + a.random.below(a.most-a.fewest+1)
	a.spin(a.removals)
	for k := min(len(a.absent), a.count); k > 0; k-- {
		a.recall(a.absent[a.random.below(len(a.absent))])
	}
	if a.pickups && a.vendorRules != nil {
		a.spin(a.vendorRules)
	}
	a.spin(a.insertions)
	clear(a.pinned)
}

func (a *adaptive) restart() {
	a.removeAll()
	a.spin(a.restarts)
}

// iterate makes one change, keeps it if it is within allowed, and scores the operators.
func (a *adaptive) iterate(change func(), allowed float64) outcome {
	a.inUse, a.noise = a.inUse[:0], nil
	change()
	result := rejected
	if rise, tiny := a.change(), 1e-11*a.cost; !a.feasible() || rise > allowed {
		a.undo()
	} else {
		a.commit()
		a.remember()
		switch {
		case a.beats(&a.best.totals):
			a.record(&a.best)
			result = newBest
		case rise < -tiny:
			result = better
		case rise > tiny:
			result = accepted
		}
	}
	for _, o := range a.inUse {
		o.credit(result, a.scores[result])
	}
	return result
}

func (a *adaptive) report() []OperatorUse {
	var uses []OperatorUse
	for _, o := range slices.Concat(a.wheels...) {
		uses = append(uses, o.OperatorUse)
	}
	return uses
}
