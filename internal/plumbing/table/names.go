package table

import "strings"

// UsualNames lists, for each column that the product reads, what people call it, best first.
var UsualNames = map[string][]string{
	"id":       {"id", "order_id", "order", "order_number", "order_no", "delivery_id"},
	"x":        {"x", "easting"},
	"y":        {"y", "northing"},
	"lat":      {"lat", "latitude"},
	"lon":      {"lon", "lng", "long", "longitude"},
	"lat_lon":  {"lat_lon", "lat_lng", "lat_long", "coordinates", "geometry", "wkt"},
	"lon_lat":  {"lon_lat", "lng_lat", "long_lat"},
	"location": {"location", "location_id"},
	"day":      {"day"},
	"date":     {"date", "order_date"},
	"placed": {
		"placed", "placed_at", "order_time", "ordered_at", "created_at", "timestamp", "datetime", "time",
	},
	"parcels":        {"parcels", "packages", "quantity", "qty"},
	"pickup_parcels": {"pickup_parcels"},
	"weight_kg":      {"weight_kg"},
	"volume_l":       {"volume_l"},
	"earliest":       {"earliest", "window_start"},
	"latest":         {"latest", "window_end"},
	"window":         {"window"},
	"window_date":    {"window_date"},
	"service_min":    {"service_min"},
	"service_s":      {"service_s"},
	"products":       {"products"},
	"max_delay_days": {"max_delay_days"},
}

// Find returns the index of a column by its mapped name if it has one, else by its usual names; or -1.
// A column that is mapped to "" is not looked for, and a name that is mapped has no other role.
func Find(header []string, column string, mapped map[string]string) int {
	if name, found := mapped[column]; found {
		if name == "" {
			return -1
		}
		return Column(header, name)
	}
	for _, usual := range UsualNames[column] {
		at := Column(header, usual)
		for _, taken := range mapped {
			if at >= 0 && Fold(taken) == Fold(usual) {
				at = -1
			}
		}
		if at >= 0 {
			return at
		}
	}
	return -1
}

// Missing reports whether a cell of the current row is blank, or has a word that programs write for a blank.
func (t *Table) Missing(column int) bool {
	text := t.Text(column)
	if text == "" || len(text) > 4 {
		return text == ""
	}
	switch strings.ToLower(text) {
	case "na", "n/a", "#n/a", "nan", "nat", "null", "none", `\n`, "-":
		return true
	}
	return false
}

// Unique returns an error if another column has the same name as the given one.
func (t *Table) Unique(column int) error {
	for i, name := range t.Header {
		if column >= 0 && i != column && Fold(name) == Fold(t.Header[column]) {
			return t.Errorf("columns %d and %d are both called %s; rename one",
				min(i, column)+1, max(i, column)+1, name)
		}
	}
	return nil
}
