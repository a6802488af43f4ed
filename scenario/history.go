package scenario

import (
	"slices"

	"github.com/lastmile/lastmile/internal/stream"
)

// drawnHistory is how many past days are drawn from [demand] if history_days does not say.
const drawnHistory = 30

// HasPast reports whether there is anything to learn from: a history, or [demand].
func (s *Scenario) HasPast() bool { return s.history != nil || s.demand != nil }

// History returns the days before the first, oldest first; the last is day 0. Without a history
// in the orders file they are drawn from [demand], and without that there are none.
func (s *Scenario) History() [][]Order {
	if s.history != nil || s.demand == nil {
		return s.history
	}
	days := make([][]Order, s.pastDays)
	for i := range days {
		days[i] = s.demand.draw(stream.Seed(s.pastSeed, "day", i), i+1-len(days))
	}
	return days
}

// Sample returns orders that a day might bring: one day of the history, or else a draw from
// [demand]. Successive values of k give different days for one seed, as far as the history has them.
func (s *Scenario) Sample(seed uint64, k, day int) []Order {
	if s.history == nil {
		if s.demand == nil {
			return nil
		}
		return s.demand.draw(stream.Seed(seed, "sample", k), day)
	}
	n := len(s.history)
	orders := slices.Clone(s.history[stream.New(seed, "sample", k/n).Perm(n)[k%n]])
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
