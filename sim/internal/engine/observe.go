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
		Held:     slices.Clone(d.held),
	}
	for _, o := range e.waiting {
		seen := o.Order
		seen.Items = slices.Clone(o.Items)
		obs.Orders = append(obs.Orders, seen)
	}
	for _, f := range d.fleets {
		state := policy.FleetState{Limit: f.limit}
		for _, v := range f.used {
			state.Used = append(state.Used, v.committed)
		}
		obs.Fleets = append(obs.Fleets, state)
	}
	return obs
}
