package sisr

import (
	"cmp"
	"math"
	"slices"

	"github.com/lastmile/lastmile/optimize/internal/partition"
	"github.com/lastmile/lastmile/optimize/internal/route"
)

// A run settles the outline of its plan while it is hot, and more steps do not undo a poor one. So where the budget
// allows, several replicas cool side by side, as in population annealing (Hukushima and Iba 2003). After each stage,
// copies of the best take the places of the worst. The rest drop out one by one, and the last steps go to the best.

type replica struct {
	plan  route.Plan
	score float64 // its mean penalised cost in the last stage
}

// replicaCounts returns how many replicas take part in each stage, or nil if one long run does better.
func replicaCounts(steps float64, orders int) (counts []int) {
	n := float64(orders)
	most := replicaScale * math.Pow(steps/(n*n), replicaPower)
	if orders < smallOrders {
		most = max(most, steps/(smallReplicaSteps*n))
	}
	most = min(most, maxReplicas)
	if most < minReplicas {
		return nil
	}
	stages := int(max(min(steps/most/(stageSteps*n+4*batchSize), maxStages), 1))
	for stage := range stages {
		left := 1 - float64(stage)/float64(stages)
		counts = append(counts, max(int(math.Round(most*min(left/narrowing, 1))), 1))
	}
	return counts
}

// annealReplicas anneals until the budget's progress reaches until. The first replica starts from the current plan,
// and the others from that too or afresh.
func (a *search) annealReplicas(counts []int, until, hot float64, afresh bool) {
	s, b := a.state, a.budget
	var start route.Plan
	s.Capture(&start)
	replicas := make([]replica, counts[0])
	a.pool = partition.NewPool(a.model)
	turns := 0
	for _, count := range counts {
		turns += count
	}
	for stage, count := range counts {
		replicas = replicas[:count]
		for i := range replicas {
			r := &replicas[i]
			switch {
			case b.Progress >= 1:
				return
			case stage > 0:
				s.Restore(&r.plan)
			case i > 0:
				a.restart(&start, afresh)
			}
			r.score = a.runStage(b.Progress+(until-b.Progress)/float64(turns), hot, stage, len(counts))
			turns--
			r.plan = route.Plan{} // its copies share the old one
			s.Capture(&r.plan)
		}
		slices.SortStableFunc(replicas, func(p, q replica) int { return cmp.Compare(p.score, q.score) })
		if float64(stage+1) >= copyFrom*float64(len(counts)) {
			for i := range int(copyShare*float64(count) + a.random.Fraction()) {
				replicas[count-1-i] = replicas[i]
			}
		}
	}
	a.recombine()
}

// restart goes back to a plan, or inserts all orders again in a random order and within the rules.
func (a *search) restart(start *route.Plan, afresh bool) {
	s := a.state
	if afresh {
		lenient := s.Weights
		s.Weights = route.Strict()
		s.RemoveAll()
		s.Commit()
		s.Relist()
		a.evaluator.Construct()
		s.Recount()
		s.Weights = lenient
	}
	// With more vehicles, a run would not win back what reducing the fleet has gained.
	if !afresh || a.vehicles > 0 && s.VehicleCount() > a.vehicles {
		s.Restore(start)
	}
}

// runStage anneals through one of some stages, until the budget's progress reaches until. It returns the mean
// penalised cost, in which later steps count for more. A single plan's cost would be mostly the noise of the heat.
func (a *search) runStage(until, hot float64, stage, stages int) (score float64) {
	b := a.budget
	score = a.state.PenalisedCost()
	weights := 0.0
	for from := b.Progress; b.Progress < until; {
		part := (b.Progress - from) / (until - from)
		a.batch((float64(stage)+part)/float64(stages), hot, lastHeat)
		weights += part + 0.01
		score += (a.state.PenalisedCost() - score) * (part + 0.01) / weights
	}
	return score
}

// recombine makes the best partition of the pooled routes the best plan, if it is better.
func (a *search) recombine() {
	s, pool := a.state, a.pool
	a.pool = nil
	if pool == nil || a.best.Totals.Missing > 0 {
		return
	}
	s.Restore(&a.best)
	for _, v := range s.Vehicles {
		pool.Add(v)
	}
	if p := pool.Recombine(a.best.Totals.Cost, partitionWork*a.budget.Done, a.budget.TimeIsUp); p != nil {
		s.Restore(p)
		a.keepIfBest()
	}
}
