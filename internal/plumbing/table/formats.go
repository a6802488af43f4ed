package table

import (
	"archive/zip"
	"bytes"

	"github.com/lastmile/lastmile/internal/plumbing/columnar"
	"github.com/lastmile/lastmile/internal/plumbing/input"
	"github.com/lastmile/lastmile/internal/plumbing/sheet"
)

// readingsOf tells a file's format by its contents, since names lie.
func readingsOf(file string, data []byte) ([]reading, error) {
	data, err := input.Unpack(file, data)
	if err != nil {
		return nil, err
	}
	// A workbook is a zip file itself, and may have been zipped again.
	for zips := 0; isZip(data); zips++ {
		archive, err := openZip(file, data)
		switch {
		case err != nil:
			return nil, err
		case sheet.IsWorkbook(archive):
			return sheetReadings(file, archive)
		case zips > 0:
			return nil, input.Errorf(file, 0, "holds another zip file; unpack it")
		}
		data, err = onlyTable(file, archive)
		if err != nil {
			return nil, err
		}
	}
	switch {
	case bytes.HasPrefix(data, []byte("\xd0\xcf\x11\xe0")):
		return nil, input.Errorf(file, 0,
			"is an old or password-protected spreadsheet; save it as .xlsx or CSV, without a password")
	case columnar.Recognises(data):
		return columnarReadings(file, data)
	}
	return textReadings(file, data)
}

func columnarReadings(file string, data []byte) ([]reading, error) {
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

func sheetReadings(file string, archive *zip.Reader) (readings []reading, err error) {
	sheets, err := sheet.Visible(archive)
	if err != nil {
		return nil, input.Errorf(file, 0,
			"cannot be read as a spreadsheet: %v; save it again as .xlsx or CSV, without a password", err)
	}
	for _, s := range sheets {
		readings = append(readings, reading{mark: '.', serialShift: s.SerialShift, rows: s.Next})
	}
	return readings, nil
}
