package optimize

import (
	"context"
	"errors"
	"math"
	"math/rand/v2"
	"reflect"
	"strings"
	"testing"

	"github.com/lastmile/lastmile/optimize/internal/network"
)

func solved(t failer, p *Problem, settings Settings) Result {
	t.Helper()
	result, err := Solve(context.Background(), p, settings)
	if err != nil {
		t.Fatalf("%v", err)
	}
	return result
}

// square is a facility at a corner of a 3 by 4 rectangle, with an order at each other corner.
func square() *Problem {
	return &Problem{
		Travel:     []Travel{{Points: []Point{{0, 0}, {3, 0}, {3, 4}, {0, 4}}}},
		Facilities: []Facility{{}},
		Fleets:     []Fleet{{Pace: 1, Count: AtMost(1), DistanceCost: 1}},
		Orders:     []Order{{Place: 1, Size: 1}, {Place: 2, Size: 1}, {Place: 3, Size: 1}},
	}
}

// urgentSquare has an order that must go at once, and one that costs so much if it goes with it.
func urgentSquare(cost float64) func(*Problem) {
	return func(p *Problem) {
		p.Cutoff = 50
		p.Orders[0].Latest = AtMost(10)
		p.Orders[2].UrgentCost = cost
	}
}

func TestByHand(t *testing.T) {
	for _, c := range []struct {
		name   string
		cost   float64
		change func(*Problem)
	}{
		{"one round", 14, func(*Problem) {}},
		{"two trips, of 6 and 12", 18, func(p *Problem) { p.Fleets[0].Capacity = AtMost(2) }},
		{"pay runs from a late start", 28, func(p *Problem) {
			p.Fleets[0].TimeCost = 1
			p.Orders[1].Earliest = 100
		}},
		{"pay runs on while on duty", 38, func(p *Problem) {
			p.Fleets[0].TimeCost = 1
			p.Fleets[0].OnDuty = true
			p.Fleets[0].Start = 10
		}},
		{"a prize below the detour of 2", 13.5, func(p *Problem) {
			p.Orders[1].Optional = true
			p.Orders[1].Prize = 1.5
		}},
		{"an urgent cost of 3 is paid", 17, urgentSquare(3)},
		{"an urgent cost of 5 is avoided by a second trip", 18, urgentSquare(5)},
		{"an urgent cost above all other costs does not lose the order", 1014, func(p *Problem) {
			urgentSquare(1000)(p)
			p.Orders[2].Latest = AtMost(20)
		}},
	} {
		p := square()
		c.change(p)
		if got := solved(t, p, Settings{Iterations: 2000}); math.Abs(got.Cost-c.cost) > 1e-5 {
			t.Errorf("%s: cost %g, want %g", c.name, got.Cost, c.cost)
		}
	}
}

// These take no steps, so it is the price of an insertion that must find the answer.
func TestInsertionPricesUrgencyAndSizesAtSites(t *testing.T) {
	atLocker := func() *Problem {
		p := square()
		p.Fleets[0].NoDoor = true
		p.Sites = []Site{{Place: 1}}
		p.Orders = p.Orders[:2]
		for i := range p.Orders {
			p.Orders[i].Options = []Option{{}}
		}
		return p
	}
	urgent := atLocker()
	urgent.Cutoff = 50
	urgent.Orders[0].LatestLoad = AtMost(0)
	urgent.Orders[1].UrgentCost = 7
	if got := solved(t, urgent, Settings{}); got.Cost != 12 {
		t.Errorf("cost %g, want 12: a second trip of 6 avoids the urgent cost of 7", got.Cost)
	}
	sized := atLocker()
	small := Fleet{Pace: 1, NoDoor: true, MaxTrips: AtMost(1), Capacity: AtMost(1), DistanceCost: 1, FixedCost: 10}
	large := small
	large.Capacity = AtMost(2)
	large.FixedCost = 11
	sized.Fleets = []Fleet{small, large}
	if got := solved(t, sized, Settings{}); got.Cost != 17 {
		t.Errorf("cost %g, want 17: one large vehicle, and not two small ones", got.Cost)
	}
}

func TestGreatCircleOverAQuarterOfTheEquatorAndAMeridian(t *testing.T) {
	travel := Travel{Metric: GreatCircle, Points: []Point{{0, 0}, {90, 0}, {35, 90}}}
	for _, b := range []int{1, 2} {
		if got, want := travel.Distance(0, b), 6371.0088*math.Pi/2; math.Abs(got-want) > 1e-6 {
			t.Errorf("got %g, want %g", got, want)
		}
	}
}

