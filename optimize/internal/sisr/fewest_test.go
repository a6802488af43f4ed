package sisr

import (
	"testing"

	"github.com/lastmile/lastmile/optimize/internal/budget"
	"github.com/lastmile/lastmile/optimize/internal/model"
	"github.com/lastmile/lastmile/optimize/internal/modeltest"
	"github.com/lastmile/lastmile/optimize/internal/route"
)

// triples has orders on a line that fill six vehicles to the brim, three to each.
func triples(fixedCost float64) *model.Input {
	sizes := []int64{26, 27, 28, 29, 30, 31, 27, 29, 31, 33, 35, 32, 47, 44, 41, 38, 35, 37}
	in := modeltest.Line(len(sizes))
	for i, size := range sizes {
		in.Orders[i].Size = size
	}
	in.Fleets[0].Capacity = 100
	in.Fleets[0].MaxTrips = 1
	in.Fleets[0].FixedCost = fixedCost
	return in
}

func searchOf(e *route.Evaluator, b *budget.Budget) *search {
	a := newSearch(e, b)
	a.leg = a.state.TypicalLeg()
	return a
}

func TestTheFleetIsReducedToItsBoundAndNoFurther(t *testing.T) {
	const steps = 100_000
	a := searchOf(started(triples(1000)), budget.New(t.Context(), steps, 0))
	s := a.state
	before := s.VehicleCount()
	if !a.reduceFleet() || before <= 6 || s.VehicleCount() != 6 || len(s.Absent) > 0 || !s.Totals.Feasible() {
		t.Errorf("went from %d vehicles to %d, with %+v", before, s.VehicleCount(), s.Totals)
	}
	if a.budget.Done > reducePatience*steps {
		t.Errorf("spent %d steps, though five vehicles lack the capacity", a.budget.Done)
	}
	if !s.CanHire(a.model.Fleets[0]) {
		t.Error("vehicles are still held back")
	}
}

func TestNoStepIsSpentOnTheFleetWhereRunningCostsMore(t *testing.T) {
	a := searchOf(started(triples(5)), budget.New(t.Context(), 1000, 0))
	if a.reduceFleet() || a.budget.Done > 0 {
		t.Errorf("spent %d steps", a.budget.Done)
	}
}

func TestAFleetThatCannotShrinkKeepsItsPlan(t *testing.T) {
	in := triples(1000)
	for i := range in.Orders {
		in.Orders[i].Size = 51
	}
	const steps = 10_000
	a := searchOf(started(in), budget.New(t.Context(), steps, 0))
	before := a.state.Totals
	if !a.reduceFleet() || a.state.Totals != before || a.budget.Done > reduceShare*steps+batchSize {
		t.Errorf("went from %+v to %+v in %d steps", before, a.state.Totals, a.budget.Done)
	}
}
