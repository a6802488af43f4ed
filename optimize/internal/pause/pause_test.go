package pause

import (
	"math"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/lastmile/lastmile/optimize/internal/model"
	"github.com/lastmile/lastmile/optimize/internal/modeltest"
	"github.com/lastmile/lastmile/optimize/internal/network"
	"github.com/lastmile/lastmile/optimize/internal/span"
)

func addCharger(in *model.Input, at network.Point, rate float64) {
	travel := &in.Travel[0]
	in.Chargers = append(in.Chargers, model.Charger{Place: len(travel.Points), Rate: rate})
	travel.Points = append(travel.Points, at)
}

// oneTrip returns a planner that holds a trip through the problem's orders in turn.
func oneTrip(in *model.Input) *Planner {
	m := model.New(in)
	f := m.Fleets[0]
	p := &Planner{}
	p.Begin(f)
	st := p.AddStop(f.Facility, span.Taking(0))
	for _, c := range m.NodeOf {
		st.SetLeg(f, c)
		st = p.AddStop(c, m.DoorStop(c, f))
	}
	st.SetLeg(f, f.Facility)
	p.EndTrip(span.Taking(0))
	return p
}

func TestAWaitIsUsedForCharging(t *testing.T) {
	// The trip to 10 is 20 long, the range 12, and the charger at 6. The wait leaves time to charge for 5 on the way
	// out. Only then are the 3 on the way back done in time.
	in := modeltest.At(network.Point{X: 10})
	in.Orders[0].Service.Early = span.Ticks(15)
	f := &in.Fleets[0]
	f.Range = 12
	f.Refuel = span.TicksPerUnit
	f.Close.Late = span.Ticks(28)
	addCharger(in, network.Point{X: 6}, 1)
	p := oneTrip(in)
	found := p.Find(math.Inf(1), nil)
	if got := p.Plan.Pauses; !found || len(got) != 2 || got[0].Range != 5 || got[1].Range != 3 {
		t.Errorf("got %+v", p.Plan)
	}
	f.Close.Late = span.Ticks(27.9)
	if oneTrip(in).Find(math.Inf(1), nil) {
		t.Error("found a day that is too short")
	}
}

// A price is found under a limit and a bill under none, and the two must agree.
func TestTheLimitDoesNotChangeWhatIsFound(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		point := rapid.Custom(func(t *rapid.T) network.Point {
			x := rapid.IntRange(-9, 9).Draw(t, "")
			return network.Point{X: float64(x), Y: rapid.Float64Range(-9, 9).Draw(t, "")}
		})
		in := modeltest.At(rapid.SliceOfN(point, 3, 12).Draw(t, "orders")...)
		for i, at := range rapid.SliceOfN(point, 2, 7).Draw(t, "chargers") {
			addCharger(in, at, float64(1+i%2))
		}
		f := &in.Fleets[0]
		f.Range = 30
		f.Refuel = span.TicksPerUnit
		f.PerTick = 1.0 / span.TicksPerUnit
		f.BreakAfter, f.BreakLasts = span.Ticks(35), span.Ticks(6)
		free := oneTrip(in)
		if !free.Find(math.Inf(1), nil) {
			return
		}
		same := func(a, b Pause) bool { return a.After == b.After && a.Range == b.Range && a.Break == b.Break }
		above := oneTrip(in)
		if !above.Find(free.Plan.Cost+0.01, nil) || !slices.EqualFunc(above.Plan.Pauses, free.Plan.Pauses, same) {
			t.Fatalf("got %+v under a limit, and %+v under none", above.Plan, free.Plan)
		}
		if below := oneTrip(in); below.Find(free.Plan.Cost-0.01, nil) {
			t.Fatalf("got %+v under a limit, and only %+v under none", below.Plan, free.Plan)
		}
	})
}
