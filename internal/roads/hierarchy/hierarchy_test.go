package hierarchy

import (
	"slices"
	"testing"

	"pgregory.net/rapid"
)

// dijkstra is the plainest form of the method, with no heap.
func dijkstra(vertices int, links []Link, from int32) []int32 {
	weight := slices.Repeat([]int32{unreached}, vertices)
	settled := make([]bool, vertices)
	weight[from] = 0
	for {
		next := -1
		for v := range weight {
			if !settled[v] && weight[v] != unreached && (next < 0 || weight[v] < weight[next]) {
				next = v
			}
		}
		if next < 0 {
			return weight
		}
		settled[next] = true
		for _, link := range links {
			if int(link.From) == next {
				weight[link.To] = min(weight[link.To], weight[next]+link.Weight)
			}
		}
	}
}

func TestPathsAndTablesEqualDijkstras(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		vertices := rapid.IntRange(1, 40).Draw(t, "vertices")
		vertex := rapid.Int32Range(0, int32(vertices-1))
		links := make([]Link, rapid.IntRange(0, 4*vertices).Draw(t, "links"))
		for i := range links { // with loops, parallel links, ties and weights of 0
			links[i] = Link{vertex.Draw(t, "from"), vertex.Draw(t, "to"), rapid.Int32Range(0, 9).Draw(t, "weight")}
		}
		h, err := Contract(t.Context(), vertices, links)
		if err != nil {
			t.Fatal(err)
		}
		search := h.NewSearch()
		var forward, backward [][]Step
		for v := range int32(vertices) {
			forward = append(forward, slices.Clone(search.Climb([]Seed{{v, 0}}, false)))
			backward = append(backward, slices.Clone(search.Climb([]Seed{{v, 0}}, true)))
		}
		buckets := NewBuckets(backward)
		for from := range int32(vertices) {
			want := dijkstra(vertices, links, from)
			for to, meeting := range buckets.Meet(forward[from]) {
				if meeting.Weight != want[to] || meeting != Meet(forward[from], backward[to]) {
					t.Fatalf("from %d to %d: got %v, want %d", from, to, meeting, want[to])
				}
				if meeting.Found() {
					path := linksOf(h, forward[from], backward[to], meeting)
					checkPath(t, links, path, Link{from, int32(to), want[to]})
				}
			}
		}
	})
}

func linksOf(h *Hierarchy, up, down []Step, meeting Meeting) (links []int32) {
	for i := meeting.Forward; up[i].Parent >= 0; i = up[i].Parent {
		links = append(h.Unpack(nil, up[i].Arc), links...)
	}
	for i := meeting.Backward; down[i].Parent >= 0; i = down[i].Parent {
		links = h.Unpack(links, down[i].Arc)
	}
	return links
}

func checkPath(t *rapid.T, links []Link, path []int32, want Link) {
	got := Link{want.From, want.From, 0}
	for _, id := range path {
		if links[id].From != got.To {
			t.Fatalf("the path %v has a gap", path)
		}
		got.To = links[id].To
		got.Weight += links[id].Weight
	}
	if got != want {
		t.Fatalf("the path %v is %v, want %v", path, got, want)
	}
}
