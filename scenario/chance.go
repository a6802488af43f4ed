package scenario

import (
	"math"
	"slices"

	"github.com/lastmile/lastmile/internal/plumbing/digest"
	"github.com/lastmile/lastmile/internal/plumbing/stream"
)

// These are the draws of a simulated day that no policy sees in advance.

// Orders returns the orders of a day, in the order placed. Both numbers count from 1.
// Every cell with the same seed and demand gets the same orders.
func (c *Cell) Orders(replication, day int) []Order {
	seed := stream.Seed(c.Seed, "orders", replication, day)
	if c.replay == nil {
		return c.demand.draw(seed, day)
	}
	return c.habits.apply(seed, c.replay[day-1], day)
}

// Hirable returns how many vehicles of a fleet can be had on a day beyond those owned.
func (c *Cell) Hirable(replication, day, fleet int) float64 {
	f := &c.Strategy.Fleets[fleet]
	if _, rental := f.DayCosts(); math.IsInf(rental, 1) {
		return 0
	}
	if math.IsInf(f.Pool, 1) {
		return unlimited
	}
	rng := stream.New(c.Seed, "turnout "+c.Strategy.Facilities[f.Facility].Name+" "+f.Vehicle.Name, replication, day)
	there := 0.0
	for range int(f.Pool) {
		if rng.Float64() < f.Turnout {
			there++
		}
	}
	return there
}

// Nights returns for how many nights an order holds its compartment at a point.
func (c *Cell) Nights(replication int, o *Order) int {
	return c.Collection.stay.Pick(stream.Uniform(stream.Seed(c.Seed, "collection", replication), o.ID))
}

// Replayed reports whether the orders come from a file, so that all replications meet the same.
func (c *Cell) Replayed() bool { return c.replay != nil }

// Linked reports whether a day can pass something on to the next.
func (c *Cell) Linked() bool {
	stay := c.Collection.stay.Items
	return c.habits.waits || c.Doorstep.retries() || len(c.Strategy.Points) > 0 && stay[len(stay)-1] > 0
}

// Scheduled reports whether days differ by their number, through a cycle of demand, a fleet's counts or a disruption
// on a given day. The first few days are then no fair sample of the calendar.
func (c *Cell) Scheduled() bool {
	return c.replay == nil && len(c.demand.model.PerDay) > 1 ||
		slices.ContainsFunc(c.Strategy.Fleets, func(f Fleet) bool { return len(f.Counts) > 1 }) ||
		slices.ContainsFunc(c.Disruptions, func(d Disruption) bool { return d.Day > 0 })
}

// Digest returns a hash of all that affects the given days of the cell. With days 0 to 0 it covers
// only what is known beforehand. Names, and the length of an unlinked calendar, affect nothing.
// It is not safe for concurrent use among the cells of one sweep.
func (c *Cell) Digest(first, last int) string {
	if c.hasher == nil {
		c.hasher = &digest.Hasher{}
	}
	s := *c.Scenario
	s.Calendar.Replications = 0
	if !c.Linked() {
		s.Calendar.Days = 0
	}
	known := []any{s, c.Seed, c.habits}
	if s.Strategy.Undecided() {
		known = append(known, c.Design.Days, c.Design.Policy.digest())
	}
	if first > 0 {
		known = append(known, c.Policy.digest(), c.Details, c.Disruptions, first, last, c.replay != nil)
		for day := first; day <= last && c.replay != nil; day++ {
			known = append(known, c.replay[day-1])
		}
	}
	return c.hasher.Sum(known...)
}
