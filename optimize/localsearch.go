package optimize

import "slices"

// Jaller and Pahwa's local searches. Each proposes one random move, which is kept if it improves.

const triesPerLocalSearch = 200

func (a *adaptive) polish() {
	if len(a.absent) == a.orders() {
		return
	}
	for _, o := range a.localSearches {
		for range triesPerLocalSearch {
			a.iterate(func() { a.inUse = append(a.inUse, o); o.apply() }, 0)
		}
	}
}

// randomStop returns a trip and one of its deliveries.
func (a *adaptive) randomStop() (*trip, int) {
	c := a.randomServed()
	return a.tripOf(c), int(a.where[c].at)
}

func (a *adaptive) moveCustomer() {
	c := a.randomServed()
	a.remove(c)
	to := a.cheapest(c, a.missCost+a.absenceCost(c), true)
	if a.removed = a.removed[:0]; to.fleet == nil {
		a.undo()
		return
	}
	a.place(c, &to)
}

// moveFacility moves the facility to another place in a trip's cycle.
func (a *adaptive) moveFacility() {
	t, at := a.randomStop()
	a.rewriteOne(t, t.appendOrders(t.appendOrders(a.scratch[:0], at, t.size()+1), 1, at))
}

func (a *adaptive) intraOpt() {
	t, i := a.randomStop()
	j := 1 + a.random.below(t.size())
	list := t.appendOrders(a.scratch[:0], 1, t.size()+1)
	slices.Reverse(list[min(i, j)-1 : max(i, j)])
	a.rewriteOne(t, list)
}

func (a *adaptive) interOpt() {
	t, i := a.randomStop()
	if u, j := a.randomStop(); t != u {
		a.applyJoin(join{a: t, b: u, i: i, j: j})
	}
}

func (a *adaptive) swapCustomers() {
	t, i := a.randomStop()
	u, j := a.randomStop()
	first := t.appendOrders(a.scratch[:0], 1, t.size()+1)
	if t == u {
		first[i-1], first[j-1] = first[j-1], first[i-1]
		a.rewriteOne(t, first)
		return
	}
	second := u.appendOrders(a.scratch2[:0], 1, u.size()+1)
	first[i-1], second[j-1] = second[j-1], first[i-1]
	a.rewriteBoth(t, first, u, second)
}

// swapFacilities exchanges all the routes of two fleets at different facilities.
func (a *adaptive) swapFacilities() {
	t, _ := a.randomStop()
	f, g := t.fleet, a.fleets[a.random.below(len(a.fleets))]
	if f.depot == g.depot || a.used[f.index] > g.count || a.used[g.index] > f.count {
		return
	}
	other := map[*fleet]*fleet{f: g, g: f}
	for _, v := range a.vehicles {
		if to := other[v.fleet]; to != nil && len(v.turns) > 0 {
			if !a.mayTakeOver(to, v) {
				a.undo()
				return
			}
			a.refit(v, to)
		}
	}
}
