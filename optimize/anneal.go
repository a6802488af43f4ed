package optimize

import (
	"math"
	"slices"
)

// An annealer is the default method: string removal and greedy re-insertion under annealing.
type annealer struct {
	*state
	budget    *budget
	best      plan
	penalties penalties
	leg       float64 // what a typical leg costs: the scale of temperatures
	moveShare float64 // of the steps, those that exchange tails or reassign

	// While breeding: the best plan of the current run, and the orders that it works around.
	local    *plan
	improved bool
	focus    []int32
	chosen   []int32
	pool     *pool
	pooling  bool
}

// anneal improves the state, which is feasible, and returns the best plan met.
func anneal(s *state, b *budget, heat float64) *plan {
	a := &annealer{state: s, budget: b, moveShare: exchangeShare + reassignShare}
	s.record(&a.best)
	if b.progress >= 1 {
		return &a.best
	}
	// A short descent gives the scale of costs, and shows how many steps the budget holds.
	a.leg = s.typicalLeg()
	from := b.progress
	a.run(from+0.01*(1-from), 0.1*heat, 0.1*heat)
	steps := float64(b.done) * (1 - from) / (b.progress - from)
	a.leg = s.typicalLeg()
	if s.long = s.hasLongTrips(); s.long {
		s.markShort()
		if s.multiTrip && slices.Contains(s.onShort, true) {
			a.moveShare = exchangeShare + shortReassignShare
		}
	}
	a.penalties = newPenalties(s, a.leg)
	s.weights = a.penalties.base
	hot := firstHeat * heat
	if s.windows || s.long {
		hot *= ruggedHeat
	}
	hot = max(hot, lastHeat)
	if a.best.missing > s.unservable() {
		// Breaking rules finds room that insertion cannot. But if there is none, it only wastes steps.
		if a.run(from+0.3*(1-from), hot, lastHeat); a.best.missing > s.unservable() {
			s.weights = strict
			s.restore(&a.best)
		}
		steps *= 0.7
	}
	if parents := int(min(steps*parentShare/(stepsPerParent*math.Pow(float64(s.orders()), 2)), max(maxParents, 400/float64(s.orders())))); parents < 3 {
		a.run(0.99, hot, lastHeat)
	} else {
		a.breed(a.raise(parents, max(hot, ruggedHeat*firstHeat*heat), heat >= 1), 0.99)
	}
	s.weights = strict
	s.restore(&a.best)
	a.run(1, lastHeat, lastHeat/4)
	return &a.best
}

// run anneals until the budget's progress reaches until.
func (a *annealer) run(until, hot, cold float64) {
	b := a.budget
	for from := b.progress; b.progress < until; {
		a.batch((b.progress-from)/(until-from), hot, cold)
	}
}

// cool anneals for a number of steps.
func (a *annealer) cool(steps int, hot, cold float64) {
	for done := 0; done < steps && a.budget.progress < 1; done += batchSize {
		a.batch(float64(done)/float64(steps), hot, cold)
	}
}

const batchSize = 32

func (a *annealer) batch(along, hot, cold float64) {
	temperature := a.leg * hot * math.Pow(cold/hot, along)
	a.pooling = a.pool != nil && along > poolFrom
	n := a.budget.batch(batchSize)
	for range n {
		a.step(temperature)
		a.penalties.observe(a.state, along)
	}
	a.budget.spend(n)
}

// keep notes the committed state if it is the best so far, or the best of the current run.
func (a *annealer) keep() {
	if !a.feasible() {
		return
	}
	if a.beats(&a.best.totals) {
		a.record(&a.best)
	}
	if a.local != nil && a.beats(&a.local.totals) {
		a.capture(a.local)
		a.improved = true
	}
}

// step proposes one change, and keeps it if it costs less than a threshold drawn beforehand.
func (a *annealer) step(temperature float64) {
	allowed := -temperature * math.Log(1-a.random.unit())
	seed := a.seed()
	moved := false
	switch draw := a.random.unit(); {
	case draw < exchangeShare:
		for try := 0; try < 5 && !moved; try++ {
			if moved = a.exchangeTails(seed, allowed+exchangeSlack*a.leg); !moved {
				seed = a.seed()
			}
		}
	case draw < a.moveShare:
		moved = a.reassign(seed)
	case a.shared && draw < a.moveShare+visitShare:
		moved = a.moveVisit(seed)
	case a.pickups && draw < a.moveShare+visitShare+vendorShare:
		moved = a.dropVendors(seed)
	}
	if !moved || a.change() > allowed {
		a.ruin(seed)
	}
	if a.sized && a.random.chance(shrinkShare) {
		a.shrink()
	}
	if !a.recreate(allowed) || a.change() > allowed {
		a.undo()
		return
	}
	if a.sized {
		a.shrink()
	}
	if a.pooling && a.cost < a.best.cost*(1+poolMargin) {
		for _, v := range a.touchedVehicles {
			a.pool.add(a.state, v)
		}
	}
	a.commit()
	a.keep()
}

// seed draws the order around which a step works.
func (a *annealer) seed() int32 {
	switch {
	case a.missing > 0 && a.random.chance(0.2):
		return a.absent[a.random.below(len(a.absent))]
	case len(a.focus) > 0:
		return a.owner(a.focus[a.random.below(len(a.focus))])
	}
	return a.randomOrder()
}

// typicalLeg returns the mean cost of a leg between two orders.
func (s *state) typicalLeg() float64 {
	var inner, all float64
	legs := 0
	for _, t := range s.trips {
		if t.vehicle == nil {
			continue
		}
		rate := t.fleet.perDistance + t.fleet.perTick*t.fleet.pace
		all += rate * t.distance
		inner += rate * (t.distance - t.stops[0].leg - t.stops[t.size()].leg)
		for i := 1; i < t.size(); i++ {
			if t.stops[i].spot != t.stops[i+1].spot {
				legs++
			}
		}
	}
	mean := all / float64(s.orders())
	if mean <= 0 {
		mean = max(s.cost, 1e-9) / float64(s.orders())
	}
	if inner <= 0 || legs < 10 {
		return mean
	}
	return inner / float64(legs)
}

// unservable returns the size that is missing from every plan.
func (m *model) unservable() (size int64) {
	for _, n := range m.nodes[m.depots:m.end] {
		if n.hopeless && !n.optional {
			size += max(n.size, 1)
		}
	}
	return size
}
