package route

import (
	"slices"

	"github.com/lastmile/lastmile/optimize/internal/model"
)

// The load rule: on no leg may a vehicle carry more than its capacity. A delivery rides from the facility to its
// stop, and a pick-up from its vendor to its order's delivery. rule_cargo.go adds collections, weight and volume.

// Peak returns the greatest load on the trip.
func (sum *Summary) Peak() int64 { return sum.Load + sum.Rise }

// peakWith returns the least that the peak can be once so much more is loaded at the facility.
// Without pick-ups and collections it is exact.
func (sum *Summary) peakWith(size int64) int64 { return sum.Load + max(sum.Rise, size) }

// overLoad returns by how much a load exceeds the capacity.
func overLoad(f *model.Fleet, load int64) int64 { return max(load-f.Capacity, 0) }

// loadCost returns the penalty added if a vehicle of f took over t, with the given peak.
func (s *State) loadCost(t *Trip, f *model.Fleet, peak int64) float64 {
	return s.Weights[OverLoad] * float64(overLoad(f, peak)-overLoad(t.Fleet, t.Summary.Peak()))
}

// rise works out by how much pick-ups lift t's greatest load above what it leaves with.
func (w *walker) rise(t *Trip) int64 { return slices.Max(w.loadsAboard(t)) - t.Summary.Load }

// loadsAboard returns the load in each gap of t. It holds until the next call.
func (w *walker) loadsAboard(t *Trip) []int64 {
	m, load := w.model, t.Summary.Load
	aboard := append(w.aboard[:0], load)
	for _, st := range t.Stops[1 : len(t.Stops)-1] {
		switch n := &m.Nodes[st.Node]; {
		case !m.Has.Pickups:
			load -= n.Size
		case n.Pickup != model.NoPickup:
			load += n.Size
			w.tally[n.Owner] += n.Size
		default:
			load -= n.Size + w.tally[n.Owner]
			w.tally[n.Owner] = 0
		}
		if m.Cargo != nil {
			load += m.Cargo[st.Node].Collect
		}
		aboard = append(aboard, load)
	}
	w.aboard = aboard
	return aboard
}

// peaksWith returns, for each gap before stop end, t's peak with node v in that gap. If v is a pick-up,
// its delivery is stop end.
func (w *walker) peaksWith(v int32, t *Trip, end int) []int64 {
	n := &w.model.Nodes[v]
	peaks := w.loadsAboard(t)[:end]
	highest := t.Summary.Peak()
	for k := range peaks {
		if n.Pickup != model.NoPickup {
			k = end - 1 - k
		}
		highest = max(highest, peaks[k]+n.Size)
		peaks[k] = highest
	}
	return peaks
}

// isSupplied reports whether each order in the list comes after all its pick-ups, and no pick-up lacks its order.
func (w *walker) isSupplied(list []int32) bool {
	m := w.model
	aboard := 0
	supplied := true
	for _, v := range list {
		if n := &m.Nodes[v]; n.Pickup != model.NoPickup {
			w.tally[n.Owner]++
			aboard++
		} else {
			needed := len(m.Orders[n.Owner].Pickups)
			supplied = supplied && w.tally[n.Owner] == int64(needed)
			aboard -= needed
		}
	}
	for _, v := range list {
		w.tally[m.Nodes[v].Owner] = 0
	}
	return supplied && aboard == 0
}
