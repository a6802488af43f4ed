package sisr

import (
	"cmp"
	"slices"

	"github.com/lastmile/lastmile/optimize/internal/partition"
	"github.com/lastmile/lastmile/optimize/internal/route"
)

// buildPopulation anneals the current plan several times over, or that and some plans made afresh.
// It returns the best of each run.
func (a *search) buildPopulation(parents int, hot float64, afresh bool) []route.Plan {
	s := a.state
	population := make([]route.Plan, parents)
	var start route.Plan
	s.Capture(&start)
	a.pool = partition.NewPool(a.model)
	from := a.budget.Progress
	for i := range population {
		s.Restore(&start)
		if i > 0 && afresh {
			a.rebuild()
			if a.vehicles > 0 && s.VehicleCount() > a.vehicles {
				s.Restore(&start) // the run would not win back what reducing the fleet has gained
			}
		}
		a.runBest = &population[i]
		s.Capture(a.runBest)
		a.run(from+(1-from)*parentShare*float64(i+1)/float64(parents), hot, lastHeat)
	}
	return population
}

// rebuild inserts all orders again in a random order, within the rules.
func (a *search) rebuild() {
	s := a.state
	lenient := s.Weights
	s.Weights = route.Strict()
	s.RemoveAll()
	s.Commit()
	s.Relist()
	a.evaluator.Construct()
	s.Recount()
	s.Weights = lenient
}

// breed improves a population until the budget's progress reaches until. A child is one plan with a region's routes
// taken from another, annealed briefly along the seam. It replaces its first parent if it is better.
func (a *search) breed(population []route.Plan, until float64) {
	var child route.Plan
	grafter := grafter{search: a, routeOf: make([]int32, a.model.EndOrder)}
	from := a.budget.Progress
	recombined := 0.0
	for a.budget.Progress < until {
		along := (a.budget.Progress - from) / (until - from)
		slices.SortStableFunc(population, func(p, q route.Plan) int {
			return cmp.Or(cmp.Compare(p.Totals.Missing, q.Totals.Missing), cmp.Compare(p.Totals.Cost, q.Totals.Cost))
		})
		if along*recombinations >= recombined && a.pool != nil && a.best.Totals.Missing == 0 {
			recombined++
			a.recombine(population)
			continue
		}
		// The worst drop out as the budget runs down, so that the last work goes to the best.
		i := a.random.Below(1 + int(float64(len(population))*(1-along)*0.999))
		j := (i + 1 + a.random.Below(len(population)-1)) % len(population)
		a.state.Restore(&population[i])
		child.Totals = population[i].Totals
		a.runBest = &child
		a.improved = false
		a.focus = grafter.graft(&population[j], a.focus[:0])
		a.keepIfBest()
		a.runFor(int(childSteps*float64(len(a.focus)+5)), childHeat, lastHeat)
		if a.improved {
			population[i], child = child, population[i]
		}
	}
	a.runBest = nil
	a.focus = nil
	a.pool = nil
}

// recombine puts the best partition of the pooled routes in the worst plan's place, if it is a new best.
func (a *search) recombine(population []route.Plan) {
	s := a.state
	for i := range population {
		s.Restore(&population[i])
		for _, v := range s.Vehicles {
			a.pool.Add(v)
		}
	}
	if p := a.pool.Recombine(a.best.Totals.Cost, partitionWork*a.budget.Done); p != nil {
		s.Restore(p)
		a.runBest = &population[len(population)-1]
		a.keepIfBest()
	}
}
