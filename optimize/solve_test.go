package optimize

import (
	"context"
	"errors"
	"flag"
	"math"
	"math/rand/v2"
	"reflect"
	"slices"
	"strings"
	"testing"
)

var cases = flag.Int("cases", 40, "random problems of each kind to compare with exhaustive search")

func solved(t testing.TB, p *Problem, settings Settings) Result {
	t.Helper()
	result, err := Solve(t.Context(), p, settings)
	if err != nil {
		t.Fatal(err)
	}
	return result
}

// verify re-drives a solution with the reference, from the timetable that it states, and returns the size unserved.
func verify(t *testing.T, p *Problem, s Solution) int {
	t.Helper()
	var all usage
	total, used, visits := 0.0, make([]float64, len(p.Fleets)), make([]int, len(p.Orders))
	for _, r := range s.Routes {
		var route trialRoute
		for _, trip := range r.Trips {
			stops := trip.Stops
			for _, o := range trip.Orders {
				if visits[o]++; trip.Stops == nil {
					stops = append(stops, Stop{o, -1, -1})
				}
			}
			route = append(route, stops)
		}
		cost, _ := drive(p, r.Fleet, route, r.Trips[0].Load)
		late, _ := drive(p, r.Fleet, route, min(r.Trips[0].LatestLoad, 1e6))
		sum, fits := all.plus(p, usageOf(p, r.Fleet, route))
		if used[r.Fleet]++; cost >= math.MaxFloat64 || !fits || used[r.Fleet] > p.Fleets[r.Fleet].Count.Value() || r.Trips[0].Load < p.Fleets[r.Fleet].Start-slack {
			t.Fatalf("route %+v breaks a rule", r)
		}
		if late > cost+1e-3 {
			t.Fatalf("route %+v costs %g at its latest loading, and %g at its first", r, late, cost)
		}
		all, total = sum, total+cost
	}
	for _, o := range s.Unserved {
		visits[o]++
	}
	missing, rest := all.rest(p)
	if slices.Min(visits) != 1 || slices.Max(visits) != 1 || len(p.Orders) < 63 && math.Abs(total+rest-s.Cost) > 1e-3 {
		t.Fatalf("orders appear %v times, and the stated cost %g is really %g", visits, s.Cost, total+rest)
	}
	return missing
}

type dice struct{ *rand.Rand }

func (d dice) sometimes(v float64) float64 { return v * float64(d.IntN(2)) }

func (d dice) limit(low, high int) Limit {
	if d.IntN(3) == 0 {
		return Limit{}
	}
	return AtMost(float64(low + d.IntN(high-low+1)))
}