func TestEachMetricAndRoundingKeepsItsMeaning(t *testing.T) {
	for want, travel := range map[float64]Travel{
		math.Sqrt(13): {Metric: Euclidean, Rounding: Exact},
		5:             {Metric: Manhattan},
		4:             {Rounding: Nearest},
		3.6:           {Rounding: OneDecimal},
	} {
		travel.Points = []Point{{0, 0}, {2, 3}}
		if got := travel.Distance(0, 1); got != want {
			t.Errorf("%+v gives %g, want %g", travel, got, want)
		}
	}
}

// city has no rule but capacity.
func city(orders int, capacity float64) *Problem {
	d, p := rand.New(rand.NewPCG(5, 5)), square()
	p.Fleets[0] = Fleet{Pace: 1, Capacity: AtMost(capacity), MaxTrips: AtMost(1), DistanceCost: 1}
	p.Orders = nil
	for i := range orders {
		p.Travel[0].Points = append(p.Travel[0].Points, Point{d.Float64() * 100, d.Float64() * 100})
		p.Orders = append(p.Orders, Order{Place: 4 + i, Size: 1 + d.IntN(3)})
	}
	return p
}

func TestLongTripsAndNoMatrixStateTheirTrueCost(t *testing.T) {
	for _, orders := range []int{300, network.MaxTabulated + 100} {
		p := city(orders, 200)
		first := solved(t, p, Settings{})
		got := solved(t, p, Settings{Iterations: 20 * orders})
		total := 0.0
		for _, r := range got.Routes {
			total += routeCost(p, 0, stopsOf(r))
		}
		if math.Abs(total-got.Cost) > 1e-6 || got.Cost > 0.9*first.Cost || got.Unserved != nil {
			t.Errorf("%d orders: stated %g, driven %g, by insertion %g", orders, got.Cost, total, first.Cost)
		}
	}
}

func TestASeedFixesTheResult(t *testing.T) {
	run := func(seed uint64) Result { return solved(t, city(80, 20), Settings{Seed: seed, Iterations: 500}) }
	first, again, other := run(1), run(1), run(2)
	if !reflect.DeepEqual(first, again) || reflect.DeepEqual(first, other) || first.Iterations != 500 {
		t.Errorf("costs %g and %g with one seed, and %g with another", first.Cost, again.Cost, other.Cost)
	}
}

func TestCancellingReturnsAWholePlan(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	got, err := Solve(ctx, square(), Settings{Iterations: math.MaxInt})
	if !errors.Is(err, context.Canceled) || got.Cost < 14 {
		t.Errorf("got cost %g and error %v", got.Cost, err)
	}
}

func TestBadProblemsAreRefused(t *testing.T) {
	twice := []Route{{Trips: []Trip{{Orders: []int{0, 0}}}}}
	for want, change := range map[string]func(*Problem, *Settings){
		"order 1: Place is 9":    func(p *Problem, _ *Settings) { p.Orders[1].Place = 9 },
		"fleet 0: Pace is NaN":   func(p *Problem, _ *Settings) { p.Fleets[0].Pace = math.NaN() },
		"closes at 1, before":    func(p *Problem, _ *Settings) { p.Orders[0] = Order{Earliest: 2, Latest: AtMost(1)} },
		"a pick-up has no Sites": func(p *Problem, _ *Settings) { p.Orders[0].Pickups = []Pickup{{}} },
		"Recharge is -1":         func(p *Problem, _ *Settings) { p.Orders[0].Options = []Option{{Recharge: -1}} },
		"MaxSorties is -1":       func(p *Problem, _ *Settings) { p.Fleets[0].MaxSorties = AtMost(-1) },
		"row 0 has 1 entries":    func(p *Problem, _ *Settings) { p.Travel[0].Distances = [][]float64{{0}, {0, 0}} },
		"unknown method":         func(_ *Problem, s *Settings) { s.Method = "magic" },
		"0 is visited twice":     func(_ *Problem, s *Settings) { s.Start = twice },
	} {
		p, settings := square(), Settings{}
		change(p, &settings)
		if _, err := Solve(t.Context(), p, settings); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}
