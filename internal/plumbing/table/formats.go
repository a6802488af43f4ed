package table

import (
	"bytes"
	"fmt"
	"io"

	"github.com/xuri/excelize/v2"

	"github.com/lastmile/lastmile/internal/plumbing/columnar"
	"github.com/lastmile/lastmile/internal/plumbing/input"
)

// readingsOf tells a file's format by its contents, since names lie.
func readingsOf(file string, data []byte) ([]reading, error) {
	data, err := input.Unpack(file, data)
	switch {
	case err != nil:
		return nil, err
	case bytes.HasPrefix(data, []byte("PK\x03\x04")):
		return sheetReadings(file, data)
	case bytes.HasPrefix(data, []byte("\xd0\xcf\x11\xe0")):
		return nil, input.Errorf(file, 0, "is an old or password-protected spreadsheet; save it as .xlsx or CSV, without a password")
	case !columnar.Recognises(data):
		return textReadings(file, data)
	}
	next, err := columnar.TextRows(data)
	if err != nil {
		return nil, input.Errorf(file, 0, "cannot be read as Parquet or Arrow: %v; export it again", err)
	}
	line := 0
	return []reading{{mark: '.', rows: func() ([]string, int, error) {
		line++
		cells, err := next()
		return cells, line, err
	}}}, nil
}

// sheetReadings reads each visible sheet by its raw values: a displayed one is rounded, and
// follows the locale.
func sheetReadings(file string, data []byte) (readings []reading, err error) {
	defer func() {
		if cause := recover(); cause != nil || err != nil {
			err = input.Errorf(file, 0, "cannot be read as a spreadsheet of at most 1 GiB unpacked: %v; save it again as .xlsx or CSV", firstOf(cause, err))
		}
	}()
	raw := excelize.Options{RawCellValue: true, UnzipSizeLimit: input.MaxBytes, UnzipXMLSizeLimit: input.MaxBytes}
	book, err := excelize.OpenReader(bytes.NewReader(data), raw)
	if err != nil {
		return nil, err
	}
	shift := 0
	if properties, err := book.GetWorkbookProps(); err == nil && properties.Date1904 != nil && *properties.Date1904 {
		shift = 1462
	}
	for _, sheet := range book.GetSheetList() {
		visible, _ := book.GetSheetVisible(sheet)
		rows, err := book.Rows(sheet)
		if err != nil || !visible {
			continue // a chart, say
		}
		line := 0
		readings = append(readings, reading{mark: '.', spreadsheet: true, serialShift: shift, rows: func() (cells []string, _ int, err error) {
			defer func() {
				if cause := recover(); cause != nil {
					err = fmt.Errorf("the sheet is damaged: %v", cause)
				}
			}()
			if line++; !rows.Next() {
				if rows.Error() != nil {
					return nil, line, rows.Error()
				}
				return nil, line, io.EOF
			}
			cells, err = rows.Columns(raw)
			return cells, line, err
		}})
	}
	return readings, nil
}

func firstOf(cause any, err error) any {
	if cause != nil {
		return cause
	}
	return err
}
