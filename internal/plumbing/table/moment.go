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

// A DateOrder says how to read a date such as 01/02/2024.
type DateOrder int

// The orders.
const (
	Unsettled DateOrder = iota
	DayFirst
	MonthFirst
)

// ErrUnsettled is returned for a date that needs a [DateOrder].
var ErrUnsettled = errors.New("the date could be day first or month first")

var errMoment = errors.New(`it must be a time such as "14:05", "2024-03-31 14:05", "31/03/2024 2:05 PM", a spreadsheet's serial date or epoch seconds`)

const (
	secondsPerDay = 86400
	serialOf1970  = 25569
)

// Times reads the cells of a column of times.
type Times struct {
	Zone  *time.Location // to which times with an offset are converted; nil keeps them as written
	Order DateOrder
}

// Moment reads a cell of the current row, which must not be blank.
func (t *Table) Moment(column int, how Times) (Moment, error) {
	text := t.Text(column)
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
		return how.fromEpoch(v / 1000), nil
	}
	return Moment{}, errMoment
}

func (how Times) fromEpoch(epoch float64) Moment {
	if how.Zone != nil {
		_, offset := time.Unix(int64(epoch), 0).In(how.Zone).Zone()
		epoch += float64(offset)
	}
	day := math.Floor(epoch / secondsPerDay)
	return Moment{Day: int(day), Seconds: math.Round((epoch-day*secondsPerDay)*1e6) / 1e6, HasDate: true, HasTime: true, UTC: how.Zone == nil}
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
	if offset = float64(n/100*3600 + n%100*60); clock[at] == '-' {
		offset = -offset
	}
	return clock[:at], offset, true
}

// dateParts returns the three parts of a date, in the order written.
func dateParts(date string) (parts [3]string, ok bool) {
	n := 0
	for part := range strings.FieldsFuncSeq(date, func(r rune) bool { return r == '-' || r == '/' || r == '.' || r == ' ' || r == ',' }) {
		if n == len(parts) {
			return parts, false
		}
		parts[n], n = part, n+1
	}
	return parts, n == len(parts)
}

// datePart reads a number, or a month's English name.
func datePart(part string) (n int, named bool) {
	if v, err := strconv.ParseUint(part, 10, 14); err == nil {
		return int(v), false
	}
	for m := time.January; m <= time.December && len(part) >= 3; m++ {
		if strings.HasPrefix(strings.ToLower(m.String()), strings.ToLower(part)) {
			return int(m), true
		}
	}
	return -1, false
}

func (how Times) date(date string) (int, error) {
	parts, ok := dateParts(date)
	if !ok {
		return 0, errMoment
	}
	a, aNamed := datePart(parts[0])
	b, bNamed := datePart(parts[1])
	c, cNamed := datePart(parts[2])
	if min(a, b, c) < 0 || cNamed {
		return 0, errMoment
	}
	if len(parts[0]) == 4 && !aNamed {
		return civil(a, b, c)
	}
	if len(parts[2]) == 2 {
		c = 1970 + (c+30)%100
	}
	switch {
	case bNamed, !aNamed && (how.Order == DayFirst || a == b):
		return civil(c, b, a)
	case aNamed, how.Order == MonthFirst:
		return civil(c, a, b)
	}
	return 0, ErrUnsettled
}

func civil(year, month, day int) (int, error) {
	t := time.Date(year, time.Month(month), day, 0, 0, 0, 0, time.UTC)
	if year < 1970 || year > 2200 || int(t.Month()) != month || t.Day() != day {
		return 0, errors.New("there is no such date from 1970 to 2200")
	}
	return int(t.Unix() / secondsPerDay), nil
}

// DateOrder returns the order that a cell of the current row proves, if any.
func (t *Table) DateOrder(column int) DateOrder {
	date, _ := splitDate(t.Text(column))
	if _, err := (Times{}).date(date); !errors.Is(err, ErrUnsettled) {
		return Unsettled
	}
	_, dayErr := Times{Order: DayFirst}.date(date)
	_, monthErr := Times{Order: MonthFirst}.date(date)
	switch {
	case dayErr == nil && monthErr != nil:
		return DayFirst
	case dayErr != nil && monthErr == nil:
		return MonthFirst
	}
	return Unsettled
}
