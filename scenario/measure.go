package scenario

import (
	"cmp"
	"context"
	"maps"
	"slices"
	"sync"

	"github.com/lastmile/lastmile/internal/plumbing/input"
	"github.com/lastmile/lastmile/internal/roads/router"
	"github.com/lastmile/lastmile/scenario/internal/geo"
)

// Measure returns [Travel.Leg] for a type of vehicle and each row of a table of pairs of places, as the sweep's
// first cell has it. The columns are those of the metric's places after from_ and to_, such as from_lat.
func (s *Sweep) Measure(ctx context.Context, vehicle, file string) (km, seconds []float64, err error) {
	v := s.vehicles[vehicle]
	if v == nil {
		remedy := input.Suggest(vehicle, slices.Sorted(maps.Keys(s.vehicles)))
		return nil, nil, input.Errorf("", 0, "unknown vehicle %q; %s", vehicle, remedy)
	}
	travel := *s.Cells[0].Travel
	if travel.roads != nil && travel.roads.client(v) == nil {
		return nil, nil, input.Errorf("", 0, "travel.servers has none for %s; add one, or set travel.server", vehicle)
	}
	data, err := input.ReadFile(file)
	if err != nil {
		return nil, nil, err
	}
	ends, err := geo.ReadPairs(file, data, travel.space())
	if err == nil && travel.streets != nil {
		travel.streets, err = travel.streets.widened(ctx, ends)
	}
	if err != nil {
		return nil, nil, err
	}
	const batch = 25 // pairs in a table, so that a server is not asked for each
	for some := range slices.Chunk(ends, 2*batch) {
		places := make([]Place, len(some))
		for i, p := range some {
			places[i] = placeOf(p)
		}
		kmTable, secondsTable, err := travel.Matrices(ctx, v, places)
		if err := cmp.Or(err, ctx.Err()); err != nil {
			return nil, nil, err
		}
		for from := 0; from < len(places); from += 2 {
			km = append(km, kmTable[from][from+1])
			seconds = append(seconds, secondsTable[from][from+1])
		}
	}
	return km, seconds, nil
}

// widened returns the streets with a study area that also holds those of the places that are on the map.
func (s *streets) widened(ctx context.Context, places []geo.Place) (*streets, error) {
	wider := *s
	onMap := s.atlas.Map.Whole.Padded(s.maxSnap)
	for _, p := range places {
		if point := placeOf(p).point(); onMap.Holds(point) {
			wider.study = wider.study.With(point)
		}
	}
	wider.cut = router.Cut(wider.study)
	if wider.cut == s.cut {
		return s, nil
	}
	atlas, err := router.Open(ctx, s.source, wider.cut)
	wider.atlas = atlas
	wider.drivers = &sync.Map{}
	return &wider, err
}
