package optimize

import (
	"flag"
	"fmt"
	"math"
	"math/rand/v2"
	"reflect"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"
)

var cases = flag.Int("cases", 15, "fixed random problems of each kind; -rapid.checks sets the number of fresh ones")

// TestMain lowers rapid's default number of problems, since each kind gets so many. The command line may raise it.
func TestMain(m *testing.M) {
	if err := flag.Set("rapid.checks", "30"); err != nil {
		panic(err)
	}
	m.Run()
}

// A failer is a *testing.T or a *rapid.T.
type failer interface {
	Helper()
	Fatalf(format string, args ...any)
}

func TestEqualsExhaustiveSearch(t *testing.T) {
	// A search may miss an optimum, so these cases are fixed, and not rapid's choice of the day.
	for _, kind := range kinds {
		t.Run(kind.name, func(t *testing.T) {
			t.Parallel()
			problems := kind.problems(kind.most-3, kind.most)
			for seed := range *cases {
				if problem := compareWithExhaustive(t, problems.Example(seed)); problem != "" {
					t.Errorf("case %d: %s", seed, problem)
				}
			}
		})
	}
}

// compareWithExhaustive returns what is wrong, unless one of a few short searches ends exactly at the optimum.
func compareWithExhaustive(t *testing.T, p *Problem) (problem string) {
	missing, cost := exhaust(p)
	for seed := range uint64(6) {
		got := solved(t, p, Settings{Seed: seed, Iterations: 2000 << seed})
		lost := verify(t, p, got.Solution)
		if lost == missing && math.Abs(got.Cost-cost) <= 1e-3 {
			return ""
		}
		problem = fmt.Sprintf("left out %d for %.4f; the best is %d for %.4f", lost, got.Cost, missing, cost)
		if lost < missing || lost == missing && got.Cost < cost {
			if len(p.Chargers) > 0 || p.Fleets[0].BreakAfter.set {
				return "" // the solution is verified, and the exhaustive search tries only so many pauses and amounts
			}
			break
		}
	}
	return problem
}

func TestEverySolutionKeepsTheRulesAndStatesItsCost(t *testing.T) {
	for _, kind := range kinds {
		t.Run(kind.name, func(t *testing.T) {
			t.Parallel()
			rapid.Check(t, func(t *rapid.T) {
				p := kind.problems(1, 30).Draw(t, "problem")
				settings := Settings{Method: rapid.SampledFrom(Methods()).Draw(t, "method"), Iterations: 20}
				if settings.Method == "default" {
					settings.Iterations = 400
				}
				verify(t, p, solved(t, p, settings).Solution)
			})
		})
	}
}

func TestAWarmStartThatBreaksRulesIsMended(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		p := rapid.SampledFrom(kinds).Draw(t, "kind").problems(12, 12).Draw(t, "problem")
		// The stops of a solution, shuffled into one trip, part pick-ups from their deliveries too.
		var all Trip
		for _, r := range solved(t, p, Settings{}).Routes {
			all.Stops = append(all.Stops, slices.Concat(stopsOf(r)...)...)
		}
		all.Stops = rapid.Permutation(all.Stops).Draw(t, "stops")
		all.Orders = rand.New(rand.NewPCG(1, 2)).Perm(12)
		verify(t, p, solved(t, p, Settings{Start: []Route{{Trips: []Trip{all}}}}).Solution)
	})
}

func TestEveryMethodImprovesOnInsertion(t *testing.T) {
	for _, method := range Methods() {
		t.Run(method, func(t *testing.T) {
			t.Parallel()
			improved, tried := 0, 0
			for _, kind := range kinds {
				for seed := range max(*cases/15, 1) {
					p := kind.problems(30, 30).Example(seed)
					first := solved(t, p, Settings{})
					got := solved(t, p, Settings{Iterations: 520, Method: method, Start: first.Routes})
					before, after := verify(t, p, first.Solution), verify(t, p, got.Solution)
					if after > before || after == before && got.Cost > first.Cost+1e-6 {
						t.Fatalf("%s: went from %+v to %+v", kind.name, first.Solution, got.Solution)
					}
					if after < before || got.Cost < first.Cost-1e-6 {
						improved++
					}
					tried++
				}
			}
			if 4*improved < 3*tried {
				t.Errorf("improved only %d of %d plans", improved, tried)
			}
		})
	}
}

