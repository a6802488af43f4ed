package scenario

import (
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/lastmile/lastmile/internal/plumbing/fixture"
	"github.com/lastmile/lastmile/internal/plumbing/input"
)

const doubtful = `extends = "starter"
sweep.policy = ["immediate"]
[uncertain]
draws = 12
vehicle.cargo-bike.cost_per_hour = { low = 20, high = 35 }
"vehicle.van.stop_time" = { low = "30s", high = "3m", mode = "1m" }
vehicle.van.capacity = { low = 100, high = 103 }
demand.cutoff = { low = "12:00", high = "15:00" }
`

func TestEveryCellMeetsTheSameDraws(t *testing.T) {
	sweep := fixture.Must(Load(fixture.Files(t, "s.toml", doubtful)))(t)
	if len(sweep.Cells) != 24 || len(sweep.Notices) > 0 {
		t.Fatalf("%d cells, and the notices %q", len(sweep.Cells), sweep.Notices)
	}
	fractions := 0
	for i, vans := range sweep.Cells[:12] {
		bikes := sweep.Cells[12+i]
		drawn := map[string]any{}
		for k, in := range vans.Draw.Inputs {
			drawn[in.Key] = in.Value
			if bikes.Draw.Inputs[k] != in || bikes.Draw.Number != i+1 {
				t.Errorf("draw %d is %v for the vans and %v for the bikes", i+1, vans.Draw, bikes.Draw)
			}
		}
		van := vans.Strategy.Fleets[0].Vehicle
		wage := bikes.Strategy.Fleets[0].Vehicle.CostPerHour
		if wage != drawn["vehicle.cargo-bike.cost_per_hour"] || van.Capacity != drawn["vehicle.van.capacity"] ||
			math.Abs(van.StopTime-drawn["vehicle.van.stop_time"].(float64)) > 1e-6 {
			t.Errorf("draw %d is %v, and gives the wage %g and the van %+v", i+1, drawn, wage, van)
		}
		if wage != math.Round(wage) {
			fractions++
		}
	}
	if fractions == 0 {
		t.Error("a wage is drawn in whole numbers")
	}
	if van := sweep.Cells[0].Draw.Central.Strategy.Fleets[0].Vehicle; van.StopTime != 60 || van.Capacity != 102 {
		t.Errorf("the central van is %+v", van)
	}
}

func TestOverridingARange(t *testing.T) {
	path := fixture.Files(t, "s.toml", doubtful)
	sweep := fixture.Must(Load(path, "vehicle.van.capacity=7", `uncertain.vehicle.van.stop_time.low="59s"`,
		"uncertain.design=each-draw"))(t)
	for _, c := range sweep.Cells[:12] {
		van := c.Strategy.Fleets[0].Vehicle
		if van.Capacity != 7 || van.StopTime < 59 || len(c.Draw.Inputs) != 3 || c.Draw.Central != nil {
			t.Errorf("%+v in %+v", van, c.Draw)
		}
	}
	again := fixture.Must(Load(fixture.Files(t, "resolved.toml", sweep.Resolved)))(t)
	if !slices.Equal(again.Cells[5].Draw.Inputs, sweep.Cells[5].Draw.Inputs) {
		t.Error("the resolved scenario gives other draws")
	}
	central := fixture.Must(Load(path, "uncertain.draws=0"))(t).Cells
	if len(central) != 2 || central[1].Strategy.Fleets[0].Vehicle.CostPerHour != 27.5 || central[1].Draw.Number != 0 {
		t.Errorf("with no draws, the cells are %v", central)
	}
}

