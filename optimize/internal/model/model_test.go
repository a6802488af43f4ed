package model_test

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/lastmile/lastmile/optimize/internal/model"
	"github.com/lastmile/lastmile/optimize/internal/modeltest"
	"github.com/lastmile/lastmile/optimize/internal/network"
	"github.com/lastmile/lastmile/optimize/internal/span"
)

func TestAnOrderHasANodeForEachOptionAndVendor(t *testing.T) {
	in := modeltest.Rectangle()
	modeltest.AddSite(in, network.Point{X: 1}, model.Option{Sorties: 3, Service: span.Taking(5)})
	modeltest.AddSite(in, network.Point{X: 2}, model.Option{Sorties: 3, Service: span.Taking(5)}).Carriers = 2
	in.Orders[1].Pickups = []model.Pickup{{Size: 4, Sites: []int{0, 1}}}
	m := model.New(in)
	c := m.NodeOf[1]
	order := m.Orders[c]
	if order.Index != 1 || order.Remote != 5 || len(order.Choices) != 3 || len(order.Pickups[0]) != 2 {
		t.Fatalf("got %+v", order)
	}
	locker, launch, pickup := m.Nodes[order.Choices[1]], m.Nodes[order.Choices[2]], m.Nodes[order.Pickups[0][1]]
	if locker.Service.Duration != 15 || locker.Sorties != 0 || launch.Service.Duration != 5 || launch.Sorties != 3 {
		t.Errorf("only a launch stop has sorties; got %+v and %+v", locker, launch)
	}
	if pickup.Owner != c || pickup.Size != 4 || m.Networks[0].Distance(0, pickup.Spot) != 2 {
		t.Errorf("got the pick-up %+v", pickup)
	}
}

func TestFleetsAreSizesOnlyIfTheyCouldSwapRoutes(t *testing.T) {
	for name, c := range map[string]struct {
		change func(*model.Input)
		want   bool
	}{
		"another price":      {func(in *model.Input) { in.Fleets[1].FixedCost = 5 }, true},
		"another pace":       {func(in *model.Input) { in.Fleets[1].Pace = 1 }, false},
		"no doors":           {func(in *model.Input) { in.Fleets[1].NoDoor = true }, false},
		"barred from a site": {func(in *model.Input) { in.Sites[0].Barred = []bool{false, true} }, false},
	} {
		in := modeltest.Rectangle()
		modeltest.AddSite(in, network.Point{}, model.Option{Service: span.Taking(0)})
		in.Fleets[0].MaxTrips = 1
		in.Fleets = append(in.Fleets, in.Fleets[0])
		in.Fleets[1].Capacity = 2
		c.change(in)
		if got := model.New(in).Has.Sizes; got != c.want {
			t.Errorf("%s: got %v", name, got)
		}
	}
}

func TestNeighboursAreNearInTimeAsWellAsSpace(t *testing.T) {
	in := modeltest.Line(4)
	modeltest.AddSite(in, network.Point{}, model.Option{Service: span.Taking(0)})
	check := func(want ...int) {
		t.Helper()
		m := model.New(in)
		if got := m.Neighbours()[m.NodeOf[0]]; !slices.Equal(got, modeltest.Doors(m, want...)) {
			t.Errorf("got nodes %v, want orders %v", got, want)
		}
	}
	check(1, 2, 3)
	in.Orders[0].Service.Late = span.Ticks(10)
	in.Orders[1].Service.Early = span.Ticks(1000)
	check(2, 3, 1)
}

func TestAListOfNeighboursHoldsOnlyTheNearest(t *testing.T) {
	m := model.New(modeltest.Line(200))
	near := m.Neighbours()[m.NodeOf[100]]
	for k, b := range near {
		if got, want := m.Networks[0].Distance(m.NodeOf[100], b), float64(1+k/2); got != want || len(near) != 64 {
			t.Fatalf("neighbour %d of %d is %g away, want %g", k, len(near), got, want)
		}
	}
}

func TestNeighboursAreThoseOfAFullSort(t *testing.T) {
	source := rand.New(rand.NewPCG(1, 2))
	points := make([]network.Point, 400)
	for i := range points {
		// Dense and sparse parts make the last order's reach a poor guess, and some orders share a place.
		scale := []float64{0, 0.01, 1, 1000}[i%4]
		points[i] = network.Point{X: scale * source.Float64(), Y: scale * source.Float64()}
	}
	m := model.New(modeltest.At(points...))
	net := m.Networks[0]
	for c, near := range m.Neighbours()[m.FirstOrder:] {
		door := m.FirstOrder + int32(c)
		var all []float32
		for b := m.FirstOrder; b < m.EndOrder; b++ {
			if b != door {
				all = append(all, float32(net.Distance(door, b)))
			}
		}
		slices.Sort(all)
		for k, b := range near {
			if got := float32(net.Distance(door, b)); got != all[k] || b == door || len(near) != 64 {
				t.Fatalf("neighbour %d of node %d is %g away, want %g", k, door, got, all[k])
			}
		}
	}
}

func TestLimitsThatCannotBindCostNothing(t *testing.T) {
	for limit, binds := range map[int64]bool{2: true, 3: false} {
		in := modeltest.Rectangle()
		in.Facilities[0].Capacity = limit
		in.Fleets[0].Open.Early = limit
		in.Orders[0].Release = 3
		if has := model.New(in).Has; has.FacilityLimits != binds || has.Releases != binds {
			t.Errorf("with a capacity and a start of %d: %+v", limit, has)
		}
	}
}

func BenchmarkNeighbours(b *testing.B) {
	m := model.New(modeltest.Line(1000))
	for b.Loop() {
		m.Neighbours()
	}
}

func TestAFacilityIsARivalOnlyAtAPriceThatATripCouldWinBack(t *testing.T) {
	// The orders lie 3, 5 and 4 from both facilities, so trips to them cost 6, 10 and 8.
	for extra, want := range map[float64]bool{0: true, 7: true, 9: false} {
		in := modeltest.Rectangle()
		in.Facilities = append(in.Facilities, model.Facility{Capacity: model.Unlimited, Chain: []int32{1}})
		in.Fleets = append(in.Fleets, in.Fleets[0])
		in.Fleets[1].Facility = 1
		for i := range in.Orders {
			in.Orders[i].Sources = []model.Source{{Facility: 0}, {Facility: 1, Terms: model.Terms{Cost: extra}}}
		}
		if got := model.New(in).Has.Rivals; got != want {
			t.Errorf("at %g more: got %v", extra, got)
		}
	}
}
