package alns

import (
	"cmp"
	"math"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/lastmile/lastmile/optimize/internal/budget"
	"github.com/lastmile/lastmile/optimize/internal/model"
	"github.com/lastmile/lastmile/optimize/internal/modeltest"
	"github.com/lastmile/lastmile/optimize/internal/network"
	"github.com/lastmile/lastmile/optimize/internal/route"
	"github.com/lastmile/lastmile/optimize/internal/span"
)

func TestEachMethodFindsTheOptimumOnALine(t *testing.T) {
	for name, method := range map[string]Method{"emec": Emec, "jaller-pahwa": JallerPahwa, "saker": Saker} {
		in := modeltest.Line(12)
		in.Fleets[0].Capacity = 4
		e := route.New(model.New(in), 1)
		e.Construct()
		first := e.State.Totals.Cost
		best, _ := Search(e, budget.New(t.Context(), 600, 0), method)
		if want := 2.0 * (12 + 8 + 4); best.Totals.Cost != want || first == want {
			t.Errorf("%s went from %g to %g, want %g", name, first, best.Totals.Cost, want)
		}
	}
}

func TestAWeightMovesTowardsItsMeanScore(t *testing.T) {
	w := wheel{op("used", nil), op("unused", nil)}
	w[0].credit(newBest, 20)
	w[0].credit(rejected, 0)
	w.adapt(0.1)
	if math.Abs(w[0].weight-(0.9+0.1*10)) > 1e-12 || w[1].weight != 1 {
		t.Errorf("got %g and %g", w[0].weight, w[1].weight)
	}
}

func TestRegretByHand(t *testing.T) {
	a := newSearch(route.New(model.New(modeltest.Rectangle()), 1), nil)
	a.offers = [][]float64{{1, 2, 30}, {9, 4, 10}, {noOffer, 7, 6}}
	// The cheapest offer; the greatest loss on missing it; and the order with fewer than three offers.
	for k, want := range map[int][2]int{1: {0, 0}, 2: {1, 1}, 3: {2, 2}} {
		if row, column := a.greatestRegret(k); [2]int{row, column} != want {
			t.Errorf("regret-%d chose row %d and column %d, want %v", k, row, column, want)
		}
	}
}

func TestAVendorRuleBindsTheInsertion(t *testing.T) {
	in := modeltest.Line(1)
	onTheWay, nearTheOrder := network.Point{X: 0.1}, network.Point{X: 1.5}
	modeltest.AddSite(in, onTheWay, model.Option{Cost: 99, Service: span.Taking(0)})
	modeltest.AddSite(in, nearTheOrder, model.Option{Cost: 99, Service: span.Taking(0)})
	in.Orders[0].Pickups = []model.Pickup{{Size: 1, Sites: []int{0, 1}}}
	a := newSearch(route.New(model.New(in), 1), nil)
	a.addVendorRules(0)
	a.apply(a.vendorRules[0]) // the vendor nearest to the order
	a.insertInTurn()
	if got := a.state.Totals.Cost; got != 3 {
		t.Errorf("cost %g, want 3, and not the 2 of a free choice", got)
	}
}

func TestQuickselectEqualsSorting(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		var list []ranked
		for _, key := range rapid.SliceOfN(rapid.IntRange(0, 9), 1, 20).Draw(t, "keys") {
			list = append(list, ranked{key: float64(key)})
		}
		k := rapid.IntRange(0, len(list)-1).Draw(t, "k")
		sorted := slices.SortedFunc(slices.Values(list), func(x, y ranked) int { return cmp.Compare(x.key, y.key) })
		quickselect(list, k)
		if list[k] != sorted[k] {
			t.Fatalf("got %v, want %v", list[k], sorted[k])
		}
	})
}
