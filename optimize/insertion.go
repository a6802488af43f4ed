package optimize

import (
	"math"
	"slices"
)

// The insertions of the adaptive methods. Each places every removed order, or leaves it out.

const noOffer = forbidding / 2

// slotIn returns c's best slot on t, or on a new trip if t is nil.
func (a *adaptive) slotIn(c int32, t *trip) slot {
	best := slot{cost: min(a.absenceCost(c), noOffer)}
	if t == nil {
		for _, f := range a.fleets {
			a.tryNewTrips(c, f, &best)
		}
	} else if t.vehicle != nil {
		a.tryTrip(c, t, &best)
	}
	return best
}

// offer returns the price of that slot, with the iteration's noise.
func (a *adaptive) offer(c int32, t *trip) float64 {
	switch to := a.slotIn(c, t); {
	case to.fleet == nil:
		return noOffer
	case a.noise != nil:
		return a.noise(to.cost)
	default:
		return to.cost
	}
}

// put places c on t, or anywhere if that has no room after all, and returns the vehicle.
func (a *adaptive) put(c int32, t *trip, offered bool) *vehicle {
	var to slot
	if offered {
		to = a.slotIn(c, t)
	}
	if to.fleet == nil {
		a.unpin(c)
		to = a.cheapest(c, a.absenceCost(c), true)
	}
	if a.placeSafely(c, &to); a.tripOf(c) == nil {
		return nil
	}
	return a.tripOf(c).vehicle
}

// insertInTurn takes the orders at random, and gives each its cheapest slot.
func (a *adaptive) insertInTurn() {
	a.random.shuffle(a.removed)
	for _, c := range a.removed {
		var best *trip
		least := a.offer(c, nil)
		for _, t := range a.trips {
			if cost := a.offer(c, t); cost < least {
				best, least = t, cost
			}
		}
		a.put(c, best, least < noOffer)
	}
	a.removed = a.removed[:0]
}

// byRegret returns the insertion that places first the order that loses most if it misses its
// k best trips. With k = 1 that is the order that is cheapest to place.
func (a *adaptive) byRegret(k int) func() { return func() { a.insertByRegret(k, nil) } }

// insertOpening is greedy, but gives an order a new trip with the given chance, while the plan
// has at most spare trips more than the best plan has routes.
func (a *adaptive) insertOpening(chance float64, spare int) {
	for _, r := range a.best.routes {
		spare += min(len(r.nodes), 1)
	}
	a.insertByRegret(1, func() bool {
		used := 0
		for _, n := range a.used {
			used += n
		}
		return used <= spare && a.random.chance(chance)
	})
}

// insertByRegret keeps a table of offers by order and trip, and renews only what a placing changes.
// Column 0 is a new trip.
func (a *adaptive) insertByRegret(k int, opens func() bool) {
	for len(a.offers) < len(a.removed) {
		a.offers = append(a.offers, nil)
	}
	for i, c := range a.removed {
		a.offers[i] = append(a.offers[i][:0], a.offer(c, nil))
		for _, t := range a.trips {
			a.offers[i] = append(a.offers[i], a.offer(c, t))
		}
	}
	for len(a.removed) > 0 {
		i, column := a.mostUrgent(k)
		c, last := a.removed[i], len(a.removed)-1
		if opens != nil && a.offers[i][0] < noOffer && opens() {
			column = 0
		}
		var t *trip
		if column > 0 {
			t = a.trips[column-1]
		}
		offered := a.offers[i][column] < noOffer
		a.removed[i], a.removed = a.removed[last], a.removed[:last]
		a.offers[i], a.offers[last] = a.offers[last], a.offers[i]
		if v := a.put(c, t, offered); v != nil {
			a.renewOffers(v, column == 0 || a.multiTrip || a.sited)
		}
	}
}

func (a *adaptive) renewOffers(v *vehicle, newTrips bool) {
	for i, c := range a.removed {
		for len(a.offers[i]) <= len(a.trips) {
			a.offers[i] = append(a.offers[i], noOffer)
		}
		for _, turn := range v.turns {
			a.offers[i][turn.trip.id+1] = a.offer(c, turn.trip)
		}
		if newTrips {
			a.offers[i][0] = a.offer(c, nil)
		}
	}
}

// mostUrgent returns the row of offers with the greatest regret, and its best column. Orders
// with fewer than k offers come first, and those with none last.
func (a *adaptive) mostUrgent(k int) (row, column int) {
	fewest, greatest, cheapest := math.MaxInt, -1.0, math.Inf(1)
	for i := range a.removed {
		low, best := a.keys[:0], 0
		for j, cost := range a.offers[i] {
			if cost >= noOffer || len(low) == k && cost >= low[k-1] {
				continue
			}
			at, _ := slices.BinarySearch(low, cost)
			if low = slices.Insert(low[:min(len(low), k-1)], at, cost); at == 0 {
				best = j
			}
		}
		if len(low) == 0 {
			continue
		}
		regret := 0.0
		for _, cost := range low {
			regret += cost - low[0]
		}
		if len(low) < fewest || len(low) == fewest && (regret > greatest || regret == greatest && low[0] < cheapest) {
			row, column, fewest, greatest, cheapest = i, best, len(low), regret, low[0]
		}
	}
	return row, column
}

// insertInZones takes the orders at random, and puts each on the trip through its zone that
// reaches it soonest after its window opens. The rest are inserted greedily.
func (a *adaptive) insertInZones() {
	zones := a.memory.zones[a.zoning]
	a.random.shuffle(a.removed)
	rest := 0
	for _, c := range a.removed {
		var best *trip
		least := math.Inf(1)
		for _, t := range a.trips {
			if t.vehicle == nil || !slices.ContainsFunc(t.stops[1:t.size()+1], func(st stop) bool { return zones[a.owner(st.node)] == zones[c] }) {
				continue
			}
			to := a.slotIn(c, t)
			if to.fleet == nil {
				continue
			}
			if a.windows {
				from := t.stops[to.at].spot
				arrival := t.clocks[to.at].forward.finish() + t.fleet.drive(from, c, t.fleet.net.distance(from, c))
				to.cost = units(max(arrival-a.nodes[c].visit.early, 0))
			}
			if a.noise != nil {
				to.cost = a.noise(to.cost)
			}
			if to.cost < least {
				best, least = t, to.cost
			}
		}
		if best != nil {
			a.put(c, best, true)
		} else {
			a.removed[rest] = c
			rest++
		}
	}
	a.removed = a.removed[:rest]
	a.insertByRegret(1, nil)
}
