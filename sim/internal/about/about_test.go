package about

import (
	"fmt"
	"strings"
	"testing"

	"github.com/lastmile/lastmile/internal/plumbing/fixture"
	"github.com/lastmile/lastmile/scenario"
)

const town = `
units.currency = "EUR"
travel.detour = 1.3
traffic.speeds = [{ from = "07:00", factor = 0.65 }]
emission_price.co2 = 0.1
demand = { per_day = 1, clusters = [{ x = 1, y = 1 }] }
vehicle.van = { speed = 30, capacity = 99, emissions.co2 = 250 }
vehicle.bike = { speed = 15, capacity = 30 }
facility.depot = { x = 0, y = 0 }
facility.east = { x = 1, y = 0, supplied_from = "depot", supplied_by = "van" }
facility.west = { x = -1, y = 0, supplied_from = "depot", supplied_by = "van" }
sweep.demand.scale = [1, 2]
[strategy.hubs]
description = "Bikes from two hubs."
fleet = [{ at = "depot", vehicle = "van" }, { at = ["east", "west"], vehicle = "bike", count = 3 }]
`

func TestASweepInWords(t *testing.T) {
	got := fmt.Sprint(Sweep(fixture.Must(scenario.Load(fixture.Files(t, "town.toml", town)))(t)))
	for _, want := range []string{
		"[{hubs Bikes from two hubs. As many van as pay, at depot. 3 × bike, at each of east and west. " +
			"A van from depot supplies each of east and west.}]",
		"08:00 to 20:00, with a decision every 60 minutes", "straight lines, times 1.3 for detours",
		"Speeds are 65% from 07:00.", "CO2 at 0.1 EUR a kg", "differ in demand.scale",
		"[{van 99 30 0 0 0 0 250 0 0} {bike 30 15 0 0 0 0 0 0 0}]",
	} {
		if !strings.Contains(got, want) {
			t.Errorf("%s\nlacks %q", got, want)
		}
	}
}
