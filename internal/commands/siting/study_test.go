package siting

import (
	"math"
	"strings"
	"testing"

	"github.com/lastmile/lastmile/internal/plumbing/fixture"
	"github.com/lastmile/lastmile/scenario"
)

// One truck serves three blocks in a row, over an area of 4. It drives √(4 × 4) km with three stops,
// and √(4 × 2) with one at a centre in the middle.
const threeBlocks = `[siting]
payload = 10
block = 1
area = 4
beardwood = 1
centres = 1
[carrier.all]
demand = [[1, 2, 3]]
cost_per_distance = 2
`

func TestAStudyByHand(t *testing.T) {
	study := fixture.Must(scenario.LoadSiting(fixture.Files(t, "s.toml", threeBlocks)))(t)
	solved, m, err := Run(t.Context(), study)
	if err != nil {
		t.Fatal(err)
	}
	dir := t.TempDir()
	fixture.Must(0, solved.Write(dir))(t)
	r := fixture.Must(Read(dir, m))(t)
	if want := 365 * 2 * (4 - math.Sqrt(8)); r.centres[0].Km != 4 || math.Abs(r.centres[1].Marginal-want) > 1e-9 {
		t.Errorf("got %+v, want a marginal benefit of %g", r.centres, want)
	}
	if site := r.sites[0]; site.Column != 2 || site.Blocks != 3 || site.Demand != 6 || r.Map().Served[1][2] != 1 {
		t.Errorf("the site is %+v", site)
	}
	if finding := r.Finding(); !strings.Contains(finding, "by 29.3%, to 2.828 km") {
		t.Error(finding)
	}
	text := string(fixture.Must(solved.Strategy(study, 1))(t))
	if !strings.Contains(text, "4.0 km with no new centre, and 2.8 km") {
		t.Error(text)
	}
	if sweep := fixture.Must(scenario.Load(fixture.Files(t, "s.toml", text)))(t); len(sweep.Notices) > 0 {
		t.Errorf("the written scenario gets the notices %q", sweep.Notices)
	}
}
