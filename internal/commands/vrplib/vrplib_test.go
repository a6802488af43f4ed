package vrplib

import (
	"fmt"
	"math"
	"path/filepath"
	"strings"
	"testing"

	"github.com/lastmile/lastmile/internal/plumbing/fixture"
	"github.com/lastmile/lastmile/internal/plumbing/input"
	"github.com/lastmile/lastmile/optimize"
)

// The depot and three customers are the corners of a 3 by 4 rectangle.
const (
	square = "CAPACITY : 2\nNAME : square\nEDGE_WEIGHT_TYPE : EUC_2D\nDIMENSION : 4\n" +
		"NODE_COORD_SECTION\n1 0 0\n2 3 0\n3 3 4\n4 0 4\n" +
		"DEMAND_SECTION\n1 0\n2 1\n3 1\n4 1\nDEPOT_SECTION\n1\n-1\n"
	explicit = "DIMENSION: 3\nCAPACITY: 9\nEDGE_WEIGHT_TYPE: EXPLICIT\nEDGE_WEIGHT_FORMAT: FULL_MATRIX\n" +
		"EDGE_WEIGHT_SECTION\n0 1 9\n9 0 2\n3 9 0\n" +
		"DEMAND_SECTION\n1 0\n2 1\n3 1\nDEPOT_SECTION\n1\n-1\nEOF\n"
	solomon = "S\n\nVEHICLE\nNUMBER CAPACITY\n3 10\n\nCUSTOMER\nNO. X Y DEMAND READY DUE SERVICE\n" +
		"0 0 0 0 0 100 0\n1 3 0 4 20 30 1\n2 3 4 4 0 6 1\n3 0 4 2 10 15 1\n"
	depots = "2\n2\n0 0\n10 0\n0 1\n10 1\n5\n9 9\n1 1\n100 3000\n7\n0\n"
	levels = "2\n2\n0 -1\n0 0\n10 0\n0 1\n10 1\n5 20\n9 9\n1 1\n100 30000\n7 50\n0\n"
)

var (
	windows = square + "TIME_WINDOW_SECTION\n1 0 99\n2 0 99\n3 0 5\n4 0 99\n"
	reloads = square + "VEHICLES : 1\nVEHICLES_RELOAD_DEPOT_SECTION\n1 1\n"
	vendors = strings.Replace(square, "2 1\n3 1\n4 1", "2 1\n3 0\n4 0", 1) +
		"VENDOR_SECTION\n3 1\nPREMIUM_SECTION\n4 1 2\n"
)

func parsed(t *testing.T, text string) *Instance {
	t.Helper()
	return fixture.Must(Parse("f", []byte(text)))(t)
}

func TestSolveAndCheckByHand(t *testing.T) {
	for name, c := range map[string]struct {
		text string
		cost float64
	}{
		"capacity": {square, 18}, "a one-way matrix": {explicit, 6}, "reloads": {reloads, 18}, "Solomon": {solomon, 16},
		"a length limit": {square + "DISTANCE : 11\n", 24}, "a vendor": {vendors, 14},
		"a mixed fleet": {strings.Replace(square, "CAPACITY : 2", "VEHICLES : 2", 1) +
			"CAPACITY_SECTION\n1 2\n2 3\nVEHICLES_FIXED_COST_SECTION\n1 0\n2 5\n", 19},
		"depots":       {depots, 100 + 7 + 100 + 1000 + 1005},
		"two echelons": {levels, 100 + 7 + 100 + 1000 + 1005 + 50 + 400},
	} {
		in := parsed(t, c.text)
		sol, _, err := in.Solve(t.Context(), optimize.Settings{Iterations: 3000})
		if err != nil {
			t.Fatal(name, err)
		}
		reread := fixture.Must(ParseSolution("s", []byte(sol.Format(c.cost))))(t)
		if v := in.Check(reread); len(v.Faults) > 0 || v.Cost != c.cost {
			t.Errorf("%s: %+v, want %g", name, v, c.cost)
		}
	}
}

