package vrplib

import (
	"math"
	"strings"
	"testing"

	"github.com/lastmile/lastmile/internal/plumbing/input"
	"github.com/lastmile/lastmile/optimize"
)

// The way out is at half speed until 30, and the way home always at 2.
const smallRushHour = `{"instance_name": "small", "vehicle_count": 1, "capacity": 5,
"start_depot": 0, "end_depot": 3, "horizon": [0, 100],
"demands": [0, 2, 3, 0], "service_times": [0, 1, 1, 0],
"time_windows": [[0, 100], [0, 35], [38, 100], [0, 100]],
"distances": [[0, 10, 12, 0], [10, 0, 4, 10], [12, 4, 0, 12], [0, 10, 12, 0]],
"clusters": [[0, 0, 0, 0], [0, 0, 0, 1], [0, 0, 0, 1], [0, 0, 0, 0]],
"speed_zones": [[0, 30], [30, 100]], "cluster_speeds": [[0.5, 1], [2, 2]]}`

func TestARushHourRouteCostsItsShortestDuration(t *testing.T) {
	in, err := Parse("small.json", []byte(smallRushHour))
	if err != nil {
		t.Fatal(err)
	}
	sol, result, err := in.Solve(t.Context(), optimize.Settings{Iterations: 100})
	if err != nil {
		t.Fatal(err)
	}
	// It leaves at 20, is at 1 at 35 and at 2 at 40, and is back at 47.
	if got := in.Check(sol); got.Faults != nil || math.Abs(got.Cost-27)+math.Abs(result.Cost-27) > slack {
		t.Errorf("got %+v for a solution of cost %g, want 27", got, result.Cost)
	}
	reversed := in.Check(&Solution{routes: []route{{number: 1, visits: []int{2, 1}}}})
	if len(reversed.Faults) != 1 || !strings.Contains(reversed.Faults[0], "reaches node 1 at 43") {
		t.Errorf("the reversed route has the faults %q", reversed.Faults)
	}
}

func TestBadRushHourFilesAreNamed(t *testing.T) {
	for _, c := range []struct{ old, replacement, want string }{
		{`[2, 2]]}`, `[2, 2]]`, ":7: this is not valid JSON"},
		{`"capacity": 5`, `"capacity": "5"`, "capacity cannot hold this string"},
		{`"demands"`, `"sizes"`, "demands must list"},
		{`[0.5, 1]`, `[0, 1]`, "cluster_speeds[0] has 0"},
		{`[30, 100]]`, `[20, 100]]`, "speed_zones[1]"},
		{`[0, 0, 0, 1]`, `[0, 0, 0, 2]`, "clusters[1] has 2"},
		{`[10, 0, 4, 10]`, `[10, 0, 4]`, "distances[1] has 3 entries"},
		{`[0, 35]`, `[35, 0]`, "time_windows[1] closes"},
	} {
		_, err := Parse("small.json", []byte(strings.Replace(smallRushHour, c.old, c.replacement, 1)))
		if !input.IsBad(err) || !strings.Contains(err.Error(), c.want) {
			t.Errorf("with %s: got %v, want %q", c.replacement, err, c.want)
		}
	}
}
