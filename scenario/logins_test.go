package scenario

import (
	"fmt"
	"strings"
	"testing"

	"github.com/lastmile/lastmile/internal/plumbing/digest"
	"github.com/lastmile/lastmile/internal/plumbing/fixture"
	"github.com/lastmile/lastmile/scenario/internal/osrm"
)

// Loading asks nothing of a server.
const byRoad = `
travel = { metric = "osrm", cache = "cache" }
demand = { per_day = 1, clusters = [{ lat = 0, lon = 10, spread = 1 }] }
facility.d = { lat = 0, lon = 10 }
strategy.s.fleet = [{ at = "d", vehicle = "cargo-bike", count = 1 }]
`

func TestALoginReachesOnlyTheClient(t *testing.T) {
	const address = "http://ann:hunter2@127.0.0.1:1/a?key=hunter3" //nolint:gosec // made up
	path := fixture.Files(t, "s.toml", byRoad)
	for _, set := range []string{
		"travel.server=%s",
		"travel.servers.cargo-bike=%s",
		`sweep.travel.server=["%s", "http://127.0.0.1:2"]`,
		`sweep.travel.servers=[{ cargo-bike = "%s" }]`,
		`sweep.travel=[{ server = "%s" }]`,
	} {
		sweep := fixture.Must(Load(path, fmt.Sprintf(set, address)))(t)
		open := fixture.Must(Load(path, fmt.Sprintf(set, "http://127.0.0.1:1/a")))(t)
		cell, hasher := sweep.Cells[0], &digest.Hasher{}
		if sweep.Resolved != open.Resolved || cell.String() != open.Cells[0].String() ||
			hasher.Sum(cell.Travel) != hasher.Sum(open.Cells[0].Travel) {
			t.Errorf("%s: the login leaves a trace in %s:\n%s", set, cell, sweep.Resolved)
		}
		if cell.Travel.roads.client(cell.Strategy.Fleets[0].Vehicle).Login == (osrm.Login{}) {
			t.Errorf("%s: the login is lost", set)
		}
	}
}

func TestNoErrorQuotesALogin(t *testing.T) {
	path := fixture.Files(t, "s.toml", byRoad)
	for set, want := range map[string]string{
		"travel.server=ann:hunter2@127.0.0.1":                                  "must be an address",
		"travel.server=http://ann:hunter2 x@127.0.0.1":                         "must be an address",
		"travel.sever=http://ann:hunter2@127.0.0.1":                            "unknown key",
		`travel.server="http://ann:hunter2@127.0.0.1`:                          "not valid TOML",
		`travel.servers="http://ann:hunter2@127.0.0.1"`:                        "must be a table",
		`sweep.travel.server=["http://hunter2@[::1]", "http://hunter2@[::1]"]`: "twice",
		`travel.servers={a="http://hunter2@[::1]", b="http://hunter3@[::1]"}`:  "a second login",
	} {
		_, err := Load(path, set)
		if said := fmt.Sprint(err); !strings.Contains(said, want) || strings.Contains(said, "hunter") {
			t.Errorf("%s: got %v, want %q", set, err, want)
		}
	}
}
