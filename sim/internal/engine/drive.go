package engine

import (
	"slices"

	"github.com/lastmile/lastmile/policy"
	"github.com/lastmile/lastmile/sim/internal/itinerary"
)

// This is a vehicle's process. Each step schedules the next: load, set off, arrive, leave, and so on until it
// is back. The ledger is charged as each thing happens.

// at schedules a step of a trip. Steps at one time run in the order in which their trips were committed.
func (d *day) at(time float64, t *trip, step func()) {
	d.events.At(time, movement+t.serial, func() error {
		step()
		return nil
	})
}

// startNext schedules the loading of a vehicle's next trip, once it is back and the trip's feeders have come.
func (d *day) startNext(v *vehicle) {
	if len(v.trips) == 0 || v.trips[0].phase != queued {
		return
	}
	t := v.trips[0]
	awaited := func(o *policy.Order) bool { return d.known[o.ID].onFeeder }
	if !t.itinerary.Fleet.Feeder && slices.ContainsFunc(t.itinerary.Loaded, awaited) {
		return
	}
	t.phase = due
	load := d.loadingOf(t, &v.done)
	d.at(load, t, func() {
		if t.phase == due {
			d.load(t, load)
		}
	})
}

// loadingOf returns when a trip can load after the given duty: as planned, unless it has to wait.
func (d *day) loadingOf(t *trip, before *duty) float64 {
	ready := max(before.refuelled, d.events.Now())
	if t.followsBreak && before.last != nil {
		ready = max(ready, before.last.Return+t.itinerary.Fleet.Vehicle.Break.Lasts)
	}
	for _, o := range t.itinerary.Loaded {
		if !t.itinerary.Fleet.Feeder {
			ready = max(ready, o.AtHub)
		}
	}
	if itinerary.Lateness(ready, t.plannedLoad) > 0 {
		return ready
	}
	return t.plannedLoad
}

func (d *day) load(t *trip, time float64) {
	it := t.itinerary
	it.Begin(time, t.vehicle.done.last)
	t.phase = loading
	t.left = it.At
	d.ledger.Load(it.Fleet, it.Parcels)
	for _, o := range it.Loaded {
		d.supply(d.known[o.ID], it)
	}
	d.at(it.Depart, t, func() { d.setOff(t) })
}

// supply counts an order's parcels for the supply legs to its trip's base, on its first delivery trip.
func (d *day) supply(o *order, it *itinerary.Itinerary) {
	if it.Fleet.Feeder || o.supplied || o.Parcels == 0 {
		return
	}
	o.supplied = true
	for i := it.Fleet.Facility; i >= 0; i = d.scenario.Strategy.Facilities[i].Supplier {
		d.supplied[i] += o.Parcels
	}
}

// setOff drives to the next visit, or home.
func (d *day) setOff(t *trip) {
	it := t.itinerary
	next := it.Next()
	t.phase = driving
	t.left = it.At
	t.fixed = it.At.Done + len(next)
	arrive := it.Drive(d.legLuck(it, next))
	if next == nil {
		t.phase = returning
		d.at(arrive, t, func() { d.comeHome(t, arrive) })
	} else {
		d.at(arrive, t, func() { d.arrive(t, arrive) })
	}
}

func (d *day) arrive(t *trip, time float64) {
	it := t.itinerary
	stops := it.Next()
	first := it.At.Done
	it.Visit(time, d.stopLuck)
	t.phase = visiting
	t.arrived = time
	t.fixed = it.At.Done
	d.ledger.Drive(it.Fleet, stops[0].Km)
	if stops[0].Kind == policy.Charge {
		d.plugIn(it, &stops[0])
	}
	for i, stop := range stops {
		d.at(stop.Start, t, func() { d.serve(t, &stop, first+i+1) })
		for k, s := range stop.Sorties {
			d.at(s.Load, t, func() {
				d.recordSortie(t, &stop, k)
				d.ledger.Sortie(it.Fleet, s.Km, s.Return-s.Load)
			})
		}
	}
	d.at(it.At.Time, t, func() { d.leave(t, first) })
}

// leave ends the visit that began with the given stop.
func (d *day) leave(t *trip, first int) {
	it := t.itinerary
	for _, stop := range it.Stops[first:it.At.Done] {
		switch {
		case stop.Absent:
			d.afterFailedAttempt(t, &stop)
		case stop.Kind == policy.Feed:
			o := d.known[stop.Order.ID]
			o.AtHub = d.readyAfter(&stop)
			o.onFeeder = false
		}
	}
	if it.Fleet.Feeder {
		d.startAllWaiting()
	}
	if d.breaksDown(t) {
		d.strand(t)
		return
	}
	d.setOff(t)
}

// startAllWaiting lets the vehicles start that were waiting for a feeder.
func (d *day) startAllWaiting() {
	for _, f := range d.fleets {
		for _, v := range f.used {
			d.startNext(v)
		}
	}
}

func (d *day) comeHome(t *trip, time float64) {
	it := t.itinerary
	v := t.vehicle
	if t.phase != stranded {
		it.End(time)
	}
	d.ledger.PayZones(it.At.ZoneCharges)
	d.ledger.Drive(it.Fleet, it.HomeKm)
	d.engine.rows.Trips = append(d.engine.rows.Trips, d.tripRow(t))
	paidFrom := v.done.work.Return // so refuelling and waiting are paid too
	if v.done.work.Trips == 0 {
		paidFrom = it.Load
	}
	v.done.add(it)
	d.ledger.Return(it.Fleet, v.done.work.FirstLoad, paidFrom, time)
	d.unload(t)
	v.trips = v.trips[1:]
	d.startNext(v)
}

// serve carries out the stop with the number seq of a trip.
func (d *day) serve(t *trip, stop *itinerary.Stop, seq int) {
	d.recordStop(t, stop, seq)
	if stop.IsPause() {
		return
	}
	o := d.known[stop.Order.ID]
	switch {
	case stop.Absent:
		o.attempts++
		d.ledger.FailAttempt()
	case stop.Kind == policy.Door:
		d.deliver(o, "delivered", stop.Start, stop.Late)
	case stop.Kind == policy.Launch:
		last := 0.0
		for _, s := range stop.Sorties {
			last = max(last, s.Arrive)
		}
		d.deliver(o, "delivered", last, stop.Late)
	case stop.Kind == policy.Point:
		d.deliver(o, "at-point", stop.Start, stop.Late)
		d.ledger.Collect(&o.Order.Order, &d.scenario.Strategy.Points[stop.Site])
		d.atPoints[stop.Site] += stop.Size
	case stop.Kind == policy.Pickup:
		d.atVendors[stop.Site] += stop.Size
	}
}

func (d *day) deliver(o *order, outcome string, at, late float64) {
	o.row.Outcome = outcome
	o.row.DeliveryDay = d.number
	o.row.Delivery = at
	o.late = late > 0
	d.ledger.Deliver(&o.Order.Order, at, late)
}
