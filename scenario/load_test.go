package scenario

import (
	"fmt"
	"math"
	"reflect"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/stat"

	"github.com/lastmile/lastmile/internal/plumbing/fixture"
	"github.com/lastmile/lastmile/internal/plumbing/input"
	"github.com/lastmile/lastmile/scenarios"
)

const small = `[demand]
per_day = 50
clusters = [{ x = 0, y = 0, spread = 2 }]

[facility]
depot = { x = 1, y = 0 }

[strategy.vans]
fleet = [{ at = "depot", vehicle = "electric-van", count = 2 }]
`

func load(t *testing.T, text string, sets ...string) *Sweep {
	t.Helper()
	return fixture.Must(Load(fixture.Files(t, "s.toml", text), sets...))(t)
}

func refused(t *testing.T, err error, want ...string) {
	t.Helper()
	for _, part := range want {
		if !input.IsBad(err) || !strings.Contains(err.Error(), part) {
			t.Errorf("got %v\nwant bad input with %q", err, part)
		}
	}
}

func TestBundledScenariosLoadAndResolveToThemselves(t *testing.T) {
	for _, name := range scenarios.Names() {
		if IsSiting(name) {
			fixture.Must(LoadSiting(name))(t)
			continue
		}
		sweep := fixture.Must(Load(name))(t)
		again := load(t, sweep.Resolved)
		digests := func(s *Sweep) (all []string) {
			for _, c := range s.Cells {
				all = append(all, c.Digest(1, 1))
			}
			return slices.Sorted(slices.Values(all))
		}
		if !slices.Equal(digests(sweep), digests(again)) {
			t.Errorf("%s means something else once resolved", name)
		}
	}
}

func TestBadScenarios(t *testing.T) {
	for _, c := range [][]string{
		{"[calendar]\ndaays = 3", "s.toml:11", "unknown key calendar.daays", `did you mean "days"`},
		{"[vehicle.v]\nspeed = nan", "s.toml:11", "vehicle.v.speed is NaN"},
		{"[vehicle.v]\nspeed = 1\nfixed_cost = -1", "s.toml:12", "vehicle.v.fixed_cost is -1"},
		{"[vehicle.v]\nspeed = 1\nstop_time = 60", "a duration with its unit"},
		{"[vehicle.v]\nlike = 'w'\n[vehicle.w]\nlike = 'v'", "makes a cycle"},
		{"[calendar]\nend = '07:00'", "not after the start"},
		{"[orders]\nfile = 'gone.csv'", "gone.csv, which does not exist"},
		{"[[demand.windows]]\nearliest = '10:00'\nlatest = '09:00'", "closes before it opens"},
		{"[strategy.b]\nfleet = [{ at = 'depto', vehicle = 'drone', count = 1 }]", `unknown facility "depto"`},
		{"[strategy.b]\nfleet = [{ at = 'depot', vehicle = 'cargo-bik', count = 1 }]", `did you mean "cargo-bike"`},
		{
			"[facility.a]\nx = 0\ny = 0\nsupplied_from = 'b'\nsupplied_by = 'drone'\n" +
				"[facility.b]\nx = 0\ny = 0\nsupplied_from = 'a'\nsupplied_by = 'drone'",
			"cycle in supply: a <- b <- a",
		},
		{"[facility.hub]\nx = 0\ny = 0\nsupplied_by = 'drone'", "the hub has no supplier"},
		{
			"[strategy.b]\nsupply = 'routed'\nfleet = [{ at = 'depot', vehicle = 'drone', count = 1 }]",
			"no facility of the strategy has a supplier",
		},
		{
			"[facility.a]\nx = 0\ny = 0\noptional = true\ncapacity = 10\n" +
				"[strategy.b]\nfleet = [{ at = 'a', vehicle = 'drone' }]",
			"cannot hold the demand", "(a) pass at most 10",
		},
		{"[product.wine]\nvolume = 1", "product.wine is stocked by no vendor"},
		{"[travel]\nmetric = 'osrm'", "there is no default"},
		{"[sweep]\ndemand.per_dya = [1, 2]", "s.toml:11", `did you mean "per_day"`},
		{"[sweep]\nseed = [1, 1]", "lists 1 twice"},
		{
			"[sweep]\n" + manyValues("seed") + manyValues("search.effort") + manyValues("demand.scale"),
			"limit of 100000 cells",
		},
		{"[calendar\n", "s.toml:"},
	} {
		_, err := Load(fixture.Files(t, "s.toml", small+c[0]))
		refused(t, err, c[1:]...)
	}
	_, err := Load(fixture.Files(t, "a.toml", "extends = 'b.toml'", "b.toml", "extends = 'a.toml'"))
	refused(t, err, "makes a cycle")
	_, err = Load(fixture.Files(t, "a.toml", "format = 2\nnovel = 1"))
	refused(t, err, "reads up to format 1")
}

