package orderlog

import (
	"errors"
	"time"

	"github.com/lastmile/lastmile/internal/plumbing/input"
	"github.com/lastmile/lastmile/internal/plumbing/table"
	"github.com/lastmile/lastmile/scenario/internal/order"
)

// moment reads a cell of a column of times. A blank has neither date nor time.
func (r *rowReader) moment(column int) (table.Moment, error) {
	if r.table.Missing(column) {
		return table.Moment{}, nil
	}
	m, err := r.table.Moment(column, r.options.Times)
	for err != nil && r.settle(column, err) {
		m, err = r.table.Moment(column, r.options.Times)
	}
	r.log.UTC = r.log.UTC || m.UTC
	return m, r.explain(column, err)
}

// date is like moment, for a cell that must have a date.
func (r *rowReader) date(column int) (table.Moment, error) {
	m, err := r.moment(column)
	if err == nil && !m.HasDate {
		err = r.table.Errorf("%s is %q; it must be a date", r.table.Header[column], r.table.Text(column))
	}
	return m, err
}

// span is like moment, for a cell with two times.
func (r *rowReader) span(column int) (from, to table.Moment, err error) {
	from, to, err = r.table.Span(column, r.options.Times)
	for err != nil && r.settle(column, err) {
		from, to, err = r.table.Span(column, r.options.Times)
	}
	r.log.UTC = r.log.UTC || from.UTC
	return from, to, r.explain(column, err)
}

func (r *rowReader) explain(column int, err error) error {
	if err == nil {
		return nil
	}
	return r.table.Errorf("%s is %.40q; %v", r.table.Header[column], r.table.Text(column), err)
}

// settle asks the whole file for what one cell leaves open, and reports whether to read the cell again.
func (r *rowReader) settle(column int, open error) bool {
	switch {
	case errors.Is(open, table.ErrUnsettled):
		r.fatal = r.settleDateOrder(column)
	case errors.Is(open, table.ErrNoYear):
		r.fatal = r.settleYear(column)
	default:
		return false
	}
	return r.fatal == nil
}

// settleDateOrder looks through the whole file for dates that can be read only one way.
func (r *rowReader) settleDateOrder(column int) error {
	all, err := r.reopen()
	if err != nil {
		return err
	}
	proof := map[table.DateOrder]int{} // the first line of each
	columns := []int{r.at.day, r.at.date, r.at.placed, r.at.earliest, r.at.latest, r.at.window, r.at.windowDate}
	for all.Next() {
		for _, at := range columns {
			if found := all.DateOrder(at); found != table.Unsettled && proof[found] == 0 {
				proof[found] = all.Line
				r.options.Times.Order = found
			}
		}
	}
	const remedy = `set orders.date_order to "day-first" or "month-first"`
	switch len(proof) {
	case 0:
		return r.table.Errorf("%s is %q, which could be day first or month first, and no row settles it; %s",
			r.table.Header[column], r.table.Text(column), remedy)
	case 1:
		return nil
	}
	dayFirst, monthFirst := proof[table.DayFirst], proof[table.MonthFirst]
	return input.Errorf(all.File, max(dayFirst, monthFirst),
		"line %d has the day first and line %d the month; correct one, or %s", dayFirst, monthFirst, remedy)
}

// settleYear makes up a year for a column whose dates have none. The log starts after its longest
// pause of over a month, so that it can pass New Year, and has a 29 February only if a row does.
func (r *rowReader) settleYear(column int) error {
	all, err := r.reopen()
	if err != nil {
		return err
	}
	const leapDay = 59 // of the year, from 0
	var seen [366]bool
	for all.Next() {
		if m, err := all.Moment(column, r.options.Times); err == nil && m.HasDate {
			return all.Errorf("%s has a year here, and none on line %d; give every date its year",
				all.Header[column], r.table.Line)
		} else if errors.Is(err, table.ErrUnsettled) {
			if err := r.settleDateOrder(column); err != nil {
				return err
			}
		}
		inLeapYear := table.Times{Order: r.options.Times.Order, From: table.LeapYearStart}
		m, err := all.Moment(column, inLeapYear)
		if column == r.at.window {
			m, _, err = all.Span(column, inLeapYear)
		}
		if day := m.Day - table.LeapYearStart; err == nil && day >= 0 && day < len(seen) {
			seen[day] = true
		}
	}
	start, longest, pause := 0, 31, 0
	for i := range 2 * len(seen) {
		if !seen[i%len(seen)] {
			pause++
			continue
		}
		if pause > longest {
			start = i % len(seen)
			longest = pause
		}
		pause = 0
	}
	year := 2001
	if seen[leapDay] {
		year = 2000
		if start > leapDay {
			year = 1999
		}
	}
	first := time.Date(2000, time.January, 1+start, 0, 0, 0, 0, time.UTC).AddDate(year-2000, 0, 0)
	r.options.Times.From = int(first.Unix() / order.SecondsPerDay)
	r.log.Yearless = true
	return nil
}

// settleDated finds out whether a file has dates, when its first row has no date of placing.
// They may be in later rows, or in the windows alone.
func (r *rowReader) settleDated() error {
	if !r.table.Missing(r.at.placed) {
		return nil // a clock time
	}
	columns := []int{r.at.placed}
	if r.at.placed < 0 {
		columns = []int{r.at.earliest, r.at.latest, r.at.window, r.at.windowDate}
	}
	if max(r.at.placed, r.at.earliest, r.at.latest, r.at.window, r.at.windowDate) < 0 {
		return nil
	}
	all, err := r.reopen()
	if err != nil {
		return err
	}
	anyDate := table.Times{Order: table.DayFirst, From: table.LeapYearStart}
	for filled := false; !filled && all.Next(); {
		for _, at := range columns {
			m, err := all.Moment(at, anyDate)
			if at == r.at.window {
				m, _, err = all.Span(at, anyDate)
			}
			dated := err == nil && m.HasDate || all.DateOrder(at) != table.Unsettled
			filled = filled || dated || err == nil
			r.log.Dated = r.log.Dated || dated
		}
	}
	r.dayFromWindow = r.log.Dated && r.at.placed < 0
	return nil
}

// DateOf writes a day since 1970-01-01 as a date.
func DateOf(day int) string {
	return time.Unix(int64(day)*order.SecondsPerDay, 0).UTC().Format(time.DateOnly)
}
