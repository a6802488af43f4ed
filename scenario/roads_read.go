package scenario

import (
	"os"
	"path/filepath"
	"time"

	"github.com/lastmile/lastmile/internal/plumbing/config"
	"github.com/lastmile/lastmile/internal/plumbing/input"
	"github.com/lastmile/lastmile/scenario/internal/osrm"
)

var serverKeys = []string{"server", "servers", "tile", "timeout", "retries"}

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
	snap := d.readMaxSnap(t)
	tile := t.Field("tile").Whole(1, 2000, 100)
	timeout := time.Duration(t.Field("timeout").Duration(60) * float64(time.Second))
	retries := t.Field("retries").Whole(0, 20, 3)
	byAddress := map[string]*osrm.Client{}
	add := func(vehicle string, f config.Field) {
		address := f.Text("")
		if _, _, err := osrm.ParseServer(address); err != nil {
			f.Fail("%v", err)
		}
		if byAddress[address] == nil {
			byAddress[address] = &osrm.Client{
				Server: address, Login: d.sweep.logins[address], MaxSnap: snap,
				Tile: tile, Timeout: timeout, Retries: retries, CacheDir: cache,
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
				t.Field("server").Fail("is missing, and travel.servers has none for %s; "+
					`there is no default, so give your own, such as "http://localhost:5000"`, v.Name)
				return
			}
		}
	}
}
