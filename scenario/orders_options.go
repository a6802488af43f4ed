package scenario

import (
	"maps"
	"math"
	"slices"
	"time"
	_ "time/tzdata" // so that orders.timezone works on machines without a zone database

	"github.com/lastmile/lastmile/internal/plumbing/config"
	"github.com/lastmile/lastmile/internal/plumbing/table"
	"github.com/lastmile/lastmile/scenario/internal/geo"
	"github.com/lastmile/lastmile/scenario/internal/limits"
	"github.com/lastmile/lastmile/scenario/internal/orderlog"
)

func (d *decoder) readLogOptions(t *config.Table) orderlog.Options {
	o := orderlog.Options{
		Columns: map[string]string{}, Cutoff: t.Field("cutoff").Clock(math.NaN()),
		Start: d.calendar.Start, End: d.calendar.End,
		Repeated: t.Field("repeated_ids").Choice("refuse", "merge", "keep"),
		SkipBad:  t.Field("bad_rows").Choice("stop", "skip") == "skip",
		Area:     d.readArea(t.Table("area")),
	}
	columns := t.Table("columns")
	for _, column := range slices.Sorted(maps.Keys(table.UsualNames)) {
		f := columns.Field(column)
		if f.Present() && f.Node().Plain() == false {
			o.Columns[column] = "" // the log has no such column, whatever its header suggests
		} else if name := f.Text(""); name != "" {
			o.Columns[column] = name
		}
	}
	orders := map[string]table.DateOrder{"day-first": table.DayFirst, "month-first": table.MonthFirst}
	o.Times.Order = orders[t.Field("date_order").Name("choice", []string{"day-first", "month-first"}, "")]
	if zone := t.Field("timezone"); zone.Present() {
		var err error
		o.Times.Zone, err = time.LoadLocation(zone.Text("UTC"))
		if err != nil || o.Times.Zone == time.Local {
			zone.Fail(`is %q, which is not a time zone; use a name such as "America/Santiago"`, zone.Text(""))
		}
	}
	for _, name := range slices.Sorted(maps.Keys(d.facilities)) {
		exact := d.facilities[name].facility.Place
		p := geo.Place{X: math.Round(exact.X), Y: math.Round(exact.Y)}
		if d.travel.Geographic() && !slices.Contains(o.Anchors, p) {
			o.Anchors = append(o.Anchors, p)
		}
	}
	return o
}

func (d *decoder) readArea(t *config.Table) orderlog.Area {
	a := orderlog.Everywhere()
	if !t.Present() {
		return a
	}
	if d.travel.Metric == "matrix" {
		refuse("needs coordinates, and travel is by matrix", t.Field(""))
	}
	if radius := t.Field("radius"); radius.Present() {
		a.Centre = d.readPlace(t).geo()
		a.Radius = positive(radius, d.kmPerUnit, unlimited)
		return a
	}
	keys := [2]string{"x", "y"}
	scale := d.kmPerUnit
	if d.travel.Geographic() {
		keys = [2]string{"lon", "lat"}
		scale = 1
	}
	interval := func(f config.Field, low, high *float64) {
		ends := f.List()
		if len(ends) == 2 {
			*low = scale * ends[0].Between(-limits.Coordinate, limits.Coordinate, 0)
			*high = scale * ends[1].Between(-limits.Coordinate, limits.Coordinate, 0)
		}
		if f.Present() && (len(ends) != 2 || *low > *high) {
			f.Fail("must be [lowest, highest], or a centre with a radius")
		}
	}
	interval(t.Field(keys[0]), &a.Low.X, &a.High.X)
	interval(t.Field(keys[1]), &a.Low.Y, &a.High.Y)
	return a
}
