package scenario

import (
	"context"
	"errors"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"time"

	"github.com/lastmile/lastmile/internal/plumbing/config"
	"github.com/lastmile/lastmile/internal/plumbing/input"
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
// each day's orders.
func (s *Scenario) Prepare(ctx context.Context, places []Place) (*Scenario, error) {
	if s.Travel.roads == nil {
		return s, nil
	}
	r := &roads{servers: s.Travel.roads.servers, index: map[osrm.Place]int{}, tables: map[*osrm.Client]*osrm.Table{}}
	for _, p := range append(s.ownPlaces(), places...) {
		if _, known := r.index[onMap(p)]; !known {
			r.index[onMap(p)], r.places = len(r.places), append(r.places, onMap(p))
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
				return nil, fmt.Errorf("the facility %s lies %.0f m from any road of %s; check its place and the server's map, or raise travel.max_snap", f.Name, snap, v.Name)
			}
		}
		r.tables[c] = t
	}
	prepared, travel := *s, *s.Travel
	prepared.Travel, travel.roads = &travel, r
	for i, f := range s.Strategy.Facilities {
		if km, _ := prepared.SupplyTrip(i); math.IsInf(km, 1) {
			return nil, errors.New("no road leads both ways between the facility " + f.Name + " and its supplier; check their places")
		}
	}
	return &prepared, nil
}

func (s *Scenario) ownPlaces() (places []Place) {
	for _, f := range s.Strategy.Facilities {
		places = append(places, f.Place)
	}
	for _, p := range s.Strategy.Points {
		places = append(places, p.Place)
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
			fresh, freshAt = append(fresh, onMap(a)), append(freshAt, i)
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

var roadKeys = []string{"server", "servers", "max_snap", "tile", "timeout", "retries", "cache"}

func (d *decoder) readRoads(t *config.Table) *roads {
	r := &roads{servers: map[string]*osrm.Client{}}
	cache := t.Field("cache").Path()
	if cache == "" {
		home, err := os.UserCacheDir()
		if err != nil {
			t.Field("cache").Need("name a folder for the server's answers")
		}
		cache = filepath.Join(home, "lastmile", "osrm")
	}
	snap, tile := 1000*positive(t.Field("max_snap"), d.kmPerUnit, 0.5), t.Field("tile").Whole(1, 2000, 100)
	timeout, retries := t.Field("timeout").Duration(60), t.Field("retries").Whole(0, 20, 3)
	byAddress := map[string]*osrm.Client{}
	add := func(vehicle string, f config.Field) {
		address := f.Text("")
		if err := osrm.CheckServer(address); err != nil {
			f.Fail("is %q; %v", address, err)
		}
		if byAddress[address] == nil {
			byAddress[address] = &osrm.Client{
				Server: address, MaxSnap: snap, Tile: tile, Timeout: time.Duration(timeout * float64(time.Second)), Retries: retries, CacheDir: cache,
			}
		}
		r.servers[vehicle] = byAddress[address]
	}
	if f := t.Field("server"); f.Present() {
		add("", f)
	}
	servers := t.Table("servers")
	for _, vehicle := range servers.Keys() {
		add(vehicle, servers.Field(vehicle))
	}
	return r
}

// checkRoads makes sure that each server is for a known vehicle, and each vehicle has a server.
func (d *decoder) checkRoads(t *config.Table, strategies []Strategy) {
	r := d.travel.roads
	if r == nil {
		return
	}
	for _, name := range t.Field("servers").Node().Keys() {
		if d.vehicles[name] == nil {
			t.Field("servers").Fail("names the unknown vehicle %q; %s", name, input.Suggest(name, d.vehicleNames()))
		}
	}
	for _, s := range strategies {
		for _, v := range s.roadVehicles() {
			if r.client(v) == nil {
				t.Field("server").Fail(`is missing, and travel.servers has none for %s; there is no default, so give your own, such as "http://localhost:5000"`, v.Name)
				return
			}
		}
	}
}
