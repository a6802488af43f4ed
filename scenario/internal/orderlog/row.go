package orderlog

import (
	"maps"
	"math"
	"slices"
	"strings"

	"github.com/lastmile/lastmile/internal/plumbing/input"
	"github.com/lastmile/lastmile/internal/plumbing/table"
	"github.com/lastmile/lastmile/scenario/internal/geo"
	"github.com/lastmile/lastmile/scenario/internal/limits"
	"github.com/lastmile/lastmile/scenario/internal/order"
)

// logColumns are the indexes of an orders file's columns, with -1 for each that it lacks.
type logColumns struct {
	id, parcels, products, maxDelay      int
	pickupParcels, weight, volume        int
	serviceSeconds, serviceMinutes       int
	day, date, placed                    int
	earliest, latest, window, windowDate int
}

// A rowReader turns the current row of an orders file into an order. Its Day is the file's own
// number, or days since 1970.
type rowReader struct {
	options Options
	table   *table.Table
	reopen  func() (*table.Table, error)
	log     *Log
	place   geo.Columns
	at      logColumns

	started       bool  // log.dated is settled
	dayFromWindow bool  // the file's only dates are those of its windows
	untimed       bool  // the current row's time of placing is blank
	fatal         error // a fault of the whole file, which skipping rows cannot mend
}

func newRowReader(
	t *table.Table, reopen func() (*table.Table, error), space *geo.Space, options Options, log *Log,
) (*rowReader, error) {
	r := &rowReader{options: options, table: t, reopen: reopen, log: log}
	r.place = geo.FindColumns(t.Header, space, options.Columns)
	indexes := map[string]*int{
		"id": &r.at.id, "parcels": &r.at.parcels, "products": &r.at.products, "max_delay_days": &r.at.maxDelay,
		"pickup_parcels": &r.at.pickupParcels, "weight_kg": &r.at.weight, "volume_l": &r.at.volume,
		"service_s": &r.at.serviceSeconds, "service_min": &r.at.serviceMinutes,
		"day": &r.at.day, "date": &r.at.date, "placed": &r.at.placed,
		"earliest": &r.at.earliest, "latest": &r.at.latest, "window": &r.at.window, "window_date": &r.at.windowDate,
	}
	used := r.place.All()
	for _, name := range slices.Sorted(maps.Keys(table.UsualNames)) {
		at := table.Find(t.Header, name, options.Columns)
		if mapped := options.Columns[name]; mapped != "" && at < 0 {
			return nil, t.Errorf("there is no column %q, which orders.columns.%s names; %s",
				mapped, name, input.Suggest(mapped, t.Header))
		}
		isBulk := name == "weight_kg" || name == "volume_l"
		if name == "products" && len(options.Catalogue.Names) == 0 || isBulk && !options.Bulk {
			at = -1
		}
		if indexes[name] == nil {
			continue // it says where the order is
		}
		if err := t.Unique(at); err != nil {
			return nil, err
		}
		*indexes[name] = at
		used = append(used, at)
	}
	for i, name := range t.Header {
		if name != "" && !slices.Contains(used, i) {
			log.Unused = append(log.Unused, name)
		}
	}
	if r.at.date >= 0 && options.Columns["day"] == "" {
		r.at.day = -1
	}
	return r, r.place.Require(t)
}

func (r *rowReader) read() (o order.Order, err error) {
	t := r.table
	if err := t.Overflow(); err != nil {
		return o, err
	}
	o = order.Order{ID: strings.Clone(t.Text(r.at.id)), Parcels: 1, Latest: math.Inf(1), MaxDelay: order.Undecided}
	if o.ID == "" && r.at.id >= 0 {
		return o, t.Errorf("%s is blank; give every order an id", t.Header[r.at.id])
	}
	o.Place, err = r.place.Read(t)
	if err != nil {
		return o, err
	}
	if geo.LooksSwapped(o.Place, r.options.Anchors, 1000) {
		return o, t.Errorf("latitude %g, longitude %g looks swapped: the other way round it lies near a facility; "+
			"exchange them here or in the facility", o.Place.Y, o.Place.X)
	}
	err = r.readAmounts(&o)
	if err == nil {
		err = r.readPlacing(&o)
	}
	if err == nil && max(r.at.earliest, r.at.latest, r.at.window, r.at.windowDate) >= 0 {
		err = r.readWindow(&o)
	}
	return o, err
}

