package network

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/lastmile/lastmile/optimize/internal/span"
)

func scattered(n int, g Geometry) (*Network, []Stop) {
	d := rand.New(rand.NewPCG(1, 1))
	travel := &Travel{Geometry: g}
	var places []int
	for i := range n {
		travel.Points = append(travel.Points, Point{d.Float64() * 80, d.Float64() * 80})
		places = append(places, i)
	}
	w := New(travel, places)
	var path []Stop
	for spot := range int32(20) {
		path = append(path, Stop{Spot: spot, Leg: w.Distance(spot, spot+1)})
	}
	return w, path
}

func TestEveryWayToADistanceAgreesWithTheGeometry(t *testing.T) {
	for _, g := range []Geometry{{}, {Detour: 1.3}, {Rounding: Nearest}, {Metric: Manhattan}, {Metric: GreatCircle}} {
		for _, n := range []int{30, MaxTabulated + 1} {
			w, path := scattered(n, g)
			const c = 25
			row := make([]float64, n)
			if w.Tabulated {
				row, _ = w.Rows(c)
			} else {
				w.FillRow(c, path, row)
			}
			for _, st := range path {
				want := g.Between(w.Points[c], w.Points[st.Spot])
				if w.Distance(c, st.Spot) != want || w.Toward(st.Spot, c) != want || row[st.Spot] != want {
					t.Fatalf("%+v with %d spots: a distance to %d is not %g", g, n, st.Spot, want)
				}
			}
		}
	}
}

func TestAMatrixIsRenumberedAndKeepsItsDirections(t *testing.T) {
	travel := &Travel{Distances: [][]float64{{0, 1}, {2, 0}}, Durations: [][]float64{{0, 3}, {4, 0}}}
	w := New(travel, []int{1, 0})
	in, out := w.Rows(0)
	if w.Symmetric || w.Distance(0, 1) != 2 || out[1] != 2 || in[1] != 1 || w.Times[1] != span.Ticks(4) {
		t.Errorf("got %+v", w)
	}
}

func TestLeastDetourEqualsAPlainScan(t *testing.T) {
	w, path := scattered(60, Geometry{})
	for c := int32(21); c < 60; c++ {
		want, least := 0, math.Inf(1)
		for i, st := range path[:len(path)-1] {
			if d := w.Distance(st.Spot, c) + w.Distance(c, path[i+1].Spot) - st.Leg; d < least {
				want, least = i, d
			}
		}
		in, out := w.Rows(c)
		apart := append([]float64{}, out...) // as if travel were not symmetric
		if got := LeastDetour(path, in, out); got != want || LeastDetour(path, in, apart) != want {
			t.Errorf("spot %d: gap %d, want %d", c, got, want)
		}
	}
}

func BenchmarkLeastDetour(b *testing.B) {
	w, path := scattered(60, Geometry{})
	in, out := w.Rows(30)
	for b.Loop() {
		LeastDetour(path, in, out)
	}
}
