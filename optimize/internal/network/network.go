// Package network gives the distances and driving times between the spots of a problem, laid out for the search.
// A spot is a facility, a door or a site. A Network does not change once it is made.
package network

import (
	"cmp"
	"math"
	"slices"

	"github.com/lastmile/lastmile/optimize/internal/recycle"
	"github.com/lastmile/lastmile/optimize/internal/span"
)

// MaxTabulated is the most spots whose distances are tabulated when points would do: 18 MB.
const MaxTabulated = 1500

// Travel is one way of moving between places, by Distances if they are given and else by Points.
type Travel struct {
	Points               []Point
	Geometry             Geometry
	Distances, Durations [][]float64
	Classes              [][]int // of road; may be nil
}

// A Network is a Travel renumbered by spot.
type Network struct {
	Spots     int
	Points    []Point // by spot; nil if the distances were given
	Times     []int64 // from a to b at a*Spots+b; nil if time is proportional to distance
	Classes   []int32 // of road, laid out like Times; nil if all are 0
	Tabulated bool
	// TimesFollowDistances is set if there are Times, and the shortest detour is nearly always the quickest too.
	TimesFollowDistances bool
	Symmetric            bool

	geometry Geometry
	// Row a of out holds the distances from a, and row a of in those to a. If Symmetric, they are one slice.
	out, in   []float64
	straight  float64 // the detour factor, if Unrounded will do to rank gaps; else 0
	unrounded bool    // Unrounded is exact
}

// New returns the network whose spot i is at places[i].
func New(t *Travel, places []int) *Network {
	n := len(places)
	w := &Network{Spots: n, Symmetric: true, Tabulated: t.Distances != nil || n <= MaxTabulated, geometry: t.Geometry}
	if t.Classes != nil {
		w.copyClasses(t, places)
	}
	if t.Distances != nil {
		w.copyMatrices(t, places)
		return w
	}
	w.Points = make([]Point, n)
	for i, p := range places {
		w.Points[i] = t.Points[p]
	}
	if g := t.Geometry; g.Metric == Euclidean && (g.Rounding == Exact || !w.Tabulated) {
		w.straight = cmp.Or(g.Detour, 1)
		w.unrounded = g.Rounding == Exact
	}
	if w.Tabulated {
		w.tabulatePoints()
	}
	return w
}

func (w *Network) copyClasses(t *Travel, places []int) {
	w.Classes = make([]int32, 0, len(places)*len(places))
	for _, p := range places {
		for _, q := range places {
			w.Classes = append(w.Classes, int32(t.Classes[p][q]))
		}
	}
}

var tables recycle.Bin[float64]

// Release gives the network's table to a later one. The network must not be used again.
func (w *Network) Release() {
	if w.Points != nil && w.Tabulated {
		tables.Put(w.out)
		w.out, w.in = nil, nil
	}
}

func (w *Network) tabulatePoints() {
	n := w.Spots
	w.out = tables.Take(n * n)
	w.in = w.out
	for a, p := range w.Points {
		row := w.out[a*n:][:n]
		if w.unrounded {
			// Working each distance out twice is quicker than writing down a column.
			fillUnrounded(row, p, w.Points, w.straight)
			continue
		}
		for b, q := range w.Points[:a] {
			row[b] = w.geometry.Between(p, q)
			w.out[b*n+a] = row[b]
		}
	}
}

func fillUnrounded(row []float64, p Point, points []Point, detour float64) {
	for b, q := range points[:len(row)] {
		dx, dy := p.X-q.X, p.Y-q.Y
		row[b] = math.Sqrt(dx*dx+dy*dy) * detour
	}
}

func (w *Network) copyMatrices(t *Travel, places []int) {
	n := w.Spots
	w.out = make([]float64, n*n)
	w.in = make([]float64, n*n)
	proportional := true
	for a, p := range places {
		for b, q := range places {
			d := t.Distances[p][q]
			w.out[a*n+b] = d
			w.in[b*n+a] = d
			w.Symmetric = w.Symmetric && d == t.Distances[q][p]
			proportional = proportional && (t.Durations == nil || t.Durations[p][q] == d)
		}
	}
	if w.Symmetric {
		w.in = w.out
	}
	if proportional {
		return
	}
	w.Times = make([]int64, n*n)
	for a, p := range places {
		for b, q := range places {
			w.Times[a*n+b] = span.Ticks(t.Durations[p][q])
		}
	}
	w.TimesFollowDistances = n >= manySpots && w.hasSteadyPace()
}

// With fewer spots than this, pricing every gap by its own time costs little.
const manySpots = 30

// hasSteadyPace reports whether, in a sample of the legs, even the slowest tenth take little more time per
// distance than the median. On a city's streets they do. Legs that are long for their time, as with a toll, do no harm.
func (w *Network) hasSteadyPace() bool {
	var paces []float64
	for at := 1; at < len(w.out); at += len(w.out)/500 | 1 {
		if w.out[at] > 0 {
			paces = append(paces, float64(w.Times[at])/w.out[at])
		}
	}
	slices.Sort(paces)
	return len(paces) > 0 && paces[len(paces)*9/10] <= 1.5*paces[len(paces)/2]
}

// Distance returns the distance from spot a to spot b.
func (w *Network) Distance(a, b int32) float64 {
	if w.Tabulated {
		return w.out[int(a)*w.Spots+int(b)]
	}
	return w.measure(a, b)
}

// Toward is Distance for many a and one b, for which it is kinder to the cache.
func (w *Network) Toward(a, b int32) float64 {
	if w.Tabulated {
		return w.in[int(b)*w.Spots+int(a)]
	}
	return w.measure(a, b)
}

// measure is kept out of line so that Distance and Toward are small enough to be inlined.
//
//go:noinline
func (w *Network) measure(a, b int32) float64 {
	if w.unrounded {
		return w.Unrounded(w.Points[a], b)
	}
	return w.geometry.Between(w.Points[a], w.Points[b])
}

// IsStraight reports whether Unrounded will do to rank gaps.
func (w *Network) IsStraight() bool { return w.straight > 0 }

// Unrounded returns the distance before rounding. Working it out is quicker than a miss in the cache.
func (w *Network) Unrounded(p Point, b int32) float64 {
	dx, dy := p.X-w.Points[b].X, p.Y-w.Points[b].Y
	return math.Sqrt(dx*dx+dy*dy) * w.straight
}

// FillNearness ranks the first spots by their distance from spot a, more cheaply than that can be worked out.
// If Tabulated, it gives the way there and back.
func (w *Network) FillNearness(a int32, nearness []float64) {
	if w.Tabulated {
		in, out := w.Rows(a)
		in, out = in[:len(nearness)], out[:len(nearness)]
		for b := range nearness {
			nearness[b] = in[b] + out[b]
		}
		return
	}
	for b, q := range w.Points[:len(nearness)] {
		dx, dy := w.Points[a].X-q.X, w.Points[a].Y-q.Y
		nearness[b] = dx*dx + dy*dy
	}
}
