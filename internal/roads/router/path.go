package router

import (
	"slices"

	"github.com/lastmile/lastmile/internal/roads/earth"
	"github.com/lastmile/lastmile/internal/roads/graph"
	"github.com/lastmile/lastmile/internal/roads/hierarchy"
)

// Path returns the points along [Router.Leg], from the street at a to the street at b. It is nil if there is no way.
func (r *Router) Path(a, b earth.Point) []earth.Point {
	from, to := r.place(a), r.place(b)
	meeting := hierarchy.Meet(from.out.steps, to.in.steps)
	if arc, direct := r.alongOneEdge(from, to, meeting); direct {
		return earth.Part(r.line(arc), from.spot.Before(arc), to.spot.Before(arc))
	}
	if !meeting.Found() {
		return nil
	}
	up, first := from.out.arcsBack(meeting.Forward)
	down, last := to.in.arcsBack(meeting.Backward)
	slices.Reverse(up)
	var links []int32
	for _, id := range slices.Concat(up, down) {
		links = r.network.hierarchy.Unpack(links, id)
	}
	path := earth.Part(r.line(first), from.spot.Before(first), 1)
	for _, link := range links {
		path = append(path, r.line(r.network.moves[link].Arc)...)
	}
	return slices.Compact(append(path, earth.Part(r.line(last), 0, to.spot.Before(last))...))
}

// arcsBack returns the ids of the hierarchy's arcs from a step back to the start, and the arc of the spot there.
func (c *climb) arcsBack(step int32) (ids []int32, start graph.Arc) {
	for ; c.steps[step].Parent >= 0; step = c.steps[step].Parent {
		ids = append(ids, c.steps[step].Arc)
	}
	return ids, c.seeds[c.steps[step].Arc]
}

func (r *Router) line(a graph.Arc) []earth.Point {
	line := r.network.Graph.Line(a.Edge())
	if a.Backward() {
		slices.Reverse(line)
	}
	return line
}
