package optimize

import (
	"math"
	"math/rand/v2"
	"testing"
)

func addChance(d dice, p *Problem) {
	p.OnTime = 0.9 + d.upTo(0.09)
	for i := range p.Fleets {
		traffic := Traffic{DayCV: d.sometimes(0.1), LegCV: 0.25, StopCV: d.sometimes(0.5)}
		if old := p.Fleets[i].Traffic; old != nil {
			traffic.Speeds = old.Speeds
		}
		p.Fleets[i].Traffic = &traffic
	}
}

func TestTheLatestLoadLeavesTheLognormalsQuantile(t *testing.T) {
	p := outAndBack(&Traffic{DayCV: 0.2})
	p.OnTime = 0.975
	variance := math.Log(1.04)
	want := 100 - 20*math.Exp(1.959964*math.Sqrt(variance)-variance/2)
	if got := solved(t, p, Settings{}); math.Abs(got.Routes[0].Trips[0].LatestLoad-want) > slack || got.Cost != 20 {
		t.Errorf("got %+v, want a cost of 20 and a latest load of %g", got.Solution, want)
	}
}

func TestWaitingAbsorbsDelay(t *testing.T) {
	// Each leg of 10 needs this much room. After a long wait at the door only the way home does, so the trip may
	// leave until both legs' joint margin just fits.
	variance := math.Log(1.04)
	room := 10 * math.Expm1(1.959964*math.Sqrt(variance)-variance/2)
	p := outAndBack(&Traffic{LegCV: 0.2})
	p.OnTime = 0.975
	p.Fleets[0].TimeCost = 0
	p.Orders[0].Earliest = 90 - room - 0.01
	trip := solved(t, p, Settings{}).Routes[0].Trips[0]
	if want := 80 - math.Sqrt2*room; trip.Load != 0 || math.Abs(trip.LatestLoad-want) > slack {
		t.Errorf("got %+v, want a load from 0 to %g", trip, want)
	}
}

func TestAnOptionalOrderIsServedWithoutItsMargin(t *testing.T) {
	p := outAndBack(&Traffic{LegCV: 0.5})
	p.OnTime = 0.99
	p.Orders[0].Latest = AtMost(10.5)
	p.Orders[0].Optional = true
	for prize, cost := range map[float64]float64{21: 20, 19: 19} {
		p.Orders[0].Prize = prize
		if got := solved(t, p, Settings{Iterations: 50}); math.Abs(got.Cost-cost) > slack {
			t.Errorf("with a prize of %g: got %+v, want a cost of %g", prize, got.Solution, cost)
		}
	}
}

func TestMarginsCostNoOrderItsDelivery(t *testing.T) {
	problems := kind{add: []func(dice, *Problem){addChance}}.problems(2, 5)
	for seed := range *cases {
		p := problems.Example(seed)
		want, _ := exhaust(p)
		if got := verify(t, p, solved(t, p, Settings{Iterations: 3000}).Solution); got != want {
			t.Errorf("case %d: left out %d, and on mean times the best is %d", seed, got, want)
		}
	}
}

func TestPlansKeepTheShareAskedFor(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	p := &Problem{
		Travel:     []Travel{{Points: []Point{{25, 25}}}},
		Facilities: []Facility{{}},
		Fleets: []Fleet{{
			Pace: 1, StopTime: 8, DistanceCost: 1, MaxTrips: AtMost(1), End: AtMost(330),
			Traffic: &Traffic{DayCV: 0.1, LegCV: 0.25, StopCV: 0.5},
		}},
	}
	for i := range 80 {
		p.Travel[0].Points = append(p.Travel[0].Points, Point{50 * random.Float64(), 50 * random.Float64()})
		opens := 20 + 180*random.Float64()
		p.Orders = append(p.Orders, Order{Place: i + 1, Earliest: opens, Latest: AtMost(opens + 50)})
	}
	for onTime, want := range map[float64][2]float64{0: {0.8, 0.95}, 0.98: {0.98, 1}} {
		p.OnTime = onTime
		windows, returns := sharesKept(p, solved(t, p, Settings{Iterations: 3000}).Solution)
		if windows < want[0] || windows > want[1] || returns < onTime {
			t.Errorf("asked for %g, kept %.4f of the windows and %.4f of the returns", onTime, windows, returns)
		}
	}
}

// sharesKept drives a plan of one fleet and single trips many times, with random times.
func sharesKept(p *Problem, s Solution) (windows, returns float64) {
	const days = 2000
	random := rand.New(rand.NewPCG(3, 4))
	draw := func(cv float64) float64 {
		variance := math.Log1p(cv * cv)
		return math.Exp(random.NormFloat64()*math.Sqrt(variance) - variance/2)
	}
	f, travel := &p.Fleets[0], &p.Travel[0]
	for range days {
		day := draw(f.Traffic.DayCV)
		for _, r := range s.Routes {
			now, place := r.Trips[0].Load, 0
			for _, i := range r.Trips[0].Orders {
				o := &p.Orders[i]
				now = max(now+travel.Distance(place, o.Place)*day*draw(f.Traffic.LegCV), o.Earliest)
				if now <= o.Latest.Value() {
					windows++
				}
				now += f.StopTime * draw(f.Traffic.StopCV)
				place = o.Place
			}
			if now+travel.Distance(place, 0)*day*draw(f.Traffic.LegCV) <= f.End.Value() {
				returns++
			}
		}
	}
	return windows / float64(days*len(p.Orders)), returns / float64(days*len(s.Routes))
}

// Each order is first tried alone, before margins have a price. In these problems that price changes its pauses.
func TestPausesUnderMarginsStateTheirCost(t *testing.T) {
	problems := kind{add: []func(dice, *Problem){addChargers, addBreaks, addSpeeds, addChance}}.problems(2, 2)
	for _, seed := range []int{17, 4426, 7007} {
		p := problems.Example(seed)
		verify(t, p, solved(t, p, Settings{}).Solution)
	}
}
