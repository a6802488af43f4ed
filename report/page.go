package report

import (
	"embed"
	"html/template"
	"io"
	"path/filepath"

	"github.com/lastmile/lastmile/internal/plumbing/durable"
	"github.com/lastmile/lastmile/internal/results/store"
)

//go:embed page/page.html page/page.css page/replay.js page/page.js
var pageFiles embed.FS

// A page is what report.html shows.
type page struct {
	*store.Manifest
	Finding  string
	Warnings []string
	Charts   []chart
	Tables   []titledGrid
	Replay   *replay
	Blocks   *blockMap
	Style    template.CSS
	Script   template.JS
}

type titledGrid struct {
	grid
	Title, Note string
	Folded      bool
}

// foldedFrom is the number of rows from which a table starts closed.
const foldedFrom = 40

// WritePage writes report.html, which needs no other file and no network. Its map can show the
// given days of the first replication, or else as many of the first days as keep it small.
func (r *Results) WritePage(days ...int) (err error) {
	p := &page{Manifest: r.manifest, Style: template.CSS(embedded("page.css")), Script: template.JS(embedded("replay.js") + embedded("page.js"))} //nolint:gosec // our own files
	add := func(title, note string, g grid) {
		if len(g.Rows) > 0 {
			p.Tables = append(p.Tables, titledGrid{g, title, note, len(g.Rows) >= foldedFrom})
		}
	}
	if r.siting != nil {
		p.Finding, p.Blocks, p.Charts = r.sitingFinding(), r.siting.blockMap(), r.sitingCharts()
		add("Each number of centres", "Break-even is the most that the last centre may cost: its marginal benefit over the years of [finance], or over one year.", r.siting.grid())
	} else {
		p.Finding, p.Warnings, p.Charts = r.finding(), r.warnings(), r.sweepCharts()
		add("All cells", "Variance is the coefficient of variation of the daily cost per parcel, and worst 5% its mean on the dearest days.", r.summaryGrid())
		add("Strategies under the same policy", "The intervals of one comparison hold together at 95%, by Bonferroni's rule.", r.strategyGrid())
		add("Designed networks", "Vehicles are those owned.", r.designGrid())
		if p.Replay, err = r.readReplay(days); err != nil {
			return err
		}
	}
	layout := template.Must(template.ParseFS(pageFiles, "page/page.html"))
	return durable.Write(filepath.Join(r.dir, "report.html"), func(w io.Writer) error { return layout.Execute(w, p) })
}

func embedded(name string) string {
	data, _ := pageFiles.ReadFile("page/" + name) // the compiler has checked that it is there
	return string(data)
}
