// Package earth holds the little geometry that streets need: points, boxes, polygons and encoded lines.
// It treats a city as flat, and none of it reaches across the 180th meridian.
package earth

import "math"

// MetresPerDegree is the length of a degree of latitude on the mean sphere.
const MetresPerDegree = 6371008.8 * math.Pi / 180

// A Point is in degrees.
type Point struct{ Lon, Lat float64 }

// Squeeze returns the length of a degree of longitude at p, against that of a degree of latitude.
func (p Point) Squeeze() float64 { return max(math.Cos(p.Lat*math.Pi/180), 0.01) }

// Toward returns the point that lies a share of the way from p to q.
func (p Point) Toward(q Point, share float64) Point {
	return Point{p.Lon + (q.Lon-p.Lon)*share, p.Lat + (q.Lat-p.Lat)*share}
}

// Metres returns the distance between two points that are at most some tens of km apart.
func Metres(a, b Point) float64 {
	east := (b.Lon - a.Lon) * a.Toward(b, 0.5).Squeeze()
	north := b.Lat - a.Lat
	return math.Sqrt(east*east+north*north) * MetresPerDegree
}

// Length returns the metres along a line.
func Length(line []Point) (metres float64) {
	for i := 1; i < len(line); i++ {
		metres += Metres(line[i-1], line[i])
	}
	return metres
}

// Part returns the stretch of a line between two shares of its length, of which from is the smaller.
func Part(line []Point, from, to float64) []Point {
	total := Length(line)
	from *= total
	to *= total
	var part []Point
	start := 0.0
	for i := 1; i < len(line); i++ {
		end := start + Metres(line[i-1], line[i])
		if end >= from && start <= to && end > start {
			if part == nil {
				part = append(part, line[i-1].Toward(line[i], (from-start)/(end-start)))
			}
			part = append(part, line[i-1].Toward(line[i], (min(to, end)-start)/(end-start)))
		}
		start = end
	}
	return part
}

// A Box lies between two meridians and two parallels.
type Box struct{ Low, High Point }

// Around returns the smallest box that holds the points. With none, it holds nothing.
func Around(points ...Point) Box {
	far := math.Inf(1)
	box := Box{Point{far, far}, Point{-far, -far}}
	for _, p := range points {
		box = box.With(p)
	}
	return box
}

// With returns the box grown to hold p.
func (b Box) With(p Point) Box {
	return Box{
		Low:  Point{min(b.Low.Lon, p.Lon), min(b.Low.Lat, p.Lat)},
		High: Point{max(b.High.Lon, p.Lon), max(b.High.Lat, p.Lat)},
	}
}

// Holds reports whether p is in the box or on its edge.
func (b Box) Holds(p Point) bool {
	return b.Low.Lon <= p.Lon && p.Lon <= b.High.Lon && b.Low.Lat <= p.Lat && p.Lat <= b.High.Lat
}

// Meets reports whether two boxes share a point.
func (b Box) Meets(o Box) bool {
	return b.Low.Lon <= o.High.Lon && o.Low.Lon <= b.High.Lon && b.Low.Lat <= o.High.Lat && o.Low.Lat <= b.High.Lat
}

// Padded returns the box with a margin on every side.
func (b Box) Padded(metres float64) Box {
	north := metres / MetresPerDegree
	east := north / min(b.Low.Squeeze(), b.High.Squeeze())
	return Box{Point{b.Low.Lon - east, b.Low.Lat - north}, Point{b.High.Lon + east, b.High.Lat + north}}
}
