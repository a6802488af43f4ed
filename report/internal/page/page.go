// Package page writes report.html, which needs no other file and no network.
package page

import (
	"embed"
	"html/template"
	"io"

	"github.com/lastmile/lastmile/internal/commands/siting"
	"github.com/lastmile/lastmile/internal/plumbing/display"
	"github.com/lastmile/lastmile/internal/plumbing/drawing"
	"github.com/lastmile/lastmile/internal/plumbing/durable"
	"github.com/lastmile/lastmile/internal/results/store"
	"github.com/lastmile/lastmile/report/internal/chart"
	"github.com/lastmile/lastmile/report/internal/replay"
	"github.com/lastmile/lastmile/report/internal/summary"
	"github.com/lastmile/lastmile/report/internal/wording"
)

//go:embed page.html page.css *.js
var files embed.FS

// A page is what page.html shows.
type page struct {
	Manifest *store.Manifest
	Finding  string
	Warnings []string
	Charts   []drawing.Chart
	Tables   []table
	Replay   *replay.Replay
	Blocks   *siting.Map

	Description          string
	Strategies, Policies []choice
	Setting              *setting

	Style  template.CSS
	Script template.JS
}

type table struct {
	Title, Note string
	Grid        display.Grid
	Folded      bool
}

// scripts are joined into one, in this order.
var scripts = []string{
	"dom.js", "routes.js", "ground.js", "map.js", "timeline.js", "replay.js", "footprint.js", "page.js",
}

// foldedFrom is the number of rows from which a table starts closed.
const foldedFrom = 40

// WriteSweep writes the page of a sweep whose tables are in dir. Its map shows the days, as [replay.Read] has it.
func WriteSweep(path string, t *summary.Table, dir string, days []int) error {
	played, err := replay.Read(t, dir, days)
	if err != nil {
		return err
	}
	p := page{
		Manifest: t.Manifest, Finding: wording.Finding(t), Warnings: wording.Warnings(t),
		Charts: chart.All(t), Replay: played,
	}
	p.addAbout(t)
	p.addDoubt(t)
	p.add("All cells", wording.Cells(t),
		"Variance is the coefficient of variation of the daily cost per parcel, "+
			"and worst 5% its mean on the costliest days.")
	p.add("Strategies under the same policy", wording.Strategies(t),
		"Only those that serve enough are compared. The intervals of one policy and setting hold together at 95% "+
			"over all pairs of its strategies, which allows for the cheapest being picked from the same days.")
	p.add("The day as it happened", wording.Punctuality(t),
		"An order is on time if it is served by the end of its window. Overtime is past the shift or closing.")
	p.add("Disruptions", wording.Disruptions(t),
		"Each is set against the same days undisturbed. Lost parcels save driving, so read the cost with them.")
	p.add("Designed networks", wording.Designs(t), "Vehicles are those owned.")
	return p.write(path)
}

// WriteSiting writes the page of a siting study.
func WriteSiting(path string, m *store.Manifest, r *siting.Results) error {
	p := page{Manifest: m, Finding: r.Finding(), Charts: r.Charts(), Blocks: r.Map()}
	p.add("Each number of centres", r.Grid(),
		"Break-even is the most that the last centre may cost: "+
			"its marginal benefit over the years of [finance], or over one year.")
	return p.write(path)
}

func (p *page) add(title string, g display.Grid, note string) {
	if len(g.Rows) > 0 {
		p.Tables = append(p.Tables, table{title, note, g, len(g.Rows) >= foldedFrom})
	}
}

func (p *page) write(path string) error {
	p.Style = template.CSS(embedded("page.css")) //nolint:gosec // our own file
	p.Script = template.JS(embedded(scripts...)) //nolint:gosec // our own files
	layout := template.Must(template.ParseFS(files, "page.html"))
	return durable.Write(path, func(w io.Writer) error { return layout.Execute(w, p) })
}

func embedded(names ...string) (text string) {
	for _, name := range names {
		data, _ := files.ReadFile(name) // a test opens the page, which fails without any of them
		text += string(data)
	}
	return text
}
