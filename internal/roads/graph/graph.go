// Package graph turns a map into the streets that one profile may use, and those into a graph to search.
//
// An edge is a street between two junctions, and an arc is an edge in one direction. Most junctions are one
// vertex. Where it matters how a junction was reached, as at a turn restriction, it has a vertex for each way in.
package graph

import (
	"fmt"

	"github.com/lastmile/lastmile/internal/roads/earth"
	"github.com/lastmile/lastmile/internal/roads/extract"
	"github.com/lastmile/lastmile/internal/roads/profile"
)

const (
	// MaxEdges is the size of the largest network that is prepared.
	MaxEdges = 5_000_000
	// MaxZones is how many zones may apply to one graph.
	MaxZones = 8
)

// A Zone is an area that routes enter only if they must, or never if it is Closed.
type Zone struct {
	Area   *earth.Area
	Closed bool
}

// Zones is a set of a graph's zones, with bit i for zone i.
type Zones uint8

// A Graph is read-only.
type Graph struct {
	Edges    []Edge
	Vertices int
	// Moves are sorted by arc, and those of arc a start at firstMove[a].
	Moves []Move

	firstMove []int32
	reached   []int32 // by arc: the vertex at its end for a route that starts on it
	connected []bool  // by arc: whether it is part of the connected network
	points    []earth.Point
	zones     []Zone
	index     index
}

// An Edge lies wholly inside or outside each zone.
type Edge struct {
	Metres float64
	Street *profile.Street
	Zones  Zones

	delay  [2]float32 // seconds at obstacles and at the junction ahead, by direction
	way    int64
	points []int32
}

// An Arc is twice the index of its edge, plus 1 if it runs against the way.
type Arc int32

// Edge returns the index of the arc's edge.
func (a Arc) Edge() int { return int(a >> 1) }

// Backward reports whether the arc runs against its way.
func (a Arc) Backward() bool { return a&1 == 1 }

// A Move leads from one vertex to another: a turn, and then the whole of an arc.
type Move struct {
	From, To int32
	Arc      Arc
	Delay    float32 // seconds that the turn takes
	Penalty  float32 // seconds that it only seems to take, when routes are compared
	Enters   Zones
}

// New builds the graph of a map for a profile.
func New(m *extract.Map, p *profile.Profile, zones []Zone) (*Graph, error) {
	n := newNetwork(m, p, zones)
	if len(n.edges) > MaxEdges {
		return nil, fmt.Errorf("has %d stretches of street in the study area, and the most is %d; "+
			"study a smaller area", len(n.edges), MaxEdges)
	}
	g := &Graph{Edges: n.edges, points: n.points, zones: zones}
	g.addMoves(n, n.bannedTurns(m))
	g.markConnected()
	g.buildIndex()
	return g, nil
}

// Seconds returns the time along an arc at no more than the given km/h.
func (g *Graph) Seconds(a Arc, topSpeed float64) float64 {
	e := &g.Edges[a.Edge()]
	speed := e.Street.Speed[a&1]
	if !e.Street.Ferry {
		speed = min(speed, topSpeed)
	}
	return e.Metres*3.6/speed + float64(e.delay[a&1])
}

// MovesOnto returns the moves that travel an arc.
func (g *Graph) MovesOnto(a Arc) []Move { return g.Moves[g.firstMove[a]:g.firstMove[a+1]] }

// End returns the vertex that a route reaches if it starts on an arc.
func (g *Graph) End(a Arc) int32 { return g.reached[a] }

// Line returns the points of an edge, in the direction of its way.
func (g *Graph) Line(edge int) []earth.Point {
	line := make([]earth.Point, len(g.Edges[edge].points))
	for i, p := range g.Edges[edge].points {
		line[i] = g.points[p]
	}
	return line
}

// ClosedZones returns the zones that no route may enter.
func (g *Graph) ClosedZones() (closed Zones) {
	for i, z := range g.zones {
		if z.Closed {
			closed |= 1 << i
		}
	}
	return closed
}

func zonesAt(zones []Zone, p earth.Point) (in Zones) {
	for i, z := range zones {
		if z.Area.Holds(p) {
			in |= 1 << i
		}
	}
	return in
}
