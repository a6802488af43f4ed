// Package sheet reads xlsx and ods workbooks as rows of text. It takes the stored values, since the displayed ones
// are rounded and follow the locale. A cell's format says only whether its number is a date, a time or both.
//
// It does not use a spreadsheet library: excelize's row reader hides the formats, and ends without an error where a
// sheet is cut short or malformed.
package sheet

import (
	"archive/zip"
	"encoding/xml"
	"fmt"
	"slices"
	"strings"
)

// The size of the largest sheet that any spreadsheet program has.
const (
	maxRows    = 1 << 24
	maxColumns = 1 << 14
)

// A Sheet is read once, from the top.
type Sheet struct {
	// Next returns the next row and its number from 1, or io.EOF. It may skip blank rows, and reuses the slice.
	Next func() (cells []string, row int, err error)
	// SerialShift is the days to add to a date that was left as a bare number, to count it from 1900.
	SerialShift int
}

// IsWorkbook reports whether a zip file is an xlsx or ods workbook.
func IsWorkbook(archive *zip.Reader) bool { return isXLSX(archive) || isODS(archive) }

func isXLSX(archive *zip.Reader) bool { return find(archive, "[Content_Types].xml") != nil }

func isODS(archive *zip.Reader) bool {
	return find(archive, "content.xml") != nil
}

// Visible returns a workbook's visible sheets.
func Visible(archive *zip.Reader) ([]Sheet, error) {
	if isXLSX(archive) {
		return xlsxSheets(archive)
	}
	return odsSheets(archive)
}

// find returns a part of a workbook, or nil. Writers differ in their slashes and letter case.
func find(archive *zip.Reader, name string) *zip.File {
	for _, f := range archive.File {
		if strings.EqualFold(strings.TrimPrefix(strings.ReplaceAll(f.Name, `\`, "/"), "/"), name) {
			return f
		}
	}
	return nil
}

// openPart starts to read a part. The archive is in memory, so nothing needs closing.
func openPart(archive *zip.Reader, name string) (*xml.Decoder, error) {
	part := find(archive, name)
	if part == nil {
		return nil, fmt.Errorf("its part %s is missing", name)
	}
	r, err := part.Open()
	if err != nil {
		return nil, err
	}
	return xml.NewDecoder(r), nil
}

func attribute(element xml.StartElement, name string) string {
	for _, a := range element.Attr {
		if a.Name.Local == name {
			return a.Value
		}
	}
	return ""
}

// put sets a cell of a row, with blanks in the columns that were skipped.
func put(cells []string, column int, text string) ([]string, error) {
	if column < 0 || column >= maxColumns {
		return nil, fmt.Errorf("a cell lies outside the %d columns of a sheet", maxColumns)
	}
	for len(cells) <= column {
		cells = append(cells, "")
	}
	cells[column] = text
	return cells, nil
}

// children calls visit for each element inside the one just begun, up to its end. Visit must read its element whole.
func children(d *xml.Decoder, visit func(xml.StartElement) error) error {
	for {
		token, err := d.Token()
		if err != nil {
			return err
		}
		switch token := token.(type) {
		case xml.EndElement:
			return nil
		case xml.StartElement:
			if err := visit(token); err != nil {
				return err
			}
		}
	}
}

// seek reads on to the start of the next element that has one of the names, at any depth.
func seek(d *xml.Decoder, names ...string) (xml.StartElement, error) {
	for {
		token, err := d.Token()
		if err != nil {
			return xml.StartElement{}, err
		}
		if element, ok := token.(xml.StartElement); ok && slices.Contains(names, element.Name.Local) {
			return element, nil
		}
	}
}
