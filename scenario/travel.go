package scenario

import (
	"context"
	"fmt"
	"math"
)

// Travel measures between places.
type Travel struct {
	Metric string // "euclidean", "manhattan", "great-circle", "matrix", "osrm" or "roads"
	Detour float64

	kmPerUnit            float64
	source               string `digest:"-"` // tells one matrix from another
	labels               []string
	locations            map[string]int `digest:"-"`
	roads                *roads         // by OSRM
	streets              *streets       // on a map
	distances, durations [][]float64    // durations may be nil
}

// Leg returns the distance from a to b, and the time that it takes v. By road, both are +Inf
// if there is no way, or if OSRM is asked about a place that is not among those of [Scenario.Prepare].
func (t *Travel) Leg(v *Vehicle, a, b Place) (km, seconds float64) {
	if t.streets != nil {
		return t.streets.leg(keyOf(v), a, b)
	}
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
		km = append(km, cells[2*i*n:][:n:n])
		seconds = append(seconds, cells[(2*i+1)*n:][:n:n])
	}
	if t.streets != nil {
		return km, seconds, t.streets.matrices(ctx, v, places, km, seconds)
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
func (t *Travel) Geographic() bool {
	return t.Metric == "great-circle" || t.Metric == "osrm" || t.Metric == "roads"
}

// key tells apart the Travels under which one file gives different places.
func (t *Travel) key() string { return fmt.Sprint(t.Geographic(), t.kmPerUnit, t.source) }

// HasDurations reports whether travel times are given, rather than derived from speeds.
func (t *Travel) HasDurations() bool { return t.durations != nil || t.roads != nil || t.streets != nil }
