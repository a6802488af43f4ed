package scenario

import (
	"bytes"
	"compress/gzip"
	"fmt"
	"maps"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/xuri/excelize/v2"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"

	"github.com/lastmile/lastmile/internal/plumbing/columnar"
	"github.com/lastmile/lastmile/internal/plumbing/fixture"
	"github.com/lastmile/lastmile/internal/plumbing/input"
	"github.com/lastmile/lastmile/scenario/internal/demand"
	"github.com/lastmile/lastmile/scenario/internal/geo"
	"github.com/lastmile/lastmile/scenario/internal/limits"
	"github.com/lastmile/lastmile/scenario/internal/matrix"
	"github.com/lastmile/lastmile/scenario/internal/orderlog"
)

const onGlobe = `[travel]
metric = "great-circle"
[orders]
file = "orders"
[facility]
depot = { lat = 48.85, lon = 2.35 }
[strategy.vans]
fleet = [{ at = "depot", vehicle = "electric-van", count = 2 }]
`

const cleanLog = "id,lat,lon,parcels,placed\nzoé,48.8612,2.3401,2,2024-03-13 09:15\nb,48.87,2.3,1,2024-03-13 " +
	"13:00\nc,48.8,2.41,3,2024-03-14 00:07\n"

func ordersOf(t *testing.T, log string, sets ...string) (lines []string, err error) {
	t.Helper()
	sweep, err := Load(fixture.Files(t, "s.toml", onGlobe, "orders", log), sets...)
	if err != nil {
		return nil, err
	}
	for day := 1; day <= sweep.Cells[0].Calendar.Days; day++ {
		for _, o := range sweep.Cells[0].Orders(1, day) {
			line := fmt.Sprintf("%d %s %g %g %d %.2f", day, o.ID, o.Place.Y, o.Place.X, o.Parcels, o.Placed/3600)
			if o.Earliest > 0 {
				line += fmt.Sprint(" ", o.Earliest/3600, "-", o.Latest/3600)
			}
			lines = append(lines, line)
		}
	}
	return append(lines, sweep.Notices...), nil
}

func gzipped(text string) string {
	var b bytes.Buffer
	w := gzip.NewWriter(&b)
	_, _ = w.Write([]byte(text))
	_ = w.Close()
	return b.String()
}

// spreadsheet displays its coordinates rounded to whole degrees, under a title and behind a sheet of notes.
func spreadsheet(t testing.TB) string {
	book := excelize.NewFile()
	fixture.Must(book.NewSheet("Orders"))(t)
	at := func(day, hour, minute int) time.Time { return time.Date(2024, 3, day, hour, minute, 0, 0, time.UTC) }
	for i, row := range [][]any{{"March"}, {}, {"ID", "Latitude", "Longitude", "Parcels", "Placed"},
		{"zoé", 48.8612, 2.3401, 2, at(13, 9, 15)}, {"b", 48.87, 2.3, 1, at(13, 13, 0)},
		{"c", 48.8, 2.41, 3, at(14, 0, 7)}} {
		fixture.Must(0, book.SetSheetRow("Orders", fmt.Sprint("A", i+1), &row))(t)
	}
	fixture.Must(0, book.SetCellStyle("Orders", "B4", "C6",
		fixture.Must(book.NewStyle(&excelize.Style{NumFmt: 1}))(t)))(t)
	return fixture.Must(book.WriteToBuffer())(t).String()
}

func columnarLogs(t testing.TB) (arrow, parquet string) {
	type row struct {
		ID      string  `col:"id"`
		Lat     float64 `col:"lat"`
		Lon     float64 `col:"lon"`
		Parcels int     `col:"parcels"`
		Placed  int     `col:"placed"`
	}
	path := filepath.Join(t.TempDir(), "o.arrow")
	fixture.Must(0, columnar.WriteAll(path, []row{{"zoé", 48.8612, 2.3401, 2, 1710321300},
		{"b", 48.87, 2.3, 1, 1710334800}, {"c", 48.8, 2.41, 3, 1710374820}}))(t)
	var b strings.Builder
	r := fixture.Must(columnar.Open(path))(t)
	fixture.Must(0, r.ToParquet(&b))(t)
	fixture.Must(0, r.Close())(t)
	return string(fixture.Must(os.ReadFile(path))(t)), b.String()
}

