package earth

import (
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/lastmile/lastmile/internal/plumbing/fixture"
	"github.com/lastmile/lastmile/internal/plumbing/input"
)

func TestADegreeEastIsHalfAsLongAtSixtyNorth(t *testing.T) {
	if got := Metres(Point{24, 60}, Point{24.01, 60}); math.Abs(got-555.975) > 0.001 {
		t.Error(got)
	}
}

func TestPartOfALine(t *testing.T) {
	got := Encode(Part([]Point{{0, 0}, {0.01, 0}, {0.01, 0.03}}, 0.125, 0.5))
	if want := Encode([]Point{{0.005, 0}, {0.01, 0}, {0.01, 0.01}}); got != want {
		t.Error(Decode(got))
	}
}

func TestTheExampleOfTheEncodingsDocumentation(t *testing.T) {
	line := []Point{{-120.2, 38.5}, {-120.95, 40.7}, {-126.453, 43.252}}
	const text = "_p~iF~ps|U_ulLnnqC_mqNvxq`@"
	if Encode(line) != text || !slices.Equal(Decode(text), line) {
		t.Error(Encode(line), Decode(text))
	}
}

func TestAnAreaHasHolesAndSeveralParts(t *testing.T) {
	area := fixture.Must(ReadArea("zone", []byte(`{"type": "FeatureCollection", "features": [
		{"type": "Feature", "geometry": null},
		{"type": "Feature", "geometry": {"type": "Point", "coordinates": [9, 9]}},
		{"type": "Feature", "geometry": {"type": "MultiPolygon", "coordinates": [
			[[[0,0], [4,0], [4,4], [0,4], [0,0]], [[1,1], [2,1], [2,2], [1,2], [1,1]]],
			[[[3,3,10], [6,3,10], [6,6,10], [3,6,10]]]]}}]}`)))(t)
	for p, want := range map[Point]bool{
		{0.5, 0.5}: true, {1.5, 1.5}: false, {3.5, 3.5}: true, {5, 5}: true, {5, 1}: false,
	} {
		if area.Holds(p) != want {
			t.Errorf("%v: want %t", p, want)
		}
	}
	shares := area.Crossings(nil, Point{-2, 1.5}, Point{6, 1.5})
	if slices.Sort(shares); !slices.Equal(shares, []float64{0.25, 0.375, 0.5, 0.75}) {
		t.Error(shares)
	}
}

func TestBadAreasAreNamed(t *testing.T) {
	for text, want := range map[string]string{
		"{\n\"type\": ": "zone:2: is not GeoJSON",
		`{"type": "LineString", "coordinates": [[0,0], [1,1]]}`:                 "holds no Polygon",
		`{"type": "Polygon", "coordinates": [[0,0], [1,1]]}`:                    "not lists of rings",
		`{"type": "Polygon", "coordinates": [[[0,0], [1,1]]]}`:                  "fewer than three corners",
		`{"type": "Polygon", "coordinates": [[[530000,180000], [1,1], [2,2]]]}`: "WGS 84",
	} {
		if _, err := ReadArea("zone", []byte(text)); !input.IsBad(err) || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want %q", text, err, want)
		}
	}
}
