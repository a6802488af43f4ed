package table

import (
	"math"
	"regexp"
	"strconv"
	"strings"
)

// A Pair is two coordinates from one cell, in the order written.
type Pair struct {
	First, Second float64
	XFirst        bool // the notation puts x, or the longitude, first
}

// pointNotation matches a point in WKT, with or without an SRID and a height, or in GeoJSON.
var pointNotation = regexp.MustCompile(
	`(?i)^(?:srid=\d+;)?\s*point\s*[zm]*\s*\((.*)\)$|^\{.*coordinates["']\s*:\s*\[([^\[\]]*)\].*\}$`)

// Pair reads a cell of the current row that holds two coordinates, each at most limit from zero:
// "48.2,16.4", perhaps in brackets, or a point in WKT or GeoJSON.
func (t *Table) Pair(column int, limit float64) (Pair, error) {
	var pair Pair
	text := t.Text(column)
	if strings.ContainsAny(text, "Pp{") {
		if match := pointNotation.FindStringSubmatch(text); match != nil {
			text = match[1] + match[2]
			pair.XFirst = true
		}
	}
	numbers := splitNumbers(strings.Trim(text, "()[] "))
	if len(numbers) == 2 || len(numbers) > 2 && pair.XFirst {
		var firstErr, secondErr error
		pair.First, firstErr = strconv.ParseFloat(numbers[0], 64)
		pair.Second, secondErr = strconv.ParseFloat(numbers[1], 64)
		if firstErr == nil && secondErr == nil && math.Abs(pair.First) <= limit && math.Abs(pair.Second) <= limit {
			return pair, nil
		}
	}
	return Pair{}, t.Errorf(`%s is %.60q; it must be a place such as "48.21,16.37" or "POINT (16.37 48.21)"`,
		t.Header[column], t.Text(column))
}

// splitNumbers cuts a list of numbers. Commas are decimal marks if something else parts the numbers.
func splitNumbers(text string) []string {
	text = strings.ReplaceAll(text, "−", "-")
	numbers := strings.FieldsFunc(text, func(r rune) bool { return r == ' ' || r == ';' || r == '\u00a0' })
	if len(numbers) == 2 && !strings.Contains(text, ".") {
		for i, number := range numbers {
			numbers[i] = strings.Replace(strings.Trim(number, ","), ",", ".", 1)
		}
		return numbers
	}
	numbers = strings.FieldsFunc(strings.Join(numbers, ","), func(r rune) bool { return r == ',' })
	if !strings.Contains(text, ".") {
		return nil // "48,21" is more likely one number than two
	}
	return numbers
}
