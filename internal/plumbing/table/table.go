// Package table reads every input table, in whatever form it was saved, as rows of text.
package table

import (
	"bytes"
	"encoding/csv"
	"errors"
	"io"
	"slices"
	"strings"
	"unicode"

	"github.com/lastmile/lastmile/internal/plumbing/input"
)

// headerSearch is how many rows may stand above the header.
const headerSearch = 50

// A Table is read row by row, like a [bufio.Scanner].
type Table struct {
	File   string
	Header []string
	Line   int // of the current row
	Expect int // about how many rows to make room for; 0 if that is not known

	cells   []string
	next    rowReader
	err     error
	decimal decimalMark

	serialShift int // days to add to a serial date
}

// A rowReader returns the next row and its line, or io.EOF. It may reuse the slice.
type rowReader func() (cells []string, line int, err error)

// Open reads a stored file up to its header: the first row that isHeader accepts. If there is no
// such row, the widest of the first rows stands in, so that the caller can say what it lacks.
func Open(file string, data []byte, isHeader func(names []string) bool) (*Table, error) {
	readings, err := readingsOf(file, data)
	if err != nil {
		return nil, err
	}
	var best *Table
	for _, r := range readings {
		t := &Table{File: file, Expect: r.expect, next: r.rows, serialShift: r.serialShift}
		t.decimal.customary = r.mark
		for i := 0; i < headerSearch && t.Next(); i++ {
			names := make([]string, len(t.cells))
			for j := range names {
				names[j] = t.Text(j)
			}
			if isHeader(names) {
				t.Header = names
				return t, nil
			}
			if best == nil || len(names) > len(best.Header) {
				noRows := func() ([]string, int, error) { return nil, 0, io.EOF }
				best = &Table{File: file, Header: names, Line: t.Line, next: noRows}
			}
		}
		err = errors.Join(err, t.err)
	}
	switch {
	case best != nil:
		return best, nil
	case err != nil:
		return nil, input.Errorf(file, 0, "cannot be read as a table: %s", strings.SplitN(err.Error(), "\n", 2)[0])
	}
	return nil, input.Errorf(file, 0, "the file is empty; it needs a header and rows")
}

// A reading is one way to cut a file into rows: by a delimiter, say.
type reading struct {
	rows        rowReader
	expect      int
	mark        byte // the decimal mark that is customary in it
	serialShift int
}

func textReadings(file string, data []byte) ([]reading, error) {
	text, err := input.Text(file, data)
	if err != nil {
		return nil, err
	}
	// The cap keeps a file of blank lines from claiming much memory.
	expect := min(bytes.Count(text, []byte{'\n'}), len(text)/16, 1<<21)
	var readings []reading
	for _, delimiter := range ",;\t|" {
		r := csv.NewReader(bytes.NewReader(text))
		r.Comma, r.FieldsPerRecord, r.ReuseRecord, r.LazyQuotes = delimiter, -1, true, true
		r.TrimLeadingSpace = delimiter != '\t'
		mark := byte('.')
		if delimiter == ';' {
			mark = ','
		}
		readings = append(readings, reading{mark: mark, expect: expect, rows: func() ([]string, int, error) {
			from := r.InputOffset()
			cells, err := r.Read()
			if err != nil {
				return nil, 0, err
			}
			line, _ := r.FieldPos(0)
			// Lenient quoting takes 5" as it is, but an open quote would swallow the rows below.
			raw := bytes.Trim(text[from:r.InputOffset()], "\n")
			if bytes.IndexByte(raw, '\n') >= 0 {
				strict := csv.NewReader(bytes.NewReader(raw))
				strict.Comma, strict.TrimLeadingSpace = delimiter, r.TrimLeadingSpace
				if _, err := strict.Read(); err != nil {
					return nil, 0, input.Errorf(file, line, `a quote opens here and does not close properly; `+
						`close it, and write a quote inside quotes as ""`)
				}
			}
			return cells, line, nil
		}})
	}
	return readings, nil
}

// Next moves to the next row that is not blank.
func (t *Table) Next() bool {
	for t.err == nil {
		cells, line, err := t.next()
		if errors.Is(err, io.EOF) {
			return false
		}
		t.err = err
		if err != nil {
			if !input.IsBad(err) {
				t.err = input.Errorf(t.File, t.Line+1, "cannot be read: %v", err)
			}
			return false
		}
		t.cells, t.Line = cells, line
		if slices.ContainsFunc(cells, func(cell string) bool { return clean(cell) != "" }) {
			return true
		}
	}
	return false
}

// Err returns what stopped Next, or else any doubt about the numbers that were read.
func (t *Table) Err() error {
	if t.err != nil {
		return t.err
	}
	return t.decimal.doubt(t.File)
}

// Overflow returns an error if the row has cells beyond the header, a sign that columns have shifted.
func (t *Table) Overflow() error {
	for i := len(t.Header); i < len(t.cells); i++ {
		if t.Text(i) != "" {
			return t.Errorf("the row has %d cells and the header %d; quote any cell that holds the delimiter",
				len(t.cells), len(t.Header))
		}
	}
	return nil
}

// Errorf returns an input error at the current row.
func (t *Table) Errorf(format string, args ...any) error {
	return input.Errorf(t.File, t.Line, format, args...)
}

// Text returns a cell of the current row, trimmed. It is empty for a column of -1.
func (t *Table) Text(column int) string {
	if column < 0 || column >= len(t.cells) {
		return ""
	}
	return clean(t.cells[column])
}

func clean(cell string) string {
	if n := len(cell); n == 0 || cell[0] > ' ' && cell[0] < 0x80 && cell[n-1] > ' ' && cell[n-1] < 0x80 {
		return cell
	}
	return strings.TrimFunc(cell, func(r rune) bool { return unicode.IsSpace(r) || r == '\u200b' || r == '\ufeff' })
}

// Column returns the index of the first of the names that the header has, or -1. Letter case,
// spaces and punctuation do not count.
func Column(header []string, names ...string) int {
	for _, name := range names {
		if i := slices.IndexFunc(header, func(h string) bool { return Fold(h) == Fold(name) }); i >= 0 {
			return i
		}
	}
	return -1
}

// Fold reduces a column's name to its letters and digits, in lower case.
func Fold(name string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsLetter(r) || unicode.IsDigit(r) {
			return unicode.ToLower(r)
		}
		return -1
	}, name)
}
