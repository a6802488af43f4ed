package scenario

import (
	"strings"
	"testing"

	"github.com/lastmile/lastmile/internal/plumbing/fixture"
)

func TestWaysToWritePlacesAndTimes(t *testing.T) {
	const head, at = "id,lat,lon,", "48.8,2.3,"
	for _, c := range []struct{ log, set, want string }{
		{"id,lat_lon\na,\"48.8, 2.3\"", "seed=1", "1 a 48.8 2.3 1 8.00"},
		{"id,geometry\na,POINT (2.3 48.8)", "seed=1", "1 a 48.8 2.3 1 8.00"},
		{"id;p\na;2.3,48.8", "orders.columns.lon_lat=p", "1 a 48.8 2.3 1 8.00"},
		{",Coordinates,\nid,lat,lon\na,48.8,2.3", "seed=1", "1 a 48.8 2.3 1 8.00"},
		{head + "placed\na," + at + "01-01 09:00\nb," + at + "12-31 10:00", "seed=1", "1 b 48.8 2.3 1 10.00|2 a"},
		{head + "placed\na," + at + "02-28 09:00\nb," + at + "03-01 10:00", "seed=1", "1 a|2 b"},
		{head + "placed\na," + at + "01/03 09:00\nb," + at + "29/02 10:00\nc," + at + "28/02 9:00", "seed=1",
			"1 c|2 b|3 a"},
		{head + "placed,window\na," + at + "2024-12-31 09:00,Jan 1 10:00-12:00", "seed=1",
			"1 a 48.8 2.3 1 -15.00 10-12"},
		{head + "date,time,window_date,earliest,latest\na," + at + "2025-03-01,9:00,2025-03-02,10:00,12:00",
			"seed=1", "1 a 48.8 2.3 1 -15.00 10-12"},
		{head + "earliest,latest\na," + at + "2025-03-02 10:00,12:00\nb," + at + ",2025-03-02 07:00",
			"seed=1", "1 b 48.8 2.3 1 8.00|2 a 48.8 2.3 1 8.00 10-12"},
		{head + "time\na," + at + "15:00", "orders.columns.latest=time", "1 a 48.8 2.3 1 8.00"},
		{head + "day\na," + at + "Monday", "orders.columns.day=false", "1 a 48.8 2.3 1 8.00"},
		{head + "date,time\na," + at + "2025-03-01,NaN", "seed=1",
			"1 a 48.8 2.3 1 8.00|1 rows have no time of placing"},
		{head + "placed\na," + at + "\nb," + at + "2025-03-01 09:00", "orders.bad_rows=skip", "1 b|1 bad rows"},
		{head + "placed,latest\na," + at + "2025-03-01 09:00,2025-03-01 08:30", "seed=1", "1 a|closes before they are"},
	} {
		got, err := ordersOf(t, c.log+"\n", c.set)
		for i, want := range strings.Split(c.want, "|") {
			if err != nil || i >= len(got) || !strings.Contains(got[i], want) {
				t.Errorf("%q: got %q, %v; want %q", c.log, got, err, want)
			}
		}
	}
	_, err := ordersOf(t, head+"placed\na,"+at+"03-04 09:00\n")
	refused(t, err, "orders.date_order")
	_, err = ordersOf(t, head+"placed\na,"+at+"03-14 09:00\nb,"+at+"2025-03-14 09:00\n")
	refused(t, err, "orders:3", "none on line 2")
}

func TestServiceTimes(t *testing.T) {
	for column, cell := range map[string]string{"service_s": "150", "service_min": "2.5", "Service S": "0:02:30"} {
		log := "lat,lon," + column + "\n48.8,2.3," + cell + "\n"
		c := fixture.Must(Load(fixture.Files(t, "s.toml", onGlobe, "orders", log)))(t).Cells[0]
		if got := c.Orders(1, 1)[0].Service; got != 150 {
			t.Errorf("%s of %s: got %g s", column, cell, got)
		}
	}
}