func TestBadRangesAreNamed(t *testing.T) {
	for line, want := range map[string]string{
		`vehicle.van.speed = { low = 30, high = 20 }`:          "uncertain.vehicle.van.speed runs from 30 to 20",
		`vehicle.van.speed = { low = 20, high = 20 }`:          "make them differ",
		`vehicle.van.speed = { low = -1, high = 20 }`:          "vehicle.van.speed is -1; it must be a number above 0",
		`demand.dynamic_share = { low = 0, high = 1.01 }`:      "demand.dynamic_share is 1.01; it must be",
		`vehicle.van.capacity = { low = 1.5, high = 9 }`:       "it must be a whole number",
		`vehicle.van.speed = { low = 2, high = 9, mode = 10 }`: "mode is 10; it must lie between",
		`vehicle.van.speed = { low = 2 }`:                      "speed.high is missing",
		`vehicle.van.speed = { low = 2, high = 9, mean = 3 }`:  "unknown key uncertain.vehicle.van.speed.mean",
		`vehicle.van.speed = { low = nan, high = 9 }`:          "low is NaN",
		`vehicle.van.speed = { low = 2, high = "9m" }`:         "it must be a number, as low is",
		`vehicle.van.speed = [20, 30]`:                         "is not a range",
		`vehicle.van.sped = { low = 2, high = 9 }`:             "unknown key vehicle.van.sped",
		`vehicle.van.stop_time = { low = 30, high = 90 }`:      "it must be a duration",
		`travel.metric = { low = 1, high = 2 }`:                "uncertain.travel.metric is not a number",
		`output.details = { low = 0, high = 1 }`:               "it must be true or false",
		`units.currency = { low = 1, high = 2 }`:               "is not a number",
		`demand.parcels = { low = 1, high = 2 }`:               "is a list",
		`demand.per_day = { low = 10, high = 20 }`:             "is also swept, as sweep.demand.per_day",
		`seed = { low = 1, high = 9 }`:                         "cannot have a range",
		`calendar.days = { low = 1, high = 9 }`:                "cannot have a range",
		`draws = 1`:                                            "2 or more",
		`design = "twice"`:                                     "unknown choice",
	} {
		text := "extends = \"starter\"\nsweep.demand.per_day = [50, 60]\n[uncertain]\n" + line
		_, err := Load(fixture.Files(t, "s.toml", text))
		if !input.IsBad(err) || !strings.Contains(err.Error(), "s.toml:4: ") || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want %q", line, err, want)
		}
	}
}

func TestARangeToVary(t *testing.T) {
	sweep := fixture.Must(Load("starter"))(t)
	for text, want := range map[string]Range{
		"vehicle.van.speed=10:30":          {Low: 10, High: 30},
		"facility.hub.x=-2:3.5":            {Low: -2, High: 3.5},
		"vehicle.van.capacity=10:30":       {Low: 10, High: 30, Whole: true},
		"vehicle.van.stop_time=30s:2m":     {Low: 30, High: 120},
		"demand.cutoff=9:30:16:00":         {Low: 9.5 * 3600, High: 16 * 3600, Whole: true},
		"policy.lookahead.futures=2:20":    {Low: 2, High: 20, Whole: true},
		"policy.delay-commit.reserve=0:1":  {Low: 0, High: 1},
		"strategy.bikes.fleet.1.count=1:9": {Low: 1, High: 9, Whole: true},
	} {
		r, err := sweep.Range(text)
		if err != nil || r.Low != want.Low || r.High != want.High || r.Whole != want.Whole {
			t.Errorf("%s gives %+v and %v", text, r, err)
		}
	}
	for _, text := range []string{
		"", "=1:2", "vehicle.van.speed", "vehicle.van.speed=1", "vehicle.van.speed=:2", "vehicle.van.speed=1:2:3",
		"vehicle.van.speed=2:1", "vehicle.van.speed=a:b", "vehicle..speed=1:2", "description=1:2", "strategy=1:2",
	} {
		if _, err := sweep.Range(text); !input.IsBad(err) || !strings.HasPrefix(err.Error(), "--vary "+text+": ") {
			t.Errorf("%q gives %v", text, err)
		}
	}
}
