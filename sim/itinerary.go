package sim

import (
	"math"
	"slices"

	"github.com/lastmile/lastmile/internal/plumbing/input"
	"github.com/lastmile/lastmile/policy"
	"github.com/lastmile/lastmile/scenario"
)

// An itinerary is a trip with its times and distances worked out.
type itinerary struct {
	policy.Trip
	fleet *scenario.Fleet
	base  *scenario.Facility

	loaded  []*order // each once
	parcels int      // loaded at the base
	calls   []call

	depart, back float64
	waited       float64
	km, lastKm   float64
}

// A call is a stop of an itinerary.
type call struct {
	policy.Stop
	order *order
	place scenario.Place
	site  string
	size  int

	km                   float64 // of the leg that leads to it
	arrive, start, leave float64
	sorties              []sortie
}

// itinerary works out a trip, and checks the rules that hold whatever else happens that day.
func (d *day) itinerary(t policy.Trip, orders []*order) (*itinerary, *fault) {
	f := &d.Strategy.Fleets[t.Fleet]
	it := &itinerary{Trip: t, fleet: f, base: &d.Strategy.Facilities[f.Facility]}
	if len(t.Stops) == 0 {
		return nil, breaks("stops", "it has none")
	}
	for i, st := range t.Stops {
		c := call{Stop: st, order: orders[i]}
		if fault := d.locate(it, &c); fault != nil {
			return nil, fault
		}
		it.calls = append(it.calls, c)
	}
	if fault := it.weigh(); fault != nil {
		return nil, fault
	}
	return it, d.time(it)
}

// locate finds where a call is, and checks that this fleet may make it for this order.
func (d *day) locate(it *itinerary, c *call) *fault {
	o, s := c.order, &d.Strategy
	sites := map[policy.StopKind]int{policy.Point: len(s.Points), policy.Pickup: len(d.Vendors), policy.Feed: len(s.Facilities)}
	if n, named := sites[c.Kind]; named && (c.Site < 0 || c.Site >= n) || c.Kind < policy.Door || c.Kind > policy.Feed || it.fleet.Feeder != (c.Kind == policy.Feed) {
		return breaks("stops", "this fleet can make no %s stop at site %d, as for the order %s", c.Kind, c.Site, o.ID)
	}
	if !it.fleet.Feeder && d.Travel.Distance(it.base.Place, o.Place) > it.base.Reach {
		return breaks("reach", "the order %s is beyond the reach of %s", o.ID, it.base.Name)
	}
	switch c.Kind {
	case policy.Door:
		if c.place = o.Place; !it.fleet.Door {
			return breaks("door", "this fleet does not deliver at the door, as for the order %s", o.ID)
		}
	case policy.Point:
		p := &s.Points[c.Site]
		if c.place, c.site = p.Place, p.Name; !o.Willing || d.Travel.Distance(o.Place, p.Place) > p.Reach {
			return breaks("collection", "the customer of the order %s is not willing, or lives beyond the reach of %s", o.ID, p.Name)
		}
	case policy.Launch:
		if c.place = c.Place; !slices.ContainsFunc(d.LaunchStops(it.fleet, o.Place), func(p scenario.Place) bool { return samePlace(p, c.Place) }) {
			return breaks("carrier range", "the stop is not one from which this fleet's carriers can serve the order %s", o.ID)
		}
	case policy.Pickup:
		v := &d.Vendors[c.Site]
		if c.place, c.site = v.Place, v.Name; c.Item < 0 || c.Item >= len(o.Items) || !slices.Contains(v.Products, o.Items[c.Item].Product) {
			return breaks("stock", "%s does not stock item %d of the order %s", v.Name, c.Item, o.ID)
		}
	case policy.Feed:
		hub := s.Facilities[c.Site]
		if c.place, c.site = hub.Place, hub.Name; !s.Fed(c.Site) || !it.fleet.Feeds(hub) {
			return breaks("supply", "this fleet is not the feeder of %s", hub.Name)
		}
	}
	return nil
}

func samePlace(a, b scenario.Place) bool {
	return a.Location == b.Location && (a.Location != "" || a.X == b.X && a.Y == b.Y)
}

// weigh follows the load from stop to stop: each item comes aboard once, before its one delivery.
func (it *itinerary) weigh() *fault {
	for _, c := range it.calls {
		if c.Kind != policy.Pickup {
			it.loaded, it.parcels = append(it.loaded, c.order), it.parcels+c.order.Parcels
		}
	}
	picked, done := map[*order][]int{}, make(map[*order]bool, len(it.loaded))
	aboard, peak := it.parcels, it.parcels
	for i := range it.calls {
		c := &it.calls[i]
		o := c.order
		switch {
		case done[o], c.Kind == policy.Pickup && slices.Contains(picked[o], c.Item):
			return breaks("one delivery", "the order %s has a stop twice, or after its delivery", o.ID)
		case c.Kind == policy.Pickup:
			c.size, picked[o] = o.Items[c.Item].Volume, append(picked[o], c.Item)
			aboard += c.size
			peak = max(peak, aboard)
			continue
		case c.Kind != policy.Feed && len(picked[o]) < len(o.Items):
			return breaks("pick-ups", "the order %s is delivered before all its items are collected", o.ID)
		}
		c.size, done[o] = o.Parcels, true
		for _, item := range picked[o] {
			c.size += o.Items[item].Volume
		}
		aboard -= c.size
	}
	for _, c := range it.calls {
		if !done[c.order] {
			return breaks("pick-ups", "an item of the order %s is collected, but the trip does not deliver it", c.order.ID)
		}
	}
	if v := it.fleet.Vehicle; float64(peak) > v.Capacity {
		return breaks("capacity", "it carries %d parcels, and %s holds %g", peak, v.Name, v.Capacity)
	}
	return nil
}

// time drives the trip as early as it can go.
func (d *day) time(it *itinerary) *fault {
	v := it.fleet.Vehicle
	it.depart = it.Load + v.LoadTime*float64(it.parcels)
	now, here := it.depart, it.base.Place
	var late *fault
	for from, to := 0, 0; from < len(it.calls); from = to {
		first := &it.calls[from]
		for to = from + 1; to < len(it.calls) && first.sharesVisit(&it.calls[to]); {
			to++
		}
		km, seconds := d.Travel.Leg(v, here, first.place)
		first.km, it.km, here = km, it.km+km, first.place
		var f *fault
		if now, f = d.visit(it, it.calls[from:to], now+seconds); late == nil {
			late = f
		}
	}
	km, seconds := d.Travel.Leg(v, here, it.base.Place)
	it.lastKm, it.km, it.back = km, it.km+km, now+seconds
	switch {
	case math.IsInf(it.km, 1):
		return breaks("road", "no road leads to one of its stops")
	case it.km > v.Range*(1+1e-9):
		return breaks("range", "it is %.3f km long, and the range of %s is %.3f km", it.km, v.Name, v.Range)
	case late != nil:
		return late
	case it.back > d.Calendar.End+tolerance:
		return breaks("end of day", "it is back at %s", input.FormatClock(it.back))
	case it.back-it.Load > v.Shift+tolerance:
		return breaks("shift", "it takes from %s to %s", input.FormatClock(it.Load), input.FormatClock(it.back))
	}
	return nil
}

func (c *call) sharesVisit(next *call) bool {
	return c.Kind != policy.Door && c.Kind == next.Kind && c.site == next.site && samePlace(c.place, next.place)
}
