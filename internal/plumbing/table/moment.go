package table

import (
	"errors"
	"math"
	"strconv"
	"strings"
	"time"

	"github.com/lastmile/lastmile/internal/plumbing/input"
)

// A Moment is a date, a time of day, or both, as a wall clock shows them.
type Moment struct {
	Day     int // days since 1970-01-01
	Seconds float64
	HasDate bool
	HasTime bool
	UTC     bool // it was in UTC and no zone was given to convert it to
}

var errMoment = errors.New(`it must be a time such as "14:05", "2024-03-31 14:05", "31/03/2024 2:05 PM", ` +
	`a spreadsheet's serial date or epoch seconds`)

const (
	secondsPerDay = 86400
	serialOf1970  = 25569
)

// Times reads the cells of a column of times.
type Times struct {
	Zone  *time.Location // to which times with an offset are converted; nil keeps them as written
	Order DateOrder

	// From, in days since 1970, settles a date that has no year: it is the first such date on or after From.
	From int
}

// Moment reads a cell of the current row, which must not be blank.
func (t *Table) Moment(column int, how Times) (Moment, error) {
	return t.moment(t.Text(column), how)
}

func (t *Table) moment(text string, how Times) (Moment, error) {
	if !strings.ContainsAny(text, ":/") {
		if v, err := strconv.ParseFloat(strings.Replace(text, ",", ".", 1), 64); err == nil {
			return how.fromNumber(v, t.serialShift)
		}
	}
	if seconds, ok := input.Clock(text); ok {
		return Moment{Seconds: seconds, HasTime: true}, nil
	}
	date, clock := splitDate(text)
	day, err := how.date(date)
	if err != nil || clock == "" {
		return Moment{Day: day, HasDate: true}, err
	}
	clock, offset, zoned := cutOffset(clock)
	seconds, ok := input.Clock(clock)
	if !ok || seconds > secondsPerDay {
		return Moment{}, errMoment
	}
	if zoned && (how.Zone != nil || offset == 0) {
		return how.fromEpoch(float64(day)*secondsPerDay + seconds - offset), nil
	}
	return Moment{Day: day, Seconds: seconds, HasDate: true, HasTime: true}, nil
}

func (how Times) fromNumber(v float64, shift int) (Moment, error) {
	// A serial has about ten digits after the point, so round to undo its noise.
	ofDay := func(days float64) float64 { return math.Round(days*secondsPerDay*100) / 100 }
	switch {
	case v > 0 && v < 1:
		return Moment{Seconds: ofDay(v), HasTime: true}, nil
	case v >= 30_000 && v < 60_000: // 1982 to 2064
		seconds := ofDay(v - math.Floor(v))
		return Moment{Day: int(v) + shift - serialOf1970, Seconds: seconds, HasDate: true, HasTime: seconds > 0}, nil
	case v >= 1970_01_01 && v < 2100_00_00 && v == math.Trunc(v):
		day, err := civil(int(v)/10000, int(v)/100%100, int(v)%100)
		return Moment{Day: day, HasDate: true}, err
	case v >= 3e8 && v < 4e9:
		return how.fromEpoch(v), nil
	case v >= 3e11 && v < 4e12:
		return how.fromEpoch(v / 1e3), nil
	case v >= 3e14 && v < 4e15:
		return how.fromEpoch(v / 1e6), nil
	case v >= 3e17 && v < 4e18:
		return how.fromEpoch(v / 1e9), nil
	}
	return Moment{}, errMoment
}

func (how Times) fromEpoch(epoch float64) Moment {
	if how.Zone != nil {
		_, offset := time.Unix(int64(epoch), 0).In(how.Zone).Zone()
		epoch += float64(offset)
	}
	day := math.Floor(epoch / secondsPerDay)
	seconds := math.Round((epoch-day*secondsPerDay)*1e6) / 1e6
	return Moment{Day: int(day), Seconds: seconds, HasDate: true, HasTime: true, UTC: how.Zone == nil}
}

// splitDate cuts text before the hours of its clock time, if it has one.
func splitDate(text string) (date, clock string) {
	at := strings.IndexByte(text, ':')
	if at < 0 {
		return text, ""
	}
	for at > 0 && text[at-1] >= '0' && text[at-1] <= '9' {
		at--
	}
	return strings.TrimRight(text[:at], " T,"), text[at:]
}

func cutOffset(clock string) (rest string, offset float64, zoned bool) {
	for _, suffix := range [...]string{"Z", "UTC", "GMT"} {
		if cut, found := strings.CutSuffix(clock, suffix); found {
			clock, zoned = strings.TrimSpace(cut), true
		}
	}
	at := strings.IndexAny(clock, "+-")
	if at < 0 {
		return clock, 0, zoned
	}
	digits := strings.Replace(clock[at+1:], ":", "", 1)
	if len(digits) == 2 {
		digits += "00"
	}
	n, err := strconv.ParseUint(digits, 10, 16)
	if err != nil || len(digits) != 4 || n > 1500 || n%100 > 59 {
		return clock, 0, false
	}
	offset = float64(n/100*3600 + n%100*60)
	if clock[at] == '-' {
		offset = -offset
	}
	return clock[:at], offset, true
}

// Span reads a cell of the current row that holds two times, such as "9:00-11:00" or
// "2024-03-31 9:00 AM to 11:00 AM".
func (t *Table) Span(column int, how Times) (from, to Moment, err error) {
	text := t.Text(column)
	for _, separator := range [...]string{" - ", " to ", "–", "—", "~", "/", "-"} {
		at := strings.LastIndex(text, separator)
		if at < 0 {
			continue
		}
		first, second := strings.TrimSpace(text[:at]), strings.TrimSpace(text[at+len(separator):])
		// With seconds or a T before it, a bare minus starts an offset from UTC.
		isOffset := separator == "-" && (strings.Count(first, ":") > strings.Count(second, ":") ||
			strings.Contains(first, "T"))
		if isOffset || !strings.ContainsAny(first, ":mM") || !strings.ContainsAny(second, ":mM") {
			continue
		}
		from, err = t.moment(first, how)
		if err == nil {
			to, err = t.moment(second, how)
		}
		if err == nil && from.HasTime && to.HasTime || errors.Is(err, ErrUnsettled) || errors.Is(err, ErrNoYear) {
			return from, to, err
		}
	}
	return from, to, errors.New(`it must be two times, such as "09:00-11:00"`)
}
