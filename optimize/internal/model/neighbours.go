package model

import (
	"math"
	"slices"

	"github.com/lastmile/lastmile/optimize/internal/span"
)

const (
	neighbourCount = 64   // the length of each order's list
	waitWeight     = 0.05 // of a wait between two orders, in how near they are
	releaseWeight  = 10.0 // of the time between their loadings
)

// Neighbours lists, for each order, the nearest orders that could share a trip with it, nearest first.
// Under windows, orders whose times fit badly count as farther apart.
func (m *Model) Neighbours() [][]int32 {
	near := make([][]int32, m.EndOrder)
	k := min(neighbourCount, m.OrderCount()-1)
	if k <= 0 {
		return near
	}
	var times []orderTimes
	if m.Has.Windows && m.Networks[0].Tabulated && m.Fleets != nil && m.Fleets[0].Pace > 0 {
		times = m.orderTimes()
	}
	flat := make([]int32, 0, m.OrderCount()*k)
	list := make([]neighbour, 0, k)
	for c := m.FirstOrder; c < m.EndOrder; c++ {
		from := len(flat)
		for _, n := range m.nearest(c, list, times) {
			flat = append(flat, n.order)
		}
		near[c] = slices.Clip(flat[from:])
	}
	return near
}

type neighbour struct {
	gap   float64
	order int32
}

// nearest fills an empty list, up to its capacity, with the orders nearest to c.
func (m *Model) nearest(c int32, list []neighbour, times []orderTimes) []neighbour {
	net := m.Networks[0]
	first, end := m.FirstOrder, m.EndOrder
	worst := math.Inf(1)
	consider := func(b int32, gap float64) {
		if m.Has.Sources && !m.shareSource(c, b) {
			return
		}
		if times != nil {
			gap += m.timeGap(c, b, times)
		}
		if gap < worst {
			list = withNeighbour(list, neighbour{gap, b})
			if len(list) == cap(list) {
				worst = list[len(list)-1].gap
			}
		}
	}
	// Walking outwards in node order meets the near ones first, so few of the rest displace any.
	for below, above := c-1, c+1; below >= first || above < end; below, above = below-1, above+1 {
		if below >= first {
			if gap := net.Nearness(c, below); gap < worst {
				consider(below, gap)
			}
		}
		if above < end {
			if gap := net.Nearness(c, above); gap < worst {
				consider(above, gap)
			}
		}
	}
	return list
}

// withNeighbour puts n into a sorted list, after those that are as near. A full list loses its last.
func withNeighbour(list []neighbour, n neighbour) []neighbour {
	at := min(len(list), cap(list)-1)
	list = list[:at+1]
	for ; at > 0 && list[at-1].gap > n.gap; at-- {
		list[at] = list[at-1]
	}
	list[at] = n
	return list
}

// orderTimes says when an order can be handed over, and when its trip may start to load.
type orderTimes struct{ stop, loading span.Span }

// orderTimes judges by the first fleet, and by the first of each order's choices that some fleet can use.
func (m *Model) orderTimes() []orderTimes {
	times := make([]orderTimes, m.EndOrder)
	f := m.Fleets[0]
	servesDoors := slices.ContainsFunc(m.Fleets, func(f *Fleet) bool { return !f.NoDoor })
	for c := m.FirstOrder; c < m.EndOrder; c++ {
		order := &m.Orders[c]
		stop := m.DoorStop(c, f)
		if !servesDoors && len(order.Choices) > 1 {
			stop = m.Nodes[order.Choices[1]].Service
		}
		drive := int64(min(order.Remote, span.MaxTime) * f.Pace)
		loading := span.Span{Early: span.Never, Late: min(m.Nodes[c].Deadline, stop.Late-drive)}
		for d := range m.FirstOrder {
			if m.Serves(c, d) {
				loading.Early = min(loading.Early, m.Terms(c, d).Release)
			}
		}
		times[c] = orderTimes{stop, loading}
	}
	return times
}

// timeGap returns how badly two orders' times fit one trip, as a distance there and back.
func (m *Model) timeGap(a, b int32, times []orderTimes) float64 {
	f := m.Fleets[0]
	misfit := func(a, b int32) float64 {
		x, y := times[a].stop, times[b].stop
		shift := x.Duration + f.Drive(a, b, m.Networks[0].Distance(a, b))
		return waitWeight*float64(max(y.Early-shift-x.Late, 0)) + float64(max(x.Early+shift-y.Late, 0))
	}
	x, y := times[a].loading, times[b].loading
	apart := max(x.Early-y.Late, y.Early-x.Late, 0)
	return 2 * (min(misfit(a, b), misfit(b, a)) + releaseWeight*float64(apart)) / f.Pace
}

func (m *Model) shareSource(a, b int32) bool {
	listed := m.Orders[a].sources
	for _, s := range listed {
		if m.Serves(b, s.Facility) {
			return true
		}
	}
	return listed == nil
}