// randomProblem has every feature of the model but sites, each switched on at random.
func randomProblem(seed uint64, orders int) (*Problem, dice) {
	d := dice{rand.New(rand.NewPCG(seed, 1))}
	p := &Problem{Travel: []Travel{{Metric: Metric(d.IntN(2))}}, Facilities: []Facility{
		{Place: 0, Capacity: d.limit(2*orders, 4*orders), OpeningCost: d.sometimes(15)},
		{Place: 1, Capacity: d.limit(4, 10), OpeningCost: d.sometimes(8), Suppliers: []int{0}[:d.IntN(2)]},
	}}
	for range orders + 5 {
		p.Travel[0].Points = append(p.Travel[0].Points, Point{d.Float64() * 20, d.Float64() * 20})
	}
	uphill := Travel{} // asymmetric, and with durations that are not its distances
	for a, from := range p.Travel[0].Points {
		uphill.Distances, uphill.Durations = append(uphill.Distances, nil), append(uphill.Durations, nil)
		for b, to := range p.Travel[0].Points {
			way := p.Travel[0].Distance(a, b)
			uphill.Distances[a], uphill.Durations[a] = append(uphill.Distances[a], way+max(to.X-from.X, 0)/2), append(uphill.Durations[a], way/2+max(to.Y-from.Y, 0))
		}
	}
	if d.IntN(2) == 0 {
		p.Travel = append(p.Travel, uphill)
	}
	for range 2 + d.IntN(2) {
		f := Fleet{
			Facility: d.IntN(2), Travel: d.IntN(len(p.Travel)), Pace: 0.5 + d.Float64(), Count: d.limit(1, 2), Capacity: AtMost(float64(4 + d.IntN(6))),
			Range: d.limit(35, 70), MaxTrips: d.limit(1, 2), Start: d.sometimes(20), End: d.limit(120, 200), Shift: d.limit(60, 120),
			LoadTime: d.sometimes(1), StopTime: d.sometimes(2), RefuelTime: d.sometimes(0.3),
			FixedCost: d.sometimes(25), DistanceCost: 0.5 + d.Float64(), TimeCost: d.sometimes(0.4),
		}
		if f.OnDuty = d.IntN(4) == 0; f.OnDuty {
			f.Since, f.Count = f.Start/2, AtMost(1)
		}
		p.Fleets = append(p.Fleets, f)
	}
	windows, releases := d.sometimes(1), d.sometimes(1)
	for i := range orders {
		o := Order{Place: 5 + i, Size: 1 + d.IntN(4), Service: d.sometimes(3), Earliest: windows * d.sometimes(d.Float64()*80), Release: releases * d.sometimes(d.Float64()*40)}
		if windows > 0 {
			o.Latest = d.limit(int(o.Earliest)+20, int(o.Earliest)+70)
		}
		switch d.IntN(6) {
		case 0:
			o.LatestLoad = AtMost(o.Release + 25)
		case 1:
			o.Optional, o.Prize = true, d.Float64()*30
		case 2:
			o.Sources = []Source{{d.IntN(2), d.sometimes(5), releases * d.sometimes(30)}}
		}
		p.Orders = append(p.Orders, o)
	}
	return p, d
}

func withLockers(seed uint64, orders int) *Problem {
	p, d := randomProblem(seed, orders)
	p.Fleets = p.Fleets[:2]
	for i := range p.Fleets {
		p.Fleets[i].Capacity, p.Fleets[i].MaxTrips = AtMost(float64(5+d.IntN(3))), AtMost(1)
	}
	for s := range 2 {
		p.Sites = append(p.Sites, Site{Place: 2 + s, Capacity: d.limit(1, 3), Setup: d.sometimes(4), Earliest: d.sometimes(30), Latest: d.limit(80, 150)})
	}
	for i := range p.Orders {
		for s := range p.Sites {
			if d.IntN(2) == 0 {
				p.Orders[i].Options = append(p.Orders[i].Options, Option{Site: s, Cost: d.Float64() * 6, Space: 1, Service: d.sometimes(1)})
			}
		}
	}
	return p
}

func withVendors(seed uint64, orders int) *Problem {
	p, d := randomProblem(seed, orders)
	p.Fleets = p.Fleets[:2]
	for i := range p.Fleets {
		p.Fleets[i].MaxTrips = AtMost(1)
	}
	for s := range 3 {
		p.Sites = append(p.Sites, Site{Place: 2 + s, Setup: d.sometimes(4), Earliest: d.sometimes(25), Latest: d.limit(60, 150)})
	}
	for range 3 {
		o := &p.Orders[d.IntN(orders)]
		o.Pickups = append(o.Pickups, Pickup{Size: 1 + d.IntN(2), Sites: d.Perm(3)[:1+d.IntN(2)]})
	}
	return p
}

var kinds = map[string]struct {
	most int
	make func(seed uint64, orders int) *Problem
}{
	"plain":   {7, func(seed uint64, orders int) *Problem { p, _ := randomProblem(seed, orders); return p }},
	"lockers": {8, withLockers},
	"vendors": {6, withVendors},
}

func TestEqualsExhaustiveSearch(t *testing.T) {
	for name, kind := range kinds {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			for seed := range *cases {
				p := kind.make(uint64(seed), kind.most-seed%4)
				got := solved(t, p, Settings{Seed: 1, Iterations: 20_000})
				missing, cost := exhaust(p)
				if lost := verify(t, p, got.Solution); lost != missing || math.Abs(got.Cost-cost) > 1e-3 {
					t.Errorf("seed %d: left out %d at a cost of %.4f; the best is %d at %.4f", seed, lost, got.Cost, missing, cost)
				}
			}
		})
	}
}

