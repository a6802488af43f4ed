package engine

import (
	"cmp"
	"slices"

	"github.com/lastmile/lastmile/scenario"
	"github.com/lastmile/lastmile/sim/internal/itinerary"
)

// These deal with the orders that a trip does not deliver after all.

// afterFailedAttempt settles what becomes of an order whose customer was out.
func (d *day) afterFailedAttempt(t *trip, stop *itinerary.Stop) {
	o := d.known[stop.Order.ID]
	doorstep := d.scenario.Doorstep
	mayTryAgain := o.attempts < doorstep.MaxAttempts && d.number < lastDayOf(d.scenario.Calendar)
	switch {
	case doorstep.WhenAbsent == scenario.ToPoint && o.PickupParcels == 0 && d.divert(t, stop):
	case doorstep.WhenAbsent == scenario.NextDay && mayTryAgain:
		o.leaveAt(t.itinerary.Fleet.Facility)
		d.tomorrow = append(d.tomorrow, o)
	default:
		d.giveUp(o, absent)
	}
}

// divert sends the order of a failed attempt on to the nearest point that has room, if the trip can reach one.
func (d *day) divert(t *trip, stop *itinerary.Stop) bool {
	o := d.known[stop.Order.ID]
	points := d.scenario.Strategy.Points
	var roomy []int
	for i, p := range points {
		if float64(d.held[i]+d.scenario.Collection.Space(&o.Order.Order)) <= p.Capacity {
			roomy = append(roomy, i)
		}
	}
	distance := func(i int) float64 { return d.scenario.Travel.Distance(o.Place, points[i].Place) }
	slices.SortStableFunc(roomy, func(a, b int) int { return cmp.Compare(distance(a), distance(b)) })
	for _, i := range roomy {
		if t.itinerary.Divert(stop, i) {
			d.hold(o, i)
			return true
		}
	}
	return false
}

// retryTomorrow lets the orders of today's failed attempts wait for the next day. A dated window that
// ends today comes back as the same hours of that day.
func (d *day) retryTomorrow() {
	for _, o := range d.tomorrow {
		if _, latest := o.Window(d.number + 1); latest <= d.scenario.Calendar.Start {
			o.Earliest, o.Latest = o.Window(d.number)
			o.Dated = false
		}
		o.Due = max(o.Due, d.number+1)
		d.ledger.Retry(&o.Order.Order)
	}
	d.waitAgain(d.tomorrow)
}

// unload lets the orders that rode back wait at the trip's base.
func (d *day) unload(t *trip) {
	for _, o := range t.ridingBack {
		o.leaveAt(t.itinerary.Fleet.Facility)
		o.AtHub = d.events.Now()
		o.broughtBack = d.number
		d.passThrough(t.itinerary, -o.Parcels)
	}
	d.waitAgain(t.ridingBack)
}

// leaveAt notes that the order's parcels, if it has any to deliver, are brought back to a facility.
func (o *order) leaveAt(facility int) {
	if o.Parcels > 0 {
		o.Hub = facility
	}
}

// waitAgain puts committed orders back among those that wait, oldest first.
func (d *day) waitAgain(orders []*order) {
	if len(orders) == 0 {
		return
	}
	e := d.engine
	for _, o := range orders {
		o.committed = false
	}
	e.waiting = append(e.waiting, orders...)
	slices.SortFunc(e.waiting, func(a, b *order) int { return a.serial - b.serial })
}

func (d *day) giveUp(o *order, reason string) {
	o.row.Outcome = "unserved"
	o.row.Reason = reason
	d.ledger.GiveUp(&o.Order.Order)
}
