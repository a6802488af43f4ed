package main

import (
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/lastmile/lastmile/internal/plumbing/columnar"
	"github.com/lastmile/lastmile/internal/plumbing/fixture"
)

// replayCommand returns the arguments that play one of the table package's sample logs into a new folder.
func replayCommand(t *testing.T, log string) (args []string, out string) {
	scenario := fixture.Files(t, "s.toml", `
calendar.end = "23:00"
search.effort = 0
orders.timezone = "America/New_York"
facility.d = { x = 0, y = 0 }
vehicle.v.speed = 100
strategy.s.fleet = [{ at = "d", vehicle = "v", count = 1 }]`)
	out = filepath.Join(filepath.Dir(scenario), "out")
	log = filepath.Join("..", "..", "internal", "plumbing", "table", "testdata", log)
	return []string{"run", scenario, "--set", "orders.file=" + log, "--out", out}, out
}

func TestTimesKeepTheirMeaningInEachFormat(t *testing.T) {
	for _, c := range []struct {
		log, column string
		hours       float64
	}{
		{"no-zone.parquet", "placed_s", 9.5},
		{"midnight.xlsx", "latest_s", 24},
	} {
		args, out := replayCommand(t, c.log)
		lastmile(t, args...)
		var seconds []float64
		fixture.Must(0, columnar.Scan(filepath.Join(out, "orders.arrow"), func(r *columnar.Reader) {
			seconds = append(seconds, r.Float(r.Index(c.column)))
		}))(t)
		if len(seconds) != 3 || seconds[0] != c.hours*3600 {
			t.Errorf("%s: %s is %v, want %g h first", c.log, c.column, seconds, c.hours)
		}
	}
}

func TestBareHoursInASpreadsheetAreNotTakenForDays(t *testing.T) {
	args, _ := replayCommand(t, "hours.xlsx")
	said, err := exec.CommandContext(t.Context(), "lastmile", args...).CombinedOutput()
	if err == nil || !strings.Contains(string(said), `hours.xlsx:2: earliest is "8"`) {
		t.Errorf("got %v: %s", err, said)
	}
}
