package alns

import (
	"math"
	"slices"

	"github.com/lastmile/lastmile/optimize/internal/route"
)

// Each insertion places every removed order, or leaves it out.

const noOffer = route.Forbidding / 2

// slotIn returns c's best slot on t, or on a new trip if t is nil.
func (a *search) slotIn(c int32, t *route.Trip) route.Slot {
	best := route.Slot{Cost: min(a.state.AbsenceCost(c), noOffer)}
	if t == nil {
		a.evaluator.TryNewTrips(c, &best)
	} else if t.Vehicle != nil {
		a.evaluator.TryTrip(c, t, &best)
	}
	return best
}

// offer returns the price of that slot, with the step's noise.
func (a *search) offer(c int32, t *route.Trip) float64 {
	switch to := a.slotIn(c, t); {
	case to.Fleet == nil:
		return noOffer
	case a.noise != nil:
		return a.noise(to.Cost)
	default:
		return to.Cost
	}
}

// put places c on t if that has offered a slot and still has it, and else anywhere. It returns the vehicle, or nil.
func (a *search) put(c int32, t *route.Trip, offered bool) *route.Vehicle {
	var to route.Slot
	if offered {
		to = a.slotIn(c, t)
	}
	if to.Fleet == nil {
		if a.vendors != nil {
			a.vendors.allowAll(c)
		}
		to = a.evaluator.Cheapest(c, a.state.AbsenceCost(c))
	}
	a.evaluator.PlaceSafely(c, &to)
	if placed := a.state.TripOf(c); placed != nil {
		return placed.Vehicle
	}
	return nil
}

// insertInTurn takes the orders at random, and gives each its cheapest slot.
func (a *search) insertInTurn() {
	s := a.state
	a.random.Shuffle(s.Removed)
	for _, c := range s.Removed {
		var best *route.Trip
		least := a.offer(c, nil)
		for _, t := range s.Trips {
			if cost := a.offer(c, t); cost < least {
				best = t
				least = cost
			}
		}
		a.put(c, best, least < noOffer)
	}
	s.Removed = s.Removed[:0]
}

// byRegret returns the insertion that places first the order that loses most if it misses its k best trips.
// With k = 1 that is the order that is cheapest to place.
func (a *search) byRegret(k int) func() { return func() { a.insertByRegret(k, nil) } }

// insertOpening is greedy, but gives an order a new trip with the given chance, while the plan has at most
// spare vehicles more than the best plan has.
func (a *search) insertOpening(chance float64, spare int) {
	most := spare
	for _, r := range a.best.Routes {
		most += min(len(r.Nodes), 1)
	}
	a.insertByRegret(1, func() bool {
		used := 0
		for _, n := range a.state.Used {
			used += n
		}
		return used <= most && a.random.Chance(chance)
	})
}

// insertByRegret keeps a table of offers by order and trip, and renews only what a placing changes.
// Column 0 is a new trip, which an order takes regardless if opens is given and says so.
func (a *search) insertByRegret(k int, opens func() bool) {
	s, has := a.state, &a.model.Has
	for len(a.offers) < len(s.Removed) {
		a.offers = append(a.offers, nil)
	}
	for i, c := range s.Removed {
		a.offers[i] = append(a.offers[i][:0], a.offer(c, nil))
		for _, t := range s.Trips {
			a.offers[i] = append(a.offers[i], a.offer(c, t))
		}
	}
	for len(s.Removed) > 0 {
		i, column := a.greatestRegret(k)
		if opens != nil && a.offers[i][0] < noOffer && opens() {
			column = 0
		}
		var t *route.Trip
		if column > 0 {
			t = s.Trips[column-1]
		}
		offered := a.offers[i][column] < noOffer
		c, last := s.Removed[i], len(s.Removed)-1
		s.Removed[i] = s.Removed[last]
		s.Removed = s.Removed[:last]
		a.offers[i], a.offers[last] = a.offers[last], a.offers[i]
		if v := a.put(c, t, offered); v != nil {
			a.renewOffers(v, column == 0 || has.SeveralTrips || has.FacilityLimits)
		}
	}
}

func (a *search) renewOffers(v *route.Vehicle, newTrips bool) {
	for i, c := range a.state.Removed {
		for len(a.offers[i]) <= len(a.state.Trips) {
			a.offers[i] = append(a.offers[i], noOffer)
		}
		for _, turn := range v.Turns {
			a.offers[i][turn.Trip.ID+1] = a.offer(c, turn.Trip)
		}
		if newTrips {
			a.offers[i][0] = a.offer(c, nil)
		}
	}
}

// greatestRegret returns the row of offers with the greatest regret, and its best column.
// Orders with fewer than k offers come first, and those with none last.
func (a *search) greatestRegret(k int) (row, column int) {
	fewest := math.MaxInt
	greatest := -1.0
	cheapest := math.Inf(1)
	for i := range a.state.Removed {
		low, best := a.lowestOffers(a.offers[i], k)
		if len(low) == 0 {
			continue
		}
		regret := 0.0
		for _, cost := range low {
			regret += cost - low[0]
		}
		if len(low) < fewest || len(low) == fewest && (regret > greatest || regret == greatest && low[0] < cheapest) {
			row, column = i, best
			fewest = len(low)
			greatest = regret
			cheapest = low[0]
		}
	}
	return row, column
}

// lowestOffers returns the k lowest of the offers in ascending order, and the column of the first.
func (a *search) lowestOffers(offers []float64, k int) (low []float64, best int) {
	low = a.lowest[:0]
	for j, cost := range offers {
		if cost >= noOffer || len(low) == k && cost >= low[k-1] {
			continue
		}
		at, _ := slices.BinarySearch(low, cost)
		low = slices.Insert(low[:min(len(low), k-1)], at, cost)
		if at == 0 {
			best = j
		}
	}
	a.lowest = low
	return low, best
}
