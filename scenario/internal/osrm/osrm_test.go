package osrm

import (
	"encoding/json"
	"fmt"
	"math"
	"net/http"
	"net/http/httptest"
	"os"
	"path/filepath"
	"strings"
	"sync/atomic"
	"testing"
	"time"
)

// tests/test_osrm.py drives a real osrm-routed. This stand-in makes the faults that it will not.

// answerTable says that the way from a to b takes 10 a.Lon + b.Lon metres. It knows no way to a
// latitude of 1, and a latitude of 2 is 900 m from its roads.
func answerTable(w http.ResponseWriter, r *http.Request, limit int) {
	var places []Place
	for pair := range strings.SplitSeq(strings.TrimPrefix(r.URL.Path, "/table/v1/driving/"), ";") {
		var p Place
		_, _ = fmt.Sscanf(pair, "%f,%f", &p.Lon, &p.Lat)
		places = append(places, p)
	}
	sources, _, _ := strings.Cut(r.URL.RawQuery, "&")
	from, to := places[:strings.Count(sources, ";")+1], places[strings.Count(sources, ";")+1:]
	if len(from)*len(to) > limit*limit {
		http.Error(w, `{"code":"TooBig"}`, http.StatusBadRequest)
		return
	}
	snaps := func(places []Place) (out []map[string]float64) {
		for _, p := range places {
			out = append(out, map[string]float64{"distance": 900 * math.Floor(p.Lat/2)})
		}
		return out
	}
	cells := make([][]any, len(from))
	for i, a := range from {
		for _, b := range to {
			cells[i] = append(cells[i], 10*a.Lon+b.Lon)
			if b.Lat == 1 {
				cells[i][len(cells[i])-1] = nil
			}
		}
	}
	_ = json.NewEncoder(w).Encode(map[string]any{
		"code": "Ok", "distances": cells, "durations": cells, "sources": snaps(from), "destinations": snaps(to),
	})
}

func serve(t *testing.T, handle http.HandlerFunc) (*Client, *httptest.Server) {
	server := httptest.NewServer(handle)
	t.Cleanup(server.Close)
	c := &Client{Server: server.URL, MaxSnap: 500, Tile: 5, Timeout: time.Minute, Retries: 2, CacheDir: t.TempDir()}
	c.after = func(time.Duration) <-chan time.Time { return time.After(0) }
	return c, server
}

func TestTilesShrinkAndAreCached(t *testing.T) {
	var calls atomic.Int64
	c, server := serve(t, func(w http.ResponseWriter, r *http.Request) {
		if calls.Add(1) == 1 {
			http.Error(w, "busy", http.StatusServiceUnavailable)
			return
		}
		answerTable(w, r, 2)
	})
	places := []Place{{1, 0}, {2, 0}, {3, 1}, {4, 0}, {5, 0}, {6, 2}, {7, 0}}
	check := func() {
		t.Helper()
		table, err := c.Table(t.Context(), places, places)
		if err != nil {
			t.Fatal(err)
		}
		for i, a := range places {
			for j, b := range places {
				want := 10*a.Lon + b.Lon
				if b.Lat > 0 || a.Lat == 2 {
					want = math.Inf(1)
				}
				if table.Metres[i][j] != want || table.Seconds[i][j] != want {
					t.Errorf("from %d to %d: %g, want %g", i, j, table.Metres[i][j], want)
				}
			}
		}
	}
	check()
	stored, _ := filepath.Glob(filepath.Join(c.CacheDir, "*", "*"))
	if err := os.Truncate(stored[0], 30); err != nil {
		t.Fatal(err)
	}
	check()
	server.Close()
	check()
}

func TestFaultsEndAfterBoundedTries(t *testing.T) {
	says := func(status int, body string) http.HandlerFunc {
		return func(w http.ResponseWriter, _ *http.Request) { http.Error(w, body, status) }
	}
	for want, handle := range map[string]http.HandlerFunc{
		"try 3: it answered 500":         says(500, ""),
		"try 3: context deadline":        func(_ http.ResponseWriter, r *http.Request) { <-r.Context().Done() },
		"try 3: EOF":                     func(http.ResponseWriter, *http.Request) { panic(http.ErrAbortHandler) },
		"try 1: it answered NoTable: no": says(400, `{"code":"NoTable","message":"no"}`),
		"not as a table service does":    says(200, "<html>"),
		"lacks distances":                says(200, `{"code":"Ok"}`),
		"even two places":                says(400, `{"code":"TooBig"}`),
	} {
		c, _ := serve(t, handle)
		if strings.Contains(want, "deadline") {
			c.Timeout = 20 * time.Millisecond
		}
		if _, err := c.Table(t.Context(), pair, pair[:1]); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}
