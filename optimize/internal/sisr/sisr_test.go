package sisr

import (
	"slices"
	"testing"

	"github.com/lastmile/lastmile/optimize/internal/budget"
	"github.com/lastmile/lastmile/optimize/internal/model"
	"github.com/lastmile/lastmile/optimize/internal/modeltest"
	"github.com/lastmile/lastmile/optimize/internal/random"
	"github.com/lastmile/lastmile/optimize/internal/route"
	"github.com/lastmile/lastmile/optimize/internal/span"
)

func started(in *model.Input) *route.Evaluator {
	e := route.New(model.New(in), 1)
	e.Construct()
	return e
}

// On a line, the best plan fills its trips from the far end, and each costs twice its farthest order.
func TestSearchFindsTheOptimumOnALine(t *testing.T) {
	for name, c := range map[string]struct {
		orders, capacity, steps int
		want                    float64
	}{
		"one run":    {40, 10, 5000, 2 * (40 + 30 + 20 + 10)},
		"replicas":   {30, 5, 20_000, 2 * (30 + 25 + 20 + 15 + 10 + 5)},
		"long trips": {80, 40, 10_000, 2 * (80 + 40)},
	} {
		in := modeltest.Line(c.orders)
		in.Fleets[0].Capacity = int64(c.capacity)
		e := started(in)
		first := e.State.Totals.Cost
		b := budget.New(t.Context(), c.steps, 0)
		got := Search(e, b, 1).Totals
		if got.Cost != c.want || !got.Feasible() || first == c.want || b.Done != c.steps {
			t.Errorf("%s: went from %g to %+v in %d steps, want %g", name, first, got, b.Done, c.want)
		}
	}
}

func TestRecreateGivesUpOnceItCannotBeAccepted(t *testing.T) {
	for allowed, want := range map[float64]bool{-0.1: false, 0.1: true} {
		e := started(modeltest.Rectangle())
		m := e.State.Model
		e.State.Remove(m.NodeOf[1])
		if got := newInserter(e, m.Neighbours()).recreate(allowed); got != want {
			t.Errorf("with %g allowed: got %v", allowed, got)
		}
	}
}

func TestAWeightRisesWhileItsRuleIsBrokenAndElseFalls(t *testing.T) {
	s := started(modeltest.Rectangle()).State
	p := newPenalties(s, 1)
	s.Weights = p.base
	s.Totals.Excess[route.OverLoad] = 1
	for range 200 * p.schedule.reviewEvery {
		p.observe(s, 0)
	}
	if w := s.Weights; w[route.OverLoad] < 100*p.base[route.OverLoad] || w[route.OverTime] != p.floor[route.OverTime] {
		t.Errorf("the weights went from %v to %v", p.base, w)
	}
}

func TestReplicasGrowWithTheBudgetAndNarrowToOne(t *testing.T) {
	if counts := replicaCounts(3e6, 1000); counts != nil {
		t.Errorf("a large problem with few steps has the replicas %v", counts)
	}
	// 0.8 × 32^0.6 is 6.4.
	want := []int{6, 6, 6, 6, 6, 6, 6, 6, 6, 6, 5, 4, 3, 2, 2, 1}
	if counts := replicaCounts(32e6, 1000); !slices.Equal(counts, want) {
		t.Errorf("got %v", counts)
	}
}

func TestEachSortPutsTheOrdersInTheOrderOfItsKey(t *testing.T) {
	for _, orders := range []int{12, 50} {
		m := model.New(modeltest.Line(orders))
		s := newSorter(m, random.New(1))
		s.draws = s.draws[8:9] // the farthest first
		var want []int32
		for i := orders - 1; i >= 0; i-- {
			want = append(want, m.NodeOf[i])
		}
		got := slices.Clone(want)
		if s.sort(got); !slices.Equal(got, want) {
			t.Errorf("got %v, want %v", got, want)
		}
	}
}

// No sketch has room for this trip, so every step must be made on the state.
func TestAVeryLongTripWithWindowsIsImproved(t *testing.T) {
	in := modeltest.Line(500)
	in.Orders[0].Service.Late = span.Ticks(1e6)
	in.Fleets[0].Count, in.Fleets[0].MaxTrips = 1, 1
	e := route.New(model.New(in), 1)
	// Each pair of neighbours stands the wrong way round, which adds 2 for all but the last.
	var nodes []int32
	for i := range in.Orders {
		nodes = append(nodes, e.State.Model.NodeOf[i^1])
	}
	e.State.Adopt(e.State.Model.Fleets[0], [][]int32{nodes})
	e.State.Relist()
	e.State.Commit()
	first := e.State.Totals.Cost
	if got := Search(e, budget.New(t.Context(), 600, 0), WarmHeat).Totals.Cost; first != 1498 || got > 1030 {
		t.Errorf("went from %g to %g, and the optimum is 1000", first, got)
	}
}