func TestPublishedMethodsUseAllTheirOperators(t *testing.T) {
	p := kind{add: []func(dice, *Problem){addVendors}}.problems(20, 20).Example(2)
	for method, want := range map[string]map[string]int{
		"jaller-pahwa": {"remove": 12, "insert": 6, "improve": 6},
		"emec":         {"remove": 13, "insert": 7, "vendor": 6, "noise": 2, "zones": 4, "route": 2},
		"saker":        {"remove": 6, "insert": 2},
	} {
		got := map[string]int{}
		for _, o := range solved(t, p, Settings{Iterations: 600, Method: method}).Operators {
			if kind, _, _ := strings.Cut(o.Name, " "); o.Uses > 0 && o.Uses >= o.Best+o.Better+o.Accepted {
				got[kind]++
			}
		}
		if !reflect.DeepEqual(got, want) {
			t.Errorf("%s used %v, want %v", method, got, want)
		}
	}
}

func stopsOf(r Route) (route trialRoute) {
	for _, trip := range r.Trips {
		stops := trip.Stops
		if stops == nil {
			for _, o := range trip.Orders {
				stops = append(stops, Stop{o, -1, -1})
			}
		}
		route = append(route, stops)
	}
	return route
}

// verify drives a solution with the reference, from the timetable that it states, and returns the size unserved.
func verify(t failer, p *Problem, s Solution) int {
	t.Helper()
	var all usage
	total := 0.0
	used := make([]float64, len(p.Fleets))
	orders := slices.Clone(s.Unserved)
	for _, r := range s.Routes {
		var fits bool
		all, fits = all.plus(p, usageOf(p, r.Fleet, stopsOf(r)))
		used[r.Fleet]++
		if !fits || used[r.Fleet] > p.Fleets[r.Fleet].Count.Value() {
			t.Fatalf("route %+v breaks a shared limit", r)
		}
		total += verifyRoute(t, p, r)
		for _, trip := range r.Trips {
			orders = append(orders, trip.Orders...)
		}
	}
	slices.Sort(orders)
	if len(orders) != len(p.Orders) || len(slices.Compact(orders)) != len(p.Orders) {
		t.Fatalf("not every order appears once in %+v", s)
	}
	missing, rest := all.rest(p)
	if math.Abs(total+rest-s.Cost) > 1e-3 {
		t.Fatalf("the stated cost %g is really %g", s.Cost, total+rest)
	}
	return missing
}

// verifyRoute returns a route's cost. It also drives the route with each trip in turn at its LatestLoad.
func verifyRoute(t failer, p *Problem, r Route) float64 {
	t.Helper()
	route := stopsOf(r)
	var loads []float64
	for _, trip := range r.Trips {
		loads = append(loads, trip.Load)
	}
	plan := pausingOf(p, r)
	stated := drivePaused(p, r.Fleet, route, plan, loads...)
	near := func(a, b float64) bool { return math.Abs(a-b) < slack }
	if !stated.feasible() || !slices.EqualFunc(stated.loadings, loads, near) {
		t.Fatalf("route %+v breaks a rule, or cannot load at its times: %+v", r, *stated)
	}
	for k, trip := range r.Trips {
		late := driveDelayed(p, r, plan, append(loads[:k:k], min(trip.LatestLoad, 1e6)))
		if !late.feasible() || late.cost > stated.cost*delayFactor(p)+1e-3 {
			t.Fatalf("route %+v costs %g, but with trip %d at its latest loading it is %+v", r, stated.cost, k, *late)
		}
	}
	return stated.cost + urgentCost(p, r.Fleet, route, plan)
}
