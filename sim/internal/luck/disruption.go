package luck

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/lastmile/lastmile/internal/plumbing/stream"
	"github.com/lastmile/lastmile/scenario"
)

// disruptionsOn returns the cell's disruptions that hold on a day.
func disruptionsOn(c *scenario.Cell, replication, day int) []scenario.Disruption {
	var holding []scenario.Disruption
	for i, x := range c.Disruptions {
		if !holds(x, day, func(begin int) uint64 { return stream.Seed(c.Seed, "disruption", replication, begin, i) }) {
			continue
		}
		if math.IsNaN(x.At) {
			u := stream.Uniform(stream.Seed(c.Seed, "disruption", replication, day, i), "time")
			x.At = c.Calendar.Start + u*(c.Calendar.End-c.Calendar.Start)
		}
		holding = append(holding, x)
	}
	return holding
}

// holds reports whether x began recently enough to last until a day.
func holds(x scenario.Disruption, day int, seedOf func(day int) uint64) bool {
	for begin := max(day-x.Days+1, 1); begin <= day; begin++ {
		if begin == x.Day || x.Chance > 0 && stream.Uniform(seedOf(begin), "begins") < x.Chance {
			return true
		}
	}
	return false
}

// Orders returns the orders of a cell's day, with those that a surge adds. These are like the past's, or
// like the day's own where there is no past.
func Orders(c *scenario.Cell, replication, day int) []scenario.Order {
	orders := c.Orders(replication, day)
	factor := 1.0
	for _, x := range disruptionsOn(c, replication, day) {
		if x.Kind == scenario.Surge {
			factor *= x.Factor
		}
	}
	usual := len(orders)
	wanted := int(math.Round(factor * float64(usual)))
	if wanted == usual {
		return orders
	}
	seed := stream.Seed(c.Seed, "surge", replication, day)
	for k := 0; len(orders) < wanted; k++ {
		models := c.Sample(seed, k, day)
		if len(models) == 0 {
			models = orders[:usual]
		}
		picks := stream.New(seed, "picks", k).Perm(len(models))
		for _, i := range picks[:min(len(picks), wanted-len(orders))] {
			o := models[i]
			o.ID = fmt.Sprintf("surge-%d-%d", day, len(orders)-usual+1)
			orders = append(orders, o)
		}
	}
	slices.SortStableFunc(orders, func(a, b scenario.Order) int { return cmp.Compare(a.Placed, b.Placed) })
	return orders
}