func savedLogs(t testing.TB) map[string]string {
	times := func(a, b, c string) string {
		return strings.NewReplacer("2024-03-13 09:15", a, "2024-03-13 13:00", b, "2024-03-14 00:07",
			c).Replace(cleanLog)
	}
	lines := strings.SplitAfter(cleanLog, "\n")
	arrow, parquet := columnarLogs(t)
	utf16 := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder()
	return map[string]string{
		"clean":            cleanLog,
		"byte-order mark":  "\ufeff" + strings.ReplaceAll(cleanLog, "\n", "\r\n"),
		"old Mac":          strings.ReplaceAll(cleanLog, "\n", "\r"),
		"UTF-16 with tabs": fixture.Must(utf16.String(strings.ReplaceAll(cleanLog, ",", "\t")))(t),
		"Windows-1252":     fixture.Must(charmap.Windows1252.NewEncoder().String(cleanLog))(t),
		"decimal commas":   strings.NewReplacer(",", ";", ".", ",").Replace(cleanLog),
		"untidy": "Orders, March\n\n Order ID , LATITUDE,lng ,Qty,Created at,notes\n" + lines[3] +
			",,,,\n" + strings.Replace(lines[1], "\n", ",\"#N/A,\n=1\"\n", 1) + lines[2],
		"gzip":        gzipped(cleanLog),
		"month first": times("3/13/24 9:15 AM", "3/13/24 1:00 PM", "3/14/24 12:07 AM"),
		"day first":   times("13.03.2024 09:15", "13.03.2024 13:00", "14.03.2024 00:07"),
		"offsets":     times("2024-03-13T10:15:00+01:00", "2024-03-13T08:00-0500", "2024-03-14T00:07:00Z"),
		"serials":     times("45364.3854166667", "45364.5416666667", "45365.0048611111"),
		"two columns": strings.NewReplacer("placed", "date,time", "-13 ", "-13,", "-14 ",
			"-14,").Replace(cleanLog),
		"xlsx":    spreadsheet(t),
		"arrow":   arrow,
		"parquet": parquet,
	}
}

func TestFilesAsPeopleSaveThem(t *testing.T) {
	want := []string{"1 zoé 48.8612 2.3401 2 9.25", "1 b 48.87 2.3 1 13.00", "2 c 48.8 2.41 3 0.12"}
	for name, log := range savedLogs(t) {
		if got, err := ordersOf(t, log, "orders.timezone=UTC"); err != nil || !slices.Equal(got, want) {
			t.Errorf("%s: got %q, %v", name, got, err)
		}
	}
}

func TestLogOptions(t *testing.T) {
	const head = "id,lat,lon,placed\n"
	for _, c := range []struct{ log, set, want string }{
		// Paris moves its clocks on at 01:00 UTC on this day.
		{head + "a,48,2,2024-03-31T00:30Z\nb,48,2,2024-03-31T08:00Z", "orders.timezone=Europe/Paris",
			"1 a 48 2 1 1.50|1 b 48 2 1 10.00"},
		{head + "a,48,2,2024-03-01 17:59\nb,48,2,2024-03-01 18:00", "orders.cutoff=18:00",
			"1 a 48 2 1 17.98|2 b 48 2 1 -6.00"},
		{head + "a,48,2,01/02/2024 09:00\nb,48,2,02/02/2024 09:00", "orders.date_order=day-first",
			"1 a 48 2 1 9.00|2 b 48 2 1 9.00"},
		{"id,lat,lon,parcels\na,48,2,1\na,48,2,2", "orders.repeated_ids=merge",
			"1 a 48 2 3 8.00|orders: 1 rows repeat"},
		{"id,lat,lon\na,48,2\na,48,2.1", "orders.repeated_ids=keep", "1 a 48 2 1 8.00|1 a#2 48 2.1"},
		{"id,lat,lon\na,48.8,2.3\nb,45,5", "orders.area={lat=48.85,lon=2.35,radius=30}",
			"1 a 48.8 2.3 1 8.00|1 rows lie outside"},
		{"id,lat,lon\na,48.8,2.3\nb,,5", "orders.bad_rows=skip",
			"1 a 48.8 2.3 1 8.00|1 bad rows were skipped|orders:3"},
		{"id,lat,lon\na,48.8,2.3\nb,45,5", "seed=1", "1 a|1 b|over 100 km from every facility, such as order b"},
		{"id,lat,lon\na,48.8,2.3\nb,48.85,3.6\nc,48.85,3.8", "seed=1", "1 a|1 b|1 c|1 orders are over 100 km"},
		{"ref,n,e\na,48.8,2.3", `orders.columns={id="ref",lat="n",lon="e"}`, "1 a 48.8 2.3"},
		{"id,lat,lon,earliest,latest\na,48.8,2.3,22:00,01:30", "calendar.end=27:00",
			"1 a 48.8 2.3 1 8.00 22-25.5|passing midnight"},
	} {
		got, err := ordersOf(t, c.log+"\n", c.set)
		for i, want := range strings.Split(c.want, "|") {
			if err != nil || i >= len(got) || !strings.Contains(got[i], want) {
				t.Errorf("%s: got %q, %v; want %q", c.set, got, err, want)
			}
		}
	}
}

