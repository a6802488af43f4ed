package infer

import (
	"fmt"
	"maps"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/lastmile/lastmile/internal/plumbing/fixture"
)

// cells gives the cell in row i for each kind of column.
var cells = map[string]func(i int) string{
	"id":    func(i int) string { return fmt.Sprint("k", i) },
	"few":   func(i int) string { return fmt.Sprint(1 + i%3) },
	"big":   func(i int) string { return fmt.Sprint(45000 + i) },
	"word":  func(int) string { return "Monday" },
	"lat":   func(i int) string { return fmt.Sprint("48.2", i) },
	"lon":   func(i int) string { return fmt.Sprint("16.3", i) },
	"pair":  func(i int) string { return fmt.Sprintf(`"48.2%d,16.3%[1]d"`, i) },
	"east":  func(i int) string { return fmt.Sprintf(`"121.4%d,31.2%[1]d"`, i) },
	"wkt":   func(i int) string { return fmt.Sprintf("POINT (16.3%d 48.2%[1]d)", i) },
	"date":  func(i int) string { return fmt.Sprint("2025-03-1", i%3) },
	"clock": func(i int) string { return fmt.Sprintf("09:%02d", i) },
	"early": func(i int) string { return fmt.Sprintf("2025-03-13 09:%02d", i) },
	"late":  func(i int) string { return fmt.Sprintf("2025-03-13 15:%02d", i) },
	"epoch": func(i int) string { return fmt.Sprint(1_740_000_000 + 60*i) },
	"span":  func(int) string { return "09:00-11:00" },
}

// Each column is TITLE:KIND, followed by :ROLE if it should get one.
var headers = []string{
	"Order No:id:id|Rider Id:id|Arrival at Destination Hour:few|Pickup Lat:lat|Pickup Long:lon|" +
		"Destination Lat:lat:lat|Destination Long:lon:lon|Placement - Day of Month:few:day|" +
		"Placement - Weekday:few|Placement - Time:clock:placed|Pickup - Day of Month:few|Pickup - Time:clock",
	"ID:id:id|Delivery_person_ID:id|Restaurant_latitude:lat|Restaurant_longitude:lon|Delivery_latiude:lat:lat|" +
		"Delivery_longtitude:lon:lon|Order_Date:date:date|Time_Order_picked:clock|Time_Orderd:clock:placed",
	"order_id:id:id|accept_gps_lng:lon|accept_gps_lat:lat|lng:lon:lon|lat:lat:lat|delivery_gps_lng:lon|" +
		"delivery_gps_lat:lat|accept_time:early:placed|time_window_start:early:earliest|" +
		"time_window_end:late:latest|delivery_time:late",
	"customer_id:id|orderId:id:id|geolocation_lat:lat:lat|geolocation_lng:lon:lon|order_approved_at:early|" +
		"order_purchase_timestamp:early:placed|order_delivered_customer_date:late|order_estimated_delivery_date:date",
	"pickuplatitude:lat|pickuplongitude:lon|dropofflatitude:lat:lat|dropofflongitude:lon:lon|altitude:lat|" +
		"tpep_dropoff_datetime:late|tpep_pickup_datetime:early:placed|passenger_count:few",
	"lat:lat|lon:lon|dropoffLat:lat:lat|dropoffLng:lon:lon|order_total:big|created:epoch:placed|due_by:late:latest",
	"start_lat:lat|start_lng:lon|end_lat:lat:lat|end_lng:lon:lon|started_at:early:placed|ended_at:late",
	"BookingID:id:id|Org_lat_lon:pair|Des_lat_lon:pair:lat_lon|Curr_lat:lat|Curr_lon:lon|" +
		"Planned_ETA:late:date",
	"ref:id:id|where:wkt:lon_lat|Number of parcels:few:parcels|service_time_minutes:few:service_min|items:few",
	"position:east:lon_lat|day:word|Ordered:early:placed|Delivery date:date:window_date|Delivery slot:span:window",
	"lat:lat:lat|lon:lon:lon|Promised Date:date:window_date|Promised Time:clock:latest|Order Date:date:date",
	"lat:lat:lat|lon:lon:lon|delivered_at:late:date|package_weight:few|amount_due:big",
	"lat:lat:lat|lon:lon:lon|toimitettu:late|tilattu:early:placed",
	"lat:lat:lat|lon:lon:lon|deliver_after:early:earliest|deliver_by:late:latest|updated_at:early",
}

// rolesOf writes a log with such columns, and returns the roles that were guessed and those wanted.
func rolesOf(t *testing.T, columns []string) (got, want map[string]string) {
	want = map[string]string{}
	rows := make([][]string, 13)
	for _, column := range columns {
		parts := strings.Split(column, ":")
		if len(parts) == 3 {
			want[parts[2]] = parts[0]
		}
		rows[0] = append(rows[0], parts[0])
		for i := 1; i < len(rows); i++ {
			rows[i] = append(rows[i], cells[parts[1]](i))
		}
	}
	var log strings.Builder
	for _, row := range rows {
		log.WriteString(strings.Join(row, ",") + "\n")
	}
	got = map[string]string{}
	for role, c := range fixture.Must(guessColumns(fixture.Files(t, "log.csv", log.String()), nil))(t).roles {
		if c != nil {
			got[role] = c.title
		}
	}
	return got, want
}

func TestRoles(t *testing.T) {
	for _, header := range headers {
		if got, want := rolesOf(t, strings.Split(header, "|")); !maps.Equal(got, want) {
			t.Errorf("got %v, want %v", got, want)
		}
	}
}

func TestTheOrderOfColumnsDoesNotMatter(t *testing.T) {
	rapid.Check(t, func(r *rapid.T) {
		columns := strings.Split(rapid.SampledFrom(headers).Draw(r, "header"), "|")
		if got, want := rolesOf(t, rapid.Permutation(columns).Draw(r, "order")); !maps.Equal(got, want) {
			r.Errorf("got %v, want %v", got, want)
		}
	})
}

func TestNamesAreReadAsWholeWords(t *testing.T) {
	for title, want := range map[string]string{
		"Arrival at Destination": "arrival at destination",
		"dropoffLatitude":        "dropoff latitude",
		"GPSLat2":                "gps lat 2",
		"orderdate":              "order date",
		"Time_Orderd":            "time ordered",
		"late":                   "late",
	} {
		if got := parseName(title); !slices.Equal(got, strings.Fields(want)) {
			t.Errorf("%s: got %q", title, got)
		}
	}
}
