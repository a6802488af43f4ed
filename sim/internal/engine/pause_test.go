package engine

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/lastmile/lastmile/internal/plumbing/fixture"
	"github.com/lastmile/lastmile/policy"
)

// The van has 100 km, and regains 4 km in a minute at the charger, for 0.1 a km.
var charging = []string{
	"charger.c={x=50,y=0,rate=2,plugs=1,cost_per_kwh=0.5}", "strategy.vans.chargers=all",
	"vehicle.van.energy_per_distance=0.2",
}

const restsHourly = `vehicle.van.break={after="1h",lasts="15m"}`

func charge(km float64) policy.Stop { return policy.Stop{Kind: policy.Charge, Km: km} }

func TestVehiclesQueueForAPlug(t *testing.T) {
	c := cellOf(t, town, "id,x,y\na,60,0\nb,60,0\n",
		append(charging, "strategy.vans.fleet.1.count=2", "grid.co2=400")...)
	trips := slices.Concat(via(0, charge(20), policy.Stop{Order: "a"}), via(1, charge(20), policy.Stop{Order: "b"}))
	trips[1].Vehicle = 1
	day := fixture.Must(playWith(t, c, trips))(t).rows.Days[0]
	expect(t, "the second van's wait", day.QueueHours*60, 4)
	expect(t, "the drivers' minutes", day.Labour, 2*(1+120+5+2)+4)
	expect(t, "the charging", day.Charging, 40*0.1)
	expect(t, "the energy", day.KWh, 240*0.2)
	expect(t, "the tailpipe", day.CO2, 240*0.1)
	expect(t, "the grid", day.GridCO2, 48*0.4)
	expect(t, "the price of both", day.Emissions, 2*(24+19.2))
}

func TestPausesThatBreakARule(t *testing.T) {
	a, near, rest := policy.Stop{Order: "a"}, policy.Stop{Order: "near"}, policy.Stop{Kind: policy.Break}
	for _, c := range []struct {
		rule  string
		trips scripted
		sets  []string
	}{
		{"range", via(0, charge(19), a), charging},
		{"range", via(0, charge(99), charge(99), a), append(charging, "vehicle.van.range=49")},
		{"stops", via(0, charge(20), a), nil},
		{"stops", via(0, charge(-1), a), charging},
		{"stops", via(0, charge(1)), charging},
		{"stops", via(0, rest, near), nil},
		{"break", via(0, near), []string{restsHourly}},
		{"break", via(0, rest, near), []string{restsHourly}},
		{"break", scripted{doors(0, 0, "b"), doors(0, 47, "c")}, []string{restsHourly, "vehicle.van.refuel_time=0s"}},
	} {
		_, err := playWith(t, cellOf(t, town, "id,x,y\na,60,0\nnear,30,0\nb,15,0\nc,15,0\n", c.sets...), c.trips)
		if err == nil || !strings.Contains(err.Error(), fmt.Sprintf("broke the rule %q", c.rule)) {
			t.Errorf("%s: got %v", c.rule, err)
		}
	}
}

func TestADelayedDriverStillGetsTheBreakBetweenTrips(t *testing.T) {
	c := cellOf(t, town, "id,x,y\nb,15,0\nc,15,0\n", restsHourly, "vehicle.van.refuel_time=0s", halfSpeed)
	trips := fixture.Must(playWith(t, c, scripted{doors(0, 0, "b"), doors(0, 48, "c")}))(t).rows.Trips
	expect(t, "the time at the depot", (trips[1].Load-trips[0].Return)/minute, 15)
}

func TestTheOptimiserPlacesThePauses(t *testing.T) {
	for _, c := range []struct {
		name, row, stops string
		sets             []string
		minutes          float64
	}{
		{"only the 20 km that it lacks", "60,0,", "charge door", charging, 1 + 120 + 2 + 5},
		{"a break", "30,0,", "break door", []string{restsHourly}, 1 + 60 + 2 + 15},
		{"a break while charging", "55,0,", "break charge door",
			append(charging, `vehicle.van.break={after="70m",lasts="15m"}`), 1 + 110 + 2 + 15},
	} {
		for _, kind := range []string{"immediate", "delay-commit", "hindsight"} {
			u := inTown(t, "id,x,y,earliest\na,"+c.row+"\n", append(c.sets, "policy="+kind)...)
			var kinds []string
			for _, stop := range u.Stops {
				kinds = append(kinds, stop.Kind)
			}
			if slices.Sort(kinds); strings.Join(kinds, " ") != c.stops {
				t.Errorf("%s, %s: %v", c.name, kind, kinds)
			}
			expect(t, c.name+" under "+kind, u.Days[0].Labour, c.minutes)
		}
	}
}

func TestAnOrderBeyondTheChargersIsProvenOutOfRange(t *testing.T) {
	for row, want := range map[string]string{
		"101,0,":     "out-of-range",
		"-51,0,":     "out-of-range",
		"99,0,09:00": "out-of-time",
	} {
		if o := inTown(t, "id,x,y,latest\na,"+row+"\n", charging...).Orders[0]; o.Reason != want {
			t.Errorf("%s: got %q, want %s", row, o.Reason, want)
		}
	}
}
