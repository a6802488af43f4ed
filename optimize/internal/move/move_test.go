package move

import (
	"math"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/lastmile/lastmile/optimize/internal/model"
	"github.com/lastmile/lastmile/optimize/internal/modeltest"
	"github.com/lastmile/lastmile/optimize/internal/network"
	"github.com/lastmile/lastmile/optimize/internal/route"
	"github.com/lastmile/lastmile/optimize/internal/span"
)

// withTrips returns a mover whose plan has a vehicle for each list of orders.
func withTrips(in *model.Input, seed uint64, trips ...[]int) *Mover {
	m := model.New(in)
	e := route.New(m, seed)
	for _, orders := range trips {
		e.State.Adopt(m.Fleets[0], [][]int32{modeltest.Doors(m, orders...)})
	}
	e.State.Relist()
	e.Complete()
	e.State.Commit()
	return New(e, m.Neighbours())
}

func TestJoinByHand(t *testing.T) {
	for reversed, want := range map[bool][2][]int{false: {{0, 4, 5}, {3, 1, 2}}, true: {{0, 4, 3}, {2, 1, 5}}} {
		mv := withTrips(modeltest.Line(6), 1, []int{0, 1, 2}, []int{3, 4, 5})
		trips := mv.state.Trips
		mv.Join(Join{A: trips[0], B: trips[1], I: 1, J: 2, Reversed: reversed})
		for k, trip := range trips {
			if got := trip.AppendAll(nil); !slices.Equal(got, modeltest.Doors(mv.model, want[k]...)) {
				t.Errorf("reversed %v: trip %d has nodes %v, want orders %v", reversed, k, got, want[k])
			}
		}
	}
}

func TestATripLosesOneStringOrASplitOne(t *testing.T) {
	all := make([]int, 40)
	for i := range all {
		all[i] = i
	}
	rapid.Check(t, func(t *rapid.T) {
		mv := withTrips(modeltest.Line(40), rapid.Uint64().Draw(t, "seed"), all)
		mv.RemoveStrings(mv.model.NodeOf[20])
		removed := slices.Sorted(slices.Values(mv.state.Removed))
		runs := 1
		for i := 1; i < len(removed); i++ {
			runs += min(int(removed[i]-removed[i-1])-1, 1)
		}
		left := mv.state.Trips[0].Size()
		if len(removed) < 1 || len(removed) > stringShare*40 || runs > 2 || left != 40-len(removed) {
			t.Fatalf("removed %v", removed)
		}
	})
}

func TestEveryMoveLeavesAWholePlanOrNoChange(t *testing.T) {
	in := modeltest.Line(15)
	in.Fleets[0].Capacity = 6
	for _, x := range []float64{4, 11} {
		modeltest.AddSite(in, network.Point{X: x, Y: 1}, model.Option{Cost: 0.2, Service: span.Taking(0)})
	}
	for i := range 4 {
		in.Orders[3*i].Pickups = []model.Pickup{{Size: 1, Sites: []int{0, 1}}}
	}
	rapid.Check(t, func(t *rapid.T) {
		mv := withTrips(in, rapid.Uint64().Draw(t, "seed"))
		s := mv.state
		exchange := func(c int32) bool { return mv.ExchangeTails(c, math.Inf(1)) }
		ruin := func(c int32) bool {
			mv.RemoveStrings(c)
			return true
		}
		moves := []func(int32) bool{exchange, ruin, mv.Reassign, mv.MoveVisit, mv.DropVendors}
		for _, k := range rapid.SliceOf(rapid.IntRange(0, len(moves)-1)).Draw(t, "moves") {
			if !moves[k](mv.evaluator.RandomOrder()) && len(s.TouchedTrips) > 0 {
				t.Fatalf("move %d declined, but touched a trip", k)
			}
			stops := 0
			for _, trip := range s.Trips {
				if trip.Vehicle != nil && !s.MayServe(trip.Fleet, trip.AppendAll(nil)) {
					t.Fatalf("move %d left the trip %v", k, trip.Stops)
				}
			}
			mv.evaluator.Complete()
			s.Commit()
			for _, trip := range s.Trips {
				stops += max(trip.Size(), 0)
			}
			if stops != 15+4 {
				t.Fatalf("after move %d there are %d stops, for 15 orders and 4 pick-ups", k, stops)
			}
		}
	})
}