func TestEveryMethodKeepsTheRulesAndImproves(t *testing.T) {
	for name, kind := range kinds {
		for _, method := range Methods() {
			t.Run(name+"/"+method, func(t *testing.T) {
				improved := 0
				for seed := range uint64(8) {
					p := kind.make(seed, 30)
					first := solved(t, p, Settings{})
					got := solved(t, p, Settings{Seed: seed, Iterations: 520, Method: method, Start: first.Routes})
					before, after := verify(t, p, first.Solution), verify(t, p, got.Solution)
					if after > before || after == before && got.Cost > first.Cost+1e-6 {
						t.Fatalf("seed %d: went from %d unserved at %g to %d at %g", seed, before, first.Cost, after, got.Cost)
					} else if after < before || got.Cost < first.Cost-1e-6 {
						improved++
					}
				}
				if improved < 6 {
					t.Errorf("improved only %d of 8 plans", improved)
				}
			})
		}
	}
}

func TestPublishedMethodsUseAllTheirOperators(t *testing.T) {
	for method, want := range map[string]map[string]int{
		"jaller-pahwa": {"remove": 12, "insert": 6, "improve": 6},
		"emec":         {"remove": 13, "insert": 7, "vendor": 6, "noise": 2, "zones": 4, "route": 2},
		"saker":        {"remove": 6, "insert": 2},
	} {
		got := map[string]int{}
		for _, o := range solved(t, withVendors(2, 20), Settings{Iterations: 600, Method: method}).Operators {
			if kind, _, _ := strings.Cut(o.Name, " "); o.Uses > 0 && o.Uses >= o.Best+o.Better+o.Accepted {
				got[kind]++
			}
		}
		if !reflect.DeepEqual(got, want) {
			t.Errorf("%s used %v, want %v", method, got, want)
		}
	}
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

func TestByHand(t *testing.T) {
	for name, c := range map[string]struct {
		change func(*Problem)
		cost   float64
	}{
		"one round":                     {func(*Problem) {}, 14},
		"two trips, of 6 and 12":        {func(p *Problem) { p.Fleets[0].Capacity = AtMost(2) }, 18},
		"pay runs from a late start":    {func(p *Problem) { p.Fleets[0].TimeCost, p.Orders[1].Earliest = 1, 100 }, 28},
		"pay runs on while on duty":     {func(p *Problem) { p.Fleets[0].TimeCost, p.Fleets[0].OnDuty, p.Fleets[0].Start = 1, true, 10 }, 38},
		"a prize below the detour of 2": {func(p *Problem) { p.Orders[1].Optional, p.Orders[1].Prize = true, 1.5 }, 13.5},
		"an urgent cost of 3 is paid": {func(p *Problem) {
			p.Cutoff, p.Orders[0].Latest, p.Orders[2].UrgentCost = 50, AtMost(10), 3
		}, 17},
		"an urgent cost of 5 is avoided by a second trip": {func(p *Problem) {
			p.Cutoff, p.Orders[0].Latest, p.Orders[2].UrgentCost = 50, AtMost(10), 5
		}, 18},
		// From the stop at (3, 0), two carriers fly three sorties of 10: 6 driving, 1 set-up, 20 waiting.
		"carriers work side by side": {func(p *Problem) {
			p.Fleets[0].NoDoor, p.Fleets[0].TimeCost, p.Sites = true, 1, []Site{{Place: 1, Setup: 1, Carriers: 2}}
			for i := range p.Orders {
				p.Orders[i].Options = []Option{{Service: 10}}
			}
		}, 6 + 27},
	} {
		p := square()
		c.change(p)
		if got := solved(t, p, Settings{Iterations: 2000}); math.Abs(got.Cost-c.cost) > 1e-5 {
			t.Errorf("%s: cost %g, want %g", name, got.Cost, c.cost)
		}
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

// city has no rule but capacity.
func city(orders int, capacity float64) *Problem {
	d, p := rand.New(rand.NewPCG(5, 5)), square()
	p.Fleets[0].Capacity, p.Fleets[0].Count, p.Fleets[0].MaxTrips, p.Orders = AtMost(capacity), Limit{}, AtMost(1), nil
	for i := range orders {
		p.Travel[0].Points = append(p.Travel[0].Points, Point{d.Float64() * 100, d.Float64() * 100})
		p.Orders = append(p.Orders, Order{Place: 4 + i, Size: 1 + d.IntN(3)})
	}
	return p
}

func TestLongTripsAndNoMatrixStateTheirTrueCost(t *testing.T) {
	for _, orders := range []int{300, maxTabulated + 100} {
		p := city(orders, 200)
		first, got := solved(t, p, Settings{}), solved(t, p, Settings{Iterations: 20 * orders})
		total := 0.0
		for _, r := range got.Routes {
			var stops []Stop
			for _, o := range r.Trips[0].Orders {
				stops = append(stops, Stop{o, -1, -1})
			}
			total += routeCost(p, 0, trialRoute{stops})
		}
		if math.Abs(total-got.Cost) > 1e-6 || got.Cost > 0.9*first.Cost || got.Unserved != nil {
			t.Errorf("%d orders: stated %g, driven %g, by insertion %g", orders, got.Cost, total, first.Cost)
		}
	}
}

func TestASeedFixesTheResult(t *testing.T) {
	run := func(seed uint64) Result { return solved(t, city(80, 20), Settings{Seed: seed, Iterations: 500}) }
	if a, b, other := run(1), run(1), run(2); !reflect.DeepEqual(a, b) || reflect.DeepEqual(a, other) || a.Iterations != 500 {
		t.Errorf("costs %g and %g with one seed, and %g with another", a.Cost, b.Cost, other.Cost)
	}
}

func TestAWarmStartThatBreaksRulesIsMended(t *testing.T) {
	for name, kind := range kinds {
		for seed := range uint64(30) {
			p := kind.make(seed, 12)
			start := []Route{{Trips: []Trip{{Orders: rand.New(rand.NewPCG(seed, 2)).Perm(12)}}}}
			t.Run(name, func(t *testing.T) { verify(t, p, solved(t, p, Settings{Start: start}).Solution) })
		}
	}
}

func TestTheLoopDoesNotAllocate(t *testing.T) {
	p := city(200, 40)
	allocations := func(iterations int) float64 {
		return testing.AllocsPerRun(1, func() { solved(t, p, Settings{Iterations: iterations}) })
	}
	// Buffers still grow now and then, as a trip gets longer than it has ever been.
	if more := allocations(40_000) - allocations(10_000); more > 300 {
		t.Errorf("30,000 more iterations made %g more allocations", more)
	}
}

func TestCancellingReturnsAWholePlan(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if got, err := Solve(ctx, square(), Settings{Iterations: math.MaxInt}); !errors.Is(err, context.Canceled) || got.Cost < 14 {
		t.Errorf("got cost %g and error %v", got.Cost, err)
	}
}

func TestBadProblemsAreRefused(t *testing.T) {
	for want, change := range map[string]func(*Problem, *Settings){
		"order 1: Place is 9":     func(p *Problem, _ *Settings) { p.Orders[1].Place = 9 },
		"fleet 0: Pace is NaN":    func(p *Problem, _ *Settings) { p.Fleets[0].Pace = math.NaN() },
		"closes at 1, before":     func(p *Problem, _ *Settings) { p.Orders[0].Earliest, p.Orders[0].Latest = 2, AtMost(1) },
		"a pick-up has no Sites":  func(p *Problem, _ *Settings) { p.Orders[0].Pickups = []Pickup{{}} },
		"row 0 has 1 entries":     func(p *Problem, _ *Settings) { p.Travel[0].Distances = [][]float64{{0}, {0, 0}} },
		"unknown method":          func(_ *Problem, s *Settings) { s.Method = "magic" },
		"order 0 is visited twic": func(_ *Problem, s *Settings) { s.Start = []Route{{Trips: []Trip{{Orders: []int{0, 0}}}}} },
	} {
		p, settings := square(), Settings{}
		change(p, &settings)
		if _, err := Solve(t.Context(), p, settings); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}
