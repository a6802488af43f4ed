package router

import (
	"math"
	"os"
	"path/filepath"
	"testing"

	"github.com/lastmile/lastmile/internal/plumbing/fixture"
	"github.com/lastmile/lastmile/internal/roads/drawn"
	"github.com/lastmile/lastmile/internal/roads/earth"
	"github.com/lastmile/lastmile/internal/roads/graph"
)

var (
	at         = drawn.At
	everywhere = earth.Around(earth.Point{Lon: -180, Lat: -90}, earth.Point{Lon: 180, Lat: 90})
	noWay      = math.Inf(1)
)

func open(t *testing.T, source Source, profile string, speed float64, zones ...graph.Zone) *Router {
	t.Helper()
	atlas := fixture.Must(Open(t.Context(), source, everywhere))(t)
	return fixture.Must(fixture.Must(atlas.Network(profile, zones))(t).Router(t.Context(), speed, 50))(t)
}

func on(t *testing.T, town *drawn.Map, profile string, zones ...graph.Zone) *Router {
	return open(t, Source{File: fixture.Files(t, "town.osm", town.XML())}, profile, 100, zones...)
}

// expect checks the blocks of a leg, and of its path.
func expect(t *testing.T, r *Router, from, to earth.Point, want float64) {
	t.Helper()
	got := r.Leg(from, to).Km / drawn.Block
	path := r.Path(from, to)
	drawnBlocks := earth.Length(path) / 1000 / drawn.Block
	if want == noWay && (got != noWay || path != nil) ||
		want != noWay && max(math.Abs(got-want), math.Abs(drawnBlocks-want)) > 0.002 {
		t.Errorf("the leg has %.3f blocks and its path %.3f, want %g", got, drawnBlocks, want)
	}
}

func TestPlacesAlongOneWayStreets(t *testing.T) {
	var town drawn.Map
	town.Way("highway=residential oneway=yes", "0,0 1,0 1,1 0,1 0,0")
	car := on(t, &town, "car")
	expect(t, car, at(0.2, -0.1), at(0.7, 0.1), 0.5)
	expect(t, car, at(0.7, 0), at(0.2, 0), 3.5)
	expect(t, car, at(0.7, 0), at(0.2, -1), noWay)
	expect(t, on(t, &town, "foot"), at(0.7, 0), at(0.2, 0), 0.5)
	expect(t, on(t, &town, "foot"), at(0.2, 0), at(0, 0.2), 0.4) // across the point where the way closes
}

func TestTheVehiclesOwnSpeedCapsTheStreets(t *testing.T) {
	var town drawn.Map
	town.Way("highway=primary maxspeed=50", "0,0 10,0")
	town.Way("highway=living_street", "10,0 12,0")
	source := Source{File: fixture.Files(t, "town.osm", town.XML())}
	for speed, hoursPerKm := range map[float64]float64{100: 10.0/40 + 2.0/10, 20: 10.0/20 + 2.0/10, 5: 12.0 / 5} {
		got := open(t, source, "car", speed).Leg(at(0, 0), at(12, 0)).Seconds
		if want := hoursPerKm * drawn.Block * 3600; math.Abs(got-want) > 0.01 {
			t.Errorf("at %g km/h: got %g s, want %g", speed, got, want)
		}
	}
}

// crossing has arms from the west and the south to 1,1, and one to the north that a loop joins from the east.
func crossing() (town *drawn.Map, west, north, east int) {
	town = &drawn.Map{}
	west = town.Way("highway=residential", "0,1 1,1")
	north = town.Way("highway=residential", "1,1 1,2")
	east = town.Way("highway=residential oneway=yes", "1,1 2,1 2,2 1,2")
	return town, west, north, east
}

