package optimize

import (
	"reflect"
	"testing"

	"pgregory.net/rapid"

	"github.com/lastmile/lastmile/internal/plumbing/cores"
)

// The regions of a round share out vehicles, facilities and sites, so each kind of problem has limits to keep.
func TestASolutionByRegionsKeepsTheRules(t *testing.T) {
	for _, kind := range kinds {
		t.Run(kind.name, func(t *testing.T) {
			t.Parallel()
			rapid.Check(t, func(t *rapid.T) {
				p := kind.problems(1, 30).Draw(t, "problem")
				result, err := solve(t.Context(), p, Settings{Iterations: 400}, true)
				if err != nil {
					t.Fatal(err)
				}
				verify(t, p, result.Solution)
			})
		})
	}
}

// villages has so many villages of ten orders around a facility, each at one place. A vehicle holds ten orders,
// and there is one for each village. The best plan sends each to one village and back.
func villages(count int) (p *Problem, optimum float64) {
	p = &Problem{
		Travel:     []Travel{{Points: []Point{{}}}},
		Facilities: []Facility{{}},
		Fleets: []Fleet{{
			Pace: 1, Count: AtMost(float64(count)), Capacity: AtMost(10), MaxTrips: AtMost(1), DistanceCost: 1,
		}},
	}
	for v := range count {
		p.Travel[0].Points = append(p.Travel[0].Points, Point{float64(v%16) - 7.5, float64(v/16) - 4.5})
		optimum += 2 * p.Travel[0].Distance(0, 1+v)
		for range 10 {
			p.Orders = append(p.Orders, Order{Place: 1 + v, Size: 1})
		}
	}
	return p, optimum
}

func TestALargeProblemIsSolvedWellAndAlikeOnAnyNumberOfCores(t *testing.T) {
	p, optimum := villages(160)
	settings := Settings{Iterations: 150_000}
	alone := solved(t, p, settings)
	missing := verify(t, p, alone.Solution)
	if missing > 0 || alone.Cost > 1.01*optimum || alone.Iterations != 150_000 {
		t.Errorf("%d are left out for %g in %d steps, want %g", missing, alone.Cost, alone.Iterations, optimum)
	}
	shared, err := Solve(cores.With(t.Context(), 3), p, settings)
	if err != nil || !reflect.DeepEqual(alone, shared) {
		t.Errorf("on more cores it costs %g against %g; the error is %v", shared.Cost, alone.Cost, err)
	}
	settings.Start, settings.Iterations, settings.Heat = alone.Routes, 3000, 10
	if again := solved(t, p, settings); again.Cost > alone.Cost+1e-6 {
		t.Errorf("a hot, short search made its warm start worse: %g against %g", again.Cost, alone.Cost)
	}
}
