package table

import (
	"archive/zip"
	"bytes"
	"io"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/lastmile/lastmile/internal/plumbing/fixture"
	"github.com/lastmile/lastmile/internal/plumbing/input"
)

// tests/test_formats.py has files from pyarrow, polars, pandas and DuckDB in each compression and type.

func storedFile(t *testing.T, name string) []byte {
	return fixture.Must(os.ReadFile(filepath.Join("testdata", name)))(t)
}

// joinedRows returns the rows below the header, with commas between their cells.
func joinedRows(data []byte) (rows []string, err error) {
	table, err := Open("f", data, func([]string) bool { return true })
	if err != nil {
		return nil, err
	}
	for table.Next() {
		cells := make([]string, len(table.Header))
		for i := range cells {
			cells[i] = table.Text(i)
		}
		rows = append(rows, strings.Join(cells, ","))
	}
	return rows, table.Err()
}

func zipOf(t *testing.T, namesAndContents ...string) []byte {
	var b bytes.Buffer
	w := zip.NewWriter(&b)
	for i := 0; i < len(namesAndContents); i += 2 {
		entry := fixture.Must(w.CreateHeader(&zip.FileHeader{Name: namesAndContents[i]}))(t)
		fixture.Must(io.WriteString(entry, namesAndContents[i+1]))(t)
	}
	fixture.Must(0, w.Close())(t)
	return b.Bytes()
}

func TestEachFormatGivesItsRows(t *testing.T) {
	const (
		csv      = "x,y\n1,2\n"
		midnight = "o0,1,1,2024-03-05 09:30:00,2024-03-05 18:00:00,2024-03-06 00:00:00"
	)
	stored := func(name string) []byte { return storedFile(t, name) }
	for _, c := range []struct {
		data  []byte
		rows  int
		first string
	}{
		{stored("no-zone.parquet"), 3, "order-number-long-000001,1.5,1,2024-03-05T09:30:00"},
		{stored("byte-stream-split.parquet"), 300, "o0,0,1,1.5"},
		{stored("lz4.parquet"), 2, "a,1,0"},
		{stored("uuid.parquet"), 3, "00000010-0000-0000-0000-000000000000,1.5,1,2024-03-05T09:30:00"},
		{stored("midnight.xlsx"), 3, midnight},
		{stored("zipped.zip"), 1, "1,1"},
		{zipOf(t, "d/", "", "d/README.txt", "notes", "d/o.CSV", csv, "__MACOSX/d/._o.CSV", "\x00"), 1, "1,2"},
		{zipOf(t, "export", csv), 1, "1,2"},
		{zipOf(t, "o.xlsx", string(stored("midnight.xlsx"))), 3, midnight},
	} {
		rows, err := joinedRows(c.data)
		if err != nil || len(rows) != c.rows || rows[0] != c.first {
			t.Errorf("got %.2q and %v, want %d rows from %s", rows, err, c.rows, c.first)
		}
	}
}

func TestAFileIsReadWholeOrRefused(t *testing.T) {
	whole := zipOf(t, "o.csv", "x,y\n1,2\n")
	for want, data := range map[string][]byte{
		"f:202: cannot be read: the column id is damaged": storedFile(t, "damaged.parquet"),
		"f:4: cannot be read: the sheet is damaged":       storedFile(t, "cut-off.xlsx"),
		"cannot be read as Parquet":                       storedFile(t, "lz4.parquet")[:500],
		`holds 2 files, among them "a.csv" and "b.csv"`:   zipOf(t, "a.csv", "x\n1\n", "b.csv", "x\n2\n"),
		"the zip file is empty":                           zipOf(t),
		"holds another zip file":                          zipOf(t, "o.zip", string(whole)),
		"cut-off spreadsheet or zip file":                 whole[:40],
		"checksum error":                                  bytes.Replace(whole, []byte("1,2"), []byte("1,3"), 1),
	} {
		if _, err := joinedRows(data); !input.IsBad(err) || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}
