package sketch

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/lastmile/lastmile/optimize/internal/model"
	"github.com/lastmile/lastmile/optimize/internal/modeltest"
	"github.com/lastmile/lastmile/optimize/internal/move"
	"github.com/lastmile/lastmile/optimize/internal/network"
	"github.com/lastmile/lastmile/optimize/internal/route"
	"github.com/lastmile/lastmile/optimize/internal/span"
)

func scattered(source *rand.Rand, capacity int64) *model.Input {
	points := make([]network.Point, 120)
	for i := range points {
		points[i] = network.Point{X: 20*source.Float64() - 10, Y: 20*source.Float64() - 10}
	}
	in := modeltest.At(points...)
	for i := range in.Orders {
		in.Orders[i].Size = 1 + source.Int64N(3)
		in.Orders[i].Service.Duration = span.Ticks(source.Float64())
	}
	in.Fleets[0].Capacity, in.Fleets[0].MaxTrips, in.Fleets[0].FixedCost = capacity, 1, 5
	return in
}

func addWindows(source *rand.Rand, in *model.Input) {
	for i := range in.Orders {
		service := &in.Orders[i].Service
		service.Early = span.Ticks(100 * source.Float64())
		service.Late = service.Early + span.Ticks(60)
	}
	in.Fleets[0].Close.Late = span.Ticks(200)
}

func addPay(_ *rand.Rand, in *model.Input) {
	f := &in.Fleets[0]
	f.PerTick = 0.5 / span.TicksPerUnit
	f.StopTime, f.LoadTime, f.Shift = span.Ticks(0.5), span.Ticks(0.1), span.Ticks(110)
}

// addHills makes the travel one of given distances and durations, which differ by direction.
func addHills(_ *rand.Rand, in *model.Input) {
	t := &in.Travel[0]
	for _, a := range t.Points {
		var distances, durations []float64
		for _, b := range t.Points {
			distances = append(distances, t.Geometry.Between(a, b)+max(b.X-a.X, 0)/4)
			durations = append(durations, t.Geometry.Between(a, b)+max(b.Y-a.Y, 0)/4)
		}
		t.Distances, t.Durations = append(t.Distances, distances), append(t.Durations, durations)
	}
}

var features = map[string][]func(*rand.Rand, *model.Input){
	"load":              nil,
	"pay":               {addPay},
	"pay on hills":      {addPay, addHills},
	"windows":           {addWindows},
	"windows and pay":   {addWindows, addPay},
	"windows and hills": {addWindows, addHills},
	"range":             {func(_ *rand.Rand, in *model.Input) { in.Fleets[0].Range = 50 }},
	"releases": {addWindows, func(source *rand.Rand, in *model.Input) {
		for i := range in.Orders {
			in.Orders[i].Release = span.Ticks(30 * float64(source.IntN(2)))
			in.Orders[i].Deadline = span.Ticks(20+100*float64(source.IntN(2))) + in.Orders[i].Release
		}
	}},
	"two facilities": {addPay, func(source *rand.Rand, in *model.Input) {
		in.Facilities = append(in.Facilities, model.Facility{Place: 1, Capacity: 60, Chain: []int32{1}})
		in.Fleets = append(in.Fleets, in.Fleets[0])
		in.Fleets[1].Facility, in.Fleets[1].PerDistance = 1, 0.5
		for i := range in.Orders {
			terms := model.Terms{Cost: source.Float64()}
			in.Orders[i].Sources = []model.Source{{Facility: 0, Terms: terms}, {Facility: 1}}[:1+source.IntN(2)]
		}
	}},
	"lockers": {addPay, func(_ *rand.Rand, in *model.Input) {
		for _, x := range []float64{-5, 5} {
			option := model.Option{Cost: 0.5, Space: 1, Service: span.Taking(0)}
			site := modeltest.AddSite(in, network.Point{X: x}, option)
			site.Capacity, site.Setup = 15, span.Ticks(2)
		}
		in.Fleets[0].Shift = span.Never
	}},
}

// Between plans that keep the rules, the sketch and the evaluator must agree on what a step costs. And under
// strict weights, it must seldom propose a step that breaks one.
func TestASketchPricesAStepAsTheEvaluatorDoes(t *testing.T) {
	for name, adds := range features {
		for _, capacity := range []int64{12, 130} {
			source := rand.New(rand.NewPCG(uint64(capacity), 1))
			in := scattered(source, capacity)
			for _, add := range adds {
				add(source, in)
			}
			m := model.New(in)
			if Fit(m) == Unfit {
				t.Fatalf("%s is unfit", name)
			}
			e := route.New(m, 1)
			e.Construct()
			first := e.State.Totals.Cost
			proposed, broken := walk(t, name, e)
			if proposed < 100 || broken > proposed/20 || e.State.Totals.Cost > 0.95*first {
				t.Errorf("%s, capacity %d: %d of %d steps broke a rule, and the cost went from %g to %g",
					name, capacity, broken, proposed, first, e.State.Totals.Cost)
			}
		}
	}
}

func walk(t *testing.T, name string, e *route.Evaluator) (proposed, broken int) {
	t.Helper()
	s, near := e.State, e.State.Model.Neighbours()
	k := New(e, move.New(e, near), near)
	for range 2000 {
		removed := k.Ruin(e.RandomOrder())
		e.Random.Shuffle(removed)
		if len(removed) == 0 || !k.Recreate(0.5) {
			continue
		}
		proposed++
		k.Apply()
		if !s.Totals.Feasible() {
			broken++
			s.Undo()
			continue
		}
		if got, want := float64(k.change), s.Change(); math.Abs(got-want) > 0.02 {
			t.Fatalf("%s: the sketch says %g, and the evaluator %g", name, got, want)
		}
		s.Commit()
		stops := 0
		for _, trip := range s.Trips {
			if trip.Vehicle != nil {
				stops += trip.Size()
			}
		}
		if stops+len(s.Absent) != s.Model.OrderCount() {
			t.Fatalf("%s: the plan has %d stops", name, stops)
		}
	}
	return proposed, broken
}

func TestAStepThatEndsWhereItBeganIsNotProposed(t *testing.T) {
	e := route.New(model.New(modeltest.Line(1)), 1)
	e.Construct()
	near := e.State.Model.Neighbours()
	k := New(e, move.New(e, near), near)
	for range 20 {
		removed := k.Ruin(e.RandomOrder())
		if len(removed) != 1 || k.Recreate(100) && k.trips[k.moves[1].trip].id != newTrip {
			t.Fatalf("removed %v, and proposed to put it back", removed)
		}
	}
}
