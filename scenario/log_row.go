package scenario

import (
	"errors"
	"maps"
	"math"
	"slices"
	"strings"

	"github.com/lastmile/lastmile/internal/plumbing/input"
	"github.com/lastmile/lastmile/internal/plumbing/table"
)

const secondsPerDay = 86400

// A rowReader turns the current row of an orders file into an order. Its Day is the file's own
// number, or days since 1970.
type rowReader struct {
	logOptions
	table  *table.Table
	reopen func() (*table.Table, error)
	log    *orderLog
	place  placeColumns
	column map[string]int

	started bool  // log.dated is settled
	fatal   error // a fault of the whole file, which skipping rows cannot mend
}

func newRowReader(t *table.Table, reopen func() (*table.Table, error), travel *Travel, options logOptions, log *orderLog) (*rowReader, error) {
	r := &rowReader{logOptions: options, table: t, reopen: reopen, log: log, column: map[string]int{}}
	r.place = findPlaceColumns(t.Header, travel, options.columns)
	used := []int{r.place.x, r.place.y, r.place.location}
	for _, name := range slices.Sorted(maps.Keys(table.UsualNames)) {
		at := table.Find(t.Header, name, options.columns)
		if mapped, found := options.columns[name]; found && at < 0 {
			return nil, t.Errorf("there is no column %q, which orders.columns.%s names; %s", mapped, name, input.Suggest(mapped, t.Header))
		}
		if slices.Contains([]string{"x", "y", "lat", "lon", "location"}, name) || name == "products" && len(options.catalogue.names) == 0 {
			continue
		}
		if err := t.Unique(at); err != nil {
			return nil, err
		}
		r.column[name], used = at, append(used, at)
	}
	for i, name := range t.Header {
		if name != "" && !slices.Contains(used, i) {
			log.unused = append(log.unused, name)
		}
	}
	return r, r.place.require(t)
}

func (r *rowReader) read() (o Order, err error) {
	t := r.table
	if err := t.Overflow(); err != nil {
		return o, err
	}
	o = Order{ID: strings.Clone(t.Text(r.column["id"])), Parcels: 1, Latest: unlimited, MaxDelay: undecided}
	if o.ID == "" && r.column["id"] >= 0 {
		return o, t.Errorf("%s is blank; give every order an id", t.Header[r.column["id"]])
	}
	if o.Place, err = r.place.read(t); err != nil {
		return o, err
	}
	if looksSwapped(o.Place, r.anchors, 1000) {
		return o, t.Errorf("latitude %g, longitude %g looks swapped: the other way round it lies near a facility; exchange them here or in the facility", o.Place.Y, o.Place.X)
	}
	if at := r.column["parcels"]; at >= 0 {
		if o.Parcels, err = t.Whole(at, 1, maxParcels); err != nil {
			return o, err
		}
	}
	if at := r.column["service_s"]; t.Text(at) != "" {
		if o.Service, err = t.Number(at, 0, 10*secondsPerDay); err != nil {
			return o, err
		}
	}
	if at := r.column["max_delay_days"]; t.Text(at) != "" {
		if o.MaxDelay, err = t.Whole(at, 0, maxDelayDays); err != nil {
			return o, err
		}
	}
	if at := r.column["products"]; len(r.catalogue.names) > 0 && at >= 0 {
		if o.Items, err = r.catalogue.parse(t.Text(at)); err != nil {
			return o, t.Errorf("%v", err)
		}
	}
	if err := r.readPlacing(&o); err != nil {
		return o, err
	}
	err = r.readWindow(&o)
	return o, err
}

// moment reads a column of times. A blank has neither date nor time.
func (r *rowReader) moment(name string) (table.Moment, error) {
	t, at := r.table, r.column[name]
	if t.Text(at) == "" {
		return table.Moment{}, nil
	}
	m, err := t.Moment(at, r.times)
	if errors.Is(err, table.ErrUnsettled) {
		if r.fatal = r.settleDateOrder(at); r.fatal != nil {
			return m, r.fatal
		}
		m, err = t.Moment(at, r.times)
	}
	if err != nil {
		return m, t.Errorf("%s is %.40q; %v", t.Header[at], t.Text(at), err)
	}
	r.log.utc = r.log.utc || m.UTC
	return m, nil
}

// settleDateOrder looks through the whole file for dates that can be read only one way.
func (r *rowReader) settleDateOrder(column int) error {
	all, err := r.reopen()
	if err != nil {
		return err
	}
	proof := map[table.DateOrder]int{} // the first line of each
	columns := []int{r.column["day"], r.column["date"], r.column["placed"], r.column["earliest"], r.column["latest"]}
	for all.Next() {
		for _, at := range columns {
			if order := all.DateOrder(at); order != table.Unsettled && proof[order] == 0 {
				proof[order], r.times.Order = all.Line, order
			}
		}
	}
	const remedy = `set orders.date_order to "day-first" or "month-first"`
	switch len(proof) {
	case 0:
		return r.table.Errorf("%s is %q, which could be day first or month first, and no row settles it; %s", r.table.Header[column], r.table.Text(column), remedy)
	case 1:
		return nil
	}
	return input.Errorf(all.File, max(proof[table.DayFirst], proof[table.MonthFirst]), "line %d has the day first and line %d the month; correct one, or %s",
		proof[table.DayFirst], proof[table.MonthFirst], remedy)
}

// readDay reads the day from a column of day numbers or of dates, if there is one.
func (r *rowReader) readDay() (day int, dated, found bool, err error) {
	t, name := r.table, "day"
	if _, chosen := r.columns["day"]; r.column["day"] < 0 || !chosen && r.column["date"] >= 0 {
		name = "date"
	}
	at := r.column[name]
	if at < 0 {
		return 0, false, false, nil
	}
	m, err := r.moment(name)
	if name == "day" && !m.HasDate && r.fatal == nil {
		day, err = t.Whole(at, 1, maxDays)
		return day, false, true, err
	}
	if err == nil && !m.HasDate {
		err = t.Errorf("%s is %q; it must be a date", t.Header[at], t.Text(at))
	}
	if _, chosen := r.columns["placed"]; m.HasTime && !chosen && r.column["placed"] < 0 {
		r.column["placed"] = at
	}
	return m.Day, true, true, err
}

func (r *rowReader) readPlacing(o *Order) error {
	day, dated, found, err := r.readDay()
	if err != nil {
		return err
	}
	placed, err := r.moment("placed")
	if err != nil {
		return err
	}
	switch {
	case placed.HasDate && (dated || !found):
		day, dated = placed.Day, true
	case !found:
		day = 1
	}
	if !r.started {
		r.started, r.log.dated = true, dated
	}
	if dated != r.log.dated {
		return r.table.Errorf("some rows have a date and others do not; give every order its date")
	}
	o.Day, o.Placed = day, r.start
	if !placed.HasTime {
		return nil
	}
	o.Placed, r.log.timed = placed.Seconds, true
	if !math.IsNaN(r.cutoff) && (dated || o.Placed >= r.cutoff) {
		// A day takes the orders of the 24 hours before its cut-off.
		o.move(int(math.Floor((o.Placed-r.cutoff)/secondsPerDay)) + 1)
	}
	return nil
}

// move makes o an order of a later day, or an earlier one, placed at the same moment.
func (o *Order) move(days int) {
	o.Day += days
	o.Placed -= float64(days) * secondsPerDay
}
