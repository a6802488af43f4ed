package optimize

import (
	"cmp"
	"math"
	"slices"
)

// neighbourCount is the length of each order's list of nearest orders.
const neighbourCount = 64

// spatialOrder returns the indexes of the orders along a Z-curve, or by place if there are no points.
func spatialOrder(p *Problem) []int {
	keys := make([]uint64, len(p.Orders))
	order := make([]int, len(p.Orders))
	travel := &p.Travel[0]
	low, high := bounds(travel.Points)
	side := max(high.X-low.X, high.Y-low.Y, math.SmallestNonzeroFloat32)
	for i, o := range p.Orders {
		order[i], keys[i] = i, uint64(o.Place)
		if travel.Distances == nil {
			at := travel.Points[o.Place]
			keys[i] = interleave(uint64((at.X-low.X)/side*0xffff), uint64((at.Y-low.Y)/side*0xffff))
		}
	}
	slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(keys[a], keys[b]) })
	return order
}

func bounds(points []Point) (low, high Point) {
	for i, p := range points {
		if i == 0 {
			low, high = p, p
		}
		low, high = Point{min(low.X, p.X), min(low.Y, p.Y)}, Point{max(high.X, p.X), max(high.Y, p.Y)}
	}
	return low, high
}

func interleave(x, y uint64) (key uint64) {
	for bit := range 16 {
		key |= (x>>bit&1)<<(2*bit) | (y>>bit&1)<<(2*bit+1)
	}
	return key
}

// findNeighbours lists, for each order, the nearest orders that could share a trip with it.
func (m *model) findNeighbours() {
	n := m.end
	k := min(neighbourCount, m.orders()-1)
	m.near = make([][]int32, n)
	if k <= 0 {
		return
	}
	flat := make([]int32, m.orders()*k)
	gaps := make([]float64, k)
	timed := m.windows && !m.shared && m.network.tabulated && m.fleets != nil && m.fleets[0].pace > 0
	var ranges []span
	if timed {
		ranges = m.loadingRanges()
	}
	for c := m.depots; c < n; c++ {
		list := flat[int(c-m.depots)*k:][:0:k]
		worst := math.Inf(1)
		// Walking outwards in node order meets the near ones first, so few of the rest displace any.
		for step := int32(1); c-step >= m.depots || c+step < n; step++ {
			for _, b := range [2]int32{c - step, c + step} {
				if b < m.depots || b >= n {
					continue
				}
				gap := m.network.nearness(c, b)
				if gap >= worst || !m.shareSource(c, b) {
					continue
				}
				if timed {
					if gap += m.timeGap(c, b, ranges); gap >= worst {
						continue
					}
				}
				at := min(len(list), k-1)
				list = list[:at+1]
				for ; at > 0 && gaps[at-1] > gap; at-- {
					list[at], gaps[at] = list[at-1], gaps[at-1]
				}
				list[at], gaps[at] = b, gap
				if len(list) == k {
					worst = gaps[k-1]
				}
			}
		}
		m.near[c] = list
	}
}

// loadingRanges returns when each order's trip may start to load, by the first fleet's pace.
func (m *model) loadingRanges() []span {
	ranges, f := make([]span, m.end), m.fleets[0]
	for c := m.depots; c < m.end; c++ {
		n := &m.nodes[c]
		ranges[c] = span{early: never, late: min(n.deadline, n.visit.late-int64(min(n.remote, maxTime)*f.pace))}
		for d := range m.depots {
			if from := m.source(c, d); from.cost < forbidding {
				ranges[c].early = min(ranges[c].early, from.release)
			}
		}
	}
	return ranges
}

// timeGap returns how badly two orders' times fit one trip, as a distance there and back.
func (m *model) timeGap(a, b int32, loading []span) float64 {
	f := m.fleets[0]
	misfit := func(a, b int32) float64 {
		x, y := m.visit(a, f), m.visit(b, f)
		shift := x.duration + f.drive(a, b, m.network.distance(a, b))
		return waitWeight*float64(max(y.early-shift-x.late, 0)) + float64(max(x.early+shift-y.late, 0))
	}
	apart := max(loading[a].early-loading[b].late, loading[b].early-loading[a].late, 0)
	return 2 * (min(misfit(a, b), misfit(b, a)) + releaseWeight*float64(apart)) / f.pace
}

// nearness ranks pairs of nodes as their distance does, more cheaply.
func (w *network) nearness(a, b int32) float64 {
	if w.tabulated {
		at := int(a)*w.n + int(b)
		return w.out[at] + w.in[at]
	}
	dx, dy := w.points[a].X-w.points[b].X, w.points[a].Y-w.points[b].Y
	return dx*dx + dy*dy
}

func (m *model) shareSource(a, b int32) bool {
	listed := m.problem.Orders[m.nodes[a].order].Sources
	for _, s := range listed {
		if !math.IsInf(m.source(b, int32(s.Facility)).cost, 1) {
			return true
		}
	}
	return listed == nil
}
