package pause

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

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

// unevenDay returns a trip that needs breaks and charges. With shortcuts, some legs are so quick that a detour
// can save time.
func unevenDay(seed uint64, shortcuts bool) *model.Input {
	random := rand.New(rand.NewPCG(seed, 0))
	point := func() network.Point {
		return network.Point{X: float64(random.IntN(19) - 9), Y: 18*random.Float64() - 9}
	}
	orders := make([]network.Point, 1+random.IntN(12))
	for i := range orders {
		orders[i] = point()
	}
	in := modeltest.At(orders...)
	for i := range 2 + random.IntN(6) {
		addCharger(in, point(), float64(1+i%2))
	}
	f := &in.Fleets[0]
	f.Range = 30
	f.Refuel = span.TicksPerUnit
	f.PerTick = 1.0 / span.TicksPerUnit
	f.BreakAfter = span.Ticks(35)
	f.BreakLasts = span.Ticks(6)
	if !shortcuts {
		return in
	}
	travel := &in.Travel[0]
	for _, a := range travel.Points {
		var distances, durations []float64
		for _, b := range travel.Points {
			distance := math.Hypot(a.X-b.X, a.Y-b.Y)
			distances = append(distances, distance)
			durations = append(durations, distance*(0.3+random.Float64()))
		}
		travel.Distances = append(travel.Distances, distances)
		travel.Durations = append(travel.Durations, durations)
	}
	travel.Points = nil
	return in
}

// A price is found under a limit and a timetable under none, and the two must agree.
func TestTheLimitDoesNotChangeWhatIsFound(t *testing.T) {
	same := func(a, b Pause) bool { return a.After == b.After && a.Range == b.Range && a.Break == b.Break }
	for seed := range uint64(300) {
		in := unevenDay(seed, seed%3 > 0)
		free := oneTrip(in)
		if !free.Find(math.Inf(1), nil) {
			continue
		}
		for _, above := range []float64{-0.01, 0.01, 1, 4, 50} {
			limited := oneTrip(in)
			found := limited.Find(free.Plan.Cost+above, nil)
			agrees := limited.Plan.Cost == free.Plan.Cost &&
				slices.EqualFunc(limited.Plan.Pauses, free.Plan.Pauses, same)
			// With shortcuts, a day's bound can be somewhat above its cost.
			mustFind := above == 50 || above > 0 && in.Travel[0].Durations == nil
			if found && (!agrees || above < 0) || !found && mustFind {
				t.Errorf("case %d: got %+v under no limit, and %+v under its cost %+g",
					seed, free.Plan, limited.Plan, above)
			}
		}
	}
}
