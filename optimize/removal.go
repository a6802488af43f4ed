package optimize

import (
	"cmp"
	"math"
	"slices"
)

// The removals of the adaptive methods. Each takes a.count orders off their trips.

type ranked struct {
	order int32
	key   float64
}

// rank lists the orders that are on trips, with their keys.
func (a *adaptive) rank(key func(c int32) float64) []ranked {
	a.ranking = a.ranking[:0]
	for c := a.depots; c < a.end; c++ {
		if a.where[c].trip >= 0 {
			a.ranking = append(a.ranking, ranked{c, key(c)})
		}
	}
	return a.ranking
}

// pickLow takes an order from the list: the lowest for an infinite bias, and any for a bias of 1.
func (a *adaptive) pickLow(list []ranked, bias float64) (int32, []ranked) {
	k := int(math.Pow(a.random.unit(), bias) * float64(len(list)))
	// Quickselect, since only one rank is wanted.
	for low, high := 0, len(list)-1; low < high; {
		pivot, i, j := list[k].key, low, high
		for i <= j {
			for list[i].key < pivot {
				i++
			}
			for list[j].key > pivot {
				j--
			}
			if i <= j {
				list[i], list[j] = list[j], list[i]
				i, j = i+1, j-1
			}
		}
		if j < k {
			low = i
		}
		if k < i {
			high = j
		}
	}
	c := list[k].order
	list[k] = list[len(list)-1]
	return c, list[:len(list)-1]
}

func (a *adaptive) wanted() int { return min(a.count, a.orders()-len(a.absent)) - len(a.removed) }

func (a *adaptive) randomServed() int32 {
	for {
		if c := a.randomOrder(); a.where[c].trip >= 0 {
			return c
		}
	}
}

func (a *adaptive) removeRandom() {
	for a.wanted() > 0 {
		a.remove(a.randomServed())
	}
}

// removeWorst removes orders with a high key, and measures again after each.
func (a *adaptive) removeWorst(bias float64, key func(c int32) float64) {
	for a.wanted() > 0 {
		c, _ := a.pickLow(a.rank(func(c int32) float64 { return -key(c) }), bias)
		a.remove(c)
	}
}

// removeRelated removes a random order and those that are least apart from it, or, if chained,
// from any that is already chosen.
func (a *adaptive) removeRelated(bias float64, chained bool, apart func(b, c int32) float64) {
	if a.wanted() <= 0 {
		return
	}
	pivot := a.randomServed()
	list := slices.DeleteFunc(a.rank(func(c int32) float64 { return apart(pivot, c) }), func(r ranked) bool { return r.order == pivot })
	chosen := append(a.scratch2[:0], pivot)
	for len(chosen) < a.wanted() {
		var c int32
		c, list = a.pickLow(list, bias)
		if chosen = append(chosen, c); chained {
			pivot = chosen[a.random.below(len(chosen))]
			for i := range list {
				list[i].key = apart(pivot, list[i].order)
			}
		}
	}
	for _, c := range chosen {
		a.remove(c)
	}
}

// removeLowest removes the orders with the lowest keys, measured once.
func (a *adaptive) removeLowest(key func(c int32) float64) {
	list := a.rank(key)
	slices.SortFunc(list, func(x, y ranked) int { return cmp.Compare(x.key, y.key) })
	for _, r := range list[:max(a.wanted(), 0)] {
		a.remove(r.order)
	}
}

// removeZones empties random zones, and the last of them from its centre outwards.
func (a *adaptive) removeZones() {
	m := &a.memory
	var turn [zoneCount]int32
	for z := range turn {
		turn[z] = int32(z)
	}
	a.random.shuffle(turn[:])
	a.removeLowest(func(c int32) float64 {
		z := m.zones[a.zoning][c]
		centre := m.zoneCentre[a.zoning][z]
		out := math.Hypot(m.points[c].X-centre.X, m.points[c].Y-centre.Y)
		return float64(turn[z]) + out/(1+out)
	})
}

func (a *adaptive) removeNearFacility() {
	depot := a.fleets[a.random.below(len(a.fleets))].depot
	a.removeLowest(func(c int32) float64 {
		if a.tripOf(c).fleet.depot == depot {
			return a.network.distance(depot, c) / 2
		}
		return a.network.distance(depot, c)
	})
}

// removeBesideTrips removes, again and again, the order that some other random trip could best take.
func (a *adaptive) removeBesideTrips() {
	for a.wanted() > 0 {
		victim := a.randomServed()
		t, best := a.tripOf(victim), slot{cost: forbidding / 2}
		for c := a.depots; c < a.end; c++ {
			if u := a.tripOf(c); u != nil && u != t {
				was := best.cost
				if a.tryTrip(c, t, &best); best.cost < was {
					victim = c
				}
			}
		}
		a.remove(victim)
	}
}

// removeAll leaves every order waiting in removed.
func (s *state) removeAll() {
	for len(s.absent) > 0 {
		s.recall(s.absent[0])
	}
	for _, v := range s.vehicles {
		if len(v.turns) > 0 {
			for _, turn := range v.turns {
				s.cut(turn.trip, 1, turn.trip.size()+1)
			}
			s.settle(v)
		}
	}
}
