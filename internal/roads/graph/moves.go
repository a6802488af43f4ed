package graph

import (
	"math/bits"
	"slices"
)

// The seconds that a route would rather lose than enter a street for local traffic, or a zone.
const (
	localPenalty = 1800
	zonePenalty  = 4 * 3600
)

// A state is a vertex: a junction, and the last arcs to it if they matter there.
type state struct {
	junction int32
	memory   []Arc
}

type moveBuilder struct {
	network    *network
	bans       *bans
	remembers  []bool // by junction
	states     []state
	ofJunction []int32 // 1 + its vertex, for a junction that has only one
	ofMemory   map[string]int32
}

// addMoves finds the vertices and the moves among them.
func (g *Graph) addMoves(n *network, banned *bans) {
	b := &moveBuilder{
		network: n, bans: banned, remembers: n.whereArrivalMatters(banned),
		ofJunction: make([]int32, len(n.points)), ofMemory: map[string]int32{},
	}
	g.reached = make([]int32, 2*len(n.edges))
	for a := range Arc(len(g.reached)) {
		if n.allowed(a) {
			g.reached[a] = b.vertexAfter([]Arc{a})
		}
	}
	moves := make([]Move, 0, len(g.reached))
	for v := 0; v < len(b.states); v++ { // a restriction along several streets adds states on the way
		for _, next := range n.from(b.states[v].junction) {
			if move, allowed := b.move(int32(v), next); allowed {
				moves = append(moves, move)
			}
		}
	}
	g.Vertices = len(b.states)
	g.firstMove, g.Moves = grouped(len(g.reached), func(add func(int32, Move)) {
		for _, move := range moves {
			add(int32(move.Arc), move)
		}
	})
}

// whereArrivalMatters marks the junctions at a barrier, on the edge of a zone, and at or next to a restriction.
// Those next to one are marked so that turning back there, to get round it, takes its time.
func (n *network) whereArrivalMatters(banned *bans) []bool {
	marked := make([]bool, len(n.points))
	for _, junction := range banned.at {
		marked[junction] = true
		for _, a := range n.from(junction) {
			for range maxVia {
				marked[n.head(a)] = true
				onward := n.from(n.head(a))
				if len(onward) != 2 {
					break
				}
				a = onward[1-slices.Index(onward, a^1)]
			}
		}
	}
	for junction, o := range n.obstacles {
		marked[junction] = marked[junction] || o.Blocks
	}
	for a := range Arc(2 * len(n.edges)) {
		if junction := n.tail(a); n.edges[a.Edge()].Zones != n.edges[n.from(junction)[0].Edge()].Zones {
			marked[junction] = true
		}
	}
	return marked
}

// vertexAfter returns the vertex that a route reaches by its last arcs.
func (b *moveBuilder) vertexAfter(memory []Arc) int32 {
	junction := b.network.head(memory[len(memory)-1])
	if !b.remembers[junction] {
		if b.ofJunction[junction] == 0 {
			b.states = append(b.states, state{junction: junction})
			b.ofJunction[junction] = int32(len(b.states))
		}
		return b.ofJunction[junction] - 1
	}
	v, known := b.ofMemory[keyOf(memory)]
	if !known {
		v = int32(len(b.states))
		b.states = append(b.states, state{junction, slices.Clone(memory)})
		b.ofMemory[keyOf(memory)] = v
	}
	return v
}

func (b *moveBuilder) move(from int32, next Arc) (move Move, allowed bool) {
	n := b.network
	if !n.allowed(next) {
		return Move{}, false
	}
	at := b.states[from]
	move = Move{From: from, Arc: next}
	edge := &n.edges[next.Edge()]
	isThrough := func(a Arc) bool { return !n.edges[a.Edge()].Street.Local }
	if edge.Street.Local && slices.ContainsFunc(n.from(at.junction), isThrough) {
		move.Penalty = localPenalty
	}
	memory := []Arc{next}
	if at.memory != nil {
		last := at.memory[len(at.memory)-1]
		memory, allowed = b.bans.follow(append(slices.Clip(at.memory), next))
		if !allowed || next != last^1 && n.obstacles[at.junction].Blocks {
			return Move{}, false
		}
		if next == last^1 {
			move.Delay = float32(n.profile.UTurnDelay)
		}
		move.Enters = edge.Zones &^ n.edges[last.Edge()].Zones
		move.Penalty += float32(zonePenalty * bits.OnesCount8(uint8(move.Enters)))
	}
	move.To = b.vertexAfter(memory)
	return move, true
}
