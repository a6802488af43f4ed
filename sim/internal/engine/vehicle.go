package engine

import (
	"cmp"
	"slices"

	"github.com/lastmile/lastmile/internal/results/record"
	"github.com/lastmile/lastmile/policy"
	"github.com/lastmile/lastmile/sim/internal/itinerary"
)

type fleet struct {
	limit float64 // on the vehicles used today
	used  []*vehicle
}

type vehicle struct {
	committed policy.Vehicle
	number    int // its carriers' numbers follow
	rented    bool
	refuelled float64 // after its last committed trip
	carriers  []itinerary.Carrier
	paidUpTo  float64 // by the events so far
}

// take adds a trip to the vehicle's committed work.
func (v *vehicle) take(it *itinerary.Itinerary) {
	v.refuelled = it.Return + it.Fleet.Vehicle.Refuelling(it.Km)
	v.carriers = it.Carriers
	work := &v.committed
	work.Trips++
	work.Return = it.Return
	work.Free = v.refuelled
	work.Sorties = 0
	for _, c := range v.carriers {
		if c.Sorties > 0 && (work.Sorties == 0 || c.FirstLoad < work.FirstSortie) {
			work.FirstSortie = c.FirstLoad
		}
		work.Sorties += c.Sorties
		work.Free = max(work.Free, c.Charged)
	}
}

// commit books a checked trip's vehicle, orders and room, and schedules its events.
func (d *day) commit(it *itinerary.Itinerary) {
	v := d.vehicleOf(it)
	v.take(it)
	for _, stop := range it.Stops {
		d.book(stop)
	}
	if !it.Fleet.Feeder {
		for _, i := range d.scenario.Strategy.Chain(it.Fleet.Facility) {
			d.through[i] += it.Parcels
		}
	}
	d.drive(it, v)
}

// vehicleOf returns the vehicle of a trip, which it takes on if this is its first.
func (d *day) vehicleOf(it *itinerary.Itinerary) *vehicle {
	f := &d.fleets[it.Trip.Fleet]
	if it.Trip.Vehicle == len(f.used) {
		f.used = append(f.used, &vehicle{
			committed: policy.Vehicle{FirstLoad: it.Trip.Load},
			number:    d.numbered + 1,
			rented:    it.Trip.Vehicle >= it.Fleet.Owned(d.number),
			paidUpTo:  it.Trip.Load,
		})
		d.numbered += 1 + it.Fleet.Carried
	}
	return f.used[it.Trip.Vehicle]
}

// book notes what a committed stop means for later decisions.
func (d *day) book(stop itinerary.Stop) {
	e := d.engine
	o := d.known[stop.Order.ID]
	if stop.Kind == policy.Feed {
		o.Hub = stop.Site
		o.AtHub = stop.Leave + d.scenario.Strategy.Facilities[stop.Site].HandlingTime
		return
	}
	o.committed = true
	if stop.Kind == policy.Point {
		space := d.scenario.Collection.Space(&o.Order.Order)
		d.held[stop.Site] += space
		e.stays = append(e.stays, stay{stop.Site, space, d.number + e.luck.Nights(e.replication, &o.Order.Order)})
	}
}

// drive schedules the trip's loading, stops and return. The ledger is charged as each happens.
func (d *day) drive(it *itinerary.Itinerary, v *vehicle) {
	at := func(time float64, happen func()) {
		d.events.At(time, movement, func() error {
			happen()
			return nil
		})
	}
	row := d.tripRow(it, v)
	at(it.Trip.Load, func() {
		d.engine.rows.Trips = append(d.engine.rows.Trips, row)
		d.ledger.Load(it.Fleet, it.Parcels)
	})
	for i := range it.Stops {
		stop := &it.Stops[i]
		at(stop.Arrive, func() { d.ledger.Drive(it.Fleet, stop.Km) })
		at(stop.Start, func() { d.serve(stop, row, i+1) })
		for _, s := range stop.Sorties {
			at(s.Load, func() {
				d.recordSortie(it, v, stop, s, row)
				d.ledger.Sortie(it.Fleet, s.Km, s.Return-s.Load)
			})
		}
	}
	at(it.Return, func() {
		d.ledger.Drive(it.Fleet, it.HomeKm)
		d.ledger.Pay(it.Fleet, it.Return-v.paidUpTo) // from the last return on, so refuelling and waiting are paid too
		v.paidUpTo = it.Return
	})
}

// serve carries out the stop with the number seq of a trip.
func (d *day) serve(stop *itinerary.Stop, trip record.Trip, seq int) {
	o := d.known[stop.Order.ID]
	switch stop.Kind {
	case policy.Door:
		d.deliver(o, "delivered", stop.Start)
	case policy.Launch:
		last := slices.MaxFunc(stop.Sorties, func(a, b itinerary.Sortie) int { return cmp.Compare(a.Arrive, b.Arrive) })
		d.deliver(o, "delivered", last.Arrive)
	case policy.Point:
		d.deliver(o, "at-point", stop.Start)
		d.ledger.Collect(&o.Order.Order, &d.scenario.Strategy.Points[stop.Site])
		d.atPoints[stop.Site] += stop.Size
	case policy.Pickup:
		d.atVendors[stop.Site] += stop.Size
	case policy.Feed:
	}
	d.engine.rows.Stops = append(d.engine.rows.Stops, d.stopRow(stop, trip, seq))
}

func (d *day) deliver(o *order, outcome string, at float64) {
	o.row.Outcome = outcome
	o.row.DeliveryDay = d.number
	o.row.Delivery = at
	d.ledger.Deliver(&o.Order.Order, at)
}
