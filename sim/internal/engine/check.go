package engine

import (
	"math"
	"slices"

	"github.com/lastmile/lastmile/internal/plumbing/input"
	"github.com/lastmile/lastmile/policy"
	"github.com/lastmile/lastmile/sim/internal/itinerary"
)

const tolerance = itinerary.Tolerance

// check returns the trip's itinerary, or the first rule that it breaks. The rules that a trip can
// break on its own are in the package itinerary; those here depend on the day so far.
func (d *day) check(t policy.Trip) (*itinerary.Itinerary, *itinerary.Fault) {
	if t.Fleet < 0 || t.Fleet >= len(d.fleets) {
		return nil, itinerary.Breaks("fleet", "there is no fleet %d; the strategy has %d, counted from 0",
			t.Fleet, len(d.fleets))
	}
	if math.IsNaN(t.Load) || t.Load < d.events.Now()-tolerance || math.IsInf(t.Load, 1) {
		return nil, itinerary.Breaks("time", "its Load is %g s, and it must be a time from now on", t.Load)
	}
	orders := make([]*policy.Order, len(t.Stops))
	for i, stop := range t.Stops {
		o := d.known[stop.Order]
		switch {
		case stop.Kind == policy.Charge || stop.Kind == policy.Break:
			continue
		case o == nil:
			return nil, itinerary.Breaks("known orders", "the order %q is not among those waiting", stop.Order)
		case o.committed:
			return nil, itinerary.Breaks("one delivery", "the order %s is already on a committed trip", stop.Order)
		}
		orders[i] = &o.Order
	}
	var previous *itinerary.Itinerary
	if used := d.fleets[t.Fleet].used; t.Vehicle >= 0 && t.Vehicle < len(used) {
		previous = used[t.Vehicle].expected.last
	}
	it, fault := itinerary.New(d.scenario, d.number, t, orders, previous)
	if fault == nil {
		fault = d.checkVehicle(t, it)
	}
	for _, rule := range []func(*itinerary.Itinerary) *itinerary.Fault{d.checkRelease, d.checkRoom, d.checkNearest} {
		if fault == nil {
			fault = rule(it)
		}
	}
	return it, fault
}

func (d *day) checkVehicle(t policy.Trip, it *itinerary.Itinerary) *itinerary.Fault {
	f := &d.fleets[t.Fleet]
	kind := it.Fleet.Vehicle
	number := t.Vehicle
	switch {
	case number < 0 || number > len(f.used):
		return itinerary.Breaks("vehicle",
			"there is no vehicle %d; %d are in use, counted from 0, and the next number takes on another",
			number, len(f.used))
	case number == len(f.used) && float64(number) >= f.limit:
		return itinerary.Breaks("fleet size", "only %g of %s can be had at %s today", f.limit, kind.Name, it.Base.Name)
	case number == len(f.used):
		return nil
	}
	switch v := f.used[number].expected.work; {
	case float64(v.Trips) >= kind.MaxTrips:
		return itinerary.Breaks("max_trips", "the vehicle has made its %g trips", kind.MaxTrips)
	case it.Load < f.used[number].expected.refuelled-tolerance:
		return itinerary.Breaks("busy vehicle", "it loads at %s, and is back and refuelled at %s",
			input.FormatClock(it.Load), input.FormatClock(f.used[number].expected.refuelled))
	default:
		return checkShift(v, it)
	}
}

// checkShift returns the fault of a trip that ends after the shift of a vehicle with the given work.
func checkShift(work policy.Vehicle, it *itinerary.Itinerary) *itinerary.Fault {
	if work.Trips == 0 || it.Return-work.FirstLoad <= it.Fleet.Vehicle.Shift+tolerance {
		return nil
	}
	return itinerary.Breaks("shift", "the vehicle would work from %s to %s",
		input.FormatClock(work.FirstLoad), input.FormatClock(it.Return))
}

// checkRelease makes sure that each parcel is at the base when it is loaded.
func (d *day) checkRelease(it *itinerary.Itinerary) *itinerary.Fault {
	base := it.Fleet.Facility
	load := it.Load
	for _, o := range it.Loaded {
		hasFeeder := o.Hub >= 0
		switch {
		case o.Parcels == 0 && it.Fleet.Feeder:
			return itinerary.Breaks("supply", "the order %s has nothing for a feeder to bring", o.ID)
		case o.Parcels == 0: // a collection has nothing to load
		case o.Day == d.number && !d.engine.atStart && load < o.Placed-tolerance:
			return itinerary.Breaks("release", "the order %s is loaded before it is placed", o.ID)
		case it.Fleet.Feeder && hasFeeder:
			return itinerary.Breaks("supply", "the order %s already has a feeder", o.ID)
		case it.Fleet.Feeder:
		case hasFeeder && o.Hub != base, !hasFeeder && d.scenario.Strategy.Fed(base):
			return itinerary.Breaks("supply", "no feeder brings the order %s to %s", o.ID, it.Base.Name)
		case hasFeeder && load < o.AtHub-tolerance:
			return itinerary.Breaks("supply", "the order %s is loaded at %s, and reaches %s at %s",
				o.ID, input.FormatClock(load), it.Base.Name, input.FormatClock(o.AtHub))
		}
	}
	return nil
}

func (d *day) checkRoom(it *itinerary.Itinerary) *itinerary.Fault {
	if it.Fleet.Feeder {
		return nil // a parcel counts against its facilities when its delivery is committed
	}
	strategy := &d.scenario.Strategy
	for _, i := range strategy.Chain(it.Fleet.Facility) {
		f := &strategy.Facilities[i]
		if parcels := d.through[i] + it.Parcels; float64(parcels) > f.Capacity {
			return itinerary.Breaks("facility capacity", "%s would pass %d parcels, and its capacity is %g",
				f.Name, parcels, f.Capacity)
		}
	}
	held := slices.Clone(d.held)
	for _, stop := range it.Stops {
		if stop.Kind != policy.Point {
			continue
		}
		held[stop.Site] += d.scenario.Collection.Space(&stop.Order.Order)
		if p := &strategy.Points[stop.Site]; float64(held[stop.Site]) > p.Capacity {
			return itinerary.Breaks("compartments", "%s has only %g", p.Name, p.Capacity)
		}
	}
	return nil
}
