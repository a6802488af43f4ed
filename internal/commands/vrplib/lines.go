package vrplib

import (
	"math"
	"strconv"
	"strings"

	"github.com/lastmile/lastmile/internal/plumbing/input"
)

// A line is a non-blank line of a file.
type line struct {
	file   string
	number int
	text   string
	words  []string
}

func splitLines(name string, data []byte) ([]line, error) {
	text, err := input.Text(name, data)
	if err != nil {
		return nil, err
	}
	var lines []line
	number := 0
	for raw := range strings.Lines(string(text)) {
		number++
		raw = strings.TrimSpace(raw)
		if raw != "" && raw[0] != '#' {
			lines = append(lines, line{name, number, raw, strings.Fields(raw)})
		}
	}
	if len(lines) == 0 {
		return nil, input.Errorf(name, 0, "the file is empty")
	}
	return lines, nil
}

func (l line) errorf(format string, args ...any) error {
	return input.Errorf(l.file, l.number, format, args...)
}

// value parses a word of the line as a number from low to high.
func (l line) value(word, what string, low, high float64) (float64, error) {
	v, err := strconv.ParseFloat(word, 64)
	if err != nil || !(v >= low && v <= high) {
		return 0, l.errorf("%s is %.40q; it must be a number from %.0f to %.0f", what, word, low, high)
	}
	return v, nil
}

func (l line) integer(word, what string, low, high int) (int, error) {
	v, err := l.value(word, what, float64(low), float64(high))
	if err == nil && v != math.Trunc(v) {
		return 0, l.errorf("%s is %.40q; it must be a whole number", what, word)
	}
	return int(v), err
}

// values parses all words of a line that must have the given columns. Only coordinates may be negative.
func (l line) values(columns ...string) ([]float64, error) {
	if len(l.words) != len(columns) {
		return nil, l.errorf("the line has %d values and needs %d (%s); is the file cut off?",
			len(l.words), len(columns), strings.Join(columns, ", "))
	}
	values := make([]float64, len(columns))
	for i, what := range columns {
		var err error
		var n int
		switch what {
		case "x", "y":
			values[i], err = l.value(l.words[i], what, -maxValue, maxValue)
		case "number", "demand", "depot", "vehicles", "reloads", "product", "volume", "pick-up", "delivery":
			n, err = l.integer(l.words[i], "the "+what, 0, maxValue)
			values[i] = float64(n)
		default:
			values[i], err = l.value(l.words[i], "the "+what, 0, maxValue)
		}
		if err != nil {
			return nil, err
		}
	}
	return values, nil
}

func (l line) numeric() bool { return strings.ContainsRune("0123456789+-.", rune(l.text[0])) }

func (l line) window(early, late float64) error {
	if late < early {
		return l.errorf("the window closes at %g, before it opens at %g", late, early)
	}
	return nil
}
