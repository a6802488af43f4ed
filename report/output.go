package report

import (
	"io"
	"path/filepath"

	"github.com/lastmile/lastmile/internal/plumbing/display"
	"github.com/lastmile/lastmile/report/internal/export"
	"github.com/lastmile/lastmile/report/internal/page"
	"github.com/lastmile/lastmile/report/internal/wording"
)

// Print writes the finding and a table for the terminal.
func (r *Results) Print(w io.Writer) error {
	var text string
	if r.siting != nil {
		text = r.siting.Grid().Text() + "\n" + r.siting.Finding() + "\n"
	} else {
		text = wording.Terminal(r.sweep)
	}
	_, err := io.WriteString(w, display.Printable(text))
	return err
}

// WritePage writes report.html, which needs no other file and no network. Its map can show the
// given days of the first replication, or else as many of the first days as keep it small.
func (r *Results) WritePage(days ...int) error {
	path := filepath.Join(r.dir, "report.html")
	if r.siting != nil {
		return page.WriteSiting(path, r.manifest, r.siting)
	}
	return page.WriteSweep(path, r.sweep, r.tables, days)
}

// Export writes a folder's tables again as "csv", "parquet" or "geojson", and returns the new files.
func Export(dir, format string) (files []string, err error) { return export.Folder(dir, format) }
