package partition

import (
	"testing"

	"github.com/lastmile/lastmile/optimize/internal/model"
	"github.com/lastmile/lastmile/optimize/internal/modeltest"
	"github.com/lastmile/lastmile/optimize/internal/route"
)

func offer(pool *Pool, s *route.State, orders ...int) {
	nodes := append(modeltest.Doors(s.Model, orders...), route.EndOfTrip)
	pool.Add(s.AddRoute(route.Route{Fleet: s.Model.Fleets[0], Nodes: nodes}))
	s.RemoveAll()
}

// pooled returns a pool of routes along a line of four orders, each of which costs twice its farthest order.
func pooled(vehicles int) (*Pool, *route.State) {
	in := modeltest.Line(4)
	in.Fleets[0].Capacity = 2
	in.Fleets[0].Count = vehicles
	m := model.New(in)
	pool, s := NewPool(m), route.New(m, 1).State
	// The last of these is too full.
	for _, orders := range [][]int{{0, 2}, {1, 3}, {0}, {1}, {2, 3}, {0, 3}, {0, 1, 2, 3}} {
		offer(pool, s, orders...)
	}
	return pool, s
}

func never() bool { return false }

func TestRecombineFindsTheCheapestPartition(t *testing.T) {
	pool, s := pooled(3)
	offer(pool, s, 1, 0)
	plan := pool.Recombine(14, 10_000, never)
	if plan == nil {
		t.Fatal("found no plan")
	}
	s.Restore(plan)
	if s.Totals.Cost != 4+8 || len(s.Absent) > 0 || !s.Totals.Feasible() {
		t.Errorf("got %+v", s.Totals)
	}
	if pool.Recombine(12, 10_000, never) != nil {
		t.Error("found a plan that beats the optimum")
	}
}

func TestRecombineKeepsWithinTheFleet(t *testing.T) {
	for vehicles, want := range map[int]bool{1: false, 2: true} {
		pool, _ := pooled(vehicles)
		if got := pool.Recombine(15, 10_000, never) != nil; got != want {
			t.Errorf("with %d vehicles, found a plan: %v", vehicles, got)
		}
	}
}

func TestRoutesThatShareALimitAreNotPooled(t *testing.T) {
	in := modeltest.Line(4)
	in.Facilities[0].Capacity = 3
	if NewPool(model.New(in)) != nil {
		t.Error("got a pool")
	}
}

func TestForgettingKeepsTheNewerRoutesWhole(t *testing.T) {
	pool, s := pooled(3)
	offer(pool, s, 1, 0)
	// Of the seven, the last four stay: {1}, {2, 3}, {0, 3} and {1, 0}.
	pool.forgetOlderHalf()
	offer(pool, s, 2, 3)
	plan := pool.Recombine(14, 10_000, never)
	if len(pool.columns) != 4 || plan == nil {
		t.Fatalf("%d routes are left, and give the plan %v", len(pool.columns), plan)
	}
	if s.Restore(plan); s.Totals.Cost != 4+8 || len(s.Absent) > 0 {
		t.Errorf("got %+v", s.Totals)
	}
}
