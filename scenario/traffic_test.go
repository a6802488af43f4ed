package scenario

import (
	"math"
	"strings"
	"testing"

	"pgregory.net/rapid"
)

func TestLeavingLaterNeverArrivesSooner(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		var traffic Traffic
		for i := range rapid.IntRange(0, 4).Draw(t, "changes") {
			factor := rapid.Float64Range(0.1, 3).Draw(t, "factor")
			traffic.Speeds = append(traffic.Speeds, Speed{float64(100 * i), factor})
		}
		v := &Vehicle{TrafficShare: rapid.Float64Range(0, 1).Draw(t, "share")}
		time := rapid.Float64Range(0, 500)
		depart, delay := time.Draw(t, "depart"), time.Draw(t, "delay")
		first, second := time.Draw(t, "a"), time.Draw(t, "b")
		whole := traffic.Arrival(v, depart, first+second)
		if later := traffic.Arrival(v, depart+delay, first+second); later < whole-1e-9 {
			t.Fatalf("%g, and %g after leaving later", whole, later)
		}
		if parts := traffic.Arrival(v, traffic.Arrival(v, depart, first), second); math.Abs(parts-whole) > 1e-6 {
			t.Fatalf("%g in one leg, and %g in two", whole, parts)
		}
	})
}

func TestAnImpossibleDayIsNamed(t *testing.T) {
	for set, want := range map[string]string{
		`traffic.speeds=[{from="10:00",factor=1},{from="07:00",factor=1}]`: "in order of time",
		`traffic.speeds=[{from="10:00",factor=0}]`:                         "factor",
		"traffic.leg_cv=-0.1":        "leg_cv",
		"doorstep.time_cv=-1":        "time_cv",
		"doorstep.when_absent=point": "the strategy vans has no points",
		"service.on_time=98":         "on_time",
		`disruption=[{kind="facility-closed",facility="hup",day=1}]`: `"hup"`,
		`disruption=[{kind="facility-closed",day=1}]`:                "name the facility",
		`disruption=[{kind="surge"}]`:                                "either day",
		`disruption=[{kind="flood",day=1}]`:                          `"flood"`,
	} {
		if _, err := Load("starter", set); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v", set, err)
		}
	}
}