func TestBadLogs(t *testing.T) {
	for _, c := range [][]string{
		{"id,lat,lon\na,48,2\nb,x,2\n", "orders:3", `lat is "x"`},
		{"id,lat,lon\na,2.35,48.85\n", "orders:2", "looks swapped"},
		{"id,lat,lon\na,0,0\n", "orders:2", "failed address lookup"},
		{"id,lat,lon\na,48,2\na,48,2\n", "orders:3", "also on line 2", "repeated_ids"},
		{"id,lat,lon,parcels\na,48,2,-1\n", "orders:2", "parcels"},
		{"id,lat,lon,placed\na,48,2,01/02/2024 09:00\n", "orders.date_order"},
		{"id,lat,lon,earliest,latest\na,48,2,14:00,13:00\n", "orders:2", "before it opens"},
		{"id,lat,lon\na,48,2,5\n", "orders:2", "4 cells"},
		{"id,x,y\na,1,1\n", "needs the columns lon and lat"},
		{"lat,lon\n" + strings.Repeat("48,2\n", limits.OrdersPerDay+1), "limit of 100000 orders"},
		{"", "empty"},
		{"PK\x03\x04 cut off", "spreadsheet"},
		{"PAR1 cut off", "Parquet"},
	} {
		_, err := ordersOf(t, c[0])
		refused(t, err, c[1:]...)
	}
}

func TestMatrices(t *testing.T) {
	const text = "[travel]\nmetric = 'matrix'\ndistances = 'km'\ndurations = 'minutes'\nduration_unit = 'min'\n" +
		"[orders]\nfile = 'o'\n[facility.depot]\nlocation = 'd'\n" +
		"[strategy.s]\nfleet = [{ at = 'depot', vehicle = 'drone', count = 1 }]"
	with := func(km string) (*Sweep, error) {
		return Load(fixture.Files(t, "s.toml", text, "km", km, "minutes", gzipped(",a,d\nd,7,0\na,0,9\n"), "o",
			"id,location\n1,a\n"))
	}
	c := fixture.Must(with(",d,a\nd,0,2\na,3,0\n"))(t).Cells[0]
	v, depot, door := c.Strategy.Fleets[0].Vehicle, c.Strategy.Facilities[0].Place, c.Orders(1, 1)[0].Place
	out, back := fmt.Sprint(c.Travel.Leg(v, depot, door)), fmt.Sprint(c.Travel.Leg(v, door, depot))
	if out != "2 420" || back != "3 540" {
		t.Errorf("out %s, back %s", out, back)
	}
	for _, cell := range []string{"", "-1", "NaN", "inf"} {
		_, err := with(",d,a\nd,0,2\na," + cell + ",0\n")
		refused(t, err, "km:3", `from "a" to "d"`)
	}
	_, err := with(",d,a\nd,0,2\n")
	refused(t, err, `"a" has a column but no row`)
}

func FuzzTables(f *testing.F) {
	for _, log := range savedLogs(f) {
		f.Add([]byte(log))
	}
	f.Add([]byte(",d,a\nd,0,2\na,3,0\n"))
	f.Add([]byte("row,column,demand,weight,lat,lon\n1,1,2,3,48,2\n"))
	f.Fuzz(func(t *testing.T, data []byte) {
		space := &geo.Space{Metric: "great-circle", Geographic: true, KmPerUnit: 1}
		options := orderlog.Options{Area: orderlog.Everywhere(), Repeated: "merge", Cutoff: 72000, End: 72000}
		var faults [4]error
		_, faults[0] = orderlog.Read("f", data, space, options)
		_, faults[1] = matrix.Read("f", data, 1, nil)
		_, faults[2] = demand.ReadZones("f", data, space, 0)
		_, faults[3] = readBlocks("f", data, &Siting{}, nil)
		for _, err := range faults {
			if err != nil && !input.IsBad(err) {
				t.Errorf("not named as bad input: %v", err)
			}
		}
	})
}

func TestTheCourierLogAndItsSpreadsheetCopyAgree(t *testing.T) {
	path := fixture.Shared(t, "cases/nyc/vans-vs-bikes.toml")[0]
	var seen [2]map[string]Order
	resaved := filepath.Join(filepath.Dir(path), "orders-from-excel.csv")
	for k, sets := range [][]string{nil, {"orders.file=" + resaved}} {
		c := fixture.Must(Load(path, sets...))(t).Cells[0]
		seen[k] = map[string]Order{}
		for day := 1; day <= 10; day++ {
			for _, o := range c.Orders(1, day) {
				seen[k][o.ID] = o
			}
		}
	}
	// The spreadsheet kept only the minutes.
	same := maps.EqualFunc(seen[0], seen[1], func(a, b Order) bool {
		return a.Day == b.Day && a.Place == b.Place && a.Parcels == b.Parcels && math.Abs(a.Placed-b.Placed) < 60
	})
	if len(seen[0]) != 1779 || !same {
		t.Errorf("%d and %d orders; the same: %v", len(seen[0]), len(seen[1]), same)
	}
}
