package scenario

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/lastmile/lastmile/scenario/internal/order"
	"github.com/lastmile/lastmile/scenario/internal/orderlog"
)

// describe tells the user what was read from an orders file, and whatever looks odd in it.
func (d *decoder) describe(log *orderlog.Log) {
	key := fmt.Sprintf("described %p %d %d", log, d.historyDays, d.calendar.Days)
	if d.parsed[key] != nil {
		return
	}
	d.parsed[key] = true
	count := func(days [][]order.Order) (n int) {
		for _, orders := range days {
			n += len(orders)
		}
		return n
	}
	end := d.historyDays + d.calendar.Days
	dates := ""
	if log.Dated {
		first, last := orderlog.DateOf(log.First), orderlog.DateOf(log.First+len(log.Days)-1)
		dates = fmt.Sprintf(", %s to %s", first, last)
		if log.Yearless {
			dates = fmt.Sprintf(", %s to %s (month and day; the dates have no year)", first[5:], last[5:])
		}
	}
	d.fact("%s: %d rows, %d orders on %d days%s", log.File, log.Rows, count(log.Days), len(log.Days), dates)
	d.fact("%d orders on %d simulated days, %d on %d days of history, and %d on later days",
		count(log.Days[d.historyDays:end]), d.calendar.Days,
		count(log.Days[:d.historyDays]), d.historyDays, count(log.Days[end:]))
	d.describeArea(log)
	d.describeTimes(log, log.Days[d.historyDays:end])
	if len(log.Unused) > 0 {
		d.fact("columns not used: %s", strings.Join(log.Unused, ", "))
	}
	d.describeLosses(log)
}

// describeLosses accounts for the rows that were not taken as they stand.
func (d *decoder) describeLosses(log *orderlog.Log) {
	for _, n := range []struct {
		count int
		what  string
	}{
		{log.Merged, "rows repeat an id and were merged"},
		{log.Outside, "rows lie outside orders.area and were left out"},
		{log.Skipped, "bad rows were skipped"},
		{log.Untimed, "rows have no time of placing, so their orders are there from the start of the day"},
		{log.Wrapped, "windows were read as passing midnight"},
	} {
		if n.count > 0 {
			d.sweep.notice("%s: %d %s", log.File, n.count, n.what)
		}
	}
	for _, err := range log.Skips {
		d.sweep.notice("skipped %v", err)
	}
	if log.UTC {
		d.sweep.notice(`%s: the times are in UTC and are used as they are; `+
			`set orders.timezone, such as "America/New_York", for local time`, log.File)
	}
}

func (d *decoder) fact(format string, args ...any) {
	d.sweep.Facts = append(d.sweep.Facts, fmt.Sprintf(format, args...))
}

func (d *decoder) describeArea(log *orderlog.Log) {
	if d.travel.Metric == "matrix" {
		return
	}
	low, high := Place{X: unlimited, Y: unlimited}, Place{X: -unlimited, Y: -unlimited}
	for _, orders := range log.Days {
		for _, o := range orders {
			low = Place{X: min(low.X, o.Place.X), Y: min(low.Y, o.Place.Y)}
			high = Place{X: max(high.X, o.Place.X), Y: max(high.Y, o.Place.Y)}
		}
	}
	if d.travel.Geographic() {
		d.fact("area: latitude %g to %g, longitude %g to %g", low.Y, high.Y, low.X, high.X)
	} else {
		d.fact("area: x %.6g to %.6g, y %.6g to %.6g",
			low.X/d.kmPerUnit, high.X/d.kmPerUnit, low.Y/d.kmPerUnit, high.Y/d.kmPerUnit)
	}
}

func (d *decoder) describeTimes(log *orderlog.Log, simulated [][]order.Order) {
	var hours [24]int
	var late, empty, impossible int
	example := ""
	for _, orders := range simulated {
		if len(orders) == 0 {
			empty++
		}
		for _, o := range orders {
			if o.Placed != d.calendar.Start {
				hours[(int(math.Floor(o.Placed/3600))%24+24)%24]++
			}
			if math.IsInf(d.calendar.Seen(o.Placed), 1) {
				late++
			}
			tooSoon := o.Latest < max(o.Placed, d.calendar.Start) && (o.Dated || o.MaxDelay <= 0)
			if tooSoon || o.Earliest >= d.calendar.End {
				impossible++
				example = cmp.Or(example, o.ID)
			}
		}
	}
	if most := slices.Max(hours[:]); log.Timed && most > 0 {
		hour := slices.Index(hours[:], most)
		d.fact("busiest hour: %02d:00 to %02d:00, with %d orders over the simulated days", hour, hour+1, most)
	}
	if late > 0 {
		d.sweep.notice("%s: %d orders are placed after their day's last decision; "+
			"orders.cutoff passes such orders to the next day", log.File, late)
	}
	if impossible > 0 {
		d.sweep.notice("%s: %d orders have a window that closes before they are placed, or lies outside the day's "+
			"hours, such as order %s; check orders.columns, calendar.start and calendar.end",
			log.File, impossible, example)
	}
	if empty > 0 {
		d.sweep.notice("%s: %d simulated days have no orders, and still bear their fixed costs", log.File, empty)
	}
}
