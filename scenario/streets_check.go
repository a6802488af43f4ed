package scenario

import (
	"fmt"
	"slices"

	"github.com/lastmile/lastmile/internal/plumbing/config"
	"github.com/lastmile/lastmile/internal/roads/earth"
	"github.com/lastmile/lastmile/internal/roads/graph"
)

// checkStreets faults a map that misses the orders or a facility. It needs no network to be prepared, so it is quick.
func (d *decoder) checkStreets(top *config.Table, doors []earth.Point, strategies []Strategy) error {
	s := d.travel.streets
	var graphs []*graph.Graph
	for _, strategy := range strategies {
		vehicles := strategy.roadVehicles()
		for _, f := range strategy.Fleets {
			if f.Carrier != nil && !f.Carrier.Flies {
				vehicles = append(vehicles, f.Carrier)
			}
		}
		for _, v := range vehicles {
			network, _, err := s.network(keyOf(v))
			if err != nil {
				return err
			}
			if !slices.Contains(graphs, network.Graph) {
				graphs = append(graphs, network.Graph)
			}
		}
	}
	if err := d.checkCover(top.Table("travel").Field("map"), doors, graphs); err != nil {
		return err
	}
	for _, strategy := range strategies {
		if err := d.checkBases(top.Table("facility"), &strategy); err != nil {
			return err
		}
	}
	return d.checkZones(top.Table("zone"), strategies)
}

// checkCover faults a map on which most orders are far from any street, and gives a notice if some are.
func (d *decoder) checkCover(file config.Field, doors []earth.Point, graphs []*graph.Graph) error {
	const sample = 2000
	s := d.travel.streets
	var tried, off int
	var example earth.Point
	for i := 0; i < len(doors); i += len(doors)/sample + 1 {
		tried++
		if !slices.ContainsFunc(graphs, func(g *graph.Graph) bool {
			_, near := g.Snap(doors[i], s.maxSnap)
			return near
		}) {
			off++
			example = doors[i]
		}
	}
	if off == 0 {
		return nil
	}
	share := fmt.Sprintf("%.1f%%", 100*float64(off)/float64(tried))
	if off == tried {
		share = "all"
	}
	whole := s.atlas.Map.Whole
	text := fmt.Sprintf("%s of the orders' places, such as %.5f, %.5f, are over %.0f m from any street that a "+
		"vehicle may use. The map spans latitude %.3f to %.3f and longitude %.3f to %.3f",
		share, example.Lat, example.Lon, s.maxSnap, whole.Low.Lat, whole.High.Lat, whole.Low.Lon, whole.High.Lon)
	if 2*off > tried {
		return file.Errorf("does not cover the orders: %s; give a map of their area, or check their places", text)
	}
	d.sweep.notice("%s: %s; orders there will be no-road", s.source.File, text)
	return nil
}

// checkBases faults a facility that a vehicle which must call there cannot get to.
func (d *decoder) checkBases(tables *config.Table, strategy *Strategy) error {
	for _, fleet := range strategy.Fleets {
		if err := d.checkBase(tables, &strategy.Facilities[fleet.Facility], fleet.Vehicle, true); err != nil {
			return err
		}
	}
	for i, f := range strategy.Facilities {
		if f.Supplier < 0 {
			continue
		}
		for _, end := range append([]int{i, f.Supplier}, f.Candidates...) {
			if err := d.checkBase(tables, &strategy.Facilities[end], f.SuppliedBy, strategy.Routed); err != nil {
				return err
			}
		}
	}
	return nil
}

// checkBase checks one facility and vehicle. One that is not timed can come whenever a zone is open.
func (d *decoder) checkBase(tables *config.Table, f *Facility, v *Vehicle, timed bool) error {
	s := d.travel.streets
	network, zones, err := s.network(keyOf(v))
	if err != nil {
		return err
	}
	spot, near := network.Graph.Snap(f.Place.point(), s.maxSnap)
	if !near {
		return tables.Field(f.Name).Errorf("lies over %.0f m from any street that %s may use; "+
			"check its place and the map, or increase travel.max_snap", s.maxSnap, v.Name)
	}
	for _, z := range zonesIn(zones, spot.Zones) {
		if z.Closed() && (timed || z.neverOpen()) {
			return tables.Field(f.Name).Errorf("lies in the zone %s, which is closed to %s; "+
				"move it, or use another vehicle there", z.Name, v.Name)
		}
	}
	return nil
}
