package router

import (
	"context"
	"encoding/binary"
	"math"
	"sync"

	"github.com/lastmile/lastmile/internal/roads/graph"
	"github.com/lastmile/lastmile/internal/roads/hierarchy"
)

// weightsPerSecond makes weights whole numbers, with room for a path of 124 days.
const weightsPerSecond = 100

// A Network is the graph of one profile. Its routes are the quickest at the profile's speeds, so vehicles that differ
// only in their own speed share them, and share the work of preparing them.
type Network struct {
	Graph *graph.Graph

	cache     string
	mutex     sync.Mutex
	moves     []graph.Move // one for each link of the hierarchy
	hierarchy *hierarchy.Hierarchy
	searches  sync.Pool
	routers   map[limits]*Router
}

type limits struct{ topSpeed, maxSnap float64 }

// Router returns the router for a vehicle of a top speed in km/h, to which a place is out of reach if it is more than
// maxSnap metres from a street. The first call prepares the network, or reads it from the cache.
func (n *Network) Router(ctx context.Context, topSpeed, maxSnap float64) (*Router, error) {
	n.mutex.Lock()
	defer n.mutex.Unlock()
	if n.hierarchy == nil {
		if err := n.prepare(ctx); err != nil {
			return nil, err
		}
	}
	key := limits{topSpeed, maxSnap}
	if n.routers[key] == nil {
		n.routers[key] = newRouter(n, key)
	}
	return n.routers[key], nil
}

func (n *Network) prepare(ctx context.Context) error {
	g := n.Graph
	n.moves = g.Moves
	if closed := g.ClosedZones(); closed != 0 {
		n.moves = nil
		for _, m := range g.Moves {
			if g.Edges[m.Arc.Edge()].Zones&closed == 0 {
				n.moves = append(n.moves, m)
			}
		}
	}
	// The key is the graph itself, so no change to a profile or a zone can meet a stale hierarchy.
	key := binary.AppendUvarint([]byte{hierarchy.Format}, uint64(g.Vertices))
	links := make([]hierarchy.Link, len(n.moves))
	for i, m := range n.moves {
		links[i] = hierarchy.Link{From: m.From, To: m.To, Weight: n.weight(m, 1)}
		for _, number := range [...]int32{m.From, m.To, links[i].Weight} {
			key = binary.AppendVarint(key, int64(number))
		}
	}
	h, err := cached(n.cache, "hierarchy", key, func() (*hierarchy.Hierarchy, error) {
		return hierarchy.Contract(ctx, g.Vertices, links)
	})
	if err != nil {
		return err
	}
	n.hierarchy = h
	n.searches.New = func() any { return h.NewSearch() }
	return nil
}

// weight returns what routes are compared by, for a move's turn and a share of its arc.
func (n *Network) weight(m graph.Move, share float64) int32 {
	const longest = 24 * 3600 // so that no mistyped speed overflows a sum
	g := n.Graph
	seconds := min(g.Seconds(m.Arc, math.Inf(1))*g.Edges[m.Arc.Edge()].Street.Reluctance, longest)
	return int32(math.Round((share*seconds + float64(m.Delay+m.Penalty)) * weightsPerSecond))
}
