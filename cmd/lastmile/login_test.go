package main

import (
	"bytes"
	"encoding/json"
	"io/fs"
	"net/http"
	"net/http/httptest"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/lastmile/lastmile/internal/plumbing/fixture"
)

// guardedRoads answers as OSRM would if every way were 100 m and 100 s, but only to the right login.
func guardedRoads(w http.ResponseWriter, r *http.Request) {
	if _, password, _ := r.BasicAuth(); password != "hunter2" || !strings.HasSuffix(r.URL.RawQuery, "&key=hunter3") {
		w.WriteHeader(http.StatusUnauthorized)
		return
	}
	lists := strings.Split(r.URL.RawQuery, "&")
	from, to := strings.Count(lists[0], ";")+1, strings.Count(lists[1], ";")+1
	cells := slices.Repeat([][]int{slices.Repeat([]int{100}, to)}, from)
	_ = json.NewEncoder(w).Encode(map[string]any{
		"code": "Ok", "distances": cells, "durations": cells,
		"sources": make([]struct{}, from), "destinations": make([]struct{}, to),
	})
}

func TestNoLoginIsStoredOrShown(t *testing.T) {
	server := httptest.NewServer(http.HandlerFunc(guardedRoads))
	defer server.Close()
	address := strings.Replace(server.URL, "//", "//ann:hunter2@", 1) + "?key=hunter3"
	scenario := fixture.Files(t, "s.toml", `
calendar.days = 1
search.effort = 0
travel = { metric = "osrm", cache = "cache" }
demand = { per_day = 3, clusters = [{ lat = 0, lon = 10, spread = 1 }] }
facility.d = { lat = 0, lon = 10 }
strategy.s.fleet = [{ at = "d", vehicle = "cargo-bike", count = 1 }]`)
	dir := filepath.Dir(scenario)
	for _, c := range []struct{ argument, want string }{
		{"--set=travel.server=" + address + "-expired", "it refuses the login"},
		{"travel.server=" + address, "lastmile: "}, // without --set, it passes for a scenario
		{"--set=travel.metric=" + address, "unknown choice"},
		{`--set=sweep.travel.server=["` + address + `"]`, "Report: "},
	} {
		run := exec.CommandContext(t.Context(), "lastmile", "run", scenario, c.argument, "--out", dir+"/out")
		if said, _ := run.CombinedOutput(); !bytes.Contains(said, []byte(c.want)) || isLeak(said) {
			t.Errorf("%s: want %q in %s", c.argument, c.want, said)
		}
	}
	files := os.DirFS(dir)
	fixture.Must(0, fs.WalkDir(files, ".", func(path string, entry fs.DirEntry, err error) error {
		if err == nil && !entry.IsDir() && isLeak(fixture.Must(fs.ReadFile(files, path))(t)) {
			t.Errorf("%s holds the login", path)
		}
		return err
	}))(t)
}

func TestTheCommandThatRepeatsAFailureHasNoLogin(t *testing.T) {
	args := runArgs(t.TempDir(), "--set=policy=faulty", "--set=description=http://ann:hunter2@127.0.0.1")
	said, _ := exec.CommandContext(t.Context(), "lastmile", args...).CombinedOutput()
	if !bytes.Contains(said, []byte("--set=description=***")) || isLeak(said) {
		t.Errorf("got %s", said)
	}
}

func isLeak(data []byte) bool { return bytes.Contains(data, []byte("hunter")) }
