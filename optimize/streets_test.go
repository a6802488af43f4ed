package optimize

import "testing"

// On streets, times nearly follow distances, and the search does without clocks unless there are windows.
func TestLargeProblemsOnStreetsKeepTheRulesAndStateTheirCost(t *testing.T) {
	for _, kind := range kinds {
		t.Run(kind.name, func(t *testing.T) {
			t.Parallel()
			for seed := range 4 {
				p := kind.problems(30, 30).Example(seed)
				streets := uphill(&p.Travel[0])
				for a, row := range streets.Distances {
					for b, distance := range row {
						streets.Durations[a][b] = distance * (0.5 + float64((a+2*b)%5)/20)
					}
				}
				for i := range p.Travel {
					p.Travel[i] = streets
				}
				verify(t, p, solved(t, p, Settings{Iterations: 50}).Solution)
			}
		})
	}
}