func manyValues(key string) string {
	values := make([]string, 50)
	for i := range values {
		values[i] = fmt.Sprint(i)
	}
	return key + " = [" + strings.Join(values, ",") + "]\n"
}

func TestExtendsSetAndSweep(t *testing.T) {
	const top = "extends = 'base.toml'\n[units]\ndistance = 'mi'\n[facility.depot]\ny = 2\n" +
		"[sweep]\nseed = [4, 5]\n'vehicle.electric-van.speed' = [10, 20]\ndemand.scale = [1, 2]"
	path := fixture.Files(t, "top.toml", top, "base.toml", "\ufeff"+strings.ReplaceAll(small, "\n", "\r\n"))
	var got []string
	for _, c := range fixture.Must(Load(path, "demand.scale=3", "strategy.vans.fleet.1.count=7"))(t).Cells {
		f, at := c.Strategy.Fleets[0], c.Strategy.Facilities[0].Place
		got = append(got, fmt.Sprintf("%d %.2f %d %g %.2f,%.2f",
			c.Seed, f.Vehicle.Speed, f.Owned(1), c.demand.model.PerDay[0], at.X, at.Y))
	}
	want := []string{
		"4 16.09 7 150 1.61,3.22", "4 32.19 7 150 1.61,3.22", "5 16.09 7 150 1.61,3.22", "5 32.19 7 150 1.61,3.22",
	}
	if !slices.Equal(got, want) {
		t.Errorf("got %q", got)
	}
}

func TestDrawnDemandHasItsMoments(t *testing.T) {
	c := load(t, small, "demand.per_day=200", "demand.per_day_cv=0.2", "demand.parcels=[1,5]",
		"demand.parcel_weights=[3,1]", "demand.dynamic_share=0.4", "demand.cutoff=12:00", "demand.arrivals=[1,3]",
		"orders.max_delay_days=1", "orders.delay_share=0.3").Cells[0]
	series := map[string][]float64{}
	is := map[bool]float64{true: 1}
	for day := 1; day <= 400; day++ {
		orders := c.Orders(1, day)
		series["count"] = append(series["count"], float64(len(orders)))
		for _, o := range orders {
			for name, x := range map[string]float64{
				"x": o.Place.X, "parcels": float64(o.Parcels), "dynamic": is[o.Placed > 8*3600],
				"late": is[o.Placed > 10*3600], "waits": float64(o.MaxDelay),
			} {
				series[name] = append(series[name], x)
			}
		}
	}
	for name, want := range map[string][2]float64{
		"count": {200, 40}, "x": {0, 2}, "parcels": {2, math.Sqrt(3)},
		"dynamic": {0.4, 0.49}, "late": {0.3, 0.458}, "waits": {0.3, 0.458},
	} {
		mean, deviation := stat.MeanStdDev(series[name], nil)
		allowed := 4 * want[1] / math.Sqrt(float64(len(series[name])))
		if math.Abs(mean-want[0]) > allowed || math.Abs(deviation/want[1]-1) > 0.1 {
			t.Errorf("%s: mean %g and deviation %g, want %v", name, mean, deviation, want)
		}
	}
}

