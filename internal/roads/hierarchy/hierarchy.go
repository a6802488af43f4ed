// Package hierarchy finds shortest paths by contraction hierarchies (Geisberger, Sanders, Schultes and Delling
// 2008), and tables of them by buckets (Knopp, Sanders, Schultes, Schulz and Wagner 2007). It knows no streets.
package hierarchy

// Format changes whenever the same links would give another [Hierarchy].
const Format = 1

// A Link is a directed edge of the graph. Its weight is at least 0, and no path may weigh 2^30 or more.
type Link struct{ From, To, Weight int32 }

// A Hierarchy ranks the vertices, and adds shortcuts so that every shortest path has an equal that first climbs
// in rank and then descends. It is read-only. Its fields are exported so that it can be stored.
type Hierarchy struct {
	Rank []int32 // of each vertex
	// Up holds the arcs that leave a rank for a higher one, and Down those that reach it from a higher one.
	Up, Down Arcs
	// An arc's id is the index of a link, or else Links plus the index of the two halves that it stands for.
	Links         int32
	First, Second []int32
}

// Arcs lists the arcs of rank r from Start[r] up to Start[r+1].
type Arcs struct {
	Start             []int32
	Other, Weight, ID []int32
}

// Extend returns a value for every arc's id, given one for each link and a way to join two.
func Extend[T any](h *Hierarchy, ofLinks []T, join func(T, T) T) []T {
	all := append(make([]T, 0, len(ofLinks)+len(h.First)), ofLinks...)
	for i, first := range h.First {
		all = append(all, join(all[first], all[h.Second[i]])) // a shortcut comes after its halves
	}
	return all
}

// Unpack appends the links that an arc stands for, in order.
func (h *Hierarchy) Unpack(links []int32, id int32) []int32 {
	if id < h.Links {
		return append(links, id)
	}
	return h.Unpack(h.Unpack(links, h.First[id-h.Links]), h.Second[id-h.Links])
}
