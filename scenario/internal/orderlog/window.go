package orderlog

import (
	"cmp"
	"math"

	"github.com/lastmile/lastmile/internal/plumbing/table"
	"github.com/lastmile/lastmile/scenario/internal/limits"
	"github.com/lastmile/lastmile/scenario/internal/order"
)

// windowEnds reads the two ends of the current row's window. Either may have neither date nor time.
func (r *rowReader) windowEnds() (earliest, latest table.Moment, err error) {
	if !r.table.Missing(r.at.window) {
		earliest, latest, err = r.span(r.at.window)
	}
	if err == nil && !r.table.Missing(r.at.earliest) {
		earliest, err = r.moment(r.at.earliest)
	}
	if err == nil && !r.table.Missing(r.at.latest) {
		latest, err = r.moment(r.at.latest)
	}
	if err != nil || r.table.Missing(r.at.windowDate) || earliest.HasDate || latest.HasDate {
		return earliest, latest, err
	}
	date, err := r.date(r.at.windowDate)
	if earliest.HasTime {
		earliest.Day, earliest.HasDate = date.Day, true
	} else {
		latest.Day, latest.HasDate = date.Day, true
	}
	return earliest, latest, err
}

// readWindow gives o, which has its day already unless its window is to say, the window of the current row.
func (r *rowReader) readWindow(o *order.Order) error {
	if r.log.Dated && !r.dayFromWindow {
		// A date with no year is near the order's own.
		defer func(from int) { r.options.Times.From = from }(r.options.Times.From)
		r.options.Times.From = o.Day - 31
	}
	earliest, latest, err := r.windowEnds()
	if err != nil {
		return err
	}
	t := r.table
	o.Dated = earliest.HasDate || latest.HasDate
	if r.dayFromWindow && !o.Dated {
		return t.Errorf("the order has no date, and others have one in their window; give every order its date")
	}
	switch {
	case o.Dated && !r.log.Dated:
		return t.Errorf("the window has a date and the order has none; " +
			"give the order a date column, or the window as clock times")
	case o.Dated:
		r.setDatedWindow(o, earliest, latest)
	default:
		r.setDailyWindow(o, earliest, latest)
	}
	if o.Latest < o.Earliest && (earliest.HasDate || earliest.HasTime) {
		return t.Errorf("the window closes at %s, before it opens at %s; correct one",
			cmp.Or(t.Text(r.at.latest), t.Text(r.at.window)), cmp.Or(t.Text(r.at.earliest), t.Text(r.at.window)))
	}
	if o.Dated {
		r.scheduleDated(o)
	}
	o.Earliest = max(o.Earliest, 0)
	o.Latest = max(o.Latest, 0)
	return nil
}

// passesMidnight reports whether a window that seems to close before it opens is a short one over
// midnight, such as 22:00 to 01:30. A long one, such as 14:00 to 13:00, is more likely a slip.
func passesMidnight(earliest, latest float64) bool {
	return latest < earliest && latest+order.SecondsPerDay-earliest <= order.SecondsPerDay/2
}

// setDailyWindow takes a window of clock times.
func (r *rowReader) setDailyWindow(o *order.Order, earliest, latest table.Moment) {
	o.Earliest = earliest.Seconds
	if latest.HasTime {
		o.Latest = latest.Seconds
	}
	inSmallHours := earliest.HasTime && o.Earliest <= o.Latest && o.Latest < r.options.Start
	switch {
	case passesMidnight(o.Earliest, o.Latest):
		o.Latest += order.SecondsPerDay
		r.log.Wrapped++
	case inSmallHours && o.Earliest+order.SecondsPerDay < r.options.End:
		o.Earliest += order.SecondsPerDay
		o.Latest += order.SecondsPerDay
		r.log.Wrapped++
	case !earliest.HasTime && o.Latest < r.options.Start && o.Latest+order.SecondsPerDay <= r.options.End:
		o.Latest += order.SecondsPerDay
		r.log.Wrapped++
	}
}

// setDatedWindow takes a window of which at least one end has a date. An end that is only a clock
// time takes the other's date.
func (r *rowReader) setDatedWindow(o *order.Order, earliest, latest table.Moment) {
	if latest.HasDate && !latest.HasTime {
		latest.Seconds = order.SecondsPerDay // a date alone allows that whole day
	}
	daysApart := 0
	bothGiven := (earliest.HasDate || earliest.HasTime) && (latest.HasDate || latest.HasTime)
	if bothGiven && earliest.HasDate != latest.HasDate && passesMidnight(earliest.Seconds, latest.Seconds) {
		daysApart = 1
		r.log.Wrapped++
	}
	if !earliest.HasDate {
		earliest.Day = latest.Day - daysApart
	}
	if !latest.HasDate {
		latest.Day = earliest.Day + daysApart
	}
	if r.dayFromWindow {
		o.Day = r.dayOfWindow(earliest, latest)
	}
	o.Earliest = math.Inf(-1)
	if earliest.HasDate || earliest.HasTime {
		o.Earliest = float64(earliest.Day-o.Day)*order.SecondsPerDay + earliest.Seconds
	}
	if latest.HasDate || latest.HasTime {
		o.Latest = float64(latest.Day-o.Day)*order.SecondsPerDay + latest.Seconds
	}
}

// dayOfWindow returns the day for an order that has no date but its window's: the first whose hours
// the window meets, or with only a deadline the last.
func (r *rowReader) dayOfWindow(earliest, latest table.Moment) int {
	switch {
	case earliest.HasTime && earliest.Seconds+order.SecondsPerDay < r.options.End:
		return earliest.Day - 1
	case earliest.HasDate || earliest.HasTime:
		return earliest.Day
	case latest.Seconds <= r.options.Start:
		return latest.Day - 1
	}
	return latest.Day
}

// scheduleDated makes o an order of the first day whose hours its dated window meets, and lets it
// wait until the last.
func (r *rowReader) scheduleDated(o *order.Order) {
	// The last day on which the deadline is after the calendar's start, counted from the order's.
	last := math.Ceil((o.Latest-r.options.Start)/order.SecondsPerDay) - 1
	first := 0.0
	switch {
	case o.Earliest >= r.options.End: // booked ahead
		first = max(min(math.Floor((o.Earliest-r.options.End)/order.SecondsPerDay)+1, last), 0)
	case last == -1 && math.IsNaN(r.options.Cutoff) && max(o.Placed, o.Earliest)+order.SecondsPerDay < r.options.End:
		first = -1 // placed and due in the small hours, while the day before is still at work
	}
	o.Move(int(first))
	if r.dayFromWindow {
		o.Placed = r.options.Start
	}
	o.Earliest -= first * order.SecondsPerDay
	o.Latest -= first * order.SecondsPerDay
	if math.IsInf(o.Latest, 1) {
		return
	}
	wait := int(min(max(last-first, 0), limits.DelayDays))
	if o.MaxDelay == order.Undecided || o.MaxDelay > wait {
		o.MaxDelay = wait
	}
}
