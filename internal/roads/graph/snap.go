package graph

import (
	"math"

	"github.com/lastmile/lastmile/internal/roads/earth"
)

// A Spot is a point along an edge.
type Spot struct {
	Edge   int
	Share  float64 // of the edge's length, in the direction of its way
	Metres float64 // from the place that was snapped
	Zones  Zones   // that hold the spot or the place
}

// Arcs returns the directions in which a route may leave or reach a spot.
func (g *Graph) Arcs(s Spot) (arcs []Arc) {
	for _, a := range []Arc{Arc(2 * s.Edge), Arc(2*s.Edge + 1)} {
		if g.connected[a] {
			arcs = append(arcs, a)
		}
	}
	return arcs
}

// Before returns the share of an arc of the spot's edge that lies before the spot.
func (s Spot) Before(a Arc) float64 {
	if a.Backward() {
		return 1 - s.Share
	}
	return s.Share
}

// An index lists the edges that pass through each square of a grid.
type index struct {
	box           earth.Box
	side          float64 // degrees
	columns, rows int
	first, edges  []int32
}

func (x *index) square(p earth.Point) (column, row int) {
	column = int(max(0, min((p.Lon-x.box.Low.Lon)/x.side, float64(x.columns-1))))
	row = int(max(0, min((p.Lat-x.box.Low.Lat)/x.side, float64(x.rows-1))))
	return column, row
}

// within visits the squares that a box meets.
func (x *index) within(box earth.Box, visit func(square int32)) {
	left, bottom := x.square(box.Low)
	right, top := x.square(box.High)
	for row := bottom; row <= top; row++ {
		for column := left; column <= right; column++ {
			visit(int32(row*x.columns + column))
		}
	}
}

func (g *Graph) buildIndex() {
	x := &g.index
	if len(g.Edges) == 0 {
		return
	}
	x.box = earth.Around(g.points...)
	width, height := x.box.High.Lon-x.box.Low.Lon, x.box.High.Lat-x.box.Low.Lat
	x.side = max(2*math.Sqrt(width*height/float64(len(g.Edges))), 0.001)
	x.columns = int(width/x.side) + 1
	x.rows = int(height/x.side) + 1
	x.first, x.edges = grouped(x.columns*x.rows, func(add func(int32, int32)) {
		for i, e := range g.Edges {
			if e.Street.NoStopping || !g.connected[2*i] && !g.connected[2*i+1] {
				continue
			}
			box := earth.Around()
			for _, p := range e.points {
				box = box.With(g.points[p])
			}
			x.within(box, func(square int32) { add(square, int32(i)) })
		}
	})
}

// Snap returns the nearest spot on the connected network, if there is one within the given metres.
func (g *Graph) Snap(p earth.Point, within float64) (best Spot, found bool) {
	x := &g.index
	best.Metres = math.Inf(1)
	if len(x.edges) == 0 || !x.box.Padded(within).Holds(p) {
		return best, false
	}
	squeeze := p.Squeeze()
	var segment int
	var share float64
	for radius := 50.0; ; radius *= 4 {
		radius = min(radius, within)
		x.within(earth.Around(p).Padded(radius), func(square int32) {
			for _, edge := range x.edges[x.first[square]:x.first[square+1]] {
				points := g.Edges[edge].points
				for i := 1; i < len(points); i++ {
					along, metres := project(p, g.points[points[i-1]], g.points[points[i]], squeeze)
					if metres < best.Metres || metres == best.Metres && int(edge) < best.Edge {
						best = Spot{Edge: int(edge), Metres: metres}
						segment, share = i, along
					}
				}
			}
		})
		if best.Metres <= radius {
			break
		}
		if radius == within {
			return best, false
		}
	}
	e := &g.Edges[best.Edge]
	if line := g.Line(best.Edge); e.Metres > 0 {
		before := earth.Length(line[:segment]) + share*earth.Metres(line[segment-1], line[segment])
		best.Share = min(before/e.Metres, 1)
	}
	best.Zones = e.Zones | zonesAt(g.zones, p)
	return best, true
}

// project returns the share of the way from a to b that is nearest to p, and how near that is.
func project(p, a, b earth.Point, squeeze float64) (share, metres float64) {
	east, north := (b.Lon-a.Lon)*squeeze, b.Lat-a.Lat
	x, y := (p.Lon-a.Lon)*squeeze, p.Lat-a.Lat
	if length := east*east + north*north; length > 0 {
		share = max(0, min((x*east+y*north)/length, 1))
	}
	x -= share * east
	y -= share * north
	return share, math.Sqrt(x*x+y*y) * earth.MetresPerDegree
}
