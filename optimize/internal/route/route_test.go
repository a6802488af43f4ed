package route

import (
	"fmt"
	"math"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/lastmile/lastmile/optimize/internal/model"
	"github.com/lastmile/lastmile/optimize/internal/modeltest"
	"github.com/lastmile/lastmile/optimize/internal/network"
	"github.com/lastmile/lastmile/optimize/internal/span"
)

// withTrip returns an evaluator whose plan is one trip through the doors of the given orders.
func withTrip(m *model.Model, orders ...int) (*Evaluator, *Trip) {
	e := New(m, 1)
	v := e.State.AddRoute(Route{m.Fleets[0], append(modeltest.Doors(m, orders...), EndOfTrip)})
	e.State.Relist()
	e.State.Commit()
	return e, v.Turns[0].Trip
}

func TestEachRuleMeasuresItsExcess(t *testing.T) {
	in := modeltest.Rectangle()
	in.Fleets[0].Capacity = 1
	in.Fleets[0].Range = 12
	in.Facilities[0].Capacity = 2
	in.Orders[2].Service.Late = span.Ticks(7) // it is reached at 10
	e, _ := withTrip(model.New(in), 0, 1, 2)
	want := Excess{OverLoad: 2, OverTime: span.Ticks(3), OverRange: 1 + span.Ticks(2), OverFacility: 1}
	if got := e.State.Totals; got.Excess != want || got.Cost != 14 {
		t.Errorf("got %+v, want %v", got, want)
	}
}

// The trip goes 3 + 5 + 4, and order 1 lengthens it by 2.
func TestASlotsPriceByHand(t *testing.T) {
	for _, c := range []struct {
		name   string
		want   float64
		change func(*model.Input)
	}{
		{"the detour", 2, func(*model.Input) {}},
		{"with pay for it and a stop of 4", 2 + 6, func(in *model.Input) {
			in.Fleets[0].PerTick = 1.0 / span.TicksPerUnit
			in.Fleets[0].StopTime = span.Ticks(4)
		}},
		{"a window that puts it first", 5 + 4 - 3, func(in *model.Input) { in.Orders[1].Service.Late = span.Ticks(5) }},
		{"a trip of its own", 10, func(in *model.Input) { in.Fleets[0].Capacity = 2 }},
		{"a locker on the way", 0.5, func(in *model.Input) {
			modeltest.AddSite(in, network.Point{X: 1}, model.Option{Cost: 0.5, Service: span.Taking(0)})
		}},
		{"by way of a vendor at (0, -4)", 2 + 4 + 5 - 3, func(in *model.Input) {
			modeltest.AddSite(in, network.Point{Y: -4}, model.Option{Cost: 99, Service: span.Taking(0)})
			in.Orders[1].Pickups = []model.Pickup{{Size: 1, Sites: []int{0}}}
		}},
	} {
		in := modeltest.Rectangle()
		c.change(in)
		for _, walks := range []bool{false, true} {
			m := model.New(in)
			m.Has.Walks = walks
			e, _ := withTrip(m, 0, 2)
			slot := e.Cheapest(m.NodeOf[1], math.Inf(1))
			e.Place(m.NodeOf[1], &slot)
			if cost := e.State.Change(); math.Abs(slot.Cost-c.want) > 1e-6 || math.Abs(cost-c.want) > 1e-6 {
				t.Errorf("%s, walks %v: priced at %g, and cost %g; want %g", c.name, walks, slot.Cost, cost, c.want)
			}
		}
	}
}

func TestABiasSteersTheChoiceButCostsNothing(t *testing.T) {
	in := modeltest.Rectangle()
	modeltest.AddSite(in, network.Point{X: 1}, model.Option{Cost: 3, Service: span.Taking(0)})
	e, trip := withTrip(model.New(in), 0, 2)
	order := e.model.NodeOf[1]
	e.Bias = make([]float64, len(e.model.Nodes))
	e.Bias[e.model.Orders[order].Choices[1]] = -2
	slot := e.Cheapest(order, math.Inf(1))
	e.Place(order, &slot)
	if trip.IsPlain() || e.State.Change() != 3 {
		t.Errorf("the trip is %v, at %g more", trip.Stops, e.State.Change())
	}
}

