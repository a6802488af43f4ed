package scenario

import (
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/lastmile/lastmile/internal/plumbing/fixture"
	"github.com/lastmile/lastmile/scenarios"
)

// cmd/lastmile's TestNoKeyIsIgnored sets each key in turn. These are the rules about where a key is written.

// unusedKeys returns the path of each key that has a notice of no effect.
func unusedKeys(s *Sweep) (keys []string) {
	for _, notice := range s.Notices {
		if head, _, found := strings.Cut(notice, " has no effect"); found {
			keys = append(keys, head[strings.LastIndex(head, " ")+1:])
		}
	}
	return keys
}

const hub = `[facility.hub]
x = 11
y = 0
supplied_from = "depot"
supplied_by = "truck"
[strategy.hub]
fleet = [{ at = "hub", vehicle = "cargo-bike", count = 1 }]
[vehicle.truck]
like = "class-5-diesel"
`

func TestNoticesOfNoEffect(t *testing.T) {
	const child = "[vehicle.child]\nlike = 'truck'\n"
	const childDelivers = "[strategy.own]\nfleet = [{ at = 'depot', vehicle = 'child', count = 1 }]\n"
	for _, c := range []struct {
		name, text string
		sets, want []string
	}{
		{name: "a preset's own keys", text: hub},
		{name: "a key of zero", text: hub + "fixed_cost = 0\nflies = false"},
		{name: "a cut-off at the start", text: "[[demand.windows]]\ncutoff = '08:00'"},
		{name: "a key of the file", text: hub + "shift = '1h'", want: []string{"vehicle.truck.shift"}},
		{name: "a key that another vehicle takes", text: hub + "shift = '1h'\n" + child + childDelivers},
		{
			name: "a key that the other has itself", want: []string{"vehicle.truck.shift"},
			text: hub + "shift = '1h'\n" + child + "shift = '2h'\n" + childDelivers,
		},
		{name: "an unused table", text: hub + child + "shift = '2h'", want: []string{"vehicle.child"}},
		{name: "a strategy that is left out", text: hub + "speed = 9", sets: []string{"strategy=vans"}},
		{
			name: "a setting for a strategy that is left out", text: hub, want: []string{"vehicle.truck.speed"},
			sets: []string{"strategy=vans", "vehicle.truck.speed=9"},
		},
		{
			name: "an axis for a strategy that is left out", want: []string{"facility.hub.x"},
			text: hub + "[sweep]\nstrategy = ['vans']\nfacility.hub.x = [1, 2]",
		},
		{name: "a key that one cell needs", sets: []string{"demand.cutoff=12:00", "sweep.demand.dynamic_share=[0,1]"}},
		{name: "an axis that none needs", text: "[sweep]\ndemand.arrivals = [1, 2]", want: []string{"demand.arrivals"}},
		{name: "a policy not swept", text: "[policy.lookahead]\nfutures = 3", want: []string{"policy.lookahead"}},
		{name: "a policy left out", text: "[policy.lookahead]\nfutures = 3", sets: []string{"policy=immediate"}},
		{name: "effort and a limit", text: "[search]\neffort = 2\ntime_limit = '1s'", want: []string{"search.effort"}},
	} {
		if got := unusedKeys(load(t, small+c.text, c.sets...)); !slices.Equal(got, c.want) {
			t.Errorf("%s: got notices for %q, want %q", c.name, got, c.want)
		}
	}
}

func TestBundledScenariosHaveNoNotices(t *testing.T) {
	for _, name := range scenarios.Names() {
		if !IsSiting(name) {
			if notices := fixture.Must(Load(name))(t).Notices; notices != nil {
				t.Errorf("%s: %q", name, notices)
			}
		}
	}
}

func TestSupplyMustBeInRange(t *testing.T) {
	const routed = "strategy.hub.supply=routed"
	path := fixture.Files(t, "s.toml", small+hub) // the hub is 10 km from the depot
	for _, sets := range [][]string{{"vehicle.truck.range=9"}, {"vehicle.truck.range=19", routed}} {
		_, err := Load(path, sets...)
		refused(t, err, "s.toml:14", "facility.hub.supplied_by is truck", "10.0 km from depot", "increase its range")
	}
	near := []string{"facility.near={x=10,y=0}", `facility.hub.supplied_from=["depot","near"]`}
	for want, sets := range map[string][]string{
		"":                       {"vehicle.truck.range=20", routed},
		"taken to refuel at hub": {"vehicle.truck.range=19"},
		"may still choose":       append(near, "vehicle.truck.range=9"),
		"has no effect":          {"vehicle.truck.range=9", "strategy=vans"},
	} {
		notices := strings.Join(fixture.Must(Load(path, sets...))(t).Notices, "\n")
		if !strings.Contains(notices, want) || want == "" && notices != "" {
			t.Errorf("%q: the notices are %q, want %q", sets, notices, want)
		}
	}
}

func TestRoadKeysReachTheClient(t *testing.T) {
	cache := t.TempDir()
	text := strings.NewReplacer("x = ", "lon = ", "y = 0", "lat = 50").Replace(small)
	c := load(t, text, "travel.metric=osrm", "travel.server=http://localhost:1", "travel.cache="+cache,
		"travel.servers.drone=http://localhost:2", "travel.max_snap=2", "travel.tile=7", "travel.timeout=9s",
		"travel.retries=5").Cells[0]
	client := c.Travel.roads.client(c.Strategy.Fleets[0].Vehicle)
	got := []any{
		client.Server, c.Travel.roads.client(presets()["drone"]).Server,
		client.CacheDir, client.MaxSnap, client.Tile, client.Timeout, client.Retries,
	}
	want := []any{"http://localhost:1", "http://localhost:2", cache, 2000.0, 7, 9 * time.Second, 5}
	if !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestBadRowsKeyTurnsAFaultIntoANotice(t *testing.T) {
	path := fixture.Files(t, "s.toml", small+"[orders]\nfile = 'o.csv'", "o.csv", "x,y\n1,1\n2,1\n1,north\n")
	_, err := Load(path)
	refused(t, err, "north")
	sweep := fixture.Must(Load(path, "orders.bad_rows=skip"))(t)
	if orders := sweep.Cells[0].Orders(1, 1); len(orders) != 2 || len(sweep.Notices) == 0 {
		t.Errorf("got %d orders, and the notices %q", len(orders), sweep.Notices)
	}
}
