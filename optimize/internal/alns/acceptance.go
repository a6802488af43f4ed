package alns

import "math"

// Each rule of acceptance returns by how much the next step may raise the cost.

// annealing accepts, at first half the time, a plan that is worse by the given share.
// Over the budget it cools by the given factor.
func (a *search) annealing(worse, cooling float64) func() float64 {
	hot := worse * a.state.Totals.Cost / math.Ln2
	return func() float64 {
		return -hot * math.Pow(cooling, a.budget.Progress) * math.Log(1-a.random.Fraction())
	}
}

// recordToRecord accepts a plan within a share of the best, and the share falls to zero.
func (a *search) recordToRecord(share float64) func() float64 {
	return func() float64 {
		return max(a.best.Totals.Cost*(1+share*(1-a.budget.Progress))-a.state.Committed.Cost, 0)
	}
}

func hillClimbing() float64 { return 0 }
