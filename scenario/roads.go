package scenario

import (
	"context"
	"fmt"
	"math"

	"github.com/lastmile/lastmile/scenario/internal/osrm"
)

// roads is travel by OSRM.
type roads struct {
	servers map[string]*osrm.Client // by vehicle type; "" serves the rest

	// The ways among the places of the last Prepare.
	index  map[osrm.Place]int
	places []osrm.Place
	tables map[*osrm.Client]*osrm.Table
}

func (r *roads) client(v *Vehicle) *osrm.Client {
	if c := r.servers[v.Name]; c != nil {
		return c
	}
	return r.servers[""]
}

func onMap(p Place) osrm.Place { return osrm.Place{Lon: p.X, Lat: p.Y} }

func (r *roads) leg(v *Vehicle, a, b Place) (km, seconds float64) {
	i, knowsA := r.index[onMap(a)]
	j, knowsB := r.index[onMap(b)]
	t := r.tables[r.client(v)]
	switch {
	case !knowsA || !knowsB || t == nil:
		return unlimited, unlimited
	case i == j:
		return 0, 0
	}
	return t.Metres[i][j] / 1000, t.Seconds[i][j]
}

// Prepare returns a copy of s whose Travel knows the legs among the given places, the strategy's
// facilities and points, and the vendors. Only road travel needs it, and the engine calls it for
// each day's orders. On a map, it returns s itself once the vehicles' networks are ready.
func (s *Scenario) Prepare(ctx context.Context, places []Place) (*Scenario, error) {
	if s.Travel.streets != nil {
		for _, v := range s.Strategy.roadVehicles() {
			if _, err := s.Travel.streets.driver(ctx, keyOf(v)); err != nil {
				return nil, err
			}
		}
		return s, s.checkSupplyRoads()
	}
	if s.Travel.roads == nil {
		return s, nil
	}
	r := &roads{
		servers: s.Travel.roads.servers,
		index:   map[osrm.Place]int{},
		tables:  map[*osrm.Client]*osrm.Table{},
	}
	for _, p := range append(s.ownPlaces(), places...) {
		if _, known := r.index[onMap(p)]; !known {
			r.index[onMap(p)] = len(r.places)
			r.places = append(r.places, onMap(p))
		}
	}
	for _, v := range s.Strategy.roadVehicles() {
		c := r.client(v)
		if r.tables[c] != nil {
			continue
		}
		t, err := c.Table(ctx, r.places, r.places)
		if err != nil {
			return nil, err
		}
		for _, f := range s.Strategy.Facilities {
			if snap := t.Snaps[r.index[onMap(f.Place)]]; snap > c.MaxSnap {
				return nil, offRoad(f.Name, v.Name, snap)
			}
		}
		r.tables[c] = t
	}
	prepared, travel := *s, *s.Travel
	travel.roads = r
	prepared.Travel = &travel
	return &prepared, prepared.checkSupplyRoads()
}

func (s *Scenario) checkSupplyRoads() error {
	for i, f := range s.Strategy.Facilities {
		if km, _ := s.SupplyTrip(i); math.IsInf(km, 1) {
			return fmt.Errorf("no road leads both ways between the facility %s and its supplier; "+
				"check their places", f.Name)
		}
	}
	return nil
}

func offRoad(facility, vehicle string, metres float64) error {
	if math.IsInf(metres, 1) {
		return fmt.Errorf("the server finds no road of %s near the facility %s; "+
			"check its place, the server's map and its --default-radius", vehicle, facility)
	}
	return fmt.Errorf("the facility %s lies %.0f m from any road of %s; "+
		"check its place and the server's map, or increase travel.max_snap", facility, metres, vehicle)
}

func (s *Scenario) ownPlaces() (places []Place) {
	for _, f := range s.Strategy.Facilities {
		places = append(places, f.Place)
	}
	for _, p := range s.Strategy.Points {
		places = append(places, p.Place)
	}
	for _, c := range s.Strategy.Chargers {
		places = append(places, c.Place)
	}
	for _, v := range s.Vendors {
		places = append(places, v.Place)
	}
	return places
}

func (s *Strategy) roadVehicles() (vehicles []*Vehicle) {
	for _, f := range s.Fleets {
		vehicles = append(vehicles, f.Vehicle)
	}
	for _, f := range s.Facilities {
		if f.SuppliedBy != nil {
			vehicles = append(vehicles, f.SuppliedBy)
		}
	}
	return vehicles
}

// matrices fills in the ways among places. It asks the server only about those not prepared.
func (r *roads) matrices(ctx context.Context, v *Vehicle, places []Place, km, seconds [][]float64) error {
	var all, fresh []osrm.Place
	var freshAt []int
	for i, a := range places {
		all = append(all, onMap(a))
		if _, known := r.index[onMap(a)]; !known {
			fresh = append(fresh, onMap(a))
			freshAt = append(freshAt, i)
			continue
		}
		for j, b := range places {
			km[i][j], seconds[i][j] = r.leg(v, a, b)
		}
	}
	out, err := r.client(v).Table(ctx, fresh, all)
	if err != nil {
		return err
	}
	in, err := r.client(v).Table(ctx, all, fresh)
	if err != nil {
		return err
	}
	for k, i := range freshAt {
		for j := range places {
			km[i][j], seconds[i][j] = out.Metres[k][j]/1000, out.Seconds[k][j]
			km[j][i], seconds[j][i] = in.Metres[j][k]/1000, in.Seconds[j][k]
		}
		km[i][i], seconds[i][i] = 0, 0
	}
	return nil
}
