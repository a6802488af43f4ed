package scenario

import (
	"fmt"
	"strings"
	"testing"

	"github.com/lastmile/lastmile/internal/plumbing/fixture"
	"github.com/lastmile/lastmile/scenarios"
)

func TestWhatCannotBeRight(t *testing.T) {
	const (
		fleet  = "strategy.s.fleet = [{ at = 'depot', vehicle = 'cargo-bike', count = 1 }]\n"
		globe  = "travel.metric = 'great-circle'\n"
		vienna = globe + "demand = { per_day = 5, clusters = [{ lat = 48.2, lon = 16.37, spread = 1 }] }\n"
		depot  = "facility.depot = { lat = 48.2, lon = 16.3 }\n"
		town   = "demand = { per_day = 5, clusters = [{ x = 0, y = 0, spread = 25 }] }\n"
		origin = "facility.depot = { x = 0, y = 0 }\n"
		matrix = "facility.depot.location = 'd'\norders.file = 'labels'\n" +
			"travel = { metric = 'matrix', distances = 'far', durations = 'quick', duration_unit = 's' }\n"
		metres = "units.distance = 'm'\n"
	)
	degrees, grid := "x,y\n", "x,y\n"
	for i := range 20 {
		degrees += fmt.Sprintf("16.3%d,48.2%d\n", i%10, i/2)
		grid += fmt.Sprintf("%d,%d\n", i*500, i%4*500)
	}
	for _, c := range []struct{ text, want string }{
		{vienna + depot, ""},
		{vienna + "facility.depot = { lat = 16.37, lon = 48.2 }", "100% of the orders|4571 km away|looks swapped"},
		{vienna + depot + "facility.hub = { lat = 48.2, lon = -73.9 }", "facility.hub is far from the orders"},
		{vienna + depot + metres, "[demand]: the orders lie within 4 m"},
		{town + origin, ""},
		{town + origin + metres, "within 100 m of each other|units.distance"},
		{town + "facility.depot = { x = 3000, y = 4000 }", "every facility|5000 km away"},
		{town + origin + "vehicle.v.speed = 500", "vehicle.v.speed is 500 km/h"},
		{"orders.file = 'degrees'\n" + origin, "look like degrees|great-circle"},
		{"orders.file = 'grid'\n" + origin, "spread over 9500 km|metres"},
		{"orders.file = 'grid'\n" + origin + metres, ""},
		{"orders.file = 'grid'\nvehicle.v.speed = 30\n" + origin + metres, "vehicle.v.speed is 0.0300 km/h"},
		{matrix, "28000 km/h|units.distance and travel.duration_unit"},
		{matrix + metres, ""},
		{strings.Replace(matrix, "'s'", "'min'", 1) + metres, "0.467 km/h"},
		{strings.Replace(matrix, "quick", "gap", 1) + metres, `"b" to "a", 42.0 km in 0 s`},
	} {
		sweep := fixture.Must(Load(fixture.Files(t, "s.toml", fleet+c.text,
			"degrees", degrees, "grid", grid, "labels", "id,location\n1,a\n",
			"far", ",d,a,b\nd,0,4200,4200\na,4200,0,4200\nb,4200,42000,0\n",
			"quick", ",d,a,b\nd,0,540,540\na,540,0,540\nb,540,5400,0\n",
			"gap", ",d,a,b\nd,0,540,540\na,540,0,540\nb,540,0,0\n")))(t)
		said := strings.Join(sweep.Notices, "\n")
		for want := range strings.SplitSeq(c.want, "|") {
			if !strings.Contains(said, want) || want == "" && said != "" {
				t.Errorf("%s\ngot %q, want %q", c.text, said, want)
			}
		}
	}
}

func TestBundledScenariosArePlausible(t *testing.T) {
	for _, name := range scenarios.Names() {
		if IsSiting(name) {
			continue
		}
		if notices := fixture.Must(Load(name))(t).Notices; len(notices) > 0 {
			t.Errorf("%s: %q", name, notices)
		}
	}
}
