package osrm

import (
	"fmt"
	"math"
	"net/http"
	"slices"
	"strings"
	"sync/atomic"
	"testing"
	"time"

	"pgregory.net/rapid"

	"github.com/lastmile/lastmile/internal/plumbing/fixture"
)

var pair = []Place{{1, 0}, {2, 0}}

func TestAddresses(t *testing.T) {
	for address, want := range map[string]string{ //nolint:gosec // made up
		"http://host:5000/":                     "http://host:5000/",
		"https://ann:p%2Fw@d@host/car?apikey=k": "https://host/car",
		"http://host/@car":                      "http://host/@car",
		"ann:hunter2@host":                      "",
		"http://ann:hunter2/x@host":             "",
		"http://ann:12/hunter2@host":            "",
		"http://ann:12?key=hunter2@host":        "",
		"http://ann:12#hunter2@host":            "",
		"http://host?exclude=hunter2":           "",
	} {
		got, _, err := ParseServer(address)
		if got != want || (err != nil) != (want == "") || strings.Contains(fmt.Sprint(err), "hunter2") {
			t.Errorf("%s: got %q and %v, want %q", address, got, err, want)
		}
	}
}

func TestTheLoginGoesOnlyToTheServer(t *testing.T) {
	c, server := serve(t, func(w http.ResponseWriter, r *http.Request) {
		user, password, _ := r.BasicAuth()
		switch {
		case strings.Contains(r.URL.Path, "7.000000"):
			http.Error(w, fmt.Sprintf(`{"code":"InvalidUrl","message":%q}`, r.RequestURI), http.StatusBadRequest)
		case strings.Contains(r.URL.Path, "8.000000"):
			w.Header().Set("Location", "/%zz"+r.URL.RawQuery)
			w.WriteHeader(http.StatusFound)
		case user != "ann" || password != "hunter/2" || !strings.HasSuffix(r.URL.RawQuery, "&key=hunter3"):
			w.WriteHeader(http.StatusUnauthorized)
		default:
			answerTable(w, r, 9)
		}
	})
	if _, err := c.Table(t.Context(), pair, pair); err == nil || !strings.Contains(err.Error(), "check the password") {
		t.Errorf("without a login: %v", err)
	}
	var err error
	c.Server, c.Login, err = ParseServer(strings.Replace(server.URL, "//", "//ann:hunter%2F2@", 1) + "?key=hunter3")
	fixture.Must(0, err)(t)
	fixture.Must(c.Table(t.Context(), pair, pair))(t)
	for _, lon := range []float64{7, 8} {
		_, err := c.Table(t.Context(), pair, []Place{{lon, 0}})
		if err == nil || strings.Contains(err.Error(), "hunter") {
			t.Errorf("got %v", err)
		}
	}
	c.Login = Login{} // the cached answer is found without it
	fixture.Must(c.Table(t.Context(), pair, pair))(t)
}

func TestALongAddressThatIsDroppedIsSplit(t *testing.T) {
	c, _ := serve(t, func(w http.ResponseWriter, r *http.Request) {
		if len(r.RequestURI) > 8192 {
			panic(http.ErrAbortHandler)
		}
		answerTable(w, r, 1000)
	})
	c.Tile = 1000
	c.Retries = 0
	var places []Place
	for i := range 1000 {
		places = append(places, Place{Lon: float64(i)})
	}
	table := fixture.Must(c.Table(t.Context(), pair, places))(t)
	for j := range places {
		if want := float64(20 + j); table.Metres[1][j] != want {
			t.Fatalf("to %d: got %g, want %g", j, table.Metres[1][j], want)
		}
	}
}

func TestPlacesBeyondTheServersRadiusHaveNoWays(t *testing.T) {
	const beyond = -1 // a latitude
	c, _ := serve(t, func(w http.ResponseWriter, r *http.Request) {
		if strings.Contains(r.URL.Path, ",-1.0") {
			http.Error(w, `{"code":"NoSegment"}`, http.StatusBadRequest)
			return
		}
		answerTable(w, r, 3)
	})
	rapid.Check(t, func(r *rapid.T) {
		var places []Place
		for i, lat := range rapid.SliceOfN(rapid.SampledFrom([]float64{0, 0, beyond}), 1, 7).Draw(r, "latitudes") {
			places = append(places, Place{float64(i), lat})
		}
		fresh := &Client{Server: c.Server, MaxSnap: 500, Tile: 4, Timeout: time.Minute, CacheDir: c.CacheDir}
		table, err := fresh.Table(t.Context(), places, places)
		if err != nil {
			r.Fatal(err)
		}
		for i, a := range places {
			for j, b := range places {
				want := 10*a.Lon + b.Lon
				if a.Lat == beyond || b.Lat == beyond {
					want = math.Inf(1)
				}
				if table.Metres[i][j] != want || math.IsInf(table.Snaps[i], 1) != (a.Lat == beyond) {
					r.Fatalf("from %d to %d: got %g, want %g", i, j, table.Metres[i][j], want)
				}
			}
		}
	})
}

func TestARateLimitIsWaitedOut(t *testing.T) {
	const s = time.Second
	for _, c := range []struct {
		retryAfter  string
		refusals    int64
		othersGetBy bool
		waits       []time.Duration
		fault       string
	}{
		{"7", 2, false, []time.Duration{7 * s, 7 * s}, ""},
		{"Wed, 06 Mar 2024 10:01:30 GMT", 1, false, []time.Duration{90 * s}, ""},
		{"", 9, false, []time.Duration{2 * s, 8 * s, 32 * s}, "try 4: it answered 429"},
		{"1", 6, true, []time.Duration{s, s, s, s, s, s}, ""},
		{"86400", 1, false, nil, "asks to wait 24h"},
	} {
		var calls atomic.Int64
		client, _ := serve(t, func(w http.ResponseWriter, r *http.Request) {
			if calls.Add(1) > c.refusals {
				answerTable(w, r, 9)
				return
			}
			w.Header().Set("Date", "Wed, 06 Mar 2024 10:00:00 GMT")
			w.Header().Set("Retry-After", c.retryAfter)
			w.WriteHeader(http.StatusTooManyRequests)
		})
		var waits []time.Duration
		client.Retries = 3
		client.after = func(d time.Duration) <-chan time.Time {
			waits = append(waits, d)
			if c.othersGetBy {
				client.answered.Add(1)
			}
			return time.After(0)
		}
		_, err := client.Table(t.Context(), pair, pair)
		asWanted := (err == nil) == (c.fault == "") && strings.Contains(fmt.Sprint(err), c.fault)
		if !slices.Equal(waits, c.waits) || !asWanted {
			t.Errorf("Retry-After %q: waited %v, and got %v", c.retryAfter, waits, err)
		}
	}
}
