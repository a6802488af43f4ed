package sim_test

import (
	"errors"
	"strings"
	"testing"

	"github.com/lastmile/lastmile/internal/plumbing/fixture"
	"github.com/lastmile/lastmile/scenario"
	"github.com/lastmile/lastmile/sim"
)

func TestAFailedDesignIsReportedWhenNoDayIsPlayed(t *testing.T) {
	// A van and its drone together cost more than the optimiser accepts.
	sweep := fixture.Must(scenario.Load("starter", "strategy=vans", "vehicle.van.fixed_cost=1e9",
		`strategy.vans.fleet=[{at="depot",vehicle="van",carries="drone",stop_spacing=1}]`))(t)
	err := fixture.Must(sim.NewStudy(sweep))(t).Run(t.Context(), t.TempDir(), sim.Options{DesignOnly: true})
	var failures sim.Failures
	if !errors.As(err, &failures) || len(failures) != 1 || !strings.Contains(err.Error(), "designing the network") {
		t.Errorf("got %v", err)
	}
}
