package infer

import (
	"fmt"
	"math"
	"path/filepath"
	"strings"
	"testing"

	"github.com/lastmile/lastmile/internal/plumbing/fixture"
	"github.com/lastmile/lastmile/internal/plumbing/input"
	"github.com/lastmile/lastmile/scenario"
)

// guess returns what init says, and the cell of the scenario that it writes.
func guess(t *testing.T, r Request) (said string, cell *scenario.Cell) {
	t.Helper()
	r.Orders = fixture.Must(filepath.Abs(r.Orders))(t)
	g := fixture.Must(Scenario(r))(t)
	return strings.Join(g.Notes, "\n"), fixture.Must(scenario.Load(fixture.Files(t, "s.toml", g.Text)))(t).Cells[0]
}

func says(t *testing.T, said string, wants ...string) {
	t.Helper()
	for _, want := range wants {
		if !strings.Contains(said, want) {
			t.Errorf("%q is not in:\n%s", want, said)
		}
	}
}

func logOf(t *testing.T, header string, rows int, row func(i int) string) string {
	lines := []string{header}
	for i := range rows {
		lines = append(lines, row(i))
	}
	return fixture.Files(t, "log.csv", strings.Join(lines, "\n"))
}

func TestLogsThatWereMisread(t *testing.T) {
	for _, c := range []struct{ file, sets, says, first string }{
		{"init-lat-substring", "", "column lat: Destination Lat", "r0 at 48.1894 16.3491, 07:00:00, 0 to +Inf"},
		{"init-misses-time", "", "column placed: Time_Booked", "r1 at 48.1885 16.389, 10:20:00, 0 to +Inf"},
		{"init-column-twice", "", "column latest: promised_time", "r0 at 48.1773 16.3665, 07:00:00, 0 to 10.5"},
		{"init-column-twice", "latest=promised_time", "no time of ordering",
			"r0 at 48.1773 16.3665, 07:00:00, 0 to 10.5"},
		{"init-column-twice", "placed=promised_time", "column placed", "r0 at 48.1773 16.3665, 10:30:00, 0 to +Inf"},
		{"latlon-in-one-cell", "", "column lat_lon: dest_lat_lon", "a at 48.21 16.38, 07:00:00, 0 to +Inf"},
		{"yearless-times", "", "2 orders on 1 days, 03-14 to 03-14", "a at 48.21 16.38, 08:10:00, 11 to 13"},
		{"degrees-as-km", "lat=Y lon=X", "column lat: Y", "r0 at 48.246754 16.431253, 07:00:00, 0 to +Inf"},
		{"degrees-as-km", "x=X y=Y", "look like degrees", "r0 at 48.246754 16.431253, 07:00:00, 0 to +Inf"},
	} {
		r := Request{Orders: "testdata/" + c.file + ".csv"}
		for set := range strings.FieldsSeq(c.sets) {
			r.Sets = append(r.Sets, "orders.columns."+set)
		}
		said, cell := guess(t, r)
		says(t, said, c.says)
		o := cell.Orders(1, 1)[0]
		first := fmt.Sprintf("%s at %g %g, %s, %g to %g",
			o.ID, o.Place.Y, o.Place.X, input.FormatClock(o.Placed), o.Earliest/hour, o.Latest/hour)
		if first != c.first {
			t.Errorf("%s %s: the first order is %q, want %q", c.file, c.sets, first, c.first)
		}
	}
}

func TestTheBusiestCityIsKept(t *testing.T) {
	const file = "testdata/init-area-smallest-city.csv"
	said, cell := guess(t, Request{Orders: file})
	says(t, said, "23.8% of them", "other cities", "(4.76%)")
	_, flag, _ := strings.Cut(said, "to choose another, repeat this with --set '")
	area, _, _ := strings.Cut(flag, "'")
	_, other := guess(t, Request{Orders: file, Sets: []string{area}})
	_, all := guess(t, Request{Orders: file, Sets: []string{"orders.area={}"}})
	a, b := cell.Orders(1, 1), other.Orders(1, 1)
	if len(a) != 30 || len(b) != 30 || a[0].ID == b[0].ID || len(all.Orders(1, 1)) != 126 {
		t.Errorf("%d orders from %s, %d from %s, and %d in all", len(a), a[0].ID, len(b), b[0].ID,
			len(all.Orders(1, 1)))
	}
	said, _ = guess(t, Request{Orders: logOf(t, "lat,lon", 35, func(i int) string {
		return []string{"0.05,0.05", "0.01,0.01", "0.02,0.02", "48.2,16.3", "48.2,16.3", "45,9", "41,2"}[i%7]
	})})
	says(t, said, "lat = 48.20000, lon = 16.30000")
}

