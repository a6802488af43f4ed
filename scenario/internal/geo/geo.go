// Package geo knows where things are: places on a plane, on the globe or in a matrix, the straight
// lines between them, and the columns of a table that give them.
package geo

import (
	"math"
	"slices"
)

// A Place is a point, or a location of the travel matrices.
type Place struct {
	X, Y     float64 // km east and north, or longitude and latitude; NaN if only the Location is known
	Location string
	Index    int // of Location
}

// A Space says how a scenario's files give places.
type Space struct {
	Metric     string // travel.metric
	Geographic bool   // places are in degrees
	KmPerUnit  float64
	Labels     []string       // of the matrix, if there is one
	Locations  map[string]int `digest:"-"` // the index of each label
}

// Shifted returns the place that lies the given km east and north of p.
func (s *Space) Shifted(p Place, east, north float64) Place {
	if s.Geographic {
		east /= earthRadius * radians * max(math.Cos(p.Y*radians), 0.01)
		north /= earthRadius * radians
	}
	p.X += east
	p.Y += north
	return p
}

// Straight returns the km from a to b as the crow flies.
func (s *Space) Straight(a, b Place) float64 {
	if s.Geographic {
		return GreatCircle(a, b)
	}
	return OnPlane(a, b)
}

// OnPlane returns the distance between two places in km.
func OnPlane(a, b Place) float64 {
	dx, dy := a.X-b.X, a.Y-b.Y
	return math.Sqrt(dx*dx + dy*dy)
}

// AnyWithin reports whether one of the others is at most km from p, as the crow flies.
func (s *Space) AnyWithin(km float64, p Place, others []Place) bool {
	if math.IsInf(km, 1) {
		return true
	}
	if s.Geographic {
		return anyWithinOnGlobe(km, p, others)
	}
	return slices.ContainsFunc(others, func(o Place) bool { return OnPlane(p, o) <= km })
}
