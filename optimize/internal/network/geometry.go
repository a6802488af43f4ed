package network

import "math"

// A Point is a place in the plane.
type Point struct{ X, Y float64 }

// A Metric measures between Points.
type Metric int

// The metrics, numbered as package optimize numbers them.
const (
	Euclidean Metric = iota
	Manhattan
	GreatCircle // X is longitude and Y latitude, in degrees; distances are km
)

// Rounding is how each distance between Points is rounded.
type Rounding int

// The roundings, numbered as package optimize numbers them.
const (
	Exact Rounding = iota
	Nearest
	OneDecimal
)

// A Geometry turns two Points into a distance.
type Geometry struct {
	Metric   Metric
	Detour   float64 // multiplies the metric; 0 means 1
	Rounding Rounding
}

// Between returns the distance between p and q.
func (g *Geometry) Between(p, q Point) float64 {
	dx, dy := p.X-q.X, p.Y-q.Y
	var d float64
	switch g.Metric {
	case Manhattan:
		d = math.Abs(dx) + math.Abs(dy)
	case GreatCircle:
		const halfDegree = math.Pi / 360
		const earthDiameter = 12742.0176
		across := math.Sin(dx * halfDegree)
		up := math.Sin(dy * halfDegree)
		middle := math.Cos((p.Y + q.Y) * halfDegree)
		haversine := up*up + (middle*middle-up*up)*across*across
		d = earthDiameter * math.Asin(math.Sqrt(min(max(haversine, 0), 1)))
	default:
		d = math.Sqrt(dx*dx + dy*dy)
	}
	if g.Detour != 0 {
		d *= g.Detour
	}
	switch g.Rounding {
	case Nearest:
		return math.Floor(d + 0.5)
	case OneDecimal:
		return math.Floor(d*10) / 10
	default:
		return d
	}
}
