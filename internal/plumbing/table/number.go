package table

import (
	"math"
	"strconv"
	"strings"

	"github.com/lastmile/lastmile/internal/plumbing/input"
)

// decimalMark follows which decimal mark a file uses. "1,234" alone could be a thousand or one,
// so the whole file has to settle it.
type decimalMark struct {
	customary byte
	seen      byte
	proven    bool
	example   string
	line      int
}

func (d *decimalMark) doubt(file string) error {
	if d.seen == 0 || d.proven || d.seen == d.customary {
		return nil
	}
	return input.Errorf(file, d.line, "%q could be a decimal or have a thousands separator; "+
		"save the numbers with %q as the decimal mark and no separator",
		d.example, string(d.customary))
}

// Number reads a cell of the current row as a number from low to high.
func (t *Table) Number(column int, low, high float64) (float64, error) {
	cell, name := t.Text(column), t.Header[column]
	if cell == "" {
		return 0, t.Errorf("%s is blank; it must be a number", name)
	}
	text := cell
	if text[0] >= 0x80 {
		text = strings.Replace(text, "−", "-", 1)
	}
	at := strings.IndexAny(text, ".,")
	var mark byte
	if at >= 0 {
		mark = text[at]
		if mark == ',' {
			text = text[:at] + "." + text[at+1:]
		}
	}
	v, err := strconv.ParseFloat(text, 64)
	if err != nil || math.IsNaN(v) || math.IsInf(v, 0) || strings.ContainsAny(text, "_xX") {
		return 0, t.Errorf("%s is %.40q; it must be a finite number, without units or thousands separators",
			name, cell)
	}
	if d := &t.decimal; mark != 0 {
		if d.seen == 0 {
			d.seen, d.example, d.line = mark, strings.Clone(cell), t.Line
		}
		if mark != d.seen {
			return 0, t.Errorf("%s is %q, but line %d has %q; use one decimal mark and no thousands separator",
				name, cell, d.line, d.example)
		}
		if !d.proven {
			whole := strings.TrimLeft(text[:at], "+-")
			d.proven = len(text)-at != 4 || len(whole) > 3 || whole == "" || whole[0] == '0'
		}
	}
	if v < low || v > high {
		return 0, t.Errorf("%s is %s; it must be from %g to %g", name, cell, low, high)
	}
	return v, nil
}

// Whole reads a cell of the current row as a whole number from low to high.
func (t *Table) Whole(column, low, high int) (int, error) {
	v, err := t.Number(column, float64(low), float64(high))
	if err == nil && v != math.Trunc(v) {
		return 0, t.Errorf("%s is %s; it must be a whole number", t.Header[column], t.Text(column))
	}
	return int(v), err
}
