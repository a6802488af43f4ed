package alns

import (
	"cmp"
	"math"
	"slices"

	"github.com/lastmile/lastmile/optimize/internal/route"
)

// Each removal takes a.count orders off their trips.

// alwaysFirst is the bias with which pickLow takes the lowest.
var alwaysFirst = math.Inf(1)

type ranked struct {
	order int32
	key   float64
}

// rank lists the orders that are on trips, with their keys.
func (a *search) rank(key func(c int32) float64) []ranked {
	a.ranking = a.ranking[:0]
	for c := a.model.FirstOrder; c < a.model.EndOrder; c++ {
		if a.state.Where[c].Trip >= 0 {
			a.ranking = append(a.ranking, ranked{c, key(c)})
		}
	}
	return a.ranking
}

// pickLow takes an order from the list: any for a bias of 1, and the lower ones more often for a greater bias.
func (a *search) pickLow(list []ranked, bias float64) (int32, []ranked) {
	k := int(math.Pow(a.random.Fraction(), bias) * float64(len(list)))
	quickselect(list, k)
	c := list[k].order
	list[k] = list[len(list)-1]
	return c, list[:len(list)-1]
}

// quickselect puts at index k the element that sorting would put there.
func quickselect(list []ranked, k int) {
	for low, high := 0, len(list)-1; low < high; {
		pivot := list[k].key
		i, j := low, high
		for i <= j {
			for list[i].key < pivot {
				i++
			}
			for list[j].key > pivot {
				j--
			}
			if i <= j {
				list[i], list[j] = list[j], list[i]
				i++
				j--
			}
		}
		if j < k {
			low = i
		}
		if k < i {
			high = j
		}
	}
}

// wanted returns how many more orders are to be removed.
func (a *search) wanted() int {
	return min(a.count, a.model.OrderCount()-len(a.state.Absent)) - len(a.state.Removed)
}

func (a *search) randomServed() int32 {
	for {
		if c := a.evaluator.RandomOrder(); a.state.Where[c].Trip >= 0 {
			return c
		}
	}
}

func (a *search) removeRandom() {
	for a.wanted() > 0 {
		a.state.Remove(a.randomServed())
	}
}

// removeWorst removes orders with a high key, and measures again after each.
func (a *search) removeWorst(bias float64, key func(c int32) float64) {
	for a.wanted() > 0 {
		c, _ := a.pickLow(a.rank(func(c int32) float64 { return -key(c) }), bias)
		a.state.Remove(c)
	}
}

// removeRelated removes a random order and those that are least apart from it, or, if chained,
// from any that is already chosen.
func (a *search) removeRelated(bias float64, chained bool, apart func(b, c int32) float64) {
	if a.wanted() <= 0 {
		return
	}
	pivot := a.randomServed()
	list := a.rank(func(c int32) float64 { return apart(pivot, c) })
	list = slices.DeleteFunc(list, func(r ranked) bool { return r.order == pivot })
	chosen := append(a.first[:0], pivot)
	for len(chosen) < a.wanted() {
		var c int32
		c, list = a.pickLow(list, bias)
		chosen = append(chosen, c)
		if chained {
			pivot = chosen[a.random.Below(len(chosen))]
			for i := range list {
				list[i].key = apart(pivot, list[i].order)
			}
		}
	}
	for _, c := range chosen {
		a.state.Remove(c)
	}
}

// removeLowest removes the orders with the lowest keys, measured once.
func (a *search) removeLowest(key func(c int32) float64) {
	list := a.rank(key)
	slices.SortFunc(list, func(x, y ranked) int { return cmp.Compare(x.key, y.key) })
	for _, r := range list[:max(a.wanted(), 0)] {
		a.state.Remove(r.order)
	}
}

// removeNearFacility removes the orders nearest to a random facility. Its own count as twice as near.
func (a *search) removeNearFacility() {
	m := a.model
	facility := m.Fleets[a.random.Below(len(m.Fleets))].Facility
	a.removeLowest(func(c int32) float64 {
		distance := m.Networks[0].Distance(facility, c)
		if a.state.TripOf(c).Fleet.Facility == facility {
			return distance / 2
		}
		return distance
	})
}

// removeBesideTrips removes, again and again, the order that some other random trip could best take.
func (a *search) removeBesideTrips() {
	s := a.state
	for a.wanted() > 0 {
		chosen := a.randomServed()
		t := s.TripOf(chosen)
		best := route.Slot{Cost: noOffer}
		for c := a.model.FirstOrder; c < a.model.EndOrder; c++ {
			if u := s.TripOf(c); u == nil || u == t {
				continue
			}
			was := best.Cost
			a.evaluator.TryTrip(c, t, &best)
			if best.Cost < was {
				chosen = c
			}
		}
		s.Remove(chosen)
	}
}
