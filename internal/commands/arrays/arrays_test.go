package arrays

import (
	"encoding/json"
	"strings"
	"testing"

	"github.com/lastmile/lastmile/internal/plumbing/fixture"
	"github.com/lastmile/lastmile/internal/plumbing/input"
)

// solveRoad solves a road with the depot at 0 and customers at 1, 2 and 10. Later keys replace earlier ones.
func solveRoad(t *testing.T, keys, fleetKeys string) (s solution, err error) {
	t.Helper()
	text := `{"coordinates": [[1,0], [0,0], [2,0], [10,0]], "metric": "euclidean", "rounding": "exact",
		"iterations": 300, "fleets": [{"depot": 1, "count": 9, "capacity": 9, "shift": 99, "speed": 1,
		"max_distance": 1.7976931348623157e308, "max_trips": 1, "distance_cost": 1` + fleetKeys + `}]` + keys + `}`
	var out strings.Builder
	if err := Solve(t.Context(), strings.NewReader(text), &out); err != nil {
		return s, err
	}
	return s, json.Unmarshal([]byte(out.String()), &s)
}

func TestEachArgumentCounts(t *testing.T) {
	for _, c := range []struct {
		keys, fleetKeys string
		cost            float64
		unserved        int
	}{
		{"", "", 20, 0},
		{`, "demand": [5,0,4,5]`, "", 22, 0},
		{`, "prizes": [9,0,9,3]`, "", 4 + 3, 1},
		{`, "windows": [[0,99], [0,15], [0,99], [0,99]]`, "", 4, 1},
		{`, "service": [1,0,2,3]`, `, "time_cost": 1, "speed": 2`, 20 + 10 + 6, 0},
		{`, "release": [50,0,0,0], "windows": [[0,99], [0,99], [0,99], [0,10]]`, "", 22, 0},
		{"", `, "capacity": 1, "fixed_cost": 100, "max_trips": 3`, 126, 0},
		{"", `, "capacity": 2, "count": 1`, 4, 1},
		{"", `, "max_distance": 19`, 4, 1},
		{"", `, "shift": 3`, 2, 2},
	} {
		s := fixture.Must(solveRoad(t, c.keys, c.fleetKeys))(t)
		if s.Cost != c.cost || len(s.Unserved) != c.unserved || c.unserved == 1 && s.Unserved[0] != 3 {
			t.Errorf("%s%s: got %+v, want a cost of %g with %d unserved", c.keys, c.fleetKeys, s, c.cost, c.unserved)
		}
	}
}

func TestBadArgumentsAreNamed(t *testing.T) {
	for keys, want := range map[string]string{
		`"demand": [1,2]`:                         "demand has 2 entries for 4 places",
		`"demand": [1,0,1.5,1]`:                   "demand[2] is 1.5",
		`"service": [1,0,1,-1]`:                   "service[3] is -1",
		`"windows": [[0,1], [0,1], [2,1], [0,1]]`: "windows[2] is [2 1]",
		`"coordinates": [[0,0], [1]]`:             "coordinates[1] has 1 entries",
		`"coordinates": [1, 2]`:                   "wrong shape",
		`"coordinates": []`:                       "there are 0 places",
		`"distances": [[0]]`:                      "not both",
		`"metric": "manhatan"`:                    "manhattan",
		`"method": "best"`:                        "unknown method",
		`"iterations": 0`:                         "more than zero",
		`"fleets": []`:                            "fleets is empty",
	} {
		if _, err := solveRoad(t, ","+keys, ""); !input.IsBad(err) || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want %q", keys, err, want)
		}
	}
}
