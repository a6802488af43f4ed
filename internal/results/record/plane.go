package record

import "math"

const kmPerDegree = 111.2

// A Plane projects places onto a map. Latitude and longitude are measured from the first that it meets.
type Plane struct{ origin *Place }

// Origin returns the place that latitude and longitude are measured from, or nil if none has been met.
func (p *Plane) Origin() *Place { return p.origin }

// At returns a place's position east and north, in steps of 10 m. With no coordinates, it is zero.
func (p *Plane) At(place Place) [2]int {
	x, y := place.X, place.Y
	if !math.IsNaN(place.Lat) {
		if p.origin == nil {
			p.origin = &place
		}
		x = (place.Lon - p.origin.Lon) * kmPerDegree * math.Cos(p.origin.Lat*math.Pi/180)
		y = (place.Lat - p.origin.Lat) * kmPerDegree
	}
	return [2]int{steps(x), steps(y)}
}

func steps(km float64) int {
	if math.IsNaN(km) || math.IsInf(km, 0) {
		return 0
	}
	return int(math.Round(100 * km))
}
