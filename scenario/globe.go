package scenario

import (
	"math"
	"slices"
)

const (
	earthRadius = 6371.0088 // km, the mean
	radians     = math.Pi / 180
)

// greatCircle returns the km between two places in degrees, by the haversine formula.
func greatCircle(a, b Place) float64 {
	north, east := math.Sin((b.Y-a.Y)*radians/2), math.Sin((b.X-a.X)*radians/2)
	h := north*north + math.Cos(a.Y*radians)*math.Cos(b.Y*radians)*east*east
	return 2 * earthRadius * math.Asin(math.Sqrt(min(h, 1)))
}

// anyWithinOnGlobe reports whether one of the others is at most km from p.
func anyWithinOnGlobe(km float64, p Place, others []Place) bool {
	return slices.ContainsFunc(others, func(o Place) bool {
		// The way along a meridian and a parallel is never shorter, and is much quicker to work out.
		return (math.Abs(p.X-o.X)+math.Abs(p.Y-o.Y))*earthRadius*radians <= km || greatCircle(p, o) <= km
	})
}

// globeFault says what is wrong with a place in degrees, whatever the city.
func globeFault(p Place) string {
	switch {
	case p.X == 0 && p.Y == 0:
		return "is what a failed address lookup leaves; give the real place"
	case math.Abs(p.Y) > 90 && math.Abs(p.Y) <= 180 && math.Abs(p.X) <= 90:
		return "looks swapped, since a latitude is at most 90; exchange them"
	case math.Abs(p.Y) > 90 || math.Abs(p.X) > 180:
		return "is not on the globe; give decimal degrees"
	}
	return ""
}

// looksSwapped reports whether p is farther than far from every anchor, and much nearer to one
// with its latitude and longitude exchanged.
func looksSwapped(p Place, anchors []Place, far float64) bool {
	return !anyWithinOnGlobe(far, p, anchors) && anyWithinOnGlobe(far/3, Place{X: p.Y, Y: p.X}, anchors)
}

// shifted returns the place that lies the given km east and north of p.
func (t *Travel) shifted(p Place, east, north float64) Place {
	if t.Geographic() {
		east /= earthRadius * radians * max(math.Cos(p.Y*radians), 0.01)
		north /= earthRadius * radians
	}
	p.X, p.Y = p.X+east, p.Y+north
	return p
}

// straight returns the km from a to b as the crow flies.
func (t *Travel) straight(a, b Place) float64 {
	if t.Geographic() {
		return greatCircle(a, b)
	}
	dx, dy := a.X-b.X, a.Y-b.Y
	return math.Sqrt(dx*dx + dy*dy)
}
