package engine

import (
	"context"
	"fmt"
	"slices"

	"github.com/lastmile/lastmile/policy"
	"github.com/lastmile/lastmile/sim/internal/itinerary"
)

// replan lets a policy that can do so revise its committed trips, before the k-th decision.
func (d *day) replan(ctx context.Context, k int, next float64) error {
	e := d.engine
	replanner, can := e.policy.(policy.Replanner)
	if !can || !slices.ContainsFunc(d.fleets, fleet.hasTrips) {
		return nil
	}
	revisions, err := replanner.Replan(ctx, d.observe(k, next))
	if err != nil {
		return fmt.Errorf("the policy %s failed %s: %w", e.policyName, d.clock(), err)
	}
	for i, r := range revisions {
		if fault := d.revise(r); fault != nil {
			return fmt.Errorf("the policy %s broke the rule %q %s, with its revision %d: %s",
				e.policyName, fault.Rule, d.clock(), i+1, fault.Detail)
		}
	}
	return nil
}

func (f fleet) hasTrips() bool {
	return slices.ContainsFunc(f.used, func(v *vehicle) bool { return len(v.trips) > 0 })
}

func (d *day) tripOf(r policy.Revision) (*trip, *itinerary.Fault) {
	if r.Fleet < 0 || r.Fleet >= len(d.fleets) || r.Trip < 0 || r.Trip >= len(d.fleets[r.Fleet].observed) {
		return nil, itinerary.Breaks("revision", "the observation has no trip %d in fleet %d", r.Trip, r.Fleet)
	}
	t := d.fleets[r.Fleet].observed[r.Trip]
	switch {
	case t.itinerary.Fleet.Feeder:
		return nil, itinerary.Breaks("revision", "a feeder cannot be changed, since deliveries wait for it")
	case t.phase == recalled:
		return nil, itinerary.Breaks("revision", "the trip has been recalled already")
	case !t.loaded() && len(r.Stops) > 0:
		return nil, itinerary.Breaks("revision", "the trip has not loaded; recall it with no stops, and commit another")
	}
	return t, nil
}

// revised returns the forecast of a loaded trip with other stops. Being late breaks no rule here, since a
// trip under way may be late whatever it does.
func (d *day) revised(t *trip, stops []policy.Stop) (*itinerary.Itinerary, *itinerary.Fault) {
	it := t.itinerary.From(t.left)
	if _, fault := it.Revise(t.fixed, stops); fault != nil {
		return nil, fault
	}
	d.forecastTrip(t, it, &t.vehicle.done)
	return it, it.CheckRange()
}

// try is the observation's Forecast.
func (d *day) try(r policy.Revision) (policy.Progress, error) {
	t, fault := d.tripOf(r)
	if fault == nil && !t.loaded() {
		return policy.Progress{Vehicle: t.vehicle.index}, nil
	}
	var it *itinerary.Itinerary
	if fault == nil {
		it, fault = d.revised(t, r.Stops)
	}
	if fault != nil {
		return policy.Progress{}, fmt.Errorf("the revision breaks the rule %q: %s", fault.Rule, fault.Detail)
	}
	return d.progressOf(t, it), nil
}

func (d *day) revise(r policy.Revision) *itinerary.Fault {
	t, fault := d.tripOf(r)
	if fault != nil {
		return fault
	}
	if !t.loaded() {
		d.recall(t)
		return nil
	}
	if _, fault := d.revised(t, r.Stops); fault != nil {
		return fault
	}
	cut, _ := t.itinerary.Revise(t.fixed, r.Stops) // the same has just passed on a copy
	d.rideBack(t, cut)
	return nil
}

func (d *day) rideBack(t *trip, orders []*policy.Order) {
	for _, o := range orders {
		d.release(d.known[o.ID])
		t.ridingBack = append(t.ridingBack, d.known[o.ID])
	}
}

// recall undoes the commitment of a trip that has not loaded.
func (d *day) recall(t *trip) {
	t.phase = recalled
	var orders []*order
	for _, o := range t.itinerary.Loaded {
		d.release(d.known[o.ID])
		orders = append(orders, d.known[o.ID])
	}
	d.passThrough(t.itinerary, -t.itinerary.Parcels)
	d.waitAgain(orders)
	v := t.vehicle
	v.trips = slices.DeleteFunc(v.trips, func(other *trip) bool { return other == t })
	d.startNext(v)
}
