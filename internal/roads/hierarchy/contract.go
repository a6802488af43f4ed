package hierarchy

import (
	"context"
	"slices"
)

// An arc joins a vertex to another that is not contracted yet.
type arc struct {
	other, weight, id int32
	links             int32 // that it stands for
}

// A shortcut would replace the way in by one arc and out by another.
type shortcut struct{ in, out arc }

type contraction struct {
	result    *Hierarchy
	out, in   [][]arc
	level     []int32 // one more than that of any contracted neighbour
	witnesses witnessSearch
	needed    []shortcut // by the vertex last weighed
}

// Contract builds the hierarchy of a graph. The same links always give the same hierarchy.
func Contract(ctx context.Context, vertices int, links []Link) (*Hierarchy, error) {
	c := newContraction(vertices, links)
	var waiting queue
	for v := range int32(vertices) {
		waiting.push(c.weigh(v), v)
	}
	for rank := int32(0); len(waiting) > 0; {
		if rank%256 == 0 && ctx.Err() != nil {
			return nil, ctx.Err()
		}
		// Priorities go stale as neighbours are contracted, so the first in line is weighed again.
		_, v := waiting.pop()
		if priority := c.weigh(v); len(waiting) > 0 && priority > waiting.leastKey() {
			waiting.push(priority, v)
			continue
		}
		c.result.Rank[v] = rank
		rank++
		c.contract(v)
	}
	h := c.result
	for _, others := range [][]int32{h.Up.Other, h.Down.Other} {
		for i, v := range others {
			others[i] = h.Rank[v]
		}
	}
	return h, nil
}

func newContraction(vertices int, links []Link) *contraction {
	c := &contraction{
		result: &Hierarchy{
			Rank: make([]int32, vertices), Links: int32(len(links)),
			Up: Arcs{Start: []int32{0}}, Down: Arcs{Start: []int32{0}},
		},
		out:       make([][]arc, vertices),
		in:        make([][]arc, vertices),
		level:     make([]int32, vertices),
		witnesses: newWitnessSearch(vertices),
	}
	for id, link := range links {
		if link.From != link.To {
			c.connect(link.From, arc{link.To, link.Weight, int32(id), 1})
		}
	}
	return c
}

// connect adds an arc, unless one as light joins the same vertices.
func (c *contraction) connect(from int32, a arc) {
	back := a
	back.other = from
	i := indexOf(c.out[from], a.other)
	switch {
	case i < 0:
		c.out[from] = append(c.out[from], a)
		c.in[a.other] = append(c.in[a.other], back)
	case a.weight < c.out[from][i].weight:
		c.out[from][i] = a
		c.in[a.other][indexOf(c.in[a.other], from)] = back
	}
}

func indexOf(arcs []arc, other int32) int {
	return slices.IndexFunc(arcs, func(a arc) bool { return a.other == other })
}

// weigh finds the shortcuts that contracting v needs, and returns its priority: the lower, the sooner.
// It favours a vertex that is low in the hierarchy, and that adds few and short arcs for those that it removes.
func (c *contraction) weigh(v int32) int32 {
	c.needed = c.needed[:0]
	var removedLinks, addedLinks int64
	for _, out := range c.out[v] {
		removedLinks += int64(out.links)
	}
	for _, in := range c.in[v] {
		removedLinks += int64(in.links)
		c.witnesses.run(c.out, in, v)
		for _, out := range c.out[v] {
			if c.witnesses.weight[out.other] > in.weight+out.weight {
				c.needed = append(c.needed, shortcut{in, out})
				addedLinks += int64(in.links + out.links)
			}
		}
	}
	removed := max(len(c.in[v])+len(c.out[v]), 1)
	return 500*c.level[v] + int32(2000*len(c.needed)/removed) + int32(1000*addedLinks/max(removedLinks, 1))
}

// contract takes out v, which must be the vertex last weighed.
func (c *contraction) contract(v int32) {
	h := c.result
	c.retire(v, c.out, c.in, &h.Up)
	c.retire(v, c.in, c.out, &h.Down)
	for _, s := range c.needed {
		id := h.Links + int32(len(h.First))
		h.First = append(h.First, s.in.id)
		h.Second = append(h.Second, s.out.id)
		c.connect(s.in.other, arc{s.out.other, s.in.weight + s.out.weight, id, s.in.links + s.out.links})
	}
}

// retire moves the arcs on one side of v into the hierarchy, and removes them from its neighbours.
func (c *contraction) retire(v int32, own, theirs [][]arc, into *Arcs) {
	for _, a := range own[v] {
		into.Other = append(into.Other, a.other)
		into.Weight = append(into.Weight, a.weight)
		into.ID = append(into.ID, a.id)
		i := indexOf(theirs[a.other], v)
		theirs[a.other] = slices.Delete(theirs[a.other], i, i+1)
		c.level[a.other] = max(c.level[a.other], c.level[v]+1)
	}
	into.Start = append(into.Start, int32(len(into.Other)))
	own[v] = nil
}
