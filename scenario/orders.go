package scenario

import (
	"fmt"
	"maps"
	"math"
	"slices"
	"time"
	_ "time/tzdata" // so that orders.timezone works on machines without a zone database

	"github.com/lastmile/lastmile/internal/plumbing/config"
	"github.com/lastmile/lastmile/internal/plumbing/stream"
	"github.com/lastmile/lastmile/internal/plumbing/table"
)

// logOptions are the keys of [orders] that say how to read its file.
type logOptions struct {
	columns    map[string]string
	times      table.Times
	cutoff     float64 // NaN if there is none
	start, end float64 // of the calendar
	repeated   string
	skipBad    bool
	area       area
	catalogue  catalogue
	anchors    []Place // the facilities, to the nearest degree, so that nearby sweeps share one reading
}

// An area is a box, a circle or everywhere.
type area struct {
	low, high Place
	centre    Place
	radius    float64
}

func (a area) holds(t *Travel, p Place) bool {
	outside := p.X < a.low.X || p.X > a.high.X || p.Y < a.low.Y || p.Y > a.high.Y
	return !outside && (math.IsInf(a.radius, 1) || t.straight(a.centre, p) <= a.radius)
}

// readOrders gives the scenario its history, and the cell its days to replay.
func (d *decoder) readOrders(t *config.Table, days config.Field, s *Scenario, c *Cell) {
	file, history := t.Field("file"), t.Field("history_days")
	d.historyDays = history.Whole(0, maxDays, 0)
	options := d.readLogOptions(t)
	options.catalogue = c.habits.catalogue
	s.pastDays = max(history.Whole(0, maxDays, drawnHistory), 1)
	s.pastSeed = stream.Seed(c.Seed, "history")
	if !file.Present() {
		if s.demand == nil {
			file.Fail("is missing and there is no [demand]; " +
				"name a file of orders to replay, or describe the demand to draw from")
		}
		keys := []string{"columns", "timezone", "date_order", "cutoff", "repeated_ids", "bad_rows", "area"}
		for _, key := range keys {
			refuse("applies only with orders.file", t.Field(key))
		}
		return
	}
	if d.travel.Metric == "matrix" && d.travel.locations == nil {
		return // the matrix is at fault, and has said so
	}
	key := fmt.Sprint("orders ", d.travel.key(), options.times.Zone.String(), options.times.Order, options.columns,
		options.cutoff, options.start, options.end, options.repeated, options.skipBad, options.area, options.anchors,
		options.catalogue.names, options.catalogue.volumes)
	log := cached(d, file, key, func(file string, data []byte) (*orderLog, error) {
		return readLog(file, data, d.travel, options)
	})
	if log == nil {
		return
	}
	left := len(log.days) - d.historyDays
	switch {
	case left < 1:
		history.Fail("is %d, and the orders file has only %d days; lower it to leave some to simulate",
			d.historyDays, len(log.days))
		return
	case !days.Present():
		d.calendar.Days = left
	case d.calendar.Days > left:
		days.Fail("is %d, but the orders file has %d days after %d of history; "+
			"lower it, or remove orders.file to draw days from [demand]",
			d.calendar.Days, left, d.historyDays)
		return
	}
	c.replay = log.days[d.historyDays:][:d.calendar.Days]
	c.habits.waits = c.habits.waits || log.patient
	if d.historyDays > 0 {
		s.history = make([][]Order, d.historyDays)
		for i := range s.history {
			s.history[i] = c.habits.apply(s.pastSeed, log.days[i], i+1-d.historyDays)
		}
	}
	d.describe(log)
	d.checkLogPlaces(log)
}

func (d *decoder) readLogOptions(t *config.Table) logOptions {
	o := logOptions{
		columns: map[string]string{}, cutoff: t.Field("cutoff").Clock(math.NaN()),
		start: d.calendar.Start, end: d.calendar.End,
		repeated: t.Field("repeated_ids").Choice("refuse", "merge", "keep"),
		skipBad:  t.Field("bad_rows").Choice("stop", "skip") == "skip",
		area:     d.readArea(t.Table("area")),
	}
	columns := t.Table("columns")
	for _, column := range slices.Sorted(maps.Keys(table.UsualNames)) {
		f := columns.Field(column)
		if f.Present() && f.Node().Plain() == false {
			o.columns[column] = "" // the log has no such column, whatever its header suggests
		} else if name := f.Text(""); name != "" {
			o.columns[column] = name
		}
	}
	orders := map[string]table.DateOrder{"day-first": table.DayFirst, "month-first": table.MonthFirst}
	o.times.Order = orders[t.Field("date_order").Name("choice", []string{"day-first", "month-first"}, "")]
	if zone := t.Field("timezone"); zone.Present() {
		var err error
		o.times.Zone, err = time.LoadLocation(zone.Text("UTC"))
		if err != nil || o.times.Zone == time.Local {
			zone.Fail(`is %q, which is not a time zone; use a name such as "America/Santiago"`, zone.Text(""))
		}
	}
	for _, name := range slices.Sorted(maps.Keys(d.facilities)) {
		p := d.facilities[name].facility.Place
		p = Place{X: math.Round(p.X), Y: math.Round(p.Y)}
		if d.travel.Geographic() && !slices.Contains(o.anchors, p) {
			o.anchors = append(o.anchors, p)
		}
	}
	return o
}

func (d *decoder) readArea(t *config.Table) area {
	a := area{low: Place{X: -unlimited, Y: -unlimited}, high: Place{X: unlimited, Y: unlimited}, radius: unlimited}
	if !t.Present() {
		return a
	}
	if d.travel.Metric == "matrix" {
		refuse("needs coordinates, and travel is by matrix", t.Field(""))
	}
	if radius := t.Field("radius"); radius.Present() {
		a.centre = d.readPlace(t)
		a.radius = positive(radius, d.kmPerUnit, unlimited)
		return a
	}
	keys, scale := [2]string{"x", "y"}, d.kmPerUnit
	if d.travel.Geographic() {
		keys, scale = [2]string{"lon", "lat"}, 1
	}
	interval := func(f config.Field, low, high *float64) {
		ends := f.List()
		if len(ends) == 2 {
			*low = scale * ends[0].Between(-maxCoordinate, maxCoordinate, 0)
			*high = scale * ends[1].Between(-maxCoordinate, maxCoordinate, 0)
		}
		if f.Present() && (len(ends) != 2 || *low > *high) {
			f.Fail("must be [lowest, highest], or a centre with a radius")
		}
	}
	interval(t.Field(keys[0]), &a.low.X, &a.high.X)
	interval(t.Field(keys[1]), &a.low.Y, &a.high.Y)
	return a
}
