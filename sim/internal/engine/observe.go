package engine

import (
	"slices"

	"github.com/lastmile/lastmile/internal/plumbing/stream"
	"github.com/lastmile/lastmile/policy"
)

// observe copies what the operator knows at the k-th decision, so that a policy cannot change the
// engine's own state.
func (d *day) observe(k int, next float64) *policy.Observation {
	e := d.engine
	obs := &policy.Observation{
		Scenario: d.scenario.Clone(),
		Seed:     stream.Seed(e.policySeed, "decision", e.replication, d.number, k),
		Day:      d.number,
		Now:      d.events.Now(),
		Next:     next,
		Through:  slices.Clone(d.through),
		Forecast: d.try,
		Held:     slices.Clone(d.held),
	}
	progress := d.forecastAll()
	for _, o := range e.waiting {
		obs.Orders = append(obs.Orders, copyOf(&o.Order))
	}
	for i, f := range d.fleets {
		state := policy.FleetState{Limit: f.limit, Trips: progress[i]}
		for _, v := range f.used {
			state.Used = append(state.Used, v.expected.work)
		}
		obs.Fleets = append(obs.Fleets, state)
	}
	return obs
}

func copyOf(o *policy.Order) policy.Order {
	c := *o
	c.Items = slices.Clone(o.Items)
	return c
}
