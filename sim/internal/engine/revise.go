package engine

import (
	"cmp"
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

// revised returns the forecast of a loaded trip with other stops. A trip under way may be late whatever it
// does, so that breaks no rule here, unless the trip takes on more.
func (d *day) revised(t *trip, stops []policy.Stop) (*itinerary.Itinerary, *itinerary.Fault) {
	added := d.collectionsAmong(stops)
	if len(added) > 0 && (t.phase == returning || t.vehicle.broken) {
		return nil, itinerary.Breaks("revision", "the vehicle has made its last stop")
	}
	it := t.itinerary.From(t.left)
	if _, fault := it.Revise(t.fixed, stops, added); fault != nil {
		return nil, fault
	}
	fault := d.forecastTrip(t, it, &t.vehicle.done)
	if len(added) == 0 {
		return it, it.CheckRange()
	}
	return it, cmp.Or(fault, checkShift(t.vehicle.expected.work, it))
}

// collectionsAmong returns the waiting orders of some stops that need nothing from a facility or a vendor.
func (d *day) collectionsAmong(stops []policy.Stop) map[string]*policy.Order {
	collections := map[string]*policy.Order{}
	for _, stop := range stops {
		if o := d.known[stop.Order]; o != nil && !o.committed && o.Parcels == 0 && len(o.Items) == 0 {
			collections[o.ID] = &o.Order
		}
	}
	return collections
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
	added := d.collectionsAmong(r.Stops)
	cut, _ := t.itinerary.Revise(t.fixed, r.Stops, added) // the same has just passed on a copy
	for id := range added {
		d.known[id].committed = true
	}
	d.engine.waiting = slices.DeleteFunc(d.engine.waiting, func(o *order) bool { return o.committed })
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
