package infer

import (
	"context"
	"fmt"
	"math"
	"path/filepath"
	"slices"
	"strings"

	"github.com/lastmile/lastmile/internal/plumbing/input"
	"github.com/lastmile/lastmile/internal/roads/earth"
	"github.com/lastmile/lastmile/internal/roads/router"
	"github.com/lastmile/lastmile/scenario"
)

const (
	studyMetres = 4000 // around the densest part of a map, in which made-up orders fall
	mapClusters = 30
)

// FromMap makes up a demand and a depot on the streets of a map, for someone who has no order log yet.
func FromMap(ctx context.Context, r Request) (*Guess, error) {
	world := earth.Around(earth.Point{Lon: -180, Lat: -90}, earth.Point{Lon: 180, Lat: 90})
	atlas, err := router.Open(ctx, router.Source{File: r.Map}, world)
	if err != nil {
		return nil, err
	}
	homes, err := homesOn(atlas)
	if err != nil {
		return nil, err
	}
	if len(homes) == 0 {
		return nil, input.Errorf(r.Map, 0, "has no street that a van may use; give an extract of a town")
	}
	middle := densest(homes)
	homes = slices.DeleteFunc(homes, func(p earth.Point) bool { return earth.Metres(p, middle) > studyMetres })
	d := &draft{Geographic: true, Unit: "km", Slot: "1h", Start: 8 * 3600, End: 19 * 3600, Days: simulatedDays}
	d.Depot = d.place(scenario.Place{X: middle.Lon, Y: middle.Lat})
	var clusters strings.Builder
	for i, n := 0, min(mapClusters, len(homes)); i < n; i++ {
		p := homes[i*len(homes)/n]
		fmt.Fprintf(&clusters, "  { %s },\n", d.place(scenario.Place{X: p.Lon, Y: p.Lat}))
	}
	d.Demand = "per_day = 200\nservice_time = \"1m\"\nspread = 0.1\nclusters = [\n" + clusters.String() + "]\n"
	d.note("depot: where the map's streets are densest, %s; move it to your own", d.Depot)
	d.note("demand: made up, on streets within %d km of the depot; replace it with your own zones, "+
		"or add --from-orders", studyMetres/1000)
	d.Map = relativeTo(r.Scenario, r.Map)
	text, err := d.text()
	return &Guess{seal(text), d.notes}, err
}

// homesOn returns a point on each residential street that a van can reach, or on each street if none is such.
func homesOn(atlas *router.Atlas) ([]earth.Point, error) {
	network, err := atlas.Network("car", nil)
	if err != nil {
		return nil, err
	}
	var homes, all []earth.Point
	m := atlas.Map
	for _, way := range m.Ways {
		p := m.Points[way.Points[len(way.Points)/2]]
		if _, reached := network.Graph.Snap(p, 1); !reached {
			continue
		}
		all = append(all, p)
		if m.Tags[way.Tags]["highway"] == "residential" {
			homes = append(homes, p)
		}
	}
	if homes == nil {
		return all, nil
	}
	return homes, nil
}

// densest returns the point nearest to the middle of the squares, nine of about 2 km, that hold the most points.
func densest(points []earth.Point) earth.Point {
	const side = 0.02 // degrees
	squareOf := func(p earth.Point) [2]int {
		return [2]int{int(math.Floor(p.Lon / side)), int(math.Floor(p.Lat / side))}
	}
	counts := map[[2]int]int{}
	for _, p := range points {
		for k := range 9 {
			square := squareOf(p)
			counts[[2]int{square[0] + k%3 - 1, square[1] + k/3 - 1}]++
		}
	}
	best := squareOf(slices.MaxFunc(points, func(a, b earth.Point) int {
		return counts[squareOf(a)] - counts[squareOf(b)]
	}))
	middle := earth.Point{Lon: (float64(best[0]) + 0.5) * side, Lat: (float64(best[1]) + 0.5) * side}
	return slices.MinFunc(points, func(a, b earth.Point) int {
		return int(earth.Metres(a, middle)) - int(earth.Metres(b, middle))
	})
}

// checkMap moves a draft from straight lines to streets, and has the loader check that the map covers it.
func (d *draft) checkMap(r Request) (err error) {
	if !d.Geographic {
		return input.Errorf(r.Orders, 0, "has no latitudes and longitudes, which a map needs; leave out --map")
	}
	d.Map, err = filepath.Abs(r.Map)
	if err == nil {
		err = d.read()
	}
	d.Map = relativeTo(r.Scenario, r.Map)
	return err
}

// relativeTo names a file from a scenario's folder, unless the user named it from the root.
func relativeTo(scenarioFile, file string) string {
	folder, folderErr := filepath.Abs(filepath.Dir(scenarioFile))
	absolute, fileErr := filepath.Abs(file)
	if folderErr != nil || fileErr != nil || filepath.IsAbs(file) {
		return file
	}
	near, err := filepath.Rel(folder, absolute)
	if err != nil {
		return absolute
	}
	return filepath.ToSlash(near)
}
