package sisr

import (
	"cmp"
	"math"
	"slices"

	"github.com/lastmile/lastmile/optimize/internal/model"
	"github.com/lastmile/lastmile/optimize/internal/random"
)

// A sorter orders the removed orders at random, or by size, remoteness or window, with the odds of
// Christiaens and Vanden Berghe (2020). Releases add two orders of our own.
type sorter struct {
	random *random.Source
	draws  [][]uint32 // each is as likely. It holds a key by order, or is nil for a random order
}

func newSorter(m *model.Model, source *random.Source) *sorter {
	s := &sorter{random: source, draws: make([][]uint32, 4)}
	add := func(odds int, key func(c int32, n *model.Node) float64) {
		keys := make([]uint32, m.EndOrder)
		for c := m.FirstOrder; c < m.EndOrder; c++ {
			keys[c] = sortable(key(c, &m.Nodes[c]))
		}
		for range odds {
			s.draws = append(s.draws, keys)
		}
	}
	bySize := 4
	for k := 0; m.Has.Bulk && k < len(model.Bulk{}); k++ {
		add(1, func(c int32, _ *model.Node) float64 { return -float64(m.Cargo[c].Drop[k] + m.Cargo[c].Take[k]) })
		bySize--
	}
	add(bySize, func(c int32, n *model.Node) float64 {
		if m.Has.Cargo {
			return -float64(m.Amount(c))
		}
		return -float64(n.Size)
	})
	add(2, func(c int32, _ *model.Node) float64 { return -m.Orders[c].Remote })
	add(1, func(c int32, _ *model.Node) float64 { return m.Orders[c].Remote })
	if m.Has.Windows || m.Has.Releases {
		add(2, func(_ int32, n *model.Node) float64 { return float64(n.Service.Late - n.Service.Early) })
		add(1, func(_ int32, n *model.Node) float64 { return float64(n.Service.Early) })
		add(1, func(_ int32, n *model.Node) float64 { return -float64(n.Service.Late) })
	}
	if m.Has.Releases {
		f := m.Fleets[0]
		add(4, func(c int32, n *model.Node) float64 { return float64(n.Service.Late) - m.Orders[c].Remote*f.Pace })
		add(4, func(c int32, _ *model.Node) float64 { return -float64(m.Terms(c, f.Facility).Release) })
	}
	return s
}

// sortable returns an integer that sorts as x does, to single precision.
func sortable(x float64) uint32 {
	bits := math.Float32bits(float32(x))
	return bits ^ (uint32(int32(bits)>>31) | 1<<31)
}

// sort puts the orders in a drawn order, and breaks ties at random.
func (s *sorter) sort(orders []int32) {
	s.random.Shuffle(orders)
	keys := s.draws[s.random.Below(len(s.draws))]
	if keys == nil {
		return
	}
	const few = 32
	if len(orders) > few {
		slices.SortStableFunc(orders, func(a, b int32) int { return cmp.Compare(keys[a], keys[b]) })
		return
	}
	// An insertion sort whose every comparison is a minimum and a maximum has no branch to mispredict.
	var sorted [few]uint64
	for i, c := range orders {
		entry := uint64(keys[c])<<32 | uint64(i)<<27 | uint64(c)
		for j := range i {
			sorted[j%few], entry = min(sorted[j%few], entry), max(sorted[j%few], entry)
		}
		sorted[i%few] = entry
	}
	for i := range orders {
		orders[i] = int32(sorted[i%few] & (1<<27 - 1))
	}
}
