package router

import (
	"slices"
	"sync"

	"github.com/lastmile/lastmile/internal/roads/earth"
	"github.com/lastmile/lastmile/internal/roads/graph"
	"github.com/lastmile/lastmile/internal/roads/hierarchy"
)

// A place is a point with its climbs of the hierarchy, which are all that a leg to or from it needs.
type place struct {
	point    earth.Point
	spot     graph.Spot
	arcs     []graph.Arc // by which it is left and reached; nil if it is out of reach
	doorOnly graph.Zones // the zones that hold the point, but not its street
	out, in  climb
}

type climb struct {
	seeds   []graph.Arc // the arc of the spot that each seed stands for
	steps   []hierarchy.Step
	lengths []length // between the spot and each step
}

func (r *Router) place(p earth.Point) *place {
	found := r.recent.find(p)
	if found == nil {
		found = r.newPlace(p)
		r.recent.add(found)
	}
	return found
}

func (r *Router) newPlace(p earth.Point) *place {
	g := r.network.Graph
	spot, found := g.Snap(p, r.limits.maxSnap)
	if !found {
		return &place{point: p}
	}
	at := &place{point: p, spot: spot, doorOnly: spot.Zones &^ g.Edges[spot.Edge].Zones}
	if spot.Zones&g.ClosedZones() != 0 {
		return at
	}
	at.arcs = g.Arcs(spot)
	var leaving, reaching []graph.Move
	for _, a := range at.arcs {
		leaving = append(leaving, graph.Move{To: g.End(a), Arc: a})
		reaching = append(reaching, g.MovesOnto(a)...)
	}
	at.out = r.climb(spot, leaving, false)
	at.in = r.climb(spot, reaching, true)
	return at
}

// climb searches from the ends of the moves that leave a spot, or backward from the starts of those that reach it.
func (r *Router) climb(spot graph.Spot, moves []graph.Move, backward bool) (c climb) {
	n := r.network
	var seeds []hierarchy.Seed
	var seedLengths []length
	for _, m := range moves {
		vertex, share := m.To, 1-spot.Before(m.Arc)
		if backward {
			vertex, share = m.From, spot.Before(m.Arc)
		}
		c.seeds = append(c.seeds, m.Arc)
		seeds = append(seeds, hierarchy.Seed{Vertex: vertex, Weight: n.weight(m, share)})
		seedLengths = append(seedLengths, r.length(m, share))
	}
	search := n.searches.Get().(*hierarchy.Search)
	defer n.searches.Put(search)
	c.steps = slices.Clone(search.Climb(seeds, backward))
	c.lengths = make([]length, len(c.steps))
	for i, step := range c.steps {
		if step.Parent < 0 {
			c.lengths[i] = seedLengths[step.Arc]
		} else {
			c.lengths[i] = c.lengths[step.Parent].plus(r.lengths[step.Arc])
		}
	}
	return c
}

// maxRecentSteps bounds a generation of recent places to about 10 MB, which is some thousands of places.
const maxRecentSteps = 300_000

// recent keeps the places last used. When the young generation is full, the old one is forgotten.
type recent struct {
	mutex      sync.Mutex
	young, old map[earth.Point]*place
	steps      int // in young
}

func (r *recent) find(p earth.Point) *place {
	r.mutex.Lock()
	young, old := r.young[p], r.old[p]
	r.mutex.Unlock()
	if young == nil && old != nil {
		r.add(old)
		return old
	}
	return young
}

func (r *recent) add(p *place) {
	const overhead = 10 // of a place itself, in steps
	r.mutex.Lock()
	defer r.mutex.Unlock()
	if r.young == nil || r.steps > maxRecentSteps {
		r.old = r.young
		r.young = map[earth.Point]*place{}
		r.steps = 0
	}
	r.young[p.point] = p
	r.steps += len(p.out.steps) + len(p.in.steps) + overhead
}
