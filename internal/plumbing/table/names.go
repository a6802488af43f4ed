package table

// UsualNames lists, for each column that the product reads, what people call it, best first.
var UsualNames = map[string][]string{
	"id":             {"id", "order_id", "order", "order_number", "order_no", "delivery_id"},
	"x":              {"x", "easting"},
	"y":              {"y", "northing"},
	"lat":            {"lat", "latitude"},
	"lon":            {"lon", "lng", "long", "longitude"},
	"location":       {"location", "location_id"},
	"day":            {"day"},
	"date":           {"date", "order_date"},
	"placed":         {"placed", "placed_at", "order_time", "ordered_at", "created_at", "timestamp", "datetime", "time"},
	"parcels":        {"parcels", "packages", "quantity", "qty"},
	"earliest":       {"earliest", "window_start"},
	"latest":         {"latest", "window_end"},
	"service_s":      {"service_s"},
	"products":       {"products"},
	"max_delay_days": {"max_delay_days"},
}

// Find returns the index of a column by its mapped name if it has one, else by its usual names; or -1.
func Find(header []string, column string, mapped map[string]string) int {
	if name, found := mapped[column]; found {
		return Column(header, name)
	}
	return Column(header, UsualNames[column]...)
}

// Unique returns an error if another column has the same name as the given one.
func (t *Table) Unique(column int) error {
	for i, name := range t.Header {
		if column >= 0 && i != column && Fold(name) == Fold(t.Header[column]) {
			return t.Errorf("columns %d and %d are both called %s; rename one", min(i, column)+1, max(i, column)+1, name)
		}
	}
	return nil
}
