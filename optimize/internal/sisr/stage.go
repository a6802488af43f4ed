package sisr

import (
	"math"

	"github.com/lastmile/lastmile/optimize/internal/budget"
	"github.com/lastmile/lastmile/optimize/internal/route"
)

// handOver is the share of a stage after which its plans are candidates for the next.
const handOver = 0.8

// A Stage is a stretch of one long annealing, which goes from 0 to 1.
type Stage struct {
	Heat     float64 // as for Search
	From, To float64
}

// Anneal is Search for one stage. Unless that is the last, it returns a plan from near its end, and not the best:
// the next stage goes on from there.
func Anneal(e *route.Evaluator, b *budget.Budget, stage Stage) *route.Plan {
	a := newSearch(e, b)
	defer a.release()
	if b.Progress >= 1 {
		return &a.best
	}
	a.leg = a.state.TypicalLeg()
	if stage.From == 0 {
		a.descend(stage.Heat)
	}
	a.reduceFleet()
	hot := a.adaptToPlan(stage.Heat)
	heatAt := func(along float64) float64 { return hot * math.Pow(lastHeat/hot, along) }
	if stage.To == 1 {
		a.run(0.97, heatAt(stage.From), lastHeat)
		a.finish()
		return &a.best
	}
	late := stage.From + handOver*(stage.To-stage.From)
	a.run(b.Progress+handOver*(1-b.Progress), heatAt(stage.From), heatAt(late))
	a.lateBest = &route.Plan{Totals: route.Totals{Cost: math.MaxFloat64, Missing: a.best.Totals.Missing}}
	a.run(1, heatAt(late), heatAt(stage.To))
	if a.lateBest.Routes != nil {
		return a.lateBest
	}
	return &a.best
}
