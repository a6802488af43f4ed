package graph

import "slices"

// bigEnough is the number of vertices from which a part of the network counts, although it is not the largest.
// A smaller one is mostly an error of mapping, a private site, or a street that the extract's edge has cut off.
const bigEnough = 1000

// markConnected finds the arcs from which a route can get anywhere and back.
func (g *Graph) markConnected() {
	part, sizes := g.strongParts()
	least := min(slices.Max(append(sizes, 0)), bigEnough)
	g.connected = make([]bool, len(g.reached))
	for _, m := range g.Moves {
		if p := part[m.From]; p == part[m.To] && p == part[g.reached[m.Arc]] && sizes[p] >= least {
			g.connected[m.Arc] = true
		}
	}
}

// strongParts returns the strongly connected component of each vertex, and their sizes, by Kosaraju's method.
func (g *Graph) strongParts() (part []int32, sizes []int) {
	firstBefore, before := grouped(g.Vertices, func(add func(int32, int32)) {
		for _, m := range g.Moves {
			add(m.To, m.From)
		}
	})
	part = slices.Repeat([]int32{-1}, g.Vertices)
	var stack []int32
	for _, root := range slices.Backward(g.finishingOrder()) {
		if part[root] >= 0 {
			continue
		}
		part[root] = int32(len(sizes))
		size := 0
		for stack = append(stack, root); len(stack) > 0; size++ {
			v := stack[len(stack)-1]
			stack = stack[:len(stack)-1]
			for _, u := range before[firstBefore[v]:firstBefore[v+1]] {
				if part[u] < 0 {
					part[u] = part[root]
					stack = append(stack, u)
				}
			}
		}
		sizes = append(sizes, size)
	}
	return part, sizes
}

// finishingOrder returns the vertices in the order in which a depth-first search is done with them.
func (g *Graph) finishingOrder() (order []int32) {
	firstAfter, after := grouped(g.Vertices, func(add func(int32, int32)) {
		for _, m := range g.Moves {
			add(m.From, m.To)
		}
	})
	next := slices.Clone(firstAfter)
	seen := make([]bool, g.Vertices)
	var stack []int32
	visit := func(v int32) {
		if !seen[v] {
			seen[v] = true
			stack = append(stack, v)
		}
	}
	for root := range int32(g.Vertices) {
		for visit(root); len(stack) > 0; {
			v := stack[len(stack)-1]
			if next[v] == firstAfter[v+1] {
				order = append(order, v)
				stack = stack[:len(stack)-1]
				continue
			}
			next[v]++
			visit(after[next[v]-1])
		}
	}
	return order
}
