package vrplib

import (
	"cmp"
	"math"
	"slices"
)

func (in *Instance) readVehicles(d *document) error {
	n := 1
	if p := d.parts["VEHICLES"]; p != nil {
		var err error
		n, err = p.line.integer(p.content, "VEHICLES", 1, maxVehicles)
		if err != nil {
			return err
		}
	} else {
		in.anyCount = true
	}
	if d.parts["CAPACITY_SECTION"] == nil {
		if _, err := d.need("CAPACITY"); err != nil {
			return err
		}
	}
	if len(in.depots) > 1 {
		if _, err := d.need("VEHICLES_DEPOT_SECTION"); err != nil {
			return err
		}
	}
	v := slices.Repeat([]vehicle{newVehicle(in.depots[0])}, n)
	each := func(key, what string, set func(i int, x float64)) error { return d.each(key, "VEHICLES", n, what, set) }
	err := cmp.Or(
		each("CAPACITY", "capacity", func(i int, x float64) { v[i].capacity = x }),
		each("VEHICLES_FIXED_COST", "fixed cost", func(i int, x float64) { v[i].fixed = x }),
		each("VEHICLES_UNIT_DISTANCE_COST", "distance cost", func(i int, x float64) { v[i].perDistance = x }),
		each("VEHICLES_MAX_DISTANCE", "distance limit", func(i int, x float64) { v[i].maxDistance = x }),
		// CVRPLIB's route length counts service time as well as distance.
		each("DISTANCE", "length limit", func(i int, x float64) { v[i].maxDuration = x }),
		each("VEHICLES_MAX_DURATION", "duration limit", func(i int, x float64) {
			v[i].maxDuration = min(v[i].maxDuration, x)
		}),
		d.table("VEHICLES_DEPOT_SECTION", "VEHICLES", n, func(l line, i int, x []float64) error {
			v[i].depot = int(x[0]) - 1
			if !slices.Contains(in.depots, v[i].depot) {
				return l.errorf("node %g is not in DEPOT_SECTION", x[0])
			}
			return nil
		}, "depot"),
		d.table("VEHICLES_RELOAD_DEPOT_SECTION", "VEHICLES", n, func(l line, i int, x []float64) error {
			v[i].maxTrips = math.Inf(1)
			if int(x[0])-1 != v[i].depot {
				return l.errorf("reloading away from the vehicle's own depot is not supported")
			}
			if !math.IsInf(v[i].maxDistance, 1) {
				return l.errorf("reloads together with VEHICLES_MAX_DISTANCE are not supported")
			}
			return nil
		}, "depot"),
		each("VEHICLES_MAX_RELOADS", "reloads", func(i int, x float64) { v[i].maxTrips = min(v[i].maxTrips, x+1) }),
	)
	in.vehicles = v
	in.named = slices.ContainsFunc(v, func(other vehicle) bool { return other != v[0] })
	return err
}
