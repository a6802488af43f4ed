package config

import (
	"fmt"
	"math"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/lastmile/lastmile/internal/plumbing/input"
)

// Largest is the largest figure that a key may have. Larger ones are slips, and would overflow.
const Largest = 1e9

// Each getter returns its argument if the value is absent or at fault.

func (f Field) wrong(want string) {
	var shown string
	switch v := f.node.value.(type) {
	case nil:
		shown = "a list"
		if f.node.IsTable() {
			shown = "a table"
		}
	case string:
		shown = strconv.Quote(v)
	case time.Time:
		shown = "an unquoted date or time"
	default:
		shown = fmt.Sprint(v)
	}
	f.Fail("is %s; it must be %s", shown, want)
}

func get[T any](f Field, otherwise T, want string, convert func(any) (T, bool)) T {
	if f.node == nil {
		return otherwise
	}
	v, ok := convert(f.node.value)
	if !ok {
		f.wrong(want)
		return otherwise
	}
	return v
}

func number(v any) (float64, bool) {
	if i, ok := v.(int64); ok {
		return float64(i), true
	}
	x, ok := v.(float64)
	return x, ok
}

// Between reads a number from low to high.
func (f Field) Between(low, high, otherwise float64) float64 {
	return get(f, otherwise, fmt.Sprintf("a number from %g to %g", low, high), func(v any) (float64, bool) {
		x, ok := number(v)
		return x, ok && x >= low && x <= high
	})
}

// Amount reads a number that is not negative.
func (f Field) Amount(otherwise float64) float64 { return f.Between(0, Largest, otherwise) }

// Positive reads a number above zero.
func (f Field) Positive(otherwise float64) float64 {
	return get(f, otherwise, fmt.Sprintf("a number above 0, up to %g", Largest), func(v any) (float64, bool) {
		x, ok := number(v)
		return x, ok && x >= 1/Largest && x <= Largest
	})
}

// Whole reads a whole number from low to high.
func (f Field) Whole(low, high, otherwise int) int {
	return get(f, otherwise, fmt.Sprintf("a whole number from %d to %d", low, high), func(v any) (int, bool) {
		if i, ok := v.(int64); ok {
			return int(i), i >= int64(low) && i <= int64(high)
		}
		x, ok := v.(float64)
		return int(x), ok && x == math.Trunc(x) && x >= float64(low) && x <= min(float64(high), 1<<53)
	})
}

// Bool reads true or false.
func (f Field) Bool(otherwise bool) bool {
	return get(f, otherwise, "true or false", func(v any) (bool, bool) { b, ok := v.(bool); return b, ok })
}

// Text reads a string that is not empty. A whole number counts as its digits.
func (f Field) Text(otherwise string) string {
	return get(f, otherwise, "text in quotes", func(v any) (string, bool) {
		if i, ok := v.(int64); ok {
			return strconv.FormatInt(i, 10), true
		}
		s, ok := v.(string)
		return s, ok && s != ""
	})
}

// Name reads one of the valid names of some kind of thing.
func (f Field) Name(kind string, valid []string, otherwise string) string {
	name := f.Text("")
	if slices.Contains(valid, name) {
		return name
	}
	if name != "" {
		f.Fail("names the unknown %s %q; %s", kind, name, input.Suggest(name, valid))
	}
	return otherwise
}

// Choice reads one of the given words. The first is the default.
func (f Field) Choice(words ...string) string { return f.Name("choice", words, words[0]) }

// Path reads a path, relative to the file that names it. It returns "" if there is none.
func (f Field) Path() string {
	path := filepath.FromSlash(strings.ReplaceAll(f.Text(""), `\`, "/"))
	if path == "" || filepath.IsAbs(path) {
		return path
	}
	return filepath.Join(f.origin.Dir, path)
}

// Duration reads a duration with its unit, and returns seconds.
func (f Field) Duration(otherwise float64) float64 {
	const want = `a duration with its unit, from "0s" to "10000h", such as "18s", "32m" or "1h30m"`
	return get(f, otherwise, want, func(v any) (float64, bool) {
		s, _ := v.(string)
		d, err := time.ParseDuration(strings.ReplaceAll(s, " ", ""))
		return d.Seconds(), err == nil && d >= 0 && d <= 10000*time.Hour
	})
}

// Clock reads a time of day, and returns seconds after midnight.
func (f Field) Clock(otherwise float64) float64 {
	return get(f, otherwise, `a clock time such as "08:00" or "25:30:00"`, func(v any) (float64, bool) {
		s, _ := v.(string)
		if t, ok := v.(time.Time); ok && t.Year() == 0 {
			s = t.Format("15:04:05.999999999")
		}
		return input.Clock(s)
	})
}