func TestTheChecksCatchAWrongSummaryAndAWrongPrice(t *testing.T) {
	e, trip := withTrip(model.New(modeltest.Rectangle()), 0, 1, 2)
	s := e.State
	trip.Summary.Distance++
	for name, check := range map[string]func(){
		"summary": func() { s.checkTrip(trip) },
		"price":   func() { s.checkPrice(&s.Committed, trip.Vehicle, 1e-3) },
	} {
		t.Run(name, func(t *testing.T) {
			defer func() {
				if recover() == nil {
					t.Error("it passed")
				}
			}()
			check()
		})
	}
}

// busy has windows, a small locker, a launch stop, a vendor and urgency.
func busy() *model.Input {
	in := modeltest.Line(12)
	in.Fleets[0].Capacity = 4
	in.Fleets[0].PerTick = 0.5 / span.TicksPerUnit
	in.Fleets[0].SortieShift = span.Ticks(30)
	modeltest.AddSite(in, network.Point{X: 4, Y: 1}, model.Option{Space: 1, Service: span.Taking(0)}).Capacity = 2
	sortie := model.Option{Cost: 1, Service: span.Taking(span.Ticks(2)), Recharge: span.Ticks(3)}
	modeltest.AddSite(in, network.Point{X: 9, Y: 2}, sortie).Carriers = 2
	in.Orders[3].Pickups = []model.Pickup{{Size: 2, Sites: []int{0}}}
	in.Orders[5].Service.Late = span.Ticks(20)
	in.Orders[7].Urgent = 3
	in.Orders[9].Options[1].Service.Early = span.Ticks(15)
	in.Orders[10].Options[1].Service.Late = span.Ticks(14)
	in.Cutoff = span.Ticks(10)
	return in
}

func describe(s *State) string {
	var plan Plan
	s.Capture(&plan)
	routes := slices.DeleteFunc(plan.Routes, func(r Route) bool { return len(r.Nodes) == 0 })
	return fmt.Sprint(plan.Totals, routes, s.Where[s.Model.FirstOrder:], s.Used, s.held)
}

func TestEditsAgreeWithAWalkAndUndoTakesThemBack(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		in := busy()
		if rapid.Bool().Draw(t, "no sortie shift") {
			in.Fleets[0].SortieShift = span.Never // so that the fast cases are used
		}
		m := model.New(in)
		e := New(m, rapid.Uint64().Draw(t, "seed"))
		s := e.State
		e.Complete()
		s.Commit()
		for r := range s.Weights {
			s.Weights[r] = 1e-6 // so that rules get broken
		}
		before := describe(s)
		for _, i := range rapid.SliceOfDistinct(rapid.IntRange(0, 11), rapid.ID).Draw(t, "removed") {
			s.Remove(m.NodeOf[i])
		}
		for _, c := range s.Removed {
			was := s.Totals
			slot := e.Cheapest(c, math.Inf(1))
			e.Place(c, &slot)
			s.checkTrip(s.TripOf(c))
			s.checkPrice(&was, s.TripOf(c).Vehicle, slot.Cost)
		}
		s.Undo()
		if after := describe(s); after != before {
			t.Fatalf("it was\n%s\nand is\n%s", before, after)
		}
	})
}

// BenchmarkRemoveInsertUndo times the three things that every step of a search is made of.
func BenchmarkRemoveInsertUndo(b *testing.B) {
	for name, in := range map[string]*model.Input{"plain": modeltest.Line(12), "sites": busy()} {
		e := New(model.New(in), 1)
		e.Complete()
		e.State.Commit()
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				c := e.RandomOrder()
				e.State.Remove(c)
				e.Complete()
				e.State.Undo()
			}
		})
	}
}
