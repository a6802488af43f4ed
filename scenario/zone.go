package scenario

import (
	"math"

	"github.com/lastmile/lastmile/internal/roads/earth"
	"github.com/lastmile/lastmile/internal/roads/graph"
	"github.com/lastmile/lastmile/internal/roads/router"
)

const secondsPerDay = 86400

// A Zone is an area of a map that some types of vehicle pay to enter, or may not enter, in given hours.
// Their routes keep out of it all day, unless they start or end in it or there is no other way.
type Zone struct {
	Name     string
	Vehicles []string // the names of the types that it applies to
	Charge   float64  // for each entry; +Inf if the zone is closed

	// Its hours are from From to Until on every day. Until is later, by at most 24 hours.
	From, Until float64

	// Opens and Closes bound the one stretch of the day in which the vehicles use a zone that is closed in its hours.
	// A leg to or from a place in it must lie wholly in that stretch. With none, Opens is after Closes.
	Opens, Closes float64

	area *earth.Area
}

// Closed reports whether the zone bans its vehicles, rather than charging them.
func (z *Zone) Closed() bool { return math.IsInf(z.Charge, 1) }

// neverOpen reports whether the zone is closed around the clock.
func (z *Zone) neverOpen() bool { return z.Closed() && z.Until-z.From >= secondsPerDay }

// InForce reports whether any of the time from start to end lies within the zone's hours.
func (z *Zone) InForce(start, end float64) bool {
	days := math.Floor((start-z.Until)/secondsPerDay) + 1 // to the first hours that end after start
	return z.From+days*secondsPerDay <= end
}

// Outline returns the rings of the zone's polygons.
func (z *Zone) Outline() (rings [][]Place) {
	for _, ring := range z.area.Rings() {
		rings = append(rings, placesAt(ring))
	}
	return rings
}

// Zones returns the zones that apply to some vehicle.
func (t *Travel) Zones() []*Zone {
	if t.streets == nil {
		return nil
	}
	return t.streets.zones
}

// ZonesAt returns the zones that apply to v and that hold a place, or the street at it.
func (t *Travel) ZonesAt(v *Vehicle, p Place) []*Zone {
	d := t.zonedDriver(v)
	if d == nil {
		return nil
	}
	return zonesIn(d.zones, d.router.Zones(p.point()))
}

// ZonesEntered returns a zone for each time that v enters one on its leg from a to b.
func (t *Travel) ZonesEntered(v *Vehicle, a, b Place) (entered []*Zone) {
	d := t.zonedDriver(v)
	if d == nil {
		return nil
	}
	entries := d.router.Leg(a.point(), b.point()).Entries
	for i, z := range d.zones {
		for range entries.Of(i) {
			entered = append(entered, z)
		}
	}
	return entered
}

// SupplyCharges returns what [Scenario.SupplyTrip] pays to enter zones. It has no times, so their hours do not count.
func (s *Scenario) SupplyCharges(facility int) (charges float64) {
	f := &s.Strategy.Facilities[facility]
	if f.Supplier < 0 {
		return 0
	}
	from := s.Strategy.Facilities[f.Supplier].Place
	there := s.Travel.ZonesEntered(f.SuppliedBy, from, f.Place)
	back := s.Travel.ZonesEntered(f.SuppliedBy, f.Place, from)
	for _, z := range append(there, back...) {
		if !z.Closed() {
			charges += z.Charge
		}
	}
	return charges
}

// zonedDriver returns nil if no zone applies to v.
func (t *Travel) zonedDriver(v *Vehicle) *driver {
	if len(t.Zones()) == 0 {
		return nil
	}
	if d := t.streets.ready(keyOf(v)); d != nil && len(d.zones) > 0 {
		return d
	}
	return nil
}

func zonesIn(zones []*Zone, set graph.Zones) (in []*Zone) {
	for i, z := range zones {
		if set>>i&1 == 1 {
			in = append(in, z)
		}
	}
	return in
}

// cutsThrough reports whether a leg passes through a closed zone that holds neither of its ends. Such a leg counts
// as no way at all, since only the time of a stop can be planned to keep to a zone's hours.
func (d *driver) cutsThrough(leg router.Leg, a, b Place) bool {
	if leg.Entries == 0 {
		return false
	}
	for i, z := range d.zones {
		if z.Closed() && leg.Entries.Of(i) > 0 && (d.router.Zones(a.point())|d.router.Zones(b.point()))>>i&1 == 0 {
			return true
		}
	}
	return false
}
