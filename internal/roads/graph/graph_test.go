package graph

import (
	"math"
	"testing"

	"pgregory.net/rapid"

	"github.com/lastmile/lastmile/internal/plumbing/fixture"
	"github.com/lastmile/lastmile/internal/roads/drawn"
	"github.com/lastmile/lastmile/internal/roads/earth"
	"github.com/lastmile/lastmile/internal/roads/extract"
	"github.com/lastmile/lastmile/internal/roads/profile"
)

func build(t *testing.T, town *drawn.Map, zones ...Zone) *Graph {
	box := earth.Around(drawn.At(-99, -99), drawn.At(99, 99))
	m := fixture.Must(extract.Read(t.Context(), fixture.Files(t, "town.osm", town.XML()), box))(t)
	return fixture.Must(New(m, profile.Named("car"), zones))(t)
}

func TestAPlaceSnapsToTheNearestStreetOfTheConnectedNetwork(t *testing.T) {
	town := drawn.Grid(6)
	town.Way("highway=residential", "1.3,1.5 1.7,1.5")            // an island
	town.Way("highway=residential oneway=yes", "2,2 2.5,2.5")     // with no way out
	town.Way("highway=service access=private", "3,3 3.5,3.5 4,3") // where nobody stops
	g := build(t, town)
	rapid.Check(t, func(t *rapid.T) {
		east, north := rapid.Float64Range(-3, 8).Draw(t, "east"), rapid.Float64Range(0, 5).Draw(t, "north")
		blocks := min(math.Abs(east-math.Round(east)), math.Abs(north-math.Round(north)))
		if outside := max(-east, east-5); outside > 0 {
			blocks = outside
		}
		want := 1000 * drawn.Block * blocks
		spot, found := g.Snap(drawn.At(east, north), 250)
		if found != (want <= 250) || found && math.Abs(spot.Metres-want) > 0.01 {
			t.Fatalf("got %+v, %t; want %g m", spot, found, want)
		}
		if found {
			at := earth.Part(g.Line(spot.Edge), spot.Share, spot.Share)[0]
			if got := earth.Metres(at, drawn.At(east, north)); math.Abs(got-want) > 0.01 {
				t.Fatalf("the spot is %g m away, want %g", got, want)
			}
		}
	})
}

func TestStreetsAreCutAtTheEdgeOfAZone(t *testing.T) {
	area := fixture.Must(earth.ReadArea("", []byte(drawn.Square(0.75, 0.5, 2.25, 1.5))))(t)
	inside := 0.0
	for _, e := range build(t, drawn.Grid(4), Zone{Area: area}).Edges {
		if e.Zones == 1 {
			inside += e.Metres / 1000 / drawn.Block
		}
	}
	if math.Abs(inside-3.5) > 1e-6 { // 1.5 blocks across, and two streets of 1 up
		t.Error(inside)
	}
}