func TestSweepingOneKeyKeepsTheRestOfTheDay(t *testing.T) {
	cells := load(t, small, "demand.cutoff=12:00", "sweep.demand.dynamic_share=[0.1,0.9]").Cells
	places := func(c *Cell, replication int) map[string]Place {
		byID := map[string]Place{}
		for _, o := range c.Orders(replication, 3) {
			byID[o.ID] = o.Place
		}
		return byID
	}
	first := places(cells[0], 1)
	if !reflect.DeepEqual(first, places(cells[1], 1)) || reflect.DeepEqual(first, places(cells[0], 2)) {
		t.Error("the places must follow the replication, and not the dynamic share")
	}
}

func TestTheDigestFollowsWhatMatters(t *testing.T) {
	digest := func(sets ...string) string { return load(t, small, sets...).Cells[0].Digest(1, 1) }
	base := digest()
	for _, set := range []string{
		"calendar.days=9", "calendar.replications=3", "name=other", "vehicle.drone.speed=3", "service.served=0.5",
	} {
		if digest(set) != base {
			t.Errorf("%s changes it", set)
		}
	}
	for _, set := range []string{
		"seed=2", "search.effort=2", "vehicle.electric-van.speed=3", "policy.delay-commit.reoptimize=false",
		"demand.parcels=2", "facility.depot.x=2", "output.details=false",
	} {
		if digest(set) == base {
			t.Errorf("%s does not change it", set)
		}
	}
}

func TestTheStandInDayByHand(t *testing.T) {
	// Spare capacity is 30 - 20, 30 - 10, 30 - 26 and 30 - 4. The lower half has a mean of 7, which
	// leaves 23 parcels, in the shares 40 : 20 of the two corners.
	log := "day,x,y,parcels\n1,0,0,20\n2,8,8,10\n3,0,0,20\n3,8,8,6\n4,8,8,4\n5,1,1,1\n"
	text := small + "[orders]\nfile = 'o.csv'\nhistory_days = 4\n[vehicle.electric-van]\nspeed = 9\ncapacity = 15"
	path := fixture.Files(t, "s.toml", text, "o.csv", log)
	var got []string
	for _, o := range fixture.Must(Load(path))(t).Cells[0].StandIn(1, StandIn{Grid: 2, Keep: 0.5}) {
		got = append(got, fmt.Sprint(o.Place.X, o.Place.Y, o.Parcels))
	}
	if want := []string{"2 2 15", "6 6 8"}; !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestTurnoutIsBinomial(t *testing.T) {
	c := load(t, small, `strategy.vans.fleet=[{at="depot",vehicle="light-truck",pool=40,turnout=0.25}]`).Cells[0]
	var there []float64
	for day := range 2000 {
		there = append(there, c.Hirable(1, day, 0))
	}
	if mean, variance := stat.MeanVariance(there, nil); math.Abs(mean-10) > 0.25 || math.Abs(variance-7.5) > 1 {
		t.Errorf("mean %g and variance %g, want 10 and 7.5", mean, variance)
	}
}

func FuzzScenario(f *testing.F) {
	f.Add(small)
	for _, name := range scenarios.Names() {
		data, _ := scenarios.File(name)
		f.Add(string(data))
	}
	f.Fuzz(func(t *testing.T, text string) {
		// A path could name any file of the machine.
		if strings.ContainsAny(text, `/\`) || strings.Contains(text, "..") {
			t.Skip()
		}
		path := fixture.Files(t, "s.toml", text)
		_, err := Load(path)
		_, other := LoadSiting(path)
		if err != nil && !input.IsBad(err) || other != nil && !input.IsBad(other) {
			t.Errorf("not named as bad input: %v, %v", err, other)
		}
	})
}
