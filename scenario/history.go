package scenario

import (
	"fmt"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/stat"

	"github.com/lastmile/lastmile/internal/plumbing/stream"
	"github.com/lastmile/lastmile/scenario/internal/limits"
)

// drawnHistory is how many past days are drawn from [demand] if history_days does not say.
const drawnHistory = 30

// HasPast reports whether there is anything to learn from: a history, or [demand].
func (s *Scenario) HasPast() bool { return s.history != nil || s.demand != nil }

// History returns the days before the first, oldest first; the last is day 0. Without a history
// in the orders file they are drawn from [demand], and without that there are none.
func (s *Scenario) History() [][]Order {
	if s.history != nil || s.demand == nil {
		days := slices.Clone(s.history)
		for i := range days {
			days[i] = cloneOrders(days[i])
		}
		return days
	}
	days := make([][]Order, s.pastDays)
	for i := range days {
		days[i] = s.demand.draw(stream.Seed(s.pastSeed, "day", i), i+1-len(days))
	}
	return days
}

// Sample returns orders that a day might bring: one day of the history, or else a draw from
// [demand]. Successive values of k give different days for one seed, as far as the history has them.
// Where past fleets have followed demand, the day is resized to the fleet that is planned for it.
func (s *Scenario) Sample(seed uint64, k, day int) []Order {
	if s.history == nil {
		if s.demand == nil {
			return nil
		}
		return s.demand.draw(stream.Seed(seed, "sample", k), day)
	}
	n := len(s.history)
	past := stream.New(seed, "sample", k/n).Perm(n)[k%n]
	orders := cloneOrders(s.history[past])
	if change := s.ownedCapacity(day) - s.ownedCapacity(past+1-n); change != 0 {
		orders = s.resized(orders, change*s.parcelsPerCapacity(), stream.New(seed, "resize", k))
	}
	for i := range orders {
		orders[i].Day = day
	}
	return orders
}

// meanParcels returns the parcels of an average day of the past.
func (s *Scenario) meanParcels() (mean float64) {
	days := s.History()
	for _, orders := range days {
		for _, o := range orders {
			mean += float64(o.Parcels) / float64(len(days))
		}
	}
	return mean
}

// parcelsPerCapacity returns the slope of the history's parcels on its fleets' capacity.
func (s *Scenario) parcelsPerCapacity() float64 {
	var capacities, parcels []float64
	for i, orders := range s.history {
		capacities = append(capacities, s.ownedCapacity(i+1-len(s.history)))
		parcels = append(parcels, 0)
		for _, o := range orders {
			parcels[i] += float64(o.Parcels)
		}
	}
	_, slope := stat.LinearRegression(capacities, parcels, nil, false)
	if slope > 0 && slices.Min(capacities) < slices.Max(capacities) {
		return slope
	}
	return 0
}

// resized drops random orders, or borrows some from other days, to change the parcels by about so many.
func (s *Scenario) resized(orders []Order, parcels float64, rng *rand.Rand) []Order {
	for parcels < 0 && len(orders) > 0 {
		i := rng.IntN(len(orders))
		parcels += float64(orders[i].AllParcels())
		if parcels > float64(orders[i].AllParcels())/2 {
			return orders
		}
		orders = slices.Delete(orders, i, i+1)
		if parcels >= 0 {
			return orders
		}
	}
	for parcels > 0 && len(orders) < limits.OrdersPerDay {
		other := s.history[rng.IntN(len(s.history))]
		if len(other) == 0 {
			continue // a slope above zero means that some day has orders
		}
		o := other[rng.IntN(len(other))]
		parcels -= float64(o.AllParcels())
		if parcels >= -float64(o.AllParcels())/2 {
			o.Items = slices.Clone(o.Items)
			o.ID += fmt.Sprint("+", len(orders))
			orders = append(orders, o)
		}
	}
	sortByPlacing(orders)
	return orders
}
