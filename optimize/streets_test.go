package optimize

import (
	"slices"
	"testing"
)

// putOnStreets gives every fleet times that nearly follow the distances. Some detours are quicker than the direct leg.
func putOnStreets(p *Problem) {
	streets := uphill(&p.Travel[0])
	for a, row := range streets.Distances {
		for b, distance := range row {
			streets.Durations[a][b] = distance * (0.5 + float64((a+2*b)%5)/20)
		}
	}
	for i := range p.Travel {
		p.Travel[i] = streets
	}
}

// On streets, the search does without clocks unless there are windows.
func TestLargeProblemsOnStreetsKeepTheRulesAndStateTheirCost(t *testing.T) {
	for _, kind := range kinds {
		t.Run(kind.name, func(t *testing.T) {
			t.Parallel()
			for seed := range 4 {
				p := kind.problems(30, 30).Example(seed)
				putOnStreets(p)
				verify(t, p, solved(t, p, Settings{Iterations: 50}).Solution)
			}
		})
	}
}

// In this problem a detour to a charger saves time. The pauses that were priced must be those that are returned.
func TestPausesOnStreetsStateTheirCost(t *testing.T) {
	i := slices.IndexFunc(kinds, func(k kind) bool { return k.name == "pauses at sites" })
	p := kinds[i].problems(40, 60).Example(1601)
	putOnStreets(p)
	verify(t, p, solved(t, p, Settings{Iterations: 20}).Solution)
}
