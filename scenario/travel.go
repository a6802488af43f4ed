package scenario

import (
	"context"
	"fmt"
	"math"

	"github.com/lastmile/lastmile/internal/plumbing/config"
)

// A Place is a point, or a location of the travel matrices.
type Place struct {
	// X and Y are km east and north, or longitude and latitude if travel is Geographic.
	// They are NaN if only the Location is known.
	X, Y     float64
	Location string // its label in the matrices, if travel is by matrix

	index int // of Location
}

// Travel measures between places.
type Travel struct {
	Metric string // "euclidean", "manhattan", "great-circle", "matrix" or "osrm"
	Detour float64

	kmPerUnit            float64
	source               string `digest:"-"` // tells one matrix from another
	labels               []string
	locations            map[string]int `digest:"-"`
	roads                *roads
	distances, durations [][]float64 // durations may be nil
}

// Leg returns the distance from a to b, and the time that it takes v. By road, both are +Inf
// if there is no way, or if a place is not among those of [Scenario.Prepare].
func (t *Travel) Leg(v *Vehicle, a, b Place) (km, seconds float64) {
	if t.roads != nil {
		return t.roads.leg(v, a, b)
	}
	km = t.Distance(a, b)
	if t.durations != nil {
		return km, t.durations[a.index][b.index]
	}
	return km, km / v.Speed * 3600
}

// Matrices returns [Travel.Leg] for every pair of the places, which need not be prepared.
func (t *Travel) Matrices(ctx context.Context, v *Vehicle, places []Place) (km, seconds [][]float64, err error) {
	n := len(places)
	cells := make([]float64, 2*n*n)
	for i := range places {
		km, seconds = append(km, cells[2*i*n:][:n:n]), append(seconds, cells[(2*i+1)*n:][:n:n])
	}
	if t.roads != nil {
		return km, seconds, t.roads.matrices(ctx, v, places, km, seconds)
	}
	for i, a := range places {
		for j, b := range places {
			km[i][j], seconds[i][j] = t.Leg(v, a, b)
		}
	}
	return km, seconds, nil
}

// Distance returns the distance from a to b by which reach and nearness are judged.
func (t *Travel) Distance(a, b Place) float64 {
	switch t.Metric {
	case "matrix":
		return t.distances[a.index][b.index]
	case "manhattan":
		return (math.Abs(a.X-b.X) + math.Abs(a.Y-b.Y)) * t.Detour
	default:
		return t.straight(a, b) * t.Detour
	}
}

// Geographic reports whether places are in degrees.
func (t *Travel) Geographic() bool { return t.Metric == "great-circle" || t.Metric == "osrm" }

// key tells apart the Travels under which one file gives different places.
func (t *Travel) key() string { return fmt.Sprint(t.Geographic(), t.kmPerUnit, t.source) }

// HasDurations reports whether travel times are given, rather than derived from speeds.
func (t *Travel) HasDurations() bool { return t.durations != nil || t.roads != nil }

func (d *decoder) readTravel(t *config.Table) *Travel {
	travel := &Travel{Metric: t.Field("metric").Choice("euclidean", "manhattan", "great-circle", "matrix", "osrm"), Detour: 1, kmPerUnit: d.kmPerUnit}
	detour, distances, durations, unit := t.Field("detour"), t.Field("distances"), t.Field("durations"), t.Field("duration_unit")
	if travel.Metric == "osrm" {
		travel.roads = d.readRoads(t)
		refuse("does not apply to roads, whose distances are taken as they are", detour)
	} else {
		for _, key := range roadKeys {
			refuse(`applies only with metric = "osrm"`, t.Field(key))
		}
	}
	if travel.Metric != "matrix" {
		travel.Detour = detour.Between(1, 100, 1)
		refuse(`applies only with metric = "matrix"`, distances, durations, unit)
		return travel
	}
	refuse("does not apply to a matrix, whose distances are taken as they are", detour)
	byDistance := d.matrix(distances.Need("name the file of the distance matrix"), d.kmPerUnit, nil)
	if byDistance == nil {
		return travel
	}
	travel.source, travel.labels = byDistance.file, byDistance.labels
	travel.locations, travel.distances = byDistance.index, byDistance.cells
	if !durations.Present() {
		refuse("applies only with travel.durations", unit)
		return travel
	}
	seconds := map[string]float64{"s": 1, "min": 60, "h": 3600}[unit.Need(`say what the durations are in: "s", "min" or "h"`).Choice("s", "min", "h")]
	if byTime := d.matrix(durations, seconds, byDistance); byTime != nil {
		travel.durations = byTime.cells
	}
	return travel
}

// refuse faults each of the fields that is present.
func refuse(why string, fields ...config.Field) {
	for _, f := range fields {
		if f.Present() {
			f.Fail("%s; remove it", why)
		}
	}
}

// readPlace reads the keys of t that say where it is.
func (d *decoder) readPlace(t *config.Table) Place {
	x, y, location := t.Field("x"), t.Field("y"), t.Field("location")
	p := Place{X: math.NaN(), Y: math.NaN()}
	lat, lon := t.Field("lat"), t.Field("lon")
	if d.travel.Geographic() {
		refuse("does not apply, since travel is in latitude and longitude", x, y, location)
		p.Y, p.X = lat.Need("give the place as lat and lon").Between(-360, 360, 1), lon.Need("give the place as lat and lon").Between(-360, 360, 1)
		if fault := globeFault(p); fault != "" {
			lat.Fail("and lon: latitude %g, longitude %g %s", p.Y, p.X, fault)
		}
		return p
	}
	if lat.Present() || lon.Present() {
		t.Field("").Fail(`has lat and lon, which need travel.metric = "great-circle"; set that, or give x and y`)
		return p
	}
	if d.travel.Metric != "matrix" || x.Present() || y.Present() {
		p.X = x.Need("give the place as x and y").Between(-maxCoordinate, maxCoordinate, 0) * d.kmPerUnit
		p.Y = y.Need("give the place as x and y").Between(-maxCoordinate, maxCoordinate, 0) * d.kmPerUnit
	}
	if d.travel.Metric != "matrix" {
		refuse(`applies only with travel.metric = "matrix"`, location)
		return p
	}
	p.Location = location.Need("give its label in the travel matrix").Text("")
	var found bool
	if p.index, found = d.travel.locations[p.Location]; !found && p.Location != "" && d.travel.locations != nil {
		location.Fail("is %q, which the travel matrix lacks; add its row and column", p.Location)
	}
	return p
}
