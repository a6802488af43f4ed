// Package router measures legs, tables and paths on the streets of an OpenStreetMap extract, with no server.
package router

import (
	"context"
	"fmt"
	"math"
	"sync"

	"github.com/lastmile/lastmile/internal/plumbing/input"
	"github.com/lastmile/lastmile/internal/roads/earth"
	"github.com/lastmile/lastmile/internal/roads/extract"
	"github.com/lastmile/lastmile/internal/roads/graph"
	"github.com/lastmile/lastmile/internal/roads/profile"
)

// A Source is a map file.
type Source struct {
	File  string
	Hash  string // from [extract.Hash]
	Cache string // the folder for what is prepared from it
}

// An Atlas is a map cut to a study area, and the networks made from it so far. It is safe for concurrent use.
type Atlas struct {
	Map *extract.Map

	source   Source
	mutex    sync.Mutex
	networks map[string]*Network
}

// Cut returns the box to which a map is cut for a study area. The margin leaves room for ring roads and bridges.
// The sides are rounded outward, so that a small change to the study finds the same map in the cache.
func Cut(study earth.Box) earth.Box {
	const step = 0.05
	box := study.Padded(max(5000, earth.Metres(study.Low, study.High)/4))
	return earth.Box{
		Low:  earth.Point{Lon: math.Floor(box.Low.Lon/step) * step, Lat: math.Floor(box.Low.Lat/step) * step},
		High: earth.Point{Lon: math.Ceil(box.High.Lon/step) * step, Lat: math.Ceil(box.High.Lat/step) * step},
	}
}

// Open reads the part of a map that lies in a box.
func Open(ctx context.Context, source Source, box earth.Box) (*Atlas, error) {
	key := fmt.Sprint(extract.Format, source.Hash, box)
	m, err := cached(source.Cache, "streets", []byte(key), func() (*extract.Map, error) {
		return extract.Read(ctx, source.File, box)
	})
	if err != nil {
		return nil, err
	}
	return &Atlas{Map: m, source: source, networks: map[string]*Network{}}, nil
}

// Network returns the streets of a profile under some zones. Zones are told apart by the address of their area.
func (a *Atlas) Network(profileName string, zones []graph.Zone) (*Network, error) {
	a.mutex.Lock()
	defer a.mutex.Unlock()
	p := profile.Named(profileName)
	key := fmt.Sprintf("%p", p)
	for _, z := range zones {
		key += fmt.Sprintf(" %p %t", z.Area, z.Closed)
	}
	if n := a.networks[key]; n != nil {
		return n, nil
	}
	g, err := graph.New(a.Map, p, zones)
	if err != nil {
		return nil, input.Errorf(a.source.File, 0, "%v", err)
	}
	a.networks[key] = &Network{Graph: g, cache: a.source.Cache, routers: map[limits]*Router{}}
	return a.networks[key], nil
}
