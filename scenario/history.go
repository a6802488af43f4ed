package scenario

import (
	"slices"

	"github.com/lastmile/lastmile/internal/config"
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

// patience says which orders may wait, and how long.
type patience struct {
	days  int
	share float64
	any   bool // some order may wait
}

// undecided is the MaxDelay of an order that has none of its own.
const undecided = -1

func readPatience(t *config.Table) patience {
	p := patience{days: t.Field("max_delay_days").Whole(0, maxDelayDays, 0), share: t.Field("delay_share").Between(0, 1, 1)}
	p.any = p.days > 0 && p.share > 0
	return p
}

// apply returns a copy of the orders for a day, with every MaxDelay decided. An order's draw depends
// on its id alone, never on which other orders there are.
func (p patience) apply(seed uint64, orders []Order, day int) []Order {
	orders = slices.Clone(orders)
	for i := range orders {
		o := &orders[i]
		if o.Day = day; o.MaxDelay == undecided {
			o.MaxDelay = 0
			if p.share == 1 || p.days > 0 && stream.Unit(seed, "patience "+o.ID) < p.share {
				o.MaxDelay = p.days
			}
		}
	}
	return orders
}
