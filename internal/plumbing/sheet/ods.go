package sheet

import (
	"archive/zip"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"strconv"
)

// odsSheets goes through the whole workbook, which is one XML file, and so finds any damage before a row is read.
func odsSheets(archive *zip.Reader) ([]Sheet, error) {
	d, err := openPart(archive, "content.xml")
	if err != nil {
		return nil, err
	}
	var sheets []Sheet
	var style string
	hidden := map[string]bool{} // by style
	for index := 0; ; {
		element, err := seek(d, "style", "table-properties", "table")
		if errors.Is(err, io.EOF) {
			return sheets, nil
		} else if err != nil {
			return nil, err
		}
		switch element.Name.Local {
		case "style":
			style = attribute(element, "name")
		case "table-properties":
			hidden[style] = attribute(element, "display") == "false"
		default:
			if !hidden[attribute(element, "style-name")] {
				rows := &odsRows{archive: archive, index: index}
				sheets = append(sheets, Sheet{Next: rows.next})
			}
			index++
			if err := d.Skip(); err != nil {
				return nil, err
			}
		}
	}
}

// odsRows streams one sheet.
type odsRows struct {
	archive *zip.Reader
	index   int // among the workbook's sheets
	decoder *xml.Decoder
	ended   bool
	row     int
	repeats int // how many more times the current row stands
	cells   []string
}

func (r *odsRows) next() ([]string, int, error) {
	if r.decoder == nil {
		if err := r.open(); err != nil {
			return nil, 0, err
		}
	}
	for r.repeats == 0 {
		if r.ended {
			return nil, r.row, io.EOF
		}
		if err := r.advance(); err != nil {
			return nil, r.row, err
		}
	}
	r.repeats--
	r.row++
	return r.cells, r.row, nil
}

func (r *odsRows) open() (err error) {
	r.decoder, err = openPart(r.archive, "content.xml")
	for i := 0; err == nil && i <= r.index; i++ {
		_, err = seek(r.decoder, "table")
		if err == nil && i < r.index {
			err = r.decoder.Skip()
		}
	}
	return err
}

// advance reads one token, or one row. Rows may stand inside groups, and a run of equal rows is written once.
func (r *odsRows) advance() error {
	token, err := r.decoder.Token()
	if err != nil {
		return err
	}
	if end, ok := token.(xml.EndElement); ok {
		r.ended = end.Name.Local == "table"
	}
	row, ok := token.(xml.StartElement)
	if !ok || row.Name.Local != "table-row" {
		return nil
	}
	if err := r.readCells(); err != nil {
		return err
	}
	count := repeatsOf(row, "number-rows-repeated")
	switch {
	case len(r.cells) == 0:
		r.row += count
	case r.row+count > maxRows:
		return fmt.Errorf("the sheet has more than the limit of %d rows", maxRows)
	default:
		r.repeats = count
	}
	return nil
}

func (r *odsRows) readCells() error {
	r.cells = r.cells[:0]
	column := 0
	return children(r.decoder, func(cell xml.StartElement) error {
		text, err := odsCell(r.decoder, cell)
		count := repeatsOf(cell, "number-columns-repeated")
		for i := 0; i < count && text != "" && err == nil; i++ {
			r.cells, err = put(r.cells, column+i, text)
		}
		column += count
		return err
	})
}

func repeatsOf(element xml.StartElement, name string) int {
	count, _ := strconv.Atoi(attribute(element, name)) // absent means once
	return min(max(count, 1), maxRows+1)
}
