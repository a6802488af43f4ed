package router

import (
	"container/heap"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/lastmile/lastmile/internal/plumbing/fixture"
	"github.com/lastmile/lastmile/internal/roads/drawn"
	"github.com/lastmile/lastmile/internal/roads/earth"
	"github.com/lastmile/lastmile/internal/roads/graph"
	"github.com/lastmile/lastmile/internal/roads/hierarchy"
	"github.com/lastmile/lastmile/internal/roads/profile"
)

type frontier []hierarchy.Seed

func (f frontier) Len() int           { return len(f) }
func (f frontier) Less(i, j int) bool { return f[i].Weight < f[j].Weight }
func (f frontier) Swap(i, j int)      { f[i], f[j] = f[j], f[i] }
func (f *frontier) Push(x any)        { *f = append(*f, x.(hierarchy.Seed)) }
func (f *frontier) Pop() any {
	last := (*f)[len(*f)-1]
	*f = (*f)[:len(*f)-1]
	return last
}

// dijkstra returns the weight of the lightest way from a place to each vertex, without the hierarchy.
func dijkstra(n *Network, leaving [][]graph.Move, from *place) []int32 {
	weights := slices.Repeat([]int32{math.MaxInt32}, len(leaving))
	var open frontier
	for _, a := range from.arcs {
		rest := n.weight(graph.Move{Arc: a}, 1-from.spot.Before(a))
		heap.Push(&open, hierarchy.Seed{Vertex: n.Graph.End(a), Weight: rest})
	}
	for len(open) > 0 {
		if next := heap.Pop(&open).(hierarchy.Seed); next.Weight < weights[next.Vertex] {
			weights[next.Vertex] = next.Weight
			for _, m := range leaving[next.Vertex] {
				heap.Push(&open, hierarchy.Seed{Vertex: m.To, Weight: next.Weight + n.weight(m, 1)})
			}
		}
	}
	return weights
}

// compare checks every pair of the points against Dijkstra's method, and the table against single legs and paths.
func compare(t *testing.T, r *Router, points []earth.Point) {
	n := r.network
	leaving := make([][]graph.Move, n.Graph.Vertices)
	for _, m := range n.moves {
		leaving[m.From] = append(leaving[m.From], m)
	}
	var weights []int32
	joined := 0
	r.Table(points, func(i, j int, leg Leg) {
		from, to := r.place(points[i]), r.place(points[j])
		if j == 0 {
			weights = dijkstra(n, leaving, from)
		}
		want := int64(math.MaxInt32)
		for _, a := range to.arcs {
			for _, m := range n.Graph.MovesOnto(a) {
				want = min(want, int64(weights[m.From])+int64(n.weight(m, to.spot.Before(a))))
			}
		}
		got := hierarchy.Meet(from.out.steps, to.in.steps)
		if int64(got.Weight) != want || leg != r.Leg(points[i], points[j]) {
			t.Fatalf("from %v to %v: got %d and %v, want %d", points[i], points[j], got.Weight, leg, want)
		}
		if got.Found() {
			joined++
			if metres := earth.Length(r.Path(points[i], points[j])); math.Abs(metres-1000*leg.Km) > 1 {
				t.Fatalf("from %v to %v: the path has %g m, and the leg %g km", points[i], points[j], metres, leg.Km)
			}
		}
	})
	if 2*joined < len(points)*len(points) {
		t.Errorf("only %d pairs are joined", joined)
	}
	t.Logf("%d pairs equal Dijkstra's", joined)
}

func TestRandomTownsAgainstDijkstra(t *testing.T) {
	const side = 12
	kinds := []string{"residential", "residential", "primary", "tertiary oneway=yes", "tertiary oneway=-1", "cycleway",
		"service access=destination"}
	for seed := range uint64(6) {
		rng := rand.New(rand.NewPCG(seed, 0))
		var town drawn.Map
		var points []earth.Point
		for i := range side * side {
			x, y := i%side, i/side
			here := fmt.Sprintf("%d,%d", x, y)
			east := town.Way("highway="+kinds[rng.IntN(len(kinds))], fmt.Sprintf("%s %d,%d", here, x+1, y))
			north := town.Way("highway="+kinds[rng.IntN(len(kinds))], fmt.Sprintf("%s %d,%d", here, x, y+1))
			switch rng.IntN(6) {
			case 0:
				town.Restrict("restriction=no_right_turn", east, north, here)
			case 1:
				town.Restrict("restriction=only_left_turn", north, east, here)
			case 2, 3:
				points = append(points, at(float64(x)+rng.Float64(), float64(y)))
			}
		}
		compare(t, on(t, &town, profile.Names[seed%3]), points)
	}
}

func TestARealCityAgainstDijkstra(t *testing.T) {
	file := fixture.Shared(t, "cases/porto-alegre/*.osm.pbf")[0]
	m := fixture.Must(Open(t.Context(), Source{File: file}, everywhere))(t).Map
	rng := rand.New(rand.NewPCG(1, 0))
	for _, name := range profile.Names {
		var points []earth.Point
		for range 60 {
			points = append(points, m.Points[rng.IntN(len(m.Points))])
		}
		compare(t, open(t, Source{File: file}, name, 30), points)
	}
}
