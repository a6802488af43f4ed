package vrplib

import (
	"strings"
	"testing"

	"github.com/lastmile/lastmile/internal/plumbing/fixture"
	"github.com/lastmile/lastmile/internal/plumbing/input"
	"github.com/lastmile/lastmile/optimize"
)

// On one road lie the depot, a station at 8, and customers at 10 and -1. The battery lasts for 12, and a unit of
// distance takes 1 to drive and 1 to charge for. C1 closes at 13, which leaves time to charge for 3 on the way there.
const electricRoad = `StringID Type x y demand ReadyTime DueDate ServiceTime
D0 d 0 0 0.0 0 100 0
S0 f 8 0 0.0 0 100 0
C1 c 10 0 1.0 0 13 0
C2 c -1 0 1.0 0 100 0

Q Vehicle fuel tank capacity /24.0/
C Vehicle load capacity /2.0/
r fuel consumption rate /2.0/
g inverse charging rate /0.5/
v average Velocity /1.0/
`

func TestElectricFilesAreSolvedWithTheFewestVehicles(t *testing.T) {
	in := parsed(t, electricRoad)
	sol, _, err := in.Solve(t.Context(), optimize.Settings{Iterations: 500})
	if err != nil {
		t.Fatal(err)
	}
	if v := in.Check(sol); len(v.Faults) > 0 || v.Vehicles != 1 || v.Cost != 22 {
		t.Errorf("got %+v for %s", v, sol.Format(v.Cost))
	}
}

func TestElectricRoutesNeedSomeAmountsThatWork(t *testing.T) {
	for routes, want := range map[string]string{
		"Route #1: 2 1 3":              "",
		"Route #1: 3 1 2 1":            "lacks 1 of range", // it needs 2 on the way out, and has time for 1
		"Route #1: 2 3":                "lacks 9 of range",
		"Route #1: 1 2\nRoute #2: 3":   "lacks 5 of range", // it has time for 3 of the 8 that it needs
		"Route #1: 2 1 1 1\nRoute #2:": "customer 3 is visited 0 times",
	} {
		sol := fixture.Must(ParseSolution("s", []byte(routes)))(t)
		faults := strings.Join(parsed(t, electricRoad).Check(sol).Faults, "; ")
		if !strings.Contains(faults, want) || want == "" && faults != "" {
			t.Errorf("%q: got %q, want %q", routes, faults, want)
		}
	}
}

func TestBadElectricFilesAreRefused(t *testing.T) {
	for want, change := range map[string][2]string{
		"it must be d for":         {"S0 f", "S0 x"},
		"must be the depot":        {"S0 f", "S0 d"},
		"open whenever":            {"8 0 0.0 0 100", "8 0 0.0 0 50"},
		"service time of 0":        {"8 0 0.0 0 100 0", "8 0 0.0 0 100 5"},
		"has 7 values and needs 8": {"0 13 0", "0 13"},
		"has no line v":            {"v average Velocity /1.0/", ""},
		"the speed is 0":           {"Velocity /1.0/", "Velocity /0/"},
		"once each":                {"C Vehicle", "Q Vehicle"},
	} {
		_, err := Parse("f", []byte(strings.Replace(electricRoad, change[0], change[1], 1)))
		if !input.IsBad(err) || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}
