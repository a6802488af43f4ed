package scenario

import (
	"math"

	"github.com/lastmile/lastmile/internal/plumbing/config"
	"github.com/lastmile/lastmile/scenario/internal/geo"
	"github.com/lastmile/lastmile/scenario/internal/limits"
)

// A Place is a point, or a location of the travel matrices.
type Place struct {
	// X and Y are km east and north, or longitude and latitude if travel is Geographic.
	// They are NaN if only the Location is known.
	X, Y     float64
	Location string // its label in the matrices, if travel is by matrix

	index int // of Location
}

// geo returns the place as the internal packages take it.
func (p Place) geo() geo.Place {
	return geo.Place{X: p.X, Y: p.Y, Location: p.Location, Index: p.index}
}

// placeOf is the inverse of [Place.geo].
func placeOf(p geo.Place) Place {
	return Place{X: p.X, Y: p.Y, Location: p.Location, index: p.Index}
}

// space returns what the readers of data files need to know about places.
func (t *Travel) space() *geo.Space {
	return &geo.Space{
		Metric: t.Metric, Geographic: t.Geographic(), KmPerUnit: t.kmPerUnit,
		Labels: t.labels, Locations: t.locations,
	}
}

// shifted returns the place that lies the given km east and north of p.
func (t *Travel) shifted(p Place, east, north float64) Place {
	return placeOf(t.space().Shifted(p.geo(), east, north))
}

// straight returns the km from a to b as the crow flies.
func (t *Travel) straight(a, b Place) float64 {
	if t.Geographic() {
		return geo.GreatCircle(a.geo(), b.geo())
	}
	return geo.OnPlane(a.geo(), b.geo())
}

// readPlace reads the keys of t that say where it is.
func (d *decoder) readPlace(t *config.Table) Place {
	x, y, location := t.Field("x"), t.Field("y"), t.Field("location")
	p := Place{X: math.NaN(), Y: math.NaN()}
	lat, lon := t.Field("lat"), t.Field("lon")
	if d.travel.Geographic() {
		refuse("does not apply, since travel is in latitude and longitude", x, y, location)
		p.Y = lat.Need("give the place as lat and lon").Between(-360, 360, 1)
		p.X = lon.Need("give the place as lat and lon").Between(-360, 360, 1)
		if fault := geo.GlobeFault(p.geo()); fault != "" {
			lat.Fail("and lon: latitude %g, longitude %g %s", p.Y, p.X, fault)
		}
		return p
	}
	if lat.Present() || lon.Present() {
		t.Field("").Fail(`has lat and lon, which need travel.metric = "great-circle"; set that, or give x and y`)
		return p
	}
	if d.travel.Metric != "matrix" || x.Present() || y.Present() {
		p.X = x.Need("give the place as x and y").Between(-limits.Coordinate, limits.Coordinate, 0) * d.kmPerUnit
		p.Y = y.Need("give the place as x and y").Between(-limits.Coordinate, limits.Coordinate, 0) * d.kmPerUnit
	}
	if d.travel.Metric != "matrix" {
		refuse(`applies only with travel.metric = "matrix"`, location)
		return p
	}
	p.Location = location.Need("give its label in the travel matrix").Text("")
	var found bool
	p.index, found = d.travel.locations[p.Location]
	if !found && p.Location != "" && d.travel.locations != nil {
		location.Fail("is %q, which the travel matrix lacks; add its row and column", p.Location)
	}
	return p
}

// readPlaces reads a table that is a list of places.
func (t *Travel) readPlaces(file string, data []byte) ([]Place, error) {
	read, err := geo.ReadPlaces(file, data, t.space())
	var places []Place
	for _, p := range read {
		places = append(places, placeOf(p))
	}
	return places, err
}
