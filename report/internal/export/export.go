// Package export writes a results folder's tables in other formats.
package export

import (
	"cmp"
	"encoding/csv"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/lastmile/lastmile/internal/plumbing/columnar"
	"github.com/lastmile/lastmile/internal/plumbing/durable"
	"github.com/lastmile/lastmile/internal/plumbing/input"
	"github.com/lastmile/lastmile/internal/results/store"
)

// A writer writes all the rows of a table.
type writer func(*columnar.Reader, io.Writer) error

var writers = map[string]writer{"csv": writeCSV, "parquet": (*columnar.Reader).ToParquet, "geojson": writePoints}

// Folder writes a folder's tables again as "csv", "parquet" or "geojson", and returns the new files.
func Folder(dir, format string) (files []string, err error) {
	m, err := store.ReadManifest(dir)
	if err != nil {
		return nil, err
	}
	if m.Status != store.Complete {
		return nil, input.Errorf(dir, 0, "holds a run that is not complete; run its command again to finish it")
	}
	if writers[format] == nil {
		remedy := input.Suggest(format, []string{"csv", "parquet", "geojson"})
		return nil, input.Errorf("", 0, "unknown format %q; %s", format, remedy)
	}
	for _, name := range tables(dir, m.Kind, format) {
		write := writers[format]
		if format == "geojson" && name == "trips" {
			write = func(trips *columnar.Reader, w io.Writer) error {
				return writeRoutes(trips, dir, w)
			}
		}
		path := filepath.Join(dir, name+"."+format)
		if err := convert(filepath.Join(dir, name+".arrow"), path, write); err != nil {
			return files, err
		}
		files = append(files, path)
	}
	return files, nil
}

// tables lists those of a kind of folder that a format can hold.
func tables(dir, kind, format string) []string {
	switch {
	case kind == "siting" && format == "geojson":
		return []string{"sites", "blocks"}
	case kind == "siting":
		return store.SitingTables
	case format == "geojson":
		return []string{"facilities", "orders", "trips"}
	}
	absent := func(name string) bool { return !hasTable(dir, name) }
	return slices.Concat(store.SweepTables, slices.DeleteFunc(slices.Clone(store.OptionalTables), absent))
}

func hasTable(dir, name string) bool {
	_, err := os.Stat(filepath.Join(dir, name+".arrow"))
	return err == nil
}

func convert(from, to string, write writer) error {
	r, err := columnar.Open(from)
	if err != nil {
		return err
	}
	// Close reports a damaged table, which must not leave a file that looks whole.
	err = durable.Write(to, func(w io.Writer) error { return cmp.Or(write(r, w), r.Close()) })
	return cmp.Or(err, r.Close())
}

func writeCSV(r *columnar.Reader, w io.Writer) error {
	out := csv.NewWriter(w)
	cells := make([]string, len(r.Names))
	for i, name := range r.Names {
		cells[i] = asText(name)
	}
	err := out.Write(cells)
	for err == nil && r.Next() {
		for i := range cells {
			switch v := r.Value(i).(type) {
			case nil:
				cells[i] = ""
			case string:
				cells[i] = asText(v)
			case float64:
				cells[i] = strconv.FormatFloat(v, 'f', -1, 64)
			default:
				cells[i] = fmt.Sprint(v)
			}
		}
		err = out.Write(cells)
	}
	out.Flush()
	return cmp.Or(err, out.Error())
}

// asText puts an apostrophe before what a spreadsheet would run as a formula. A plain number is safe.
func asText(s string) string {
	trimmed := strings.TrimLeft(s, " ")
	if trimmed == "" || !strings.ContainsRune("=+-@\t\r\n", rune(trimmed[0])) {
		return s
	}
	if _, err := strconv.ParseFloat(s, 64); err == nil && !strings.ContainsAny(s, "iInNxX_") {
		return s
	}
	return "'" + s
}
