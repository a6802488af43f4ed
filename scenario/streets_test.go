package scenario

import (
	"fmt"
	"math"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/lastmile/lastmile/internal/plumbing/fixture"
	"github.com/lastmile/lastmile/internal/plumbing/input"
	"github.com/lastmile/lastmile/internal/roads/drawn"
)

const onStreets = `
[travel]
metric = "roads"
map = "town.osm.pbf"
cache = "cache"
max_snap = 0.1
[orders]
file = "orders.csv"
[vehicle.van]
speed = 20
[facility]
depot = { lat = 0, lon = 10 }
[point]
locker = { lat = 0, lon = 10, compensation_per_distance = 1 }
[strategy.vans]
points = "all"
fleet = [{ at = "depot", vehicle = "van", count = 1 }]
`

// streetFiles writes a town of five streets each way, with a footpath across and a road that leads far away.
func streetFiles(t *testing.T) string {
	town := drawn.Grid(5)
	town.Way("highway=footway", "0,0 4,3")
	town.Way("highway=primary", "4,0 200,0 201,0")
	return fixture.Files(t, "town.toml", onStreets, "town.osm.pbf", town.PBF(),
		"orders.csv", "lat,lon\n0.003,10.004\n0.002,10.002\n0.009,10\n", "far.csv", "lat,lon\n0.02,10.02\n",
		"cut.osm.pbf", town.PBF()[:200], "centre.geojson", drawn.Square(1.5, 1.5, 2.5, 2.5),
		"wall.geojson", drawn.Square(0.5, -1, 1.5, 9), "corner.geojson", drawn.Square(-1, -1, 0.5, 0.5),
		"swapped.geojson", `{"type":"Polygon","coordinates":[[[0,10],[0,11],[1,11]]]}`,
		"pairs.csv", "note,from_lat,from_lon,to_lat,to_lon\na,0,10,0.001,10.001\nb,0,10,0,10.2\nc,0,10,5,10\n")
}

func corner(east, north float64) Place {
	p := drawn.At(east, north)
	return Place{X: p.Lon, Y: p.Lat}
}

func blocks(kms ...float64) string {
	for i := range kms {
		kms[i] /= drawn.Block
	}
	return fmt.Sprintf("%.2f", kms)
}

// zoneIn returns the override that adds a zone for vans.
func zoneIn(path, file, rules string) string {
	return fmt.Sprintf(`zone.z={file=%q,vehicles=["van"]%s}`, filepath.Join(filepath.Dir(path), file+".geojson"), rules)
}

func TestEveryoneTakesTheirOwnStreets(t *testing.T) {
	path := streetFiles(t)
	sweep := fixture.Must(Load(path))(t)
	s := sweep.Cells[0].Scenario
	from, to := corner(0, 0), corner(4, 3)
	van, seconds := s.Travel.Leg(s.Strategy.Fleets[0].Vehicle, from, to)
	robot, _ := s.Travel.Sortie(presets()["delivery-robot"], from, to)
	order, locker := &Order{Place: to}, &s.Strategy.Points[0]
	got := blocks(van, robot, s.CustomerKm(order, locker), s.Compensation(order, locker))
	if got != "[7.00 5.00 10.00 5.00]" {
		t.Error(got)
	}
	if junctions := seconds - van/20*3600; junctions < 3 || junctions > 7 {
		t.Errorf("the van takes %g s", seconds)
	}
	if notices := strings.Join(sweep.Notices, "\n"); !strings.Contains(notices, "33.3% of the orders' places") {
		t.Error(notices)
	}
	if cached := fixture.Must(os.ReadDir(filepath.Join(filepath.Dir(path), "cache")))(t); len(cached) != 3 {
		t.Errorf("want the streets and two hierarchies in the cache, and got %v", cached)
	}
}

func TestALargeMapIsCutAndMeasuringWidensIt(t *testing.T) {
	path := streetFiles(t)
	sweep := fixture.Must(Load(path))(t)
	cut, _ := sweep.Cells[0].Travel.Leg(sweep.vehicles["van"], corner(0, 0), corner(200, 0))
	km, _, err := sweep.Measure(t.Context(), "van", filepath.Join(filepath.Dir(path), "pairs.csv"))
	if got := blocks(append(km, cut)...); err != nil || got != "[2.00 200.00 +Inf +Inf]" {
		t.Error(got, err)
	}
}

