package sheet

import (
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"regexp"
	"strconv"
	"strings"
)

// xlsxRows streams one worksheet. It reads to the very end, where the archive's checksum is tested.
type xlsxRows struct {
	book    *xlsxBook
	part    string
	decoder *xml.Decoder
	row     int
	cells   []string
}

func (r *xlsxRows) next() ([]string, int, error) {
	err := r.readRow()
	if err != nil && !errors.Is(err, io.EOF) {
		err = fmt.Errorf("the sheet is damaged or cut short (%w); save it again", err)
	}
	return r.cells, r.row, err
}

func (r *xlsxRows) readRow() (err error) {
	if r.decoder == nil {
		r.decoder, err = openPart(r.book.archive, r.part)
		if err != nil {
			return err
		}
	}
	row, err := seek(r.decoder, "row")
	if err != nil {
		return err
	}
	r.row++
	if number, err := strconv.Atoi(attribute(row, "r")); err == nil {
		r.row = number
	}
	r.cells = r.cells[:0]
	column := -1
	return children(r.decoder, func(cell xml.StartElement) error {
		if cell.Name.Local != "c" {
			return r.decoder.Skip()
		}
		column++
		if reference := attribute(cell, "r"); reference != "" {
			column = columnOf(reference)
		}
		text, err := r.cell(cell)
		if err == nil && text != "" {
			r.cells, err = put(r.cells, column, text)
		}
		return err
	})
}

// columnOf returns 0 for "A7", and 27 for "AB7".
func columnOf(reference string) int {
	number := 0
	for _, letter := range strings.ToUpper(reference) {
		if letter >= 'A' && letter <= 'Z' && number <= maxColumns {
			number = 26*number + int(letter-'A') + 1
		}
	}
	return number - 1
}

func (r *xlsxRows) cell(cell xml.StartElement) (string, error) {
	var value string
	err := children(r.decoder, func(child xml.StartElement) (err error) {
		switch child.Name.Local {
		case "v":
			value, err = plainText(r.decoder)
		case "is":
			value, err = richText(r.decoder)
		default:
			err = r.decoder.Skip() // a formula, whose last result is in v
		}
		return err
	})
	if err != nil || value == "" {
		return "", err
	}
	switch attribute(cell, "t") {
	case "s":
		i, err := strconv.Atoi(strings.TrimSpace(value))
		if err != nil || i < 0 || i >= len(r.book.strings) {
			return "", fmt.Errorf("the text of cell %s is missing", attribute(cell, "r"))
		}
		return r.book.strings[i], nil
	case "", "n":
		return r.book.numberText(value, attribute(cell, "s")), nil
	}
	return value, nil
}

func (b *xlsxBook) numberText(value, style string) string {
	i := 0
	if style != "" {
		i, _ = strconv.Atoi(style) // a style that is no number counts as the first
	}
	if i < 0 || i >= len(b.kinds) || b.kinds[i] == plainNumber {
		return value
	}
	days, err := strconv.ParseFloat(value, 64)
	if text, ok := serialText(days, b.kinds[i], b.shift); ok && err == nil {
		return text
	}
	return value
}

// plainText reads the rest of an element that holds only text.
func plainText(d *xml.Decoder) (string, error) {
	var text []byte
	for {
		token, err := d.Token()
		if err != nil {
			return "", err
		}
		switch token := token.(type) {
		case xml.CharData:
			text = append(text, token...)
		case xml.StartElement:
			return "", fmt.Errorf("a value holds the element %s", token.Name.Local)
		case xml.EndElement:
			return string(text), nil
		}
	}
}

// escaped is how xlsx writes a character that XML cannot hold.
var escaped = regexp.MustCompile(`_x[0-9A-Fa-f]{4}_`)

// richText reads the rest of a string, which may be in runs of different fonts. It leaves out phonetic hints.
func richText(d *xml.Decoder) (string, error) {
	var text string
	var visit func(xml.StartElement) error
	visit = func(element xml.StartElement) error {
		switch element.Name.Local {
		case "t":
			run, err := plainText(d)
			text += run
			return err
		case "r":
			return children(d, func(inner xml.StartElement) error {
				if inner.Name.Local != "t" {
					return d.Skip()
				}
				return visit(inner)
			})
		}
		return d.Skip()
	}
	err := children(d, visit)
	if strings.Contains(text, "_x") {
		text = escaped.ReplaceAllStringFunc(text, func(code string) string {
			n, _ := strconv.ParseUint(code[2:6], 16, 16) // the pattern allows only digits
			return string(rune(n))
		})
	}
	return text, err
}
