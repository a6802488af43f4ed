package region

import (
	"slices"
	"testing"

	"github.com/lastmile/lastmile/optimize/internal/model"
	"github.com/lastmile/lastmile/optimize/internal/modeltest"
	"github.com/lastmile/lastmile/optimize/internal/random"
	"github.com/lastmile/lastmile/optimize/internal/route"
)

func TestRegionsAreEqualStretchesOfALine(t *testing.T) {
	in := modeltest.Line(4 * regionOrders)
	in.Fleets[0].Capacity, in.Fleets[0].MaxTrips = 10, 1
	m := model.New(in)
	var routes []route.Route
	for first := m.FirstOrder; first < m.EndOrder; first += 10 {
		r := route.Route{Fleet: m.Fleets[0]}
		for c := first; c < first+10; c++ {
			r.Nodes = append(r.Nodes, c)
		}
		r.Nodes = append(r.Nodes, route.EndOfTrip)
		routes = append(routes, r)
	}
	var all []int32
	regions := divide(m, routes[1:], random.New(1))
	for _, r := range regions {
		if size := len(r.orders); size < regionOrders-10 || size > regionOrders+10 {
			t.Errorf("a region has %d orders", size)
		}
		all = append(all, r.orders...)
	}
	slices.Sort(all)
	if len(regions) != 4 || len(all) != m.OrderCount() || len(slices.Compact(all)) != m.OrderCount() {
		t.Errorf("%d regions hold %d orders, with the ten that no route has", len(regions), len(all))
	}
}

func TestWhatIsSpareIsSharedByClaim(t *testing.T) {
	source := random.New(1)
	gotTheOdd := 0
	for range 1000 {
		regions := []*region{{vehicles: []int64{2}}, {vehicles: []int64{1}}, {vehicles: []int64{0}}}
		// Five are spare, so the first two are due 1.25 and 3.75 more.
		share(regions, 8, []float64{1, 3, 0}, source, func(r *region) *int64 { return &r.vehicles[0] })
		first, second, third := regions[0].vehicles[0], regions[1].vehicles[0], regions[2].vehicles[0]
		if first+second != 8 || first < 3 || first > 4 || third != 0 {
			t.Fatalf("they got %d, %d and %d", first, second, third)
		}
		gotTheOdd += int(first - 3)
	}
	if gotTheOdd < 200 || gotTheOdd > 300 {
		t.Errorf("the first got the odd vehicle %d times in 1,000", gotTheOdd)
	}
}
