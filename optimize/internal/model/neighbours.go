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
	net := m.Networks[0]
	var times []orderTimes
	if m.Has.Windows && net.Tabulated && m.Fleets != nil && m.Fleets[0].Pace > 0 {
		times = m.orderTimes()
	}
	flat := make([]int32, m.OrderCount()*k)
	gaps := make([]float64, k)
	first, end := m.FirstOrder, m.EndOrder
	for c := first; c < end; c++ {
		list := flat[int(c-first)*k:][:0:k]
		worst := math.Inf(1)
		// Walking outwards in node order meets the near ones first, so few of the rest displace any.
		for step := int32(1); c-step >= first || c+step < end; step++ {
			for _, b := range [2]int32{c - step, c + step} {
				if b < first || b >= end {
					continue
				}
				gap := net.Nearness(c, b)
				if gap >= worst || !m.shareSource(c, b) {
					continue
				}
				if times != nil {
					gap += m.timeGap(c, b, times)
				}
				if gap >= worst {
					continue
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
		near[c] = list
	}
	return near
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
