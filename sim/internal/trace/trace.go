// Package trace records a map's streets and the ways that trips took along them, so that a results folder can be
// drawn without the map.
package trace

import (
	"slices"

	"github.com/lastmile/lastmile/internal/results/record"
	"github.com/lastmile/lastmile/internal/roads/earth"
	"github.com/lastmile/lastmile/scenario"
)

// Legs returns the legs of a unit's trips, in their order. There are none for drones, or without a map.
func Legs(s *scenario.Scenario, u *record.Unit) (legs []record.Leg) {
	if s.Travel.Metric != "roads" {
		return nil
	}
	type tripKey struct{ day, vehicle, trip int }
	stops := map[tripKey][]record.Stop{}
	for _, stop := range u.Stops {
		key := tripKey{stop.Day, stop.Vehicle, stop.Trip}
		stops[key] = append(stops[key], stop)
	}
	for _, trip := range u.Trips {
		if v := typeOf(s, trip); !v.Flies || trip.Role != "carrier" {
			legs = append(legs, legsOf(s.Travel, v, trip, stops[tripKey{trip.Day, trip.Vehicle, trip.Trip}])...)
		}
	}
	return legs
}

func typeOf(s *scenario.Scenario, trip record.Trip) *scenario.Vehicle {
	for _, f := range s.Strategy.Fleets {
		for _, v := range []*scenario.Vehicle{f.Vehicle, f.Carrier} {
			if v != nil && v.Name == trip.VehicleType {
				return v
			}
		}
	}
	panic("trace: no fleet has a " + trip.VehicleType)
}

func legsOf(travel *scenario.Travel, v *scenario.Vehicle, trip record.Trip, stops []record.Stop) (legs []record.Leg) {
	const rounding = 1e-6 // km
	here := scenario.Place{X: trip.Lon, Y: trip.Lat}
	left := trip.Km
	for _, stop := range append(stops, record.Stop{Place: trip.Place}) {
		next := scenario.Place{X: stop.Lon, Y: stop.Lat}
		km, _ := travel.Leg(v, here, next)
		if next != here && km < left+rounding { // a vehicle that broke down did not drive home
			legs = append(legs, record.Leg{
				When: trip.When, Vehicle: trip.Vehicle, Trip: trip.Trip, Seq: stop.Seq,
				Km: km, Polyline: encode(travel.Path(v, here, next)),
			})
		}
		left -= km
		here = next
	}
	return legs
}

// maxBytes bounds the encoded streets, so that a report stays small. The least important are left out first.
const maxBytes = 2_000_000

// Streets returns the streets and zones of the sweeps, each once, and the most important first.
func Streets(sweeps []*scenario.Sweep) (lines []record.Street) {
	seen := map[record.Street]bool{}
	add := func(kind, zone string, line []scenario.Place) {
		if street := (record.Street{Kind: kind, Zone: zone, Polyline: encode(line)}); !seen[street] {
			seen[street] = true
			lines = append(lines, street)
		}
	}
	for _, sweep := range sweeps {
		for class, line := range sweep.Cells[0].Travel.Streets() {
			add(class, "", line)
		}
		for _, c := range sweep.Cells {
			for _, z := range c.Travel.Zones() {
				for _, ring := range z.Outline() {
					add(record.ZoneOutline, z.Name, ring)
				}
			}
		}
	}
	slices.SortStableFunc(lines, func(a, b record.Street) int { return a.Importance() - b.Importance() })
	size := 0
	for _, street := range lines {
		size += len(street.Polyline)
		if size > maxBytes {
			// A class that is drawn only in part would look like gaps in the map.
			limit := max(street.Importance(), 2)
			lines = slices.DeleteFunc(lines, func(s record.Street) bool { return s.Importance() >= limit })
			break
		}
	}
	return lines
}

func encode(line []scenario.Place) string {
	points := make([]earth.Point, len(line))
	for i, p := range line {
		points[i] = earth.Point{Lon: p.X, Lat: p.Y}
	}
	return earth.Encode(points)
}
