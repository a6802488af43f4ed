package route

import (
	"slices"

	"github.com/lastmile/lastmile/optimize/internal/model"
)

// Adopt takes over as much of a vehicle's trips as keeps the rules. The plan must be feasible, and the trips'
// orders removed ones. Call Relist afterwards.
func (s *State) Adopt(f *model.Fleet, trips [][]int32) {
	if !s.CanHire(f) {
		return
	}
	var nodes []int32
	for _, trip := range trips[:min(len(trips), f.MaxTrips)] {
		if kept := s.allowedNodes(f, trip); len(kept) > 0 {
			nodes = append(append(nodes, kept...), EndOfTrip)
		}
	}
	v := s.AddRoute(Route{f, nodes})
	for !s.Totals.Feasible() {
		s.Remove(s.Model.Owner(s.culprit(v)))
	}
}

// allowedNodes returns the nodes of a trip whose orders f may serve as the trip has them.
func (s *State) allowedNodes(f *model.Fleet, trip []int32) []int32 {
	m := s.Model
	return slices.DeleteFunc(slices.Clone(trip), func(v int32) bool {
		own := []int32{v}
		if m.Has.Pickups {
			own = slices.DeleteFunc(slices.Clone(trip), func(w int32) bool { return m.Owner(w) != m.Owner(v) })
		}
		return !s.MayServe(f, own)
	})
}

// culprit returns a node whose removal is likely to mend v.
func (s *State) culprit(v *Vehicle) int32 {
	m, f := s.Model, v.Fleet
	t := v.Turns[len(v.Turns)-1].Trip
	for _, turn := range v.Turns {
		for _, st := range turn.Trip.Stops {
			if n := &m.Nodes[st.Node]; n.Space > 0 && s.overSite(n.Site, 0) > 0 {
				return st.Node
			}
		}
		sum := &turn.Trip.Summary
		late := m.Has.Time && turn.Before.Then(0, turn.Whole).Warp > 0
		if late || overLoad(f, sum.Peak()) > 0 || overBulk(f, sum.Bulk) > 0 || overRange(f, sum.Distance) > 0 {
			t = turn.Trip
			break
		}
	}
	for i := 1; i < t.Size() && m.Has.Clocks; i++ {
		if t.Clocks[i].Forward.Warp > 0 {
			return t.Stops[i].Node
		}
	}
	return t.Stops[t.Size()].Node
}
