package sim

import (
	"math"
	"slices"

	"github.com/lastmile/lastmile/internal/plumbing/input"
	"github.com/lastmile/lastmile/policy"
)

// A sortie is a carrier's round trip from a parked vehicle.
type sortie struct {
	carrier, parcels                         int
	load, depart, arrive, start, leave, back float64
	km                                       float64
}

// visit times the calls that share one stop of the vehicle, and returns when it leaves.
func (d *day) visit(it *itinerary, calls []call, arrive float64) (leave float64, late *fault) {
	setup, opens, closes := it.fleet.Vehicle.StopTime, 0.0, math.Inf(1)
	switch first := &calls[0]; first.Kind {
	case policy.Point:
		p := &d.Strategy.Points[first.Site]
		setup, opens, closes = setup+p.SetupTime, p.Opens, p.Closes
	case policy.Pickup:
		v := &d.Vendors[first.Site]
		setup, opens, closes = setup+v.LoadTime, v.Opens, v.Closes
	case policy.Launch:
		return d.launch(it, calls, arrive)
	case policy.Door:
		opens = first.order.Earliest
	case policy.Feed:
	}
	now := max(arrive, opens)
	if it.waited += now - arrive; now > closes+tolerance {
		late = breaks("opening hours", "it reaches %s at %s", calls[0].site, input.FormatClock(now))
	}
	for i := range calls {
		c, service := &calls[i], 0.0
		switch c.Kind {
		case policy.Door:
			service = c.order.Service
		case policy.Point:
			service = d.Strategy.Points[c.Site].ServiceTime
		}
		c.arrive, c.start, c.leave = arrive, now, now+setup+service
		if (c.Kind == policy.Door || c.Kind == policy.Point) && late == nil {
			late = c.order.lateAt(now)
		}
		now, setup = c.leave, 0
	}
	return now, late
}

func (o *order) lateAt(start float64) *fault {
	if start > o.Latest+tolerance {
		return breaks("window", "the order %s is served at %s, and its window closes at %s", o.ID, input.FormatClock(start), input.FormatClock(o.Latest))
	}
	return nil
}

// launch gives each load of each order to the first carrier that is free. Carriers recharge from
// the parked vehicle, which leaves when all are back and charged.
func (d *day) launch(it *itinerary, calls []call, arrive float64) (leave float64, late *fault) {
	v := it.fleet.Carrier
	free := slices.Repeat([]float64{arrive + it.fleet.Vehicle.StopTime}, it.fleet.Carried)
	for i := range calls {
		c := &calls[i]
		out, home := d.Travel.Sortie(v, c.place, c.order.Place)
		c.arrive, c.start = arrive, slices.Min(free)
		for left := c.size; left > 0 || c.sorties == nil; {
			s := sortie{carrier: slices.Index(free, slices.Min(free)), parcels: int(min(float64(left), v.Capacity)), km: out + home}
			loading, flight := v.LoadTime*float64(s.parcels), out/v.Speed*3600
			s.load = max(free[s.carrier], c.order.Earliest-flight-loading)
			it.waited += (s.load - free[s.carrier]) * float64(1-min(len(c.sorties), 1))
			s.depart, s.arrive = s.load+loading, s.load+loading+flight
			s.start, s.leave = s.arrive, s.arrive+v.StopTime+c.order.Service
			s.back = s.leave + home/v.Speed*3600
			if free[s.carrier] = s.back + v.Refuelling(s.km); late == nil {
				late = c.order.lateAt(s.start)
			}
			c.sorties, left = append(c.sorties, s), left-s.parcels
		}
	}
	leave = slices.Max(free)
	for i := range calls {
		calls[i].leave = leave
	}
	return leave, late
}
