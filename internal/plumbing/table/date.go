package table

import (
	"errors"
	"strconv"
	"strings"
	"time"
)

// A DateOrder says how to read a date such as 01/02/2024.
type DateOrder int

// The orders.
const (
	Unsettled DateOrder = iota
	DayFirst
	MonthFirst
)

var (
	// ErrUnsettled is returned for a date that needs a [DateOrder].
	ErrUnsettled = errors.New("the date could be day first or month first")

	// ErrNoYear is returned for a date that needs [Times.From].
	ErrNoYear = errors.New("the date has no year")

	errNoSuchDate = errors.New("there is no such date from 1970 to 2200")
)

// LeapYearStart is 1 January 2000, in days since 1970. As [Times.From], it admits every date of a year.
const LeapYearStart = 10957

func isDateSeparator(r rune) bool { return r == '-' || r == '/' || r == '.' || r == ' ' || r == ',' }

// dateParts returns the two or three parts of a date, in the order written. For any other count, n is 0.
func dateParts(date string) (parts [3]string, n int) {
	for part := range strings.FieldsFuncSeq(date, isDateSeparator) {
		switch {
		case part[0] > '9' && isFiller(part):
		case n == len(parts):
			return parts, 0
		default:
			parts[n] = part
			n++
		}
	}
	if n < 2 {
		return parts, 0
	}
	return parts, n
}

// isFiller reports whether a word adds nothing to a date, as in "Monday, 3rd of March at".
func isFiller(word string) bool {
	for day := time.Sunday; day <= time.Saturday; day++ {
		if abbreviates(word, day.String()) {
			return true
		}
	}
	return word == "at" || word == "of"
}

func abbreviates(word, name string) bool {
	return len(word) >= 3 && len(word) <= len(name) && strings.EqualFold(word, name[:len(word)])
}

// datePart reads a number, an ordinal such as 3rd, or a month's English name. It returns -1 for anything else.
func datePart(part string) (n int, named bool) {
	if part[0] <= '9' {
		if cut := len(part) - 2; cut > 0 && part[cut] > '9' && strings.Contains("st nd rd th", part[cut:]) {
			part = part[:cut]
		}
		if v, err := strconv.ParseUint(part, 10, 14); err == nil {
			return int(v), false
		}
	}
	for m := time.January; m <= time.December; m++ {
		if abbreviates(part, m.String()) {
			return int(m), true
		}
	}
	return -1, false
}

// date returns a date in days since 1970.
func (how Times) date(date string) (int, error) {
	parts, n := dateParts(date)
	if n == 0 {
		return 0, errMoment
	}
	a, aNamed := datePart(parts[0])
	b, bNamed := datePart(parts[1])
	c, cNamed := 0, false
	if n == 3 {
		c, cNamed = datePart(parts[2])
	}
	if min(a, b, c) < 0 || cNamed || aNamed && bNamed || n == 2 && max(a, b) > 31 {
		return 0, errMoment
	}
	if n == 3 && len(parts[0]) == 4 && a > 31 {
		return civil(a, b, c)
	}
	month, day := a, b
	switch {
	case bNamed, !aNamed && (how.Order == DayFirst || a == b):
		month, day = b, a
	case !aNamed && how.Order != MonthFirst:
		return 0, ErrUnsettled
	}
	if n == 2 {
		return how.withoutYear(month, day)
	}
	if len(parts[2]) == 2 {
		c = 1970 + (c+30)%100
	}
	return civil(c, month, day)
}

// withoutYear returns the first such date on or after how.From.
func (how Times) withoutYear(month, day int) (int, error) {
	if how.From == 0 {
		return 0, ErrNoYear
	}
	year := time.Unix(int64(how.From)*secondsPerDay, 0).UTC().Year()
	if date, err := civil(year, month, day); err == nil && date >= how.From {
		return date, nil
	}
	return civil(year+1, month, day)
}

func civil(year, month, day int) (int, error) {
	t := time.Date(year, time.Month(month), day, 0, 0, 0, 0, time.UTC)
	if year < 1970 || year > 2200 || month < 1 || month > 12 || t.Day() != day || day > 31 {
		return 0, errNoSuchDate
	}
	return int(t.Unix() / secondsPerDay), nil
}

// DateOrder returns the order that a cell of the current row proves, if any.
func (t *Table) DateOrder(column int) DateOrder {
	date, _ := splitDate(t.Text(column))
	if _, err := (Times{}).date(date); !errors.Is(err, ErrUnsettled) {
		return Unsettled
	}
	_, dayErr := Times{Order: DayFirst, From: LeapYearStart}.date(date)
	_, monthErr := Times{Order: MonthFirst, From: LeapYearStart}.date(date)
	switch {
	case dayErr == nil && monthErr != nil:
		return DayFirst
	case dayErr != nil && monthErr == nil:
		return MonthFirst
	}
	return Unsettled
}
