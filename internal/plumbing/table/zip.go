package table

import (
	"archive/zip"
	"bytes"
	"io"
	"path"
	"slices"
	"strings"

	"github.com/lastmile/lastmile/internal/plumbing/input"
)

func isZip(data []byte) bool {
	const empty = "PK\x05\x06"
	return bytes.HasPrefix(data, []byte("PK\x03\x04")) || bytes.HasPrefix(data, []byte(empty))
}

// openZip can trust the sizes that the file declares, since the zip package reads no more than they say.
func openZip(file string, data []byte) (*zip.Reader, error) {
	archive, err := zip.NewReader(bytes.NewReader(data), int64(len(data)))
	if err != nil {
		return nil, input.Errorf(file, 0, "is a damaged or cut-off spreadsheet or zip file; copy or save it again")
	}
	var unpacked uint64
	for _, f := range archive.File {
		const encrypted = 1
		if f.Flags&encrypted != 0 {
			return nil, input.Errorf(file, 0, "is protected by a password; unpack it first")
		}
		unpacked += min(f.UncompressedSize64, input.MaxBytes+1)
	}
	if unpacked > input.MaxBytes {
		return nil, input.Errorf(file, 0,
			"it unpacks to more than the limit of %d MB; split it or drop unused columns", input.MaxBytes>>20)
	}
	return archive, nil
}

var tableEndings = []string{".csv", ".tsv", ".xlsx", ".ods", ".parquet", ".arrow", ".feather", ".gz"}

// onlyTable unpacks the one table of a zip file. Notes may lie beside it, and the hidden files that macOS adds.
func onlyTable(file string, archive *zip.Reader) ([]byte, error) {
	var all, tables []*zip.File
	for _, f := range archive.File {
		if f.FileInfo().IsDir() || strings.HasPrefix(path.Base(f.Name), ".") {
			continue
		}
		all = append(all, f)
		if slices.Contains(tableEndings, strings.ToLower(path.Ext(f.Name))) {
			tables = append(tables, f)
		}
	}
	if tables == nil {
		tables = all
	}
	switch {
	case len(tables) == 0:
		return nil, input.Errorf(file, 0, "the zip file is empty; it needs one table")
	case len(tables) > 1:
		return nil, input.Errorf(file, 0, "holds %d files, among them %q and %q; unpack it, and name the one to read",
			len(tables), tables[0].Name, tables[1].Name)
	}
	var data []byte
	r, err := tables[0].Open()
	if err == nil {
		data, err = io.ReadAll(r)
	}
	if err != nil {
		return nil, input.Errorf(file, 0, "%q cannot be unpacked (%v); unpack it with the program that packed it, "+
			"or copy the file again", tables[0].Name, err)
	}
	return input.Unpack(file, data)
}
