package scenario

import (
	"cmp"
	"context"
	"iter"
	"math"
	"slices"
	"sync"

	"github.com/lastmile/lastmile/internal/roads/earth"
	"github.com/lastmile/lastmile/internal/roads/graph"
	"github.com/lastmile/lastmile/internal/roads/router"
)

// streets is travel on a map.
type streets struct {
	hash    string    // of the map's file
	cut     earth.Box // the part of it that is used
	maxSnap float64   // metres
	zones   []*Zone

	source  router.Source `digest:"-"`
	study   earth.Box     `digest:"-"` // around all of the scenario's places
	atlas   *router.Atlas `digest:"-"`
	drivers *sync.Map     `digest:"-"` // a *driver for each driverKey met so far
}

// A driver is how one type of vehicle gets about.
type driver struct {
	router *router.Router
	zones  []*Zone // that apply to it, as the router numbers them
}

// A driverKey has no name for one to whom no zone applies: a carrier or a customer.
type driverKey struct {
	name, profile string
	speed         float64
}

func keyOf(v *Vehicle) driverKey { return driverKey{v.Name, v.Profile, v.Speed} }

func (p Place) point() earth.Point { return earth.Point{Lon: p.X, Lat: p.Y} }

func placesAt(points []earth.Point) []Place {
	places := make([]Place, len(points))
	for i, p := range points {
		places[i] = Place{X: p.Lon, Y: p.Lat}
	}
	return places
}

// network returns the streets that a driver may use, which is quick, and the zones that apply on them.
func (s *streets) network(key driverKey) (*router.Network, []*Zone, error) {
	var zones []*Zone
	var areas []graph.Zone
	for _, z := range s.zones {
		if slices.Contains(z.Vehicles, key.name) {
			zones = append(zones, z)
			areas = append(areas, graph.Zone{Area: z.area, Closed: z.neverOpen()})
		}
	}
	network, err := s.atlas.Network(key.profile, areas)
	return network, zones, err
}

// driver prepares a network for routing, if that has not been done.
func (s *streets) driver(ctx context.Context, key driverKey) (*driver, error) {
	if known, found := s.drivers.Load(key); found {
		return known.(*driver), nil
	}
	network, zones, err := s.network(key)
	if err != nil {
		return nil, err
	}
	r, err := network.Router(ctx, cmp.Or(key.speed, unlimited), s.maxSnap)
	if err != nil {
		return nil, err
	}
	d := &driver{r, zones}
	s.drivers.Store(key, d)
	return d, nil
}

// ready is driver for the callers that cannot fail. It returns nil for a network that is too large, which [Load]
// has refused for every vehicle that a strategy uses.
func (s *streets) ready(key driverKey) *driver {
	d, _ := s.driver(context.Background(), key)
	return d
}

func (s *streets) leg(key driverKey, a, b Place) (km, seconds float64) {
	d := s.ready(key)
	if d == nil {
		return unlimited, unlimited
	}
	leg := d.router.Leg(a.point(), b.point())
	if d.cutsThrough(leg, a, b) {
		return unlimited, unlimited
	}
	return leg.Km, leg.Seconds
}

func (s *streets) matrices(ctx context.Context, v *Vehicle, places []Place, km, seconds [][]float64) error {
	d, err := s.driver(ctx, keyOf(v))
	if err != nil {
		return err
	}
	points := make([]earth.Point, len(places))
	for i, p := range places {
		points[i] = p.point()
	}
	d.router.Table(points, func(i, j int, leg router.Leg) {
		km[i][j], seconds[i][j] = leg.Km, leg.Seconds
		if d.cutsThrough(leg, places[i], places[j]) {
			km[i][j], seconds[i][j] = unlimited, unlimited
		}
	})
	return nil
}

// Path returns the points along [Travel.Leg] on a map, from the street at a to the street at b. It is nil if
// there is no way, and under any other metric.
func (t *Travel) Path(v *Vehicle, a, b Place) []Place {
	if t.streets == nil {
		return nil
	}
	if km, _ := t.Leg(v, a, b); math.IsInf(km, 1) {
		return nil
	}
	return placesAt(t.streets.ready(keyOf(v)).router.Path(a.point(), b.point()))
}

// Streets yields OpenStreetMap's class and the points of each street in and near the study area, if travel is
// on a map.
func (t *Travel) Streets() iter.Seq2[string, []Place] {
	const margin = 2000 // metres
	return func(yield func(string, []Place) bool) {
		if t.streets == nil {
			return
		}
		m := t.streets.atlas.Map
		near := t.streets.study.Padded(margin)
		for _, way := range m.Ways {
			line := m.Line(way)
			class := m.Tags[way.Tags]["highway"]
			if class != "" && near.Meets(earth.Around(line...)) && !yield(class, placesAt(line)) {
				return
			}
		}
	}
}

// ownWay returns the km that a customer or a robot covers. It is +Inf if no street joins the places.
func (t *Travel) ownWay(profile string, a, b Place) float64 {
	if t.streets == nil {
		return t.Distance(a, b)
	}
	km, _ := t.streets.leg(driverKey{profile: profile}, a, b)
	return km
}
