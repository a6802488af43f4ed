package vrplib

import (
	"math"
	"strings"
	"testing"

	"github.com/lastmile/lastmile/internal/plumbing/fixture"
	"github.com/lastmile/lastmile/internal/plumbing/input"
	"github.com/lastmile/lastmile/optimize"
)

// On the 3 by 4 rectangle, the far corner gets a full load, and the other two each hand over half of one.
const collecting = "TYPE : VRPSPD\nDIMENSION : 4\nVEHICLES : 1\nCAPACITY : 2\nDISTANCE : 999999\nSCALE : 1000\n" +
	"EDGE_WEIGHT_TYPE : EXACT_2D\nNODE_COORD_SECTION\n1 0 0\n2 3 0\n3 3 4\n4 0 4\nPICKUP_AND_DELIVERY_SECTION\n" +
	"1 0 0 10000000 0 0 0\n2 0 0 10000000 0 1 0\n3 0 0 10000000 0 0 2\n4 0 0 10000000 0 1 0\n" +
	"DEPOT_SECTION\n1\n-1\nEOF\n"

func TestPickupsWaitForRoom(t *testing.T) {
	in := parsed(t, collecting)
	sol, _, err := in.Solve(t.Context(), optimize.Settings{Iterations: 300})
	if err != nil {
		t.Fatal(err)
	}
	if v := in.Check(sol); len(v.Faults) > 0 || v.Cost != 5+3+5+3 {
		t.Errorf("got %+v, want a cost of 16", v)
	}
	around := in.Check(fixture.Must(ParseSolution("s", []byte("Route #1: 1 2 3")))(t))
	if len(around.Faults) != 1 || !strings.HasPrefix(around.Faults[0], "capacity: route 1 carries 3") {
		t.Errorf("the way round the rectangle has the faults %q", around.Faults)
	}
}

func TestOnlyLimitsThatCannotBindAreLifted(t *testing.T) {
	in := parsed(t, strings.Replace(collecting, "2 0 0 10000000", "2 0 0 12", 1))
	if in.nodes[1].late != 12 || !math.IsInf(in.nodes[2].late, 1) || !math.IsInf(in.vehicles[0].maxDuration, 1) {
		t.Errorf("got the nodes %+v and the vehicles %+v", in.nodes, in.vehicles)
	}
	for text, want := range map[string]float64{"15": 15, "0": math.Inf(1)} {
		if got := parsed(t, strings.Replace(collecting, "999999", text, 1)).vehicles[0].maxDuration; got != want {
			t.Errorf("a DISTANCE of %s is a limit of %g, want %g", text, got, want)
		}
	}
}

func TestBadPickupFiles(t *testing.T) {
	for _, c := range [][3]string{
		{"0 1 0\n3", "0 3 0\n3", "f:15: the pick-up of 3 is above"},
		{"0 1 0\n3", "0 1.5 0\n3", "f:15: the pick-up is \"1.5\""},
		{"0 1 0\n3", "0 1\n3", "f:15: the line has 6 values"},
		{"0 0 0\n2", "0 1 0\n2", "f:14: a depot has a pick-up"},
		{"TYPE : VRPSPD\n", "", "needs a TYPE"},
		{"VRPSPD", "PDPTW", "type PDPTW are not supported"},
		{"EOF", "DEMAND_SECTION\n1 0\n2 1\n3 1\n4 1", "f:21: PICKUP_AND_DELIVERY_SECTION gives these figures too"},
	} {
		_, err := Parse("f", []byte(strings.Replace(collecting, c[0], c[1], 1)))
		if !input.IsBad(err) || !strings.Contains(err.Error(), c[2]) {
			t.Errorf("got %v, want %q", err, c[2])
		}
	}
}
