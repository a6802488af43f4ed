package engine

import (
	"slices"

	"github.com/lastmile/lastmile/policy"
	"github.com/lastmile/lastmile/sim/internal/itinerary"
)

type fleet struct {
	limit    float64 // on the vehicles used today
	used     []*vehicle
	observed []*trip // as the last observation listed them
}

// A vehicle is a process that works through its committed trips: see drive.go.
type vehicle struct {
	index  int // in its fleet
	number int // in the tables; its carriers' numbers follow
	rented bool
	broken bool

	trips    []*trip // committed and not back yet; only the first can be under way
	done     duty    // of the trips that are back
	expected duty    // of all its trips, as last forecast
}

// A duty is what some trips of a vehicle come to.
type duty struct {
	work      policy.Vehicle
	refuelled float64              // after the last
	last      *itinerary.Itinerary // nil if there is none
}

// add counts a finished itinerary in.
func (u *duty) add(it *itinerary.Itinerary) {
	u.refuelled = it.Return + it.Fleet.Vehicle.Refuelling(it.At.Lacking)
	u.last = it
	work := &u.work
	if work.Trips == 0 {
		work.FirstLoad = it.Load
	}
	work.Trips++
	work.Return = it.Return
	work.Free = u.refuelled
	work.RestedAt = it.At.RestedAt
	work.Sorties = 0
	for _, c := range it.At.Carriers {
		if c.Sorties > 0 && (work.Sorties == 0 || c.FirstLoad < work.FirstSortie) {
			work.FirstSortie = c.FirstLoad
		}
		work.Sorties += c.Sorties
		work.Free = max(work.Free, c.Charged)
	}
}

// A trip is a commitment and its progress. Its itinerary holds what will really happen as far as the current
// visit, so a policy is shown only forecasts.
type trip struct {
	itinerary *itinerary.Itinerary
	vehicle   *vehicle
	serial    int // among the day's commitments

	committed, plannedLoad, plannedReturn float64
	followsBreak                          bool // by its plan, so it must still when it is delayed

	phase   phase
	left    itinerary.Position // where the vehicle last set off from
	arrived float64            // at the current visit
	fixed   int                // stops that can no longer be changed

	ridingBack []*order // that were cut, or are to be tried again
}

type phase int

const (
	queued phase = iota
	due          // the start of its loading is scheduled
	recalled
	loading
	driving
	visiting
	returning
	stranded // it has broken down
)

func (t *trip) loaded() bool { return t.phase >= loading }

// commit books a checked trip's vehicle, orders and room, and hands it to the vehicle.
func (d *day) commit(planned policy.Trip, it *itinerary.Itinerary) {
	v := d.vehicleOf(planned)
	followsBreak := it.FollowsBreak(v.expected.last)
	v.expected.add(it)
	for i := range it.Stops {
		d.book(&it.Stops[i])
	}
	d.passThrough(it, it.Parcels)
	d.commitments++
	v.trips = append(v.trips, &trip{
		itinerary: it, vehicle: v, serial: d.commitments,
		committed: d.events.Now(), plannedLoad: it.Load, plannedReturn: it.Return, followsBreak: followsBreak,
	})
	d.startNext(v)
}

// vehicleOf returns the vehicle of a trip, which it takes on if this is its first.
func (d *day) vehicleOf(t policy.Trip) *vehicle {
	f := &d.fleets[t.Fleet]
	kind := &d.scenario.Strategy.Fleets[t.Fleet]
	if t.Vehicle == len(f.used) {
		f.used = append(f.used, &vehicle{
			index:  t.Vehicle,
			number: d.numbered + 1,
			rented: t.Vehicle >= kind.Owned(d.number),
		})
		d.numbered += 1 + kind.Carried
	}
	return f.used[t.Vehicle]
}

// passThrough counts parcels against the facilities of a trip. They count when their delivery is committed.
func (d *day) passThrough(it *itinerary.Itinerary, parcels int) {
	if it.Fleet.Feeder {
		return
	}
	for _, i := range d.scenario.Strategy.Chain(it.Fleet.Facility) {
		d.through[i] += parcels
	}
}

// book notes what a committed stop means for later decisions.
func (d *day) book(stop *itinerary.Stop) {
	if stop.IsPause() {
		return
	}
	o := d.known[stop.Order.ID]
	switch stop.Kind {
	case policy.Feed:
		o.Hub = stop.Site
		o.AtHub = d.readyAfter(stop)
		o.onFeeder = true
	case policy.Point:
		d.hold(o, stop.Site)
		o.committed = true
	default:
		o.committed = true
	}
}

// readyAfter returns when the parcels of a feeder's stop can be loaded at its hub.
func (d *day) readyAfter(stop *itinerary.Stop) float64 {
	return stop.Leave + d.scenario.Strategy.Facilities[stop.Site].HandlingTime
}

// hold takes a point's compartments for an order.
func (d *day) hold(o *order, point int) {
	e := d.engine
	space := d.scenario.Collection.Space(&o.Order.Order)
	d.held[point] += space
	e.stays = append(e.stays, stay{o, point, space, d.number + e.cell.Nights(e.replication, &o.Order.Order)})
}

// release gives back the compartments of an order that will not reach its point, if it has any.
func (d *day) release(o *order) {
	d.engine.stays = slices.DeleteFunc(d.engine.stays, func(st stay) bool {
		if st.order == o {
			d.held[st.point] -= st.space
		}
		return st.order == o
	})
}
