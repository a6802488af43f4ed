package geo

import (
	"math"
	"slices"
)

const (
	earthRadius = 6371.0088 // km, the mean
	radians     = math.Pi / 180
)

// GreatCircle returns the km between two places in degrees, by the haversine formula.
func GreatCircle(a, b Place) float64 {
	north, east := math.Sin((b.Y-a.Y)*radians/2), math.Sin((b.X-a.X)*radians/2)
	h := north*north + math.Cos(a.Y*radians)*math.Cos(b.Y*radians)*east*east
	return 2 * earthRadius * math.Asin(math.Sqrt(min(h, 1)))
}

// anyWithinOnGlobe reports whether one of the others is at most km from p.
func anyWithinOnGlobe(km float64, p Place, others []Place) bool {
	return slices.ContainsFunc(others, func(o Place) bool {
		// The way along a meridian and a parallel is never shorter, and is much quicker to work out.
		return (math.Abs(p.X-o.X)+math.Abs(p.Y-o.Y))*earthRadius*radians <= km || GreatCircle(p, o) <= km
	})
}

// GlobeFault says what is wrong with a place in degrees, whatever the city.
func GlobeFault(p Place) string {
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

// LooksSwapped reports whether p is farther than far from every anchor, and much nearer to one
// with its latitude and longitude exchanged.
func LooksSwapped(p Place, anchors []Place, far float64) bool {
	return !anyWithinOnGlobe(far, p, anchors) && anyWithinOnGlobe(far/3, Place{X: p.Y, Y: p.X}, anchors)
}
