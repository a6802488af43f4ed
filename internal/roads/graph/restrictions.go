package graph

import (
	"encoding/binary"
	"slices"

	"github.com/lastmile/lastmile/internal/roads/extract"
)

// maxVia is the most edges that a restriction may lead along.
const maxVia = 32

// bans are the sequences of arcs that no route may hold.
type bans struct {
	banned map[string]bool
	begun  map[string]bool // every start of a banned sequence
	at     []int32         // the junctions along them
}

func keyOf(arcs []Arc) string {
	key := make([]byte, 0, 4*len(arcs))
	for _, a := range arcs {
		key = binary.LittleEndian.AppendUint32(key, uint32(a))
	}
	return string(key)
}

// follow returns what must be remembered of a route that has just taken the last of its arcs, and whether it may.
func (b *bans) follow(route []Arc) (memory []Arc, allowed bool) {
	memory = route[len(route)-1:]
	for i := len(route) - 2; i >= 0; i-- {
		key := keyOf(route[i:])
		if b.banned[key] {
			return nil, false
		}
		if b.begun[key] {
			memory = route[i:]
		}
	}
	return memory, true
}

// bannedTurns finds the map's restrictions in the network. One that does not fit its streets is ignored.
func (n *network) bannedTurns(m *extract.Map) *bans {
	arcsOf := map[int64][]Arc{}
	for _, r := range m.Restrictions {
		arcsOf[r.From] = nil
	}
	for a := range Arc(2 * len(n.edges)) {
		way := n.edges[a.Edge()].way
		if arcs, wanted := arcsOf[way]; wanted && n.allowed(a) {
			arcsOf[way] = append(arcs, a)
		}
	}
	b := &bans{banned: map[string]bool{}, begun: map[string]bool{}}
	for _, r := range m.Restrictions {
		applies, only := n.profile.Turn(m.Tags[r.Tags])
		if !applies {
			continue
		}
		for _, first := range arcsOf[r.From] {
			if r.ViaWays == nil && n.head(first) != r.ViaPoint {
				continue
			}
			routes := n.routesOf(r, []Arc{first}, r.ViaWays)
			if only {
				routes = n.departuresFrom(routes)
			}
			for _, route := range routes {
				b.banned[keyOf(route)] = true
				for i, a := range route[:len(route)-1] {
					b.begun[keyOf(route[:i+1])] = true
					b.at = append(b.at, n.head(a))
				}
			}
		}
	}
	return b
}

// routesOf returns the ways to continue a route along the remaining via ways of a restriction, and onto its last.
func (n *network) routesOf(r extract.Restriction, route []Arc, via []int64) (routes [][]Arc) {
	last := route[len(route)-1]
	for _, next := range n.from(n.head(last)) {
		way := n.edges[next.Edge()].way
		longer := append(slices.Clip(route), next)
		turnsBack := next == last^1
		switch {
		case !n.allowed(next) || len(route) > maxVia:
		case len(via) == 0 && way == r.To && turnsBack == (r.From == r.To && r.ViaWays == nil):
			routes = append(routes, longer)
		case turnsBack:
		case len(via) > 0 && way == via[0]:
			routes = append(routes, n.routesOf(r, longer, via[1:])...)
		case len(route) > 1 && way == n.edges[last.Edge()].way:
			routes = append(routes, n.routesOf(r, longer, via)...)
		}
	}
	return routes
}

// departuresFrom returns every way to start along one of the routes and then leave them all.
func (n *network) departuresFrom(routes [][]Arc) (departures [][]Arc) {
	kept := map[string]bool{}
	for _, route := range routes {
		for i := range route {
			kept[keyOf(route[:i+1])] = true
		}
	}
	for _, route := range routes {
		for i := 1; i < len(route); i++ {
			for _, next := range n.from(n.head(route[i-1])) {
				if other := append(slices.Clone(route[:i]), next); !kept[keyOf(other)] {
					departures = append(departures, other)
				}
			}
		}
	}
	return departures
}
