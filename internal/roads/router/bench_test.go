package router

import (
	"flag"
	"fmt"
	"os"
	"strings"
	"testing"

	"github.com/lastmile/lastmile/internal/plumbing/fixture"
	"github.com/lastmile/lastmile/internal/roads/earth"
)

var (
	benchMap     = flag.String("map", "", "the map for BenchmarkTable")
	benchProfile = flag.String("profile", "car", "its profile")
	benchPlaces  = flag.String("places", "", "a file with a longitude and a latitude on each line")
)

// BenchmarkTable fills in a table of places that are new each time, so it includes their snapping and their climbs.
func BenchmarkTable(b *testing.B) {
	if *benchMap == "" {
		b.Skip("needs -map and -places, which bench/roads.py gives")
	}
	var points []earth.Point
	for line := range strings.Lines(string(fixture.Must(os.ReadFile(*benchPlaces))(b))) {
		var p earth.Point
		fixture.Must(fmt.Sscan(line, &p.Lon, &p.Lat))(b)
		points = append(points, p)
	}
	atlas := fixture.Must(Open(b.Context(), Source{File: *benchMap}, everywhere))(b)
	r := fixture.Must(fixture.Must(atlas.Network(*benchProfile, nil))(b).Router(b.Context(), 100, 500))(b)
	for b.Loop() {
		r.recent = recent{}
		legs := make([]Leg, len(points)*len(points))
		r.Table(points, func(from, to int, leg Leg) { legs[from*len(points)+to] = leg })
	}
}