func TestItStopsAndAsks(t *testing.T) {
	for file, wants := range map[string][]string{
		"testdata/degrees-as-km.csv": {"look like degrees", "--set orders.columns.lat=Y --set orders.columns.lon=X"},
		logOf(t, "lat,lon", 40, func(i int) string { return fmt.Sprintf("%d.5,16.3", 10+i) }): {"scattered", "2.5%"},
		logOf(t, "store_lat,store_lon,drop_lat,drop_lon", 10, func(i int) string {
			return "48.2,16.3," + []string{"48.1,16.2", ",", "0,0"}[i%3]
		}): {"6 of 10 rows cannot be read", "drop_lon is blank", "orders.bad_rows=skip"},
	} {
		_, err := Scenario(Request{Orders: file})
		if !input.IsBad(err) {
			t.Fatalf("%s: got %v", wants[0], err)
		}
		says(t, err.Error(), wants...)
	}
}

func TestAFewBadRowsAreSkippedAndCounted(t *testing.T) {
	const log = "id,lat,lon\na,48.2,16.3\na,48.2,16.3\nb,NULL,16.3\nc,48.3,16.3\n"
	said, cell := guess(t, Request{Orders: fixture.Files(t, "log.csv", log)})
	says(t, said, `1 of 4 rows cannot be read, so bad_rows is "skip"`, `repeated_ids is "merge"`)
	if n := len(cell.Orders(1, 1)); n != 2 {
		t.Errorf("%d orders", n)
	}
}

func TestATimeOfDeliveryGivesOnlyTheDay(t *testing.T) {
	said, cell := guess(t, Request{Orders: logOf(t, "lat,lon,day,delivered_at,ready_time", 8, func(i int) string {
		return fmt.Sprintf("48.2%d,16.3,Monday,2025-03-1%d 15:00,%d", i, i%2, 500+i)
	})})
	says(t, said, "only its date is used", "columns not used: day, ready_time", "look like times: ready_time")
	if orders := cell.Orders(1, 1); len(orders) != 4 || orders[0].Placed != cell.Calendar.Start {
		t.Errorf("got %v", orders)
	}
}

func TestAPlaneInMetres(t *testing.T) {
	said, cell := guess(t, Request{Orders: fixture.Files(t, "log.csv", "x,y\n0,0\n3000,4000\n")})
	says(t, said, "taken as metres")
	orders := cell.Orders(1, 1)
	if km := cell.Travel.Distance(orders[0].Place, orders[1].Place); math.Abs(km-5*1.3) > 1e-9 {
		t.Errorf("%g km", km)
	}
}

func TestFittedWindowsAreDrawnAsOftenAsTheLogHasThem(t *testing.T) {
	// Of ten orders, four take the morning. The three placed at noon cannot.
	kinds := []string{
		"08:30,10:00,12:00", "08:30,10:00,12:00", "08:30,10:00,12:00", "08:59,10:00,12:00", "08:30,15:00,17:00",
		"08:30,,", "08:30,15:00,17:00", "12:30,15:00,17:00", "12:30,15:00,17:00", "12:59,,",
	}
	log := logOf(t, "lat,lon,service_s,placed,earliest,latest", 500, func(i int) string {
		return fmt.Sprintf("48.2%d,16.3%d,%d,%s", i%7, i%9, 60+i%2*120, kinds[i%10])
	})
	_, cell := guess(t, Request{Orders: log, Fit: true})
	shares, all := map[float64]float64{}, 0.0
	for day := 1; day <= cell.Calendar.Days; day++ {
		for _, o := range cell.Orders(1, day) {
			if o.Service != 120 || o.Latest < o.Placed {
				t.Fatalf("drew %+v", o)
			}
			shares[o.Latest/hour]++
			all++
		}
	}
	for latest, want := range map[float64]float64{12: 0.4, 17: 0.4, math.Inf(1): 0.2} {
		if got := shares[latest] / all; math.Abs(got-want) > 0.025 {
			t.Errorf("%.3f of the windows close at %g, want %g", got, latest, want)
		}
	}
}

func TestAnEditIsNoticed(t *testing.T) {
	text := seal("seed = 1\n")
	if !Unedited([]byte(text)) || Unedited([]byte(strings.Replace(text, "= 1", "= 2", 1))) || Unedited(nil) {
		t.Error("only the text as written may count as unedited")
	}
}