// readAmounts reads what the order holds, how long it takes and how long it may wait.
func (r *rowReader) readAmounts(o *order.Order) (err error) {
	t := r.table
	err = r.readGoods(o)
	if err == nil && !t.Missing(r.at.serviceMinutes) {
		o.Service, err = r.duration(r.at.serviceMinutes, 60)
	}
	if err == nil && !t.Missing(r.at.serviceSeconds) {
		o.Service, err = r.duration(r.at.serviceSeconds, 1)
	}
	if err == nil && !t.Missing(r.at.maxDelay) {
		o.MaxDelay, err = t.Whole(r.at.maxDelay, 0, limits.DelayDays)
	}
	if err != nil || r.at.products < 0 {
		return err
	}
	o.Items, err = r.options.Catalogue.Parse(t.Text(r.at.products))
	if err != nil {
		return t.Errorf("%v", err)
	}
	return nil
}

// readGoods reads the parcels in both directions, and their weight and volume.
func (r *rowReader) readGoods(o *order.Order) (err error) {
	t := r.table
	if !t.Missing(r.at.pickupParcels) {
		o.PickupParcels, err = t.Whole(r.at.pickupParcels, 0, limits.Parcels)
	}
	switch {
	case err != nil || r.at.parcels < 0:
	case o.PickupParcels == 0:
		o.Parcels, err = t.Whole(r.at.parcels, 1, limits.Parcels)
	case t.Missing(r.at.parcels):
		o.Parcels = 0
	default:
		o.Parcels, err = t.Whole(r.at.parcels, 0, limits.Parcels)
	}
	if err == nil && r.at.weight >= 0 {
		o.WeightKg, err = t.Number(r.at.weight, 0, limits.Bulk)
	}
	if err == nil && r.at.volume >= 0 {
		o.VolumeL, err = t.Number(r.at.volume, 0, limits.Bulk)
	}
	return err
}

// duration reads a number of the given unit, or hours, minutes and seconds, and returns seconds.
func (r *rowReader) duration(column int, unit float64) (float64, error) {
	if text := r.table.Text(column); strings.Count(text, ":") == 2 {
		if seconds, ok := input.Clock(text); ok {
			return seconds, nil
		}
	}
	amount, err := r.table.Number(column, 0, 10*order.SecondsPerDay/unit)
	return amount * unit, err
}

// readDay reads the day from a column of day numbers or of dates, if there is one.
func (r *rowReader) readDay() (day int, dated, found bool, err error) {
	var m table.Moment
	at := r.at.day
	switch {
	case at >= 0:
		m, err = r.moment(at)
		if !m.HasDate && r.fatal == nil {
			day, err = r.table.Whole(at, 1, limits.Days)
			return day, false, true, err
		}
	case r.at.date >= 0:
		at = r.at.date
		m, err = r.date(at)
	default:
		return 0, false, false, nil
	}
	if _, chosen := r.options.Columns["placed"]; m.HasTime && !chosen && r.at.placed < 0 {
		r.at.placed = at
	}
	return m.Day, true, true, err
}

func (r *rowReader) readPlacing(o *order.Order) error {
	day, dated, found, err := r.readDay()
	if err != nil {
		return err
	}
	placed, err := r.moment(r.at.placed)
	if err != nil {
		return err
	}
	switch {
	case placed.HasDate && (dated || !found):
		day = placed.Day
		dated = true
	case !found:
		day = 1
	}
	if !r.started {
		r.started = true
		r.log.Dated = dated
		if !found && !dated {
			r.fatal = r.settleDated()
		}
	}
	if dated != r.log.Dated && !r.dayFromWindow {
		return r.table.Errorf("some rows have a date and others do not; give every order its date")
	}
	o.Day = day
	o.Placed = r.options.Start
	// In a log written for this program, a blank is the way to say that an order is known beforehand.
	r.untimed = r.at.placed >= 0 && r.table.Missing(r.at.placed) &&
		(r.table.Text(r.at.placed) != "" || r.table.Header[r.at.placed] != "placed")
	if !placed.HasTime {
		return nil
	}
	o.Placed = placed.Seconds
	r.log.Timed = true
	if !math.IsNaN(r.options.Cutoff) && (dated || o.Placed >= r.options.Cutoff) {
		// A day takes the orders of the 24 hours before its cut-off.
		o.Move(int(math.Floor((o.Placed-r.options.Cutoff)/order.SecondsPerDay)) + 1)
	}
	return nil
}
