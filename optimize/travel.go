package optimize

import (
	"cmp"
	"math"
)

// Travel gives the distance between places, from Points or from Distances.
type Travel struct {
	Points   []Point
	Metric   Metric
	Detour   float64 // multiplies the metric; 0 means 1
	Rounding Rounding

	// Distances[a][b] is from place a to place b. If it is set, Points are ignored.
	Distances [][]float64
	// Durations is like Distances, and needs it. Without it, time is distance times a fleet's Pace.
	Durations [][]float64
}

// A Point is a place in the plane.
type Point struct{ X, Y float64 }

// A Metric measures between Points.
type Metric int

// The metrics.
const (
	Euclidean Metric = iota
	Manhattan
	GreatCircle // X is longitude and Y latitude, in degrees; distances are km
)

// Rounding is how a benchmark set rounds each distance between Points.
type Rounding int

// The roundings.
const (
	Exact      Rounding = iota
	Nearest             // to the nearest integer
	OneDecimal          // cut after the first decimal
)

// Distance returns the distance from place a to place b.
func (t *Travel) Distance(a, b int) float64 {
	if t.Distances != nil {
		return t.Distances[a][b]
	}
	return t.between(t.Points[a], t.Points[b])
}

func (t *Travel) between(p, q Point) float64 {
	dx, dy := p.X-q.X, p.Y-q.Y
	var d float64
	switch t.Metric {
	case Manhattan:
		d = math.Abs(dx) + math.Abs(dy)
	case GreatCircle:
		const half, earthDiameter = math.Pi / 360, 12742.0176
		across, up, middle := math.Sin(dx*half), math.Sin(dy*half), math.Cos((p.Y+q.Y)*half)
		d = earthDiameter * math.Asin(math.Sqrt(min(max(up*up+(middle*middle-up*up)*across*across, 0), 1)))
	default:
		d = math.Sqrt(dx*dx + dy*dy)
	}
	if t.Detour != 0 {
		d *= t.Detour
	}
	switch t.Rounding {
	case Nearest:
		return math.Floor(d + 0.5)
	case OneDecimal:
		return math.Floor(d*10) / 10
	default:
		return d
	}
}

func (t *Travel) places() int {
	if t.Distances != nil {
		return len(t.Distances)
	}
	return len(t.Points)
}

// maxTabulated is the most nodes whose distances are tabulated when points would do: 18 MB.
const maxTabulated = 1500

// A network is a Travel renumbered by node, laid out for the search.
type network struct {
	travel *Travel
	n      int
	points []Point // by node; nil if the distances were given

	// Row a of out holds the distances from a, and row a of in those to a. They are one slice if
	// travel is symmetric, and a single scratch row if nothing is tabulated.
	out, in   []float64
	tabulated bool
	symmetric bool
	straight  float64 // the detour, if about will do to rank gaps; else 0
	plain     bool    // about is exact
	times     []int64 // like out; nil if time is proportional to distance
}

func newNetwork(t *Travel, places []int) *network {
	n := len(places)
	w := &network{travel: t, n: n, symmetric: true, tabulated: t.Distances != nil || n <= maxTabulated}
	if t.Distances != nil {
		w.copyMatrices(places)
		return w
	}
	w.points = make([]Point, n)
	for i, p := range places {
		w.points[i] = t.Points[p]
	}
	if t.Metric == Euclidean && (t.Rounding == Exact || !w.tabulated) {
		w.straight, w.plain = cmp.Or(t.Detour, 1), t.Rounding == Exact
	}
	if !w.tabulated {
		w.out = make([]float64, n)
		w.in = w.out
		return w
	}
	w.out = make([]float64, n*n)
	for a, p := range w.points {
		for b, q := range w.points[:a] {
			d := t.between(p, q)
			w.out[a*n+b], w.out[b*n+a] = d, d
		}
	}
	w.in = w.out
	return w
}

func (w *network) copyMatrices(places []int) {
	t, n := w.travel, w.n
	w.out, w.in = make([]float64, n*n), make([]float64, n*n)
	proportional := true
	for a, p := range places {
		for b, q := range places {
			d := t.Distances[p][q]
			w.out[a*n+b], w.in[b*n+a] = d, d
			w.symmetric = w.symmetric && d == t.Distances[q][p]
			proportional = proportional && (t.Durations == nil || t.Durations[p][q] == d)
		}
	}
	if w.symmetric {
		w.in = w.out
	}
	if proportional {
		return
	}
	w.times = make([]int64, n*n)
	for a, p := range places {
		for b, q := range places {
			w.times[a*n+b] = ticks(t.Durations[p][q])
		}
	}
}

func (w *network) distance(a, b int32) float64 {
	if w.tabulated {
		return w.out[int(a)*w.n+int(b)]
	}
	return w.measure(a, b)
}

// toward is distance for many a and one b, for which it is kinder to the cache.
func (w *network) toward(a, b int32) float64 {
	if w.tabulated {
		return w.in[int(b)*w.n+int(a)]
	}
	return w.measure(a, b)
}

// about is the distance before rounding. Working it out is quicker than a miss in the cache.
func (w *network) about(p Point, b int32) float64 {
	dx, dy := p.X-w.points[b].X, p.Y-w.points[b].Y
	return math.Sqrt(dx*dx+dy*dy) * w.straight
}

//go:noinline
func (w *network) measure(a, b int32) float64 {
	if w.plain {
		return w.about(w.points[a], b)
	}
	return w.travel.between(w.points[a], w.points[b])
}

// rows returns the distances to and from c, by node. They hold for the given stops, until the next call.
func (w *network) rows(c int32, stops []stop) (in, out []float64) {
	if !w.tabulated {
		w.fillRow(c, stops)
		return w.out, w.out
	}
	at := int(c) * w.n
	return w.in[at : at+w.n], w.out[at : at+w.n]
}

func (w *network) fillRow(c int32, stops []stop) {
	p := w.points[c]
	if w.plain {
		for _, s := range stops {
			w.out[s.node] = w.about(p, s.node)
		}
		return
	}
	if t := w.travel; t.Metric == Euclidean && t.Rounding == Nearest && t.Detour == 0 {
		for _, s := range stops {
			dx, dy := p.X-w.points[s.node].X, p.Y-w.points[s.node].Y
			w.out[s.node] = float64(int64(math.Sqrt(dx*dx+dy*dy) + 0.5))
		}
		return
	}
	for _, s := range stops {
		w.out[s.node] = w.travel.between(p, w.points[s.node])
	}
}
