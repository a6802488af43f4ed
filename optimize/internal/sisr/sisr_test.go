package sisr

import (
	"testing"

	"github.com/lastmile/lastmile/optimize/internal/budget"
	"github.com/lastmile/lastmile/optimize/internal/model"
	"github.com/lastmile/lastmile/optimize/internal/modeltest"
	"github.com/lastmile/lastmile/optimize/internal/route"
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
		"breeding":   {30, 5, 20_000, 2 * (30 + 25 + 20 + 15 + 10 + 5)},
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
