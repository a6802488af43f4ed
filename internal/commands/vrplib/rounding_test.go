package vrplib

import (
	"fmt"
	"path/filepath"
	"strings"
	"testing"

	"github.com/lastmile/lastmile/internal/plumbing/fixture"
	"github.com/lastmile/lastmile/internal/plumbing/input"
)

// The one customer is 3.606 away, so the trip is 7.21 exactly, 7.2 cut to one decimal, and 8 rounded.
const diagonal = "DIMENSION : 2\nCAPACITY : 1\nEDGE_WEIGHT_TYPE : EUC_2D\nNODE_COORD_SECTION\n1 0 0\n2 2 3\n" +
	"DEMAND_SECTION\n1 0\n2 1\nDEPOT_SECTION\n1\n-1\n"

func TestEachFamilyHasItsRounding(t *testing.T) {
	for head, want := range map[string]Rounding{
		"NAME : CMT6":                             Exact,
		"NAME : Golden_12":                        Exact,
		"NAME : Li_21":                            Exact,
		"NAME : tai75a":                           Exact,
		"COMMENT : 555.43":                        Exact,
		"COMMENT : (Mine, Best value: 7.21)":      Exact,
		"NAME : Lille1":                           Nearest,
		"COMMENT : 784.00":                        Nearest,
		"COMMENT : made by generator 1.2":         Nearest,
		"COMMENT : (Augerat, Optimal value: 784)": Nearest,
	} {
		if got := parsed(t, head+"\n"+diagonal).Rounding; got != want {
			t.Errorf("%s: got %s, want %s", head, got, want)
		}
	}
}

func TestCheckNamesTheRoundingThatFits(t *testing.T) {
	for stated, ending := range map[string]string{
		"7.21":  "agrees with --round exact",
		"7.200": "agrees with --round dimacs",
		"9":     "cost 8 with rounding nearest",
	} {
		v := parsed(t, diagonal).Check(fixture.Must(ParseSolution("s", []byte("Route #1: 1\nCost "+stated)))(t))
		if len(v.Faults) != 1 || !strings.HasSuffix(v.Faults[0], ending) {
			t.Errorf("%s: got %q, want %q", stated, v.Faults, ending)
		}
	}
}

func TestThePublishedUnroundedSolutionChecks(t *testing.T) {
	path := fixture.Shared(t, "data/unrounded/CMT6.vrp")[0]
	sol := fixture.Must(ReadSolution(filepath.Join(filepath.Dir(path), "solutions", "CMT6.sol")))(t)
	if v := fixture.Must(Read(path))(t).Check(sol); v.Faults != nil || fmt.Sprintf("%.2f", v.Cost) != "555.43" {
		t.Errorf("got %+v", v)
	}
}

func TestOnlyModelledTypesAreRead(t *testing.T) {
	for kind := range strings.FieldsSeq("CVRP cvrp DCVRP ACVRP VRPTW CVRPTW MDVRPTW HFVRP MTVRPTWR EDRP") {
		parsed(t, "TYPE : "+kind+"\n"+diagonal)
	}
	for kind := range strings.FieldsSeq("CCVRP OVRP COVRP SDVRP PCVRPTW VRPB PDPTW TSP GVRP TDVRPTW") {
		_, err := Parse("f", []byte("TYPE: "+kind+"\n"+diagonal))
		if !input.IsBad(err) || !strings.Contains(err.Error(), "f:1: problems of type "+kind) {
			t.Errorf("%s: got %v", kind, err)
		}
	}
}
