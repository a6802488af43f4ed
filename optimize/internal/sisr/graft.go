package sisr

import (
	"slices"

	"github.com/lastmile/lastmile/optimize/internal/route"
)

// A grafter moves a region's routes from one plan into another.
type grafter struct {
	search  *search
	routeOf []int32 // by order: its route in the donor, or -1
	chosen  []int32 // routes of the donor
}

// graft replaces the state's routes around a random order with the donor's, and commits. It appends to seam the
// nodes whose routes are those of neither plan.
func (g *grafter) graft(donor *route.Plan, seam []int32) []int32 {
	a, s := g.search, g.search.state
	g.chooseRegion(donor)
	for _, id := range g.chosen {
		g.removeOrdersOf(donor.Routes[id])
	}
	taken := len(s.Removed)
	// What is left of a trip that lost most of its orders is better placed afresh.
	for _, t := range s.TouchedTrips {
		if t.Vehicle != nil && 2*t.Size() <= t.SizeBefore() {
			s.Cut(t, 1, t.Size()+1)
			s.Settle(t.Vehicle)
		}
	}
	seam = append(seam, s.Removed[taken:]...)
	for _, t := range s.TouchedTrips {
		if t.Vehicle != nil {
			seam = t.AppendAll(seam)
		}
	}
	for _, id := range g.chosen {
		if r := donor.Routes[id]; s.CanHire(r.Fleet) {
			s.AddRoute(r)
		}
	}
	s.Relist()
	a.inserter.sortRemoved()
	a.evaluator.Complete()
	s.Commit()
	return seam
}

func (g *grafter) removeOrdersOf(r route.Route) {
	s := g.search.state
	for _, v := range r.Nodes {
		if v == route.EndOfTrip {
			continue
		}
		if c := s.Model.Owner(v); s.TripOf(c) != nil {
			s.Remove(c)
		} else if s.Where[c].Trip == route.IsAbsent {
			s.Recall(c)
		}
	}
}

// chooseRegion chooses some of the donor's routes that lie next to each other.
func (g *grafter) chooseRegion(donor *route.Plan) {
	a, m := g.search, g.search.model
	for c := range g.routeOf {
		g.routeOf[c] = -1
	}
	routes := 0
	for id, r := range donor.Routes {
		for _, v := range r.Nodes {
			if v != route.EndOfTrip {
				g.routeOf[m.Owner(v)] = int32(id)
			}
		}
		routes += min(len(r.Nodes), 1)
	}
	want := 1 + a.random.Below(max(min(int(graftShare*float64(routes)), maxGrafted), 1))
	g.chosen = g.chosen[:0]
	c := a.evaluator.RandomOrder()
	for try := 0; len(g.chosen) < want && try < 50*want; try++ {
		if id := g.routeOf[c]; id >= 0 && !slices.Contains(g.chosen, id) {
			g.chosen = append(g.chosen, id)
		}
		// The next order is a close neighbour of one on the chosen routes.
		if len(g.chosen) > 0 {
			nodes := donor.Routes[g.chosen[a.random.Below(len(g.chosen))]].Nodes
			if v := nodes[a.random.Below(len(nodes))]; v != route.EndOfTrip {
				c = m.Owner(v)
			}
		}
		if near := a.near[c]; len(near) > 0 {
			c = near[a.random.Below(min(len(near), 8))]
		}
	}
}
