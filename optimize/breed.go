package optimize

import (
	"cmp"
	"slices"
)

// raise anneals the current plan several times over, or that and some made afresh, and returns the best of each run.
func (a *annealer) raise(parents int, hot float64, afresh bool) []plan {
	population := make([]plan, parents)
	var start plan
	a.capture(&start)
	a.pool = newPool(a.model)
	from := a.budget.progress
	for i := range population {
		a.restore(&start)
		if i > 0 && afresh {
			a.rebuild()
		}
		a.local = &population[i]
		a.capture(a.local)
		a.run(from+(1-from)*parentShare*float64(i+1)/float64(parents), hot, lastHeat)
	}
	return population
}

// rebuild inserts all orders again in a random order, within the rules.
func (s *state) rebuild() {
	lenient := s.weights
	s.weights = strict
	s.removeAll()
	s.commit()
	s.prune()
	s.random.shuffle(s.removed)
	s.complete()
	s.commit()
	s.recount()
	s.weights = lenient
}

// breed improves a population until the budget's progress reaches until. A child is one plan
// with a region's routes taken from another, annealed briefly along the seam. It replaces its
// first parent if it is better.
func (a *annealer) breed(population []plan, until float64) {
	var child plan
	from, recombined := a.budget.progress, 0.0
	for a.budget.progress < until {
		// The worst drop out as the budget runs down, so that the last work goes to the best.
		along := (a.budget.progress - from) / (until - from)
		slices.SortStableFunc(population, func(p, q plan) int {
			return cmp.Or(cmp.Compare(p.missing, q.missing), cmp.Compare(p.cost, q.cost))
		})
		if along*recombinations >= recombined && a.pool != nil && a.best.missing == 0 {
			recombined++
			a.recombine(population)
			continue
		}
		i := a.random.below(1 + int(float64(len(population))*(1-along)*0.999))
		j := (i + 1 + a.random.below(len(population)-1)) % len(population)
		a.restore(&population[i])
		child.totals = population[i].totals
		a.local, a.improved = &child, false
		a.graft(&population[j])
		a.cool(int(childSteps*float64(len(a.focus)+5)), childHeat, lastHeat)
		if a.improved {
			population[i], child = child, population[i]
		}
	}
	a.local, a.focus, a.pool = nil, nil, nil
}

// recombine puts the best partition of the pooled routes, if that is a new best plan, in the worst one's place.
func (a *annealer) recombine(population []plan) {
	for i := range population {
		a.restore(&population[i])
		for _, v := range a.vehicles {
			a.pool.add(a.state, v)
		}
	}
	if p := a.pool.recombine(a.state, a.best.cost, partitionWork*a.budget.done); p != nil {
		a.restore(p)
		a.local = &population[len(population)-1]
		a.keep()
	}
}

// graft replaces the routes around a random order with the donor's, and sets the focus to the
// orders whose routes are those of neither plan.
func (a *annealer) graft(donor *plan) {
	chosen := a.region(donor)
	for _, id := range chosen {
		for _, c := range donor.routes[id].nodes {
			if c == endOfTrip {
				continue
			}
			if c = a.owner(c); a.tripOf(c) != nil {
				a.remove(c)
			} else if a.where[c].trip == isAbsent {
				a.recall(c)
			}
		}
	}
	taken := len(a.removed)
	// What is left of a trip that lost most of its orders is better placed afresh.
	for _, t := range a.touchedTrips {
		if t.vehicle != nil && 2*t.size() <= len(t.saved.stops)-2 {
			a.cut(t, 1, t.size()+1)
			a.settle(t.vehicle)
		}
	}
	a.focus = append(a.focus[:0], a.removed[taken:]...)
	for _, t := range a.touchedTrips {
		if t.vehicle != nil {
			a.focus = t.appendOrders(a.focus, 1, t.size()+1)
		}
	}
	for _, id := range chosen {
		if r := donor.routes[id]; a.used[r.fleet.index] < r.fleet.count {
			a.addRoute(r)
		}
	}
	a.prune()
	a.sortRemoved()
	a.complete()
	a.commit()
	a.keep()
}

// region returns some of the donor's routes that lie next to each other.
func (a *annealer) region(donor *plan) []int32 {
	routeOf, routes := a.scratch2[:len(a.nodes)], 0
	for c := range routeOf {
		routeOf[c] = -1
	}
	for id, r := range donor.routes {
		for _, c := range r.nodes {
			if c != endOfTrip {
				routeOf[a.owner(c)] = int32(id)
			}
		}
		routes += min(len(r.nodes), 1)
	}
	want := 1 + a.random.below(max(min(int(graftShare*float64(routes)), 15), 1))
	a.chosen = a.chosen[:0]
	c := a.randomOrder()
	for try := 0; len(a.chosen) < want && try < 50*want; try++ {
		if id := routeOf[c]; id >= 0 && !slices.Contains(a.chosen, id) {
			a.chosen = append(a.chosen, id)
		}
		if len(a.chosen) > 0 {
			nodes := donor.routes[a.chosen[a.random.below(len(a.chosen))]].nodes
			if other := nodes[a.random.below(len(nodes))]; other != endOfTrip {
				c = a.owner(other)
			}
		}
		if near := a.near[c]; len(near) > 0 {
			c = near[a.random.below(min(len(near), 8))]
		}
	}
	return a.chosen
}
