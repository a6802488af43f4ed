package page

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/lastmile/lastmile/internal/plumbing/columnar"
	"github.com/lastmile/lastmile/internal/plumbing/fixture"
	"github.com/lastmile/lastmile/internal/results/record"
	"github.com/lastmile/lastmile/report/internal/summary/summarytest"
)

func TestThePageLeadsWithTheFindingAndEscapesNames(t *testing.T) {
	dir := t.TempDir()
	for _, name := range []string{"facilities", "orders", "trips", "stops"} {
		fixture.Must(0, columnar.WriteAll[record.When](filepath.Join(dir, name+".arrow"), nil))(t)
	}
	path := filepath.Join(dir, "report.html")
	table := summarytest.Table(summarytest.Cell("<blink>", nil, 47, 1, 2))
	fixture.Must(0, WriteSweep(path, table, dir, nil))(t)
	text := string(fixture.Must(os.ReadFile(path))(t))
	for _, want := range []string{`<h1 id="finding">No choice serves at least 99%`, "not ranked</td>", "&lt;blink"} {
		if !strings.Contains(text, want) {
			t.Errorf("the page lacks %q", want)
		}
	}
	if strings.Contains(text, "<blink>") || strings.Contains(text, `id="replay"`) {
		t.Error("the page has a name as markup, or a map with nothing to play")
	}
}
