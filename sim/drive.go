package sim

import (
	"cmp"
	"slices"

	"github.com/lastmile/lastmile/internal/results/record"
	"github.com/lastmile/lastmile/policy"
)

// commit books a checked trip's vehicle, orders and room, and schedules its events.
func (d *day) commit(it *itinerary) {
	state := &d.fleets[it.Fleet]
	if it.Vehicle == len(state.used) {
		v := &vehicle{number: d.vehicles + 1, rented: it.Vehicle >= it.fleet.Owned(d.number), sorties: make([]int, it.fleet.Carried), paidUpTo: it.Load}
		v.FirstLoad, d.vehicles = it.Load, d.vehicles+1+it.fleet.Carried
		state.used = append(state.used, v)
	}
	v := state.used[it.Vehicle]
	v.Trips++
	v.Return, v.Free = it.back, it.back+it.fleet.Vehicle.Refuelling(it.km)
	for _, c := range it.calls {
		switch o := c.order; c.Kind {
		case policy.Feed:
			o.Hub, o.AtHub = c.Site, c.leave+d.Strategy.Facilities[c.Site].HandlingTime
		case policy.Point:
			space := d.Collection.Space(&o.Order.Order)
			d.held[c.Site] += space
			d.stays, o.committed = append(d.stays, stay{c.Site, space, d.number + d.chance.nights(&o.Order.Order)}), true
		default:
			o.committed = true
		}
	}
	role := "feeder"
	if !it.fleet.Feeder {
		role = "delivery"
		for _, i := range d.Strategy.Chain(it.fleet.Facility) {
			d.through[i] += it.parcels
		}
	}
	d.drive(it, v, record.Trip{
		When: d.row.When, Vehicle: v.number, VehicleType: it.fleet.Vehicle.Name, Role: role, Rented: v.rented, Facility: it.base.Name, Trip: v.Trips,
		Commit: d.events.Now(), Load: it.Load, Depart: it.depart, Return: it.back, Parcels: it.parcels, Km: it.km, Place: d.placeRow(it.base.Place),
	})
}

// drive schedules the trip's loading, stops and return. The ledger is charged as each happens.
func (d *day) drive(it *itinerary, v *vehicle, row record.Trip) {
	at := func(time float64, happen func()) {
		d.events.At(time, movement, func() error { happen(); return nil })
	}
	at(it.Load, func() {
		d.out.Trips = append(d.out.Trips, row)
		d.loadTrip(it)
	})
	for i := range it.calls {
		c := &it.calls[i]
		at(c.arrive, func() { d.move(it.fleet, c.km) })
		at(c.start, func() { d.serve(c, row, i+1) })
		for _, s := range c.sorties {
			at(s.load, func() { d.fly(it, v, c, s, row) })
		}
	}
	at(it.back, func() {
		d.move(it.fleet, it.lastKm)
		d.pay(it.fleet, it.back-v.paidUpTo) // from the last return on, so refuelling and waiting are paid too
		v.paidUpTo = it.back
	})
}

func (d *day) serve(c *call, trip record.Trip, seq int) {
	o := c.order
	row := record.Stop{
		When: trip.When, Vehicle: trip.Vehicle, Trip: trip.Trip, Seq: seq, Order: o.ID, Kind: c.Kind.String(), Site: c.site,
		Parcels: c.size, Arrive: c.arrive, Start: c.start, Leave: c.leave, Place: d.placeRow(c.place),
	}
	switch c.Kind {
	case policy.Door:
		d.deliver(o, "delivered", c.start)
	case policy.Launch:
		d.deliver(o, "delivered", slices.MaxFunc(c.sorties, func(a, b sortie) int { return cmp.Compare(a.start, b.start) }).start)
	case policy.Point:
		d.deliver(o, "at-point", c.start)
		d.collect(o, &d.Strategy.Points[c.Site])
		d.atSites["point "+c.site] += c.size
	case policy.Pickup:
		row.Product = o.Items[c.Item].Product
		d.atSites["vendor "+c.site] += c.size
	case policy.Feed:
	}
	d.out.Stops = append(d.out.Stops, row)
}

// fly records a sortie as a trip of its carrier, with one stop.
func (d *day) fly(it *itinerary, v *vehicle, c *call, s sortie, parent record.Trip) {
	v.sorties[s.carrier]++
	trip := parent
	trip.Vehicle, trip.VehicleType, trip.Role, trip.CarriedBy, trip.Trip = v.number+1+s.carrier, it.fleet.Carrier.Name, "carrier", v.number, v.sorties[s.carrier]
	trip.Load, trip.Depart, trip.Return, trip.Parcels, trip.Km, trip.Place = s.load, s.depart, s.back, s.parcels, s.km, d.placeRow(c.place)
	d.out.Trips = append(d.out.Trips, trip)
	d.out.Stops = append(d.out.Stops, record.Stop{
		When: trip.When, Vehicle: trip.Vehicle, Trip: trip.Trip, Seq: 1, Order: c.order.ID, Kind: policy.Door.String(),
		Parcels: s.parcels, Arrive: s.arrive, Start: s.start, Leave: s.leave, Place: d.placeRow(c.order.Place),
	})
	d.chargeSortie(it.fleet.Carrier, s)
}

func (d *day) deliver(o *order, outcome string, at float64) {
	o.row.Outcome, o.row.DeliveryDay, o.row.Delivery = outcome, d.number, at
	d.row.Served += o.Parcels
	d.row.Delivered++
	d.waits += max(float64(d.number-o.Day)*86400+at-o.Placed, 0)
}
