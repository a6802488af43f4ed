package scenario

import (
	"context"
	"fmt"
	"os"
	"path/filepath"
	"sync"

	"github.com/lastmile/lastmile/internal/plumbing/config"
	"github.com/lastmile/lastmile/internal/roads/earth"
	"github.com/lastmile/lastmile/internal/roads/extract"
	"github.com/lastmile/lastmile/internal/roads/router"
)

// readStreets reads the keys of travel on a map. The map is opened once the study area is known.
func (d *decoder) readStreets(t *config.Table) *streets {
	file := t.Field("map").Need("name an OpenStreetMap extract, such as city.osm.pbf").Path()
	s := &streets{
		maxSnap: d.readMaxSnap(t), hash: d.sweep.Inputs[file], drivers: &sync.Map{},
		source: router.Source{File: file, Cache: t.Field("cache").Path()},
	}
	if home, err := os.UserCacheDir(); s.source.Cache == "" && err == nil {
		s.source.Cache = filepath.Join(home, "lastmile", "roads")
	}
	if _, err := os.Stat(file); file != "" && os.IsNotExist(err) {
		t.Field("map").Fail("names %s, which does not exist; paths are relative to the file that names them", file)
	} else if file != "" && s.hash == "" {
		s.hash, err = extract.Hash(file)
		if err != nil {
			d.dataFaults = append(d.dataFaults, err)
		}
		d.sweep.Inputs[file] = s.hash
	}
	s.source.Hash = s.hash
	return s
}

// readMaxSnap returns metres.
func (d *decoder) readMaxSnap(t *config.Table) float64 {
	return 1000 * positive(t.Field("max_snap"), d.kmPerUnit, 0.5)
}

// openStreets reads the part of the map around the scenario's places, and checks that it covers them.
func (d *decoder) openStreets(root *config.Node, c *Cell, base *Scenario, strategies []Strategy) error {
	s := d.travel.streets
	if s == nil {
		return nil
	}
	doors := doorsOf(base, c)
	s.study = d.studyArea(base, doors)
	s.cut = router.Cut(s.study)
	key := fmt.Sprint("atlas ", s.hash, s.cut)
	s.atlas, _ = d.parsed[key].(*router.Atlas)
	if s.atlas == nil {
		atlas, err := router.Open(context.Background(), s.source, s.cut)
		if err != nil {
			return err
		}
		s.atlas = atlas
		d.parsed[key] = atlas
		d.fact("%s: %d streets and %d turn restrictions in and around the study area",
			s.source.File, len(atlas.Map.Ways), len(atlas.Map.Restrictions))
	}
	return d.checkStreets(config.Read(root, ""), doors, strategies)
}

// doorsOf returns where the orders of the file lie, or else a fair sample of the centres they are drawn around.
func doorsOf(base *Scenario, c *Cell) (doors []earth.Point) {
	for _, orders := range c.replay {
		for _, o := range orders {
			doors = append(doors, placeOf(o.Place).point())
		}
	}
	if c.replay == nil && base.demand != nil {
		const draws = 1000
		for i := range draws {
			doors = append(doors, placeOf(base.demand.model.Zones.Pick((float64(i)+0.5)/draws).Centre).point())
		}
	}
	return doors
}

// studyArea is the same for all of a file's strategies, so that they share one prepared map.
func (d *decoder) studyArea(base *Scenario, doors []earth.Point) earth.Box {
	const spreads = 3 // from its centre, within which nearly all of a cluster's orders fall
	box := earth.Around(doors...)
	add := func(p Place) { box = box.With(p.point()) }
	for _, orders := range base.history {
		for _, o := range orders {
			add(o.Place)
		}
	}
	if base.demand != nil {
		for _, z := range base.demand.model.Zones.Items {
			add(d.travel.shifted(placeOf(z.Centre), -spreads*z.Spread, -spreads*z.Spread))
			add(d.travel.shifted(placeOf(z.Centre), spreads*z.Spread, spreads*z.Spread))
		}
	}
	for _, strategy := range d.strategies {
		for _, p := range base.With(strategy).ownPlaces() {
			add(p)
		}
	}
	return box
}
