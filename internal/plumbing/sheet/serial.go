package sheet

import (
	"fmt"
	"math"
	"regexp"
	"strings"
	"time"
)

// A numberKind is what a cell's format makes of its number, which for dates and times counts days.
type numberKind int

const (
	plainNumber numberKind = iota
	dateOnly
	withTime // a time of day, perhaps with a date
	elapsed  // hours that may pass 24
)

const (
	secondsPerDay = 86400
	serialOf1970  = 25569
	serialOf10000 = 2958466
)

// builtInKind knows the formats that ECMA-376 numbers, which a file does not spell out.
func builtInKind(id int) numberKind {
	switch {
	case id == 46:
		return elapsed
	case id >= 18 && id <= 22, id >= 32 && id <= 35, id == 45, id == 47:
		return withTime
	case id >= 14 && id <= 17, id >= 27 && id <= 36, id >= 50 && id <= 58:
		return dateOnly
	}
	return plainNumber
}

var (
	elapsedCode = regexp.MustCompile(`\[(h+|m+|s+)\]`)
	literals    = regexp.MustCompile(`"[^"]*"|[\\_*].|\[[^\]]*\]|general`)
)

// codeKind reads a format such as "yyyy-mm-dd h:mm".
func codeKind(code string) numberKind {
	code = strings.ToLower(code)
	letters := literals.ReplaceAllString(code, "")
	switch {
	case elapsedCode.MatchString(code):
		return elapsed
	case strings.ContainsAny(letters, "hs"):
		return withTime
	case strings.ContainsAny(letters, "ymd"):
		return dateOnly
	}
	return plainNumber
}

// serialText writes a number of days as a date, a time or both. It fails for a number that is none of them, such as
// an 8 that was typed into a column of times.
func serialText(days float64, kind numberKind, shift int) (string, bool) {
	if !(days >= 0 && days < serialOf10000) {
		return "", false
	}
	// A serial has about ten digits after the point, so round to undo its noise.
	hundredths := int64(math.Round(days * secondsPerDay * 100))
	seconds, fraction := hundredths/100, time.Duration(hundredths%100)*10*time.Millisecond
	switch {
	case days+float64(shift) >= serialOf1970:
		at := time.Unix(seconds+int64(shift-serialOf1970)*secondsPerDay, int64(fraction)).UTC()
		if kind == dateOnly && hundredths%(secondsPerDay*100) == 0 {
			return at.Format(time.DateOnly), true
		}
		return at.Format("2006-01-02 15:04:05.99"), true
	case kind == elapsed || kind == withTime && days < 2:
		minutes := time.Unix(seconds, int64(fraction)).UTC().Format("04:05.99")
		return fmt.Sprintf("%02d:%s", seconds/3600, minutes), true
	}
	return "", false
}