func TestCheckNamesTheRule(t *testing.T) {
	for _, c := range [][3]string{
		{square, "Route #1: 1 2 3", "capacity"},
		{square, "Route #1: 1 2", "coverage"},
		{square, "Route #1: 1\nRoute #2: 2 3\nCost 17", "cost"},
		{square, "Route #1: 1 0 2 3", "reloads"},
		{square + "DISTANCE : 11\n", "Route #1: 1\nRoute #2: 2 3", "duration"},
		{windows, "Route #1: 1\nRoute #2: 3 2", "time window"},
		{reloads, "Route #1: 1\nRoute #2: 2 3", "fleet"},
		{vendors, "Route #1: 3 2\nRoute #2: 1", "pick-up"},
		{vendors, "Route #1: 2 1 3", "capacity"},
		{depots, "Route #1: 2 3", "depot"},
		{levels, "Route #1: 1 3 4", "supply"},
	} {
		v := parsed(t, c[0]).Check(fixture.Must(ParseSolution("s", []byte(c[1])))(t))
		if len(v.Faults) == 0 || !strings.HasPrefix(v.Faults[0], c[2]) {
			t.Errorf("%q: got %q, want %s", c[1], v.Faults, c[2])
		}
	}
}

func TestBadFiles(t *testing.T) {
	for text, want := range map[string]string{
		square[:strings.Index(square, "3 3 4")]:                       "f:5: NODE_COORD_SECTION has 2 rows",
		strings.Replace(square, ": 4", ": 4000000000000", 1):          "f:4: DIMENSION",
		strings.Replace(explicit, ": 3", ": 150000", 1):               "rows, but DIMENSION is 150000",
		strings.Replace(square, "3 1\n", "3 5\n", 1):                  "f:13: the demand of 5 is above",
		square + "PICKUP_SECTION\n1 0\n":                              "f:18: \"PICKUP_SECTION\" is not supported",
		strings.Replace(vendors, "4 1 2", "4 7 2", 1):                 "no vendor stocks product 7",
		strings.TrimSuffix(depots, "7\n0\n"):                          "cut off",
		strings.Replace(depots, "2\n2\n", "999999999\n99999999\n", 1): "above the limit",
		solomon[:len(solomon)-6]:                                      "f:12: the line has 5 values",
	} {
		if _, err := Parse("f", []byte(text)); !input.IsBad(err) || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func TestAnInfeasibleFileSaysSo(t *testing.T) {
	_, _, err := parsed(t, square+"VEHICLES : 1\n").Solve(t.Context(), optimize.Settings{Iterations: 500})
	if err == nil || !strings.Contains(err.Error(), "no feasible solution") {
		t.Error(err)
	}
}

func TestGeneratedInstancesHaveTheirCategoryAndCanBeSolved(t *testing.T) {
	text := solomon
	for i := 4; i <= 40; i++ {
		text += fmt.Sprintln(i, i*7%13, i*5%11, 3+i%6, i, i+20, 2)
	}
	for category, kind := range categories {
		in := parsed(t, fixture.Must(parsed(t, text).Premium(category+1, 0, 1))(t))
		sellers, buyers := 0.0, 0.0
		for _, n := range in.nodes {
			sellers += float64(min(len(n.stock), 1))
			buyers += float64(min(len(n.items), 1))
		}
		if math.Abs(sellers-40*kind.vendors) > 0.5 || math.Abs(buyers-(40-sellers)*kind.premium) > 1 {
			t.Errorf("category %d has %g vendors and %g premium customers", category+1, sellers, buyers)
		}
		sol, _, err := in.Solve(t.Context(), optimize.Settings{Iterations: 500})
		if err != nil || in.Check(sol).Faults != nil {
			t.Errorf("category %d: %v", category+1, err)
		}
	}
}

func TestEveryPublishedSolutionChecks(t *testing.T) {
	for _, path := range fixture.Shared(t, "data/*/*.sol") {
		files, _ := filepath.Glob(strings.TrimSuffix(path, "sol") + "[tv]*")
		v := fixture.Must(Read(files[0]))(t).Check(fixture.Must(ReadSolution(path))(t))
		if v.Faults != nil || v.Note == "" {
			t.Errorf("%s: %+v", path, v)
		}
	}
}

func FuzzReaders(f *testing.F) {
	for _, text := range []string{square, explicit, solomon, depots, levels, windows, reloads, vendors} {
		f.Add(text, "Route #1: 1 0 2\nRoute #2: 3\nCost 18")
	}
	f.Fuzz(func(t *testing.T, instance, solution string) {
		in, err := Parse("f", []byte(instance))
		sol, other := ParseSolution("s", []byte(solution))
		if err != nil && !input.IsBad(err) || other != nil && !input.IsBad(other) {
			t.Fatalf("not named as bad input: %v, %v", err, other)
		}
		if err != nil || other != nil || len(in.nodes) > 20 {
			return
		}
		in.Check(sol)
		sol, _, err = in.Solve(t.Context(), optimize.Settings{Iterations: 50})
		if err == nil && in.Check(sol).Faults != nil {
			t.Errorf("the solver's own solution has faults: %v", in.Check(sol).Faults)
		}
	})
}
