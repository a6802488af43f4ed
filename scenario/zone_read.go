package scenario

import (
	"math"
	"slices"

	"github.com/lastmile/lastmile/internal/plumbing/config"
	"github.com/lastmile/lastmile/internal/plumbing/input"
	"github.com/lastmile/lastmile/internal/roads/earth"
	"github.com/lastmile/lastmile/internal/roads/graph"
)

// goesAsPlanned reports whether nothing can hold a vehicle up that its plan does not know of.
func (d *decoder) goesAsPlanned(s *Scenario, disruptions []Disruption) bool {
	mayQueue := slices.ContainsFunc(d.strategies, func(s Strategy) bool { return len(s.Chargers) > 0 })
	return s.Traffic.DayCV+s.Traffic.LegCV+s.Doorstep.TimeCV == 0 && len(disruptions) == 0 && !mayQueue
}

// readTrafficZones reads [zone]. On a day that goes as planned, a vehicle can be relied on to be out by a given time.
func (d *decoder) readTrafficZones(tables *config.Table, asPlanned bool) {
	perVehicle := map[string]int{}
	for _, name := range sortedKeys(tables) {
		t := tables.Table(name)
		z := d.readZone(name, t)
		if d.travel.streets == nil {
			t.Field("").Fail(`applies only with travel.metric = "roads", which knows the streets that lead round it; ` +
				"set that and travel.map, or remove the zone")
			return
		}
		for _, vehicle := range z.Vehicles {
			perVehicle[vehicle]++
			if perVehicle[vehicle] > graph.MaxZones {
				t.Field("vehicles").Fail("makes more than the limit of %d zones for %s; "+
					"put the polygons that share their rules in one file", graph.MaxZones, vehicle)
			}
		}
		z.chooseStretch(d.calendar, asPlanned)
		if z.Charge > 0 && len(z.Vehicles) > 0 { // so that a sweep can switch a zone off
			d.travel.streets.zones = append(d.travel.streets.zones, z)
		}
	}
}

func (d *decoder) readZone(name string, t *config.Table) *Zone {
	from, until := t.Field("from"), t.Field("until")
	z := &Zone{
		Name: name, Charge: scaled(t.Field("charge"), 1, unlimited),
		From: from.Clock(0), Until: until.Clock(secondsPerDay),
		area: cached(d, t.Field("file").Need("name a GeoJSON file of its polygons"), "area", earth.ReadArea),
	}
	for _, f := range t.Field("vehicles").Need("list the types of vehicle that it applies to").List() {
		if vehicle := f.Name("vehicle", d.vehicleNames(), ""); !slices.Contains(z.Vehicles, vehicle) {
			z.Vehicles = append(z.Vehicles, vehicle)
		}
	}
	if z.Until < z.From {
		z.Until += secondsPerDay
	}
	if z.Until <= z.From || z.Until-z.From > secondsPerDay {
		until.Fail("must be within 24 hours after from, and not the same; leave both out for the whole day")
	}
	return z
}

// chooseStretch sets Opens and Closes to the longest stretch of the working day outside a closed zone's hours.
// If vehicles can be held up, only a stretch after which it stays open for the night is safe.
func (z *Zone) chooseStretch(c Calendar, asPlanned bool) {
	const night = 4 * 3600 // after the day's end, by which even a late vehicle is back
	if !z.Closed() {
		z.Closes = unlimited
		return
	}
	z.Opens = unlimited
	longest := 0.0
	for day := -2.0; z.Until+day*secondsPerDay < c.End; day++ {
		opens := z.Until + day*secondsPerDay
		closes := z.From + (day+1)*secondsPerDay
		if length := min(closes, c.End) - max(opens, c.Start); length > longest && (asPlanned || closes > c.End+night) {
			longest = length
			z.Opens = max(opens, 0)
			z.Closes = closes
		}
	}
}

// checkZones faults a zone that cannot work as it is written, and says which hours of the others are used.
func (d *decoder) checkZones(tables *config.Table, strategies []Strategy) error {
	s := d.travel.streets
	for _, z := range s.zones {
		t := tables.Table(z.Name)
		if !s.cut.Meets(earth.Around(slices.Concat(z.area.Rings()...)...)) {
			return t.Field("file").Errorf("lies far from all of the scenario's places; " +
				"check that its positions give the longitude first, as GeoJSON has it")
		}
		for _, strategy := range strategies {
			for _, f := range strategy.Fleets {
				if f.Carrier != nil && slices.Contains(z.Vehicles, f.Carrier.Name) {
					return t.Field("vehicles").Errorf("names %s, which is a carrier, and zones do not apply to "+
						"sorties; remove it", f.Carrier.Name)
				}
			}
		}
		d.describeZone(z)
	}
	return nil
}

func (d *decoder) describeZone(z *Zone) {
	c := d.calendar
	switch {
	case !z.Closed() || z.neverOpen() || !d.once("zone", z.Name, z.Opens, z.Closes):
	case math.IsInf(z.Opens, 1):
		d.sweep.notice("zone.%s: its vehicles keep out all day, since it is not open in any part of the working day "+
			"in which they are sure to get out again", z.Name)
	default:
		d.fact("zone.%s: its vehicles deliver there from %s to %s", z.Name,
			input.FormatClock(max(z.Opens, c.Start)), input.FormatClock(min(z.Closes, c.End)))
	}
}