func TestBadMapsAndZonesAreNamed(t *testing.T) {
	path := streetFiles(t)
	beside := func(name string) string { return filepath.Join(filepath.Dir(path), name) }
	for set, want := range map[string]string{
		"travel.map=" + beside("cut.osm.pbf"):    "cut off",
		"travel.map=" + beside("orders.csv"):     "not an OpenStreetMap extract",
		"travel.map=" + beside("none"):           "does not exist",
		"orders.file=" + beside("far.csv"):       "does not cover the orders: all of",
		"facility.depot.lat=-0.002":              "facility.depot lies over 100 m from any street that van may use",
		"vehicle.van.profile=boat":               "vehicle.van.profile",
		"travel.detour=1.3":                      "does not apply to roads",
		zoneIn(path, "corner", ""):               "lies in the zone z, which is closed to van",
		zoneIn(path, "swapped", ""):              "longitude first",
		zoneIn(path, "centre", `,until="00:00"`): "within 24 hours",
	} {
		if _, err := Load(path, set); !input.IsBad(err) || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want %q", set, err, want)
		}
	}
}

func TestZonesBindTheirVehicles(t *testing.T) {
	path := streetFiles(t)
	for _, c := range []struct{ file, rules, want string }{ // blocks to the middle and beyond it; entries on the way
		{"centre", ",charge=0", "[2.00 4.00] 0 0"},
		{"centre", ",charge=5", "[2.00 6.00] 1 0"},
		{"centre", "", "[+Inf 6.00] 0 0"},
		{"centre", `,from="11:00",until="06:00"`, "[2.00 6.00] 1 0"},
		{"wall", ",charge=5", "[2.00 4.00] 1 1"},
		{"wall", `,from="11:00"`, "[+Inf +Inf] 1 1"},
	} {
		sweep := fixture.Must(Load(path, zoneIn(path, c.file, c.rules)))(t)
		travel, van := sweep.Cells[0].Travel, sweep.vehicles["van"]
		places := []Place{corner(0, 2), corner(2, 2), corner(4, 2)}
		km, _, err := travel.Matrices(t.Context(), van, places)
		got := fmt.Sprint(blocks(km[0][1:]...), " ",
			len(travel.ZonesEntered(van, places[0], places[1])), len(travel.ZonesEntered(van, places[0], places[2])))
		other, _ := travel.Leg(presets()["diesel-van"], places[0], places[2])
		if err != nil || got != c.want || blocks(other) != "[4.00]" {
			t.Errorf("%s%s: got %s and %s for another van, want %s", c.file, c.rules, got, blocks(other), c.want)
		}
	}
}

func TestTheHoursOfAZone(t *testing.T) {
	const hour = 3600
	night := Zone{Charge: unlimited, From: 11 * hour, Until: 30 * hour}
	for span, want := range map[[2]float64]bool{
		{5, 7}: true, {6, 10.9}: false, {10, 11}: true, {23, 25}: true, {30, 34}: false,
	} {
		if night.InForce(span[0]*hour, span[1]*hour) != want {
			t.Errorf("%v: want %t", span, want)
		}
	}
	day := Calendar{Start: 8 * hour, End: 20 * hour}
	for _, c := range []struct {
		from, until   float64
		asPlanned     bool
		opens, closes float64
	}{
		{11, 30, true, 6, 11},
		{11, 30, false, math.Inf(1), 0},
		{16, 18, true, 0, 16},
		{16, 18, false, 18, 40},
		{7, 10, true, 10, 31},
		{7, 21, true, math.Inf(1), 0},
	} {
		z := Zone{Charge: unlimited, From: c.from * hour, Until: c.until * hour}
		z.chooseStretch(day, c.asPlanned)
		if z.Opens/hour != c.opens || z.Closes/hour != c.closes {
			t.Errorf("%+v: got %g to %g", c, z.Opens/hour, z.Closes/hour)
		}
	}
}
