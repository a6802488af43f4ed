package optimize

import "github.com/lastmile/lastmile/optimize/internal/network"

// Travel gives the distance between places, from Points or from Distances.
type Travel struct {
	Points   []Point
	Metric   Metric
	Detour   float64 // multiplies the metric; 0 means 1
	Rounding Rounding

	// Distances[a][b] is from place a to place b. If it is set, Points are ignored.
	Distances [][]float64
	// Durations is like Distances, and needs it. Without it, time is distance times a fleet's Pace.
	Durations [][]float64
	// Classes[a][b] is the class of road of that leg, an index into Traffic.Speeds. If it is nil, all are 0.
	Classes [][]int
}

// A Point is a place in the plane.
type Point struct{ X, Y float64 }

// A Metric measures between Points.
type Metric int

// The metrics.
const (
	Euclidean Metric = iota
	Manhattan
	GreatCircle // X is longitude and Y latitude, in degrees; distances are km
)

// Rounding is how a benchmark set rounds each distance between Points.
type Rounding int

// The roundings.
const (
	Exact      Rounding = iota
	Nearest             // to the nearest integer
	OneDecimal          // cut after the first decimal
)

// Distance returns the distance from place a to place b.
func (t *Travel) Distance(a, b int) float64 {
	if t.Distances != nil {
		return t.Distances[a][b]
	}
	geometry := t.geometry()
	return geometry.Between(network.Point(t.Points[a]), network.Point(t.Points[b]))
}

func (t *Travel) geometry() network.Geometry {
	return network.Geometry{Metric: network.Metric(t.Metric), Detour: t.Detour, Rounding: network.Rounding(t.Rounding)}
}

func (t *Travel) places() int {
	if t.Distances != nil {
		return len(t.Distances)
	}
	return len(t.Points)
}
