package trace

import (
	"fmt"
	"testing"

	"github.com/lastmile/lastmile/internal/plumbing/fixture"
	"github.com/lastmile/lastmile/internal/results/record"
	"github.com/lastmile/lastmile/internal/roads/drawn"
	"github.com/lastmile/lastmile/internal/roads/earth"
	"github.com/lastmile/lastmile/scenario"
)

const town = `
travel = { metric = "roads", map = "town.osm", cache = "cache" }
demand = { per_day = 1, clusters = [{ lat = 0.001, lon = 10.001 }] }
facility.depot = { lat = 0, lon = 10 }
zone.centre = { file = "centre.geojson", vehicles = ["diesel-van"] }
strategy.vans.fleet = [{ at = "depot", vehicle = "electric-van", count = 1, carries = "drone", stop_spacing = 1 }]
`

func TestLegsFollowTheStreets(t *testing.T) {
	sweep := fixture.Must(scenario.Load(fixture.Files(t,
		"town.toml", town, "town.osm", drawn.Grid(3).XML(), "centre.geojson", drawn.Square(1, 1, 2, 2))))(t)
	at := func(east, north float64) record.Place {
		p := drawn.At(east, north)
		return record.PlaceAt(p.Lon, p.Lat, "", true)
	}
	u := &record.Unit{}
	for i, trip := range []record.Trip{
		{VehicleType: "electric-van", Km: 6.001 * drawn.Block},
		{VehicleType: "drone", Role: "carrier", Km: 1},
		{VehicleType: "electric-van", Km: 3.001 * drawn.Block}, // which breaks down at its stop
	} {
		trip.Vehicle = i + 1
		trip.Place = at(0, 0)
		u.Trips = append(u.Trips, trip)
		for seq := 1; seq <= 2; seq++ {
			u.Stops = append(u.Stops, record.Stop{Vehicle: trip.Vehicle, Seq: seq, Place: at(2, 1)})
		}
	}
	got := ""
	for _, leg := range Legs(sweep.Cells[0].Scenario, u) {
		metres := earth.Length(earth.Decode(leg.Polyline))
		got += fmt.Sprintf("%d.%d %.2f %.2f; ", leg.Vehicle, leg.Seq, leg.Km/drawn.Block, metres/1000/drawn.Block)
	}
	if got != "1.1 3.00 3.00; 1.0 3.00 3.00; 3.1 3.00 3.00; " {
		t.Error(got)
	}
	if lines := Streets([]*scenario.Sweep{sweep, sweep}); len(lines) != 7 || lines[0].Zone != "centre" {
		t.Error(lines)
	}
}
