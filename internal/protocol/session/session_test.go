package session

import (
	"errors"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/lastmile/lastmile/internal/plumbing/fixture"
	"github.com/lastmile/lastmile/policy"
	"github.com/lastmile/lastmile/scenario"
)

// On this road a km takes a minute. The orders file's first day is the history.
const road = `
calendar = { start = "08:00", end = "12:00" }
orders = { file = "orders.csv", history_days = 1 }
vehicle.van = { speed = 60, cost_per_distance = 1 }
facility.depot = { x = 0, y = 0 }
strategy.vans.fleet = [{ at = "depot", vehicle = "van", count = 1 }]
search.effort = 0.01
`

const hour = 3600.0

// atEight has an order that must go now, one that could go at nine, and one that could go tomorrow.
func atEight(t *testing.T) *policy.Observation {
	t.Helper()
	file := fixture.Files(t, "road.toml", road, "orders.csv", "id,day,x,y\npast,1,3,0\nlater,2,1,0\n")
	order := func(id string, latest float64, due int) policy.Order {
		o := scenario.Order{ID: id, Place: scenario.Place{X: 10}, Parcels: 1, Day: 1, Latest: latest}
		return policy.Order{Order: o, Due: due, Hub: -1}
	}
	return &policy.Observation{
		Scenario: fixture.Must(scenario.Load(file))(t).Cells[0].Scenario, Day: 1, Now: 8 * hour, Next: 9 * hour,
		Orders:  []policy.Order{order("a", 9*hour, 1), order("b", 9.2*hour, 1), order("c", 9*hour, 2)},
		Fleets:  []policy.FleetState{{Limit: 1, Trips: []policy.Progress{{Ahead: []policy.Call{{Start: 5}}}}}},
		Through: []int{0},
		Forecast: func(r policy.Revision) (policy.Progress, error) {
			if r.Trip > 0 {
				return policy.Progress{}, errors.New("there is no such trip")
			}
			return policy.Progress{Km: 12}, nil
		},
	}
}

// decide returns the lines that the engine sends to a policy which says the given ones.
func decide(t *testing.T, obs *policy.Observation, says ...string) ([]string, error) {
	t.Helper()
	var out strings.Builder
	_, err := New(strings.NewReader(strings.Join(says, "\r\n\n")), &out).Decide(t.Context(), obs)
	return slices.Collect(strings.Lines(out.String())), err
}

func TestRequests(t *testing.T) {
	const places = `"places":[{"x":0,"y":0},{"x":3,"y":4}]`
	for request, want := range map[string]string{
		`"route","orders":["b"]`:               `"trips":[{"fleet":0,"vehicle":0,"load":28800.0,"stops":[{"order":"b"`,
		`"route","orders":[]`:                  `{"type":"answer","trips":[]}`,
		`"route","orders":["b","b"]`:           `"refused","message":"the order \"b\" is not among those waiting`,
		`"route","order":[]`:                   `"refused","message":"route has the unknown key`,
		`"urgent"`:                             `{"type":"answer","orders":["a"]}`,
		`"sample","day":4`:                     `"id":"past"`,
		`"sample","number":-1`:                 `"refused"`,
		`"travel",` + places:                   `"km":[[0.0,5.0],[5.0,0.0]],"seconds":[[0.0,300.0],[300.0,0.0]]`,
		`"travel","fleet":1`:                   `there is no fleet 1`,
		`"launch_stops","place":{"x":1,"y":1}`: `{"type":"answer","places":[]}`,
		`"ahead"`:                              `"start":5.0`,
		`"ahead","trip":1`:                     `there is no trip 1`,
		`"mend"`:                               `{"type":"answer","revisions":[]}`,
		`"forecast","revision":{}`:             `"km":12.0`,
		`"forecast","revision":{"trip":1}`:     `{"type":"refused","message":"there is no such trip"}`,
	} {
		lines, err := decide(t, atEight(t), `{"type":`+request+`}`, `{"type":"commit"}`)
		if err != nil || len(lines) != 2 || !strings.Contains(lines[1], want) {
			t.Errorf("%s: got %v and %q, want %s", request, err, lines[1:], want)
		}
	}
}

func TestAllThatIsDueIsUrgentAtTheLastDecision(t *testing.T) {
	obs := atEight(t)
	obs.Next = math.Inf(1)
	if lines, _ := decide(t, obs, `{"type":"urgent"}`); !strings.Contains(lines[1], `["a","b"]`) {
		t.Errorf("got %s", lines[1])
	}
}

func TestTheScenarioIsSentOnceADay(t *testing.T) {
	var out strings.Builder
	s := New(strings.NewReader(strings.Repeat(`{"type":"commit"}`+"\n", 3)), &out)
	obs := atEight(t)
	for i, day := range []int{1, 1, 2} {
		out.Reset()
		obs.Day = day
		fixture.Must(s.Decide(t.Context(), obs))(t)
		if strings.Contains(out.String(), `"ahead"`) {
			t.Error("the stops ahead are sent unasked")
		}
		if sent := strings.Contains(out.String(), `"scenario":{`); sent != (i != 1) {
			t.Errorf("decision %d has the scenario: %t", i, sent)
		}
	}
}

func TestWhatIsNoAnswerIsAnError(t *testing.T) {
	for says, want := range map[string]string{
		"":                                  ErrClosed.Error(),
		"thinking...":                       `it printed "thinking..."`,
		`{"type":"ready"}`:                  `the type "ready", where "commit" was due`,
		`{"type":"commit","trips":3}`:       "commit.trips is 3",
		`{"type":"error","message":"oops"}`: "oops",
	} {
		if _, err := decide(t, atEight(t), says); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want %s", says, err, want)
		}
	}
}

func TestAnotherProtocolIsRefused(t *testing.T) {
	for _, hello := range []string{`{"type":"hello"}`, `{"type":"hello","protocol":2,"more":1}`} {
		_, err := New(strings.NewReader(hello), &strings.Builder{}).Greet()
		if err == nil || !strings.Contains(err.Error(), "this version of lastmile speaks 1") {
			t.Errorf("%s: got %v", hello, err)
		}
	}
}
