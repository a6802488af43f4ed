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
	finder := finder{model: m, times: times, gaps: make([]float64, m.EndOrder), ranks: make([]uint64, m.EndOrder)}
	flat := make([]int32, 0, m.OrderCount()*k)
	for c := m.FirstOrder; c < m.EndOrder; c++ {
		from := len(flat)
		flat = finder.appendNearest(flat, c, k)
		near[c] = slices.Clip(flat[from:])
	}
	return near
}

// A finder lists the neighbours of one order after another.
type finder struct {
	model *Model
	times []orderTimes // nil if time plays no part
	reach float64      // how far the last order's neighbours lay: a good guess for the next

	gaps  []float64 // scratch, by order
	ranks []uint64  // scratch: a gap in the high half, and its order in the low
}

// appendNearest appends the k orders that are nearest to c, or as many as could share a trip with it.
// It sorts only those within a reach, which it widens until that holds enough.
func (f *finder) appendNearest(list []int32, c int32, k int) []int32 {
	m := f.model
	m.Networks[0].FillNearness(c, f.gaps)
	f.gaps[c] = math.Inf(1)
	found, searched := f.ranks[:0], math.Inf(-1)
	for reach, enough := f.reach, 0; enough < k && searched < math.MaxFloat64; reach *= 2 {
		if reach == 0 && searched == 0 || reach > 1e6*f.reach {
			reach = math.MaxFloat64
		}
		found = f.appendBetween(found, c, searched, reach)
		searched, enough = reach, 0
		for _, rank := range found {
			if rank>>32 <= uint64(math.Float32bits(float32(reach))) {
				enough++
			}
		}
	}
	found = leastRanks(found, k)
	for _, rank := range found {
		list = append(list, int32(rank))
		f.reach = min(1.2*float64(math.Float32frombits(uint32(rank>>32))), math.MaxFloat32)
	}
	return list
}

// appendBetween appends the ranks of the orders whose distance from c is above low and at most high.
func (f *finder) appendBetween(ranks []uint64, c int32, low, high float64) []uint64 {
	m := f.model
	// Which orders these are is unpredictable, so they are listed without a branch.
	within, n := f.ranks[len(ranks):], 0
	for b := m.FirstOrder; b < m.EndOrder; b++ {
		within[n] = uint64(b)
		n += int(math.Float64bits(low-f.gaps[b]) &^ math.Float64bits(high-f.gaps[b]) >> 63)
	}
	for _, entry := range within[:n] {
		b := int32(entry)
		if m.Has.Sources && !m.shareSource(c, b) {
			continue
		}
		gap := math.Abs(f.gaps[b]) // a matrix may have a negative zero
		if f.times != nil {
			gap += m.timeGap(c, b, f.times)
		}
		ranks = append(ranks, uint64(math.Float32bits(float32(gap)))<<32|entry)
	}
	return ranks
}

// leastRanks returns the k least of the ranks, which all differ, in order. It is a quicksort that skips what lies
// beyond the k-th, and whose comparisons need no branch: that of the library takes three times as long here.
func leastRanks(ranks []uint64, k int) []uint64 {
	if len(ranks) <= 12 {
		for i, rank := range ranks {
			for j := range i {
				ranks[j], rank = min(ranks[j], rank), max(ranks[j], rank)
			}
			ranks[i] = rank
		}
		return ranks[:min(k, len(ranks))]
	}
	a, b, c := ranks[0], ranks[len(ranks)/2], ranks[len(ranks)-1]
	pivot, below := max(min(a, b), min(max(a, b), c)), 0
	for i, rank := range ranks {
		ranks[i], ranks[below] = ranks[below], rank
		below += int((rank - pivot) >> 63)
	}
	leastRanks(ranks[:below], k)
	if below < k {
		leastRanks(ranks[below:], k-below)
	}
	return ranks[:min(k, len(ranks))]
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
