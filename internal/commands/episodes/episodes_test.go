package episodes

import (
	"encoding/json"
	"strings"
	"testing"

	"github.com/lastmile/lastmile/internal/plumbing/fixture"
	"github.com/lastmile/lastmile/internal/plumbing/input"
	"github.com/lastmile/lastmile/scenario"
)

// On this road a km takes a minute and costs 1, and the van costs 7 a day.
const road = `
calendar = { start = "08:00", end = "10:00" }
orders.file = "orders.csv"
vehicle.van = { speed = 60, cost_per_distance = 1, fixed_cost = 7 }
facility.depot = { x = 0, y = 0 }
strategy.vans.fleet = [{ at = "depot", vehicle = "van", count = 1 }]
`

func TestAnEpisodeCanBeLeftAndAnotherPlayed(t *testing.T) {
	file := fixture.Files(t, "road.toml", road, "orders.csv", "id,x,y,day\na,10,0,1\nb,5,0,1\n")
	const begin = `{"type":"episode","replication":1,"day":1}` + "\n" + `{"type":"ready"}` + "\n"
	caller := `{"type":"hello","protocol":1}` + "\n" + begin + `{"type":"error","message":"left"}` + "\n" + begin +
		`{"type":"commit","trips":[{"load":28800,"stops":[{"order":"a"}]}]}` + "\n" + `{"type":"commit"}` + "\n"
	var out strings.Builder
	fixture.Must(0, Serve(t.Context(), fixture.Must(scenario.Load(file))(t), strings.NewReader(caller), &out))(t)
	var types []string
	for line := range strings.Lines(out.String()) {
		var m struct{ Type string }
		fixture.Must(0, json.Unmarshal([]byte(line), &m))(t)
		types = append(types, m.Type)
	}
	if got := strings.Join(types, " "); got != "hello world start decide end start decide decide end" {
		t.Errorf("the messages are %s", got)
	}
	for _, want := range []string{
		`"days":1,"most_orders":2}`, `: left"`, `"spent":20.0}`, `{"cost":27.0,"km":20.0,"served":1,"unserved":1}`,
	} {
		if !strings.Contains(out.String(), want) {
			t.Errorf("there is no %s in\n%s", want, out.String())
		}
	}
}

func TestASweepOfSeveralCellsIsRefused(t *testing.T) {
	if err := Serve(t.Context(), fixture.Must(scenario.Load("starter"))(t), nil, nil); !input.IsBad(err) {
		t.Errorf("got %v, want bad input", err)
	}
}
