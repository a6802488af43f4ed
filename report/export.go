package report

import (
	"cmp"
	"encoding/csv"
	"fmt"
	"io"
	"path/filepath"
	"strconv"
	"strings"

	"github.com/lastmile/lastmile/internal/plumbing/columnar"
	"github.com/lastmile/lastmile/internal/plumbing/durable"
	"github.com/lastmile/lastmile/internal/plumbing/input"
	"github.com/lastmile/lastmile/internal/results/store"
)

// Export writes a folder's tables again as "csv", "parquet" or "geojson", and returns the new files.
func Export(dir, format string) (files []string, err error) {
	m, err := store.ReadManifest(dir)
	if err != nil {
		return nil, err
	}
	if m.Status != store.Complete {
		return nil, input.Errorf(dir, 0, "holds a run that is not complete; run its command again to finish it")
	}
	tables := store.SweepTables
	if m.Kind == "siting" {
		tables = store.SitingTables
	}
	write := map[string]func(*columnar.Reader, io.Writer) error{"csv": writeCSV, "parquet": (*columnar.Reader).ToParquet, "geojson": writePoints}[format]
	switch {
	case write == nil:
		return nil, input.Errorf("", 0, "unknown format %q; %s", format, input.Suggest(format, []string{"csv", "parquet", "geojson"}))
	case format == "geojson" && m.Kind == "siting":
		tables = []string{"sites", "blocks"}
	case format == "geojson":
		tables = []string{"facilities", "orders", "trips"}
	}
	for _, name := range tables {
		if format == "geojson" && name == "trips" {
			write = func(trips *columnar.Reader, w io.Writer) error {
				return writeRoutes(trips, filepath.Join(dir, "stops.arrow"), w)
			}
		}
		r, err := columnar.Open(filepath.Join(dir, name+".arrow"))
		if err != nil {
			return files, err
		}
		path := filepath.Join(dir, name+"."+format)
		err = durable.Write(path, func(w io.Writer) error { return cmp.Or(write(r, w), r.Close()) })
		if err = cmp.Or(err, r.Close()); err != nil {
			return files, err
		}
		files = append(files, path)
	}
	return files, nil
}

func writeCSV(r *columnar.Reader, w io.Writer) error {
	out, cells := csv.NewWriter(w), make([]string, len(r.Names))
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