func TestTurnRestrictions(t *testing.T) {
	from, to := at(0.5, 1), at(1, 1.5)
	town, west, north, _ := crossing()
	expect(t, on(t, town, "car"), from, to, 1)
	town.Restrict("restriction=no_left_turn except=bicycle", west, north, "1,1")
	expect(t, on(t, town, "car"), from, to, 4)
	expect(t, on(t, town, "car"), to, from, 1)
	expect(t, on(t, town, "bicycle"), from, to, 1)

	town, west, _, east := crossing()
	town.Restrict("restriction=only_straight_on", west, east, "1,1")
	expect(t, on(t, town, "car"), from, to, 4)
}

func TestARestrictionByWayOfAStreetBindsOnlyThoseFromItsStart(t *testing.T) {
	var town drawn.Map
	out := town.Way("highway=primary oneway=yes", "0,0 2,0")
	across := town.Way("highway=primary oneway=yes", "2,0 2,0.5 2,1")
	back := town.Way("highway=primary oneway=yes", "2,1 0,1 0,0")
	town.Way("highway=primary oneway=yes", "2,0 4,0 4,1 2,1")
	town.Way("highway=primary", "2,-1 2,0")
	town.Way("highway=primary", "2,0.5 -1,0.5")
	expect(t, on(t, &town, "car"), at(1, 0), at(1, 1), 3)
	town.Restrict("restriction=no_u_turn", out, back, across)
	expect(t, on(t, &town, "car"), at(1, 0), at(1, 1), 7)
	expect(t, on(t, &town, "car"), at(2, -0.5), at(1, 1), 2.5)
}

func TestBarriersAndStreetsForLocalTraffic(t *testing.T) {
	for tags, through := range map[string]float64{"": 3, "access=destination": 7} {
		var town drawn.Map
		town.Way("highway=residential", "-1,0 0,0 0,2 2,2 2,0 3,0")
		town.Way("highway=residential "+tags, "0,0 1,0 2,0")
		expect(t, on(t, &town, "car"), at(-0.5, 0), at(2.5, 0), through)
		expect(t, on(t, &town, "car"), at(-0.5, 0), at(1.1, 0), 1.6)
		town.Tag("1,0", "barrier=bollard")
		expect(t, on(t, &town, "car"), at(-0.5, 0), at(1.1, 0), 7.4)
		expect(t, on(t, &town, "bicycle"), at(-0.5, 0), at(2.5, 0), 3)
	}
}

func TestRoutesKeepOutOfAZone(t *testing.T) {
	area := fixture.Must(earth.ReadArea("", []byte(drawn.Square(1.5, 1.5, 2.5, 2.5))))(t)
	charged := on(t, drawn.Grid(5), "car", graph.Zone{Area: area})
	closed := on(t, drawn.Grid(5), "car", graph.Zone{Area: area, Closed: true})
	west, middle, east := at(0.5, 2), at(2.2, 2), at(3.5, 2)
	expect(t, charged, west, east, 5)
	expect(t, charged, west, middle, 1.7)
	expect(t, closed, west, east, 5)
	expect(t, closed, west, middle, noWay)
	expect(t, closed, west, at(1.4, 2), 0.9)
	got := [...]int{
		charged.Leg(west, east).Entries.Of(0), charged.Leg(west, middle).Entries.Of(0),
		charged.Leg(middle, east).Entries.Of(0), charged.Leg(middle, at(2, 2.2)).Entries.Of(0),
	}
	if got != [...]int{0, 1, 0, 0} {
		t.Error(got)
	}
}

func TestTheCacheStandsInForTheMapAndSurvivesDamage(t *testing.T) {
	source := Source{File: fixture.Files(t, "town.osm", drawn.Grid(4).XML()), Hash: "same", Cache: t.TempDir()}
	check := func() { expect(t, open(t, source, "car", 50), at(0, 0), at(3, 3), 6) }
	check()
	files := fixture.Must(filepath.Glob(filepath.Join(source.Cache, "*")))(t)
	for _, file := range files {
		data := fixture.Must(os.ReadFile(file))(t)
		data[len(data)-9]++
		fixture.Must(0, os.WriteFile(file, data, 0o600))(t)
	}
	check()
	fixture.Must(0, os.Remove(source.File))(t)
	check()
	if len(files) != 2 {
		t.Error(files)
	}
}
