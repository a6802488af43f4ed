package wording

import (
	"strings"
	"testing"

	"github.com/lastmile/lastmile/report/internal/summary"
	"github.com/lastmile/lastmile/report/internal/summary/summarytest"
)

var cell = summarytest.Cell

func TestFindings(t *testing.T) {
	for _, c := range []struct {
		cells []*summary.Cell
		want  string
	}{
		{
			[]*summary.Cell{cell("vans", nil, 100, 2)},
			"vans · immediate costs 2.000 EUR a parcel. There is no interval from so few days.",
		},
		{
			[]*summary.Cell{cell("vans", nil, 100, 2, 3, 4), cell("bikes", nil, 100, 4, 5, 9)},
			"vans · immediate is cheapest, at 3.000 EUR a parcel: 3.000 less than bikes · immediate, " +
				"which is within noise (95% interval -1.303 to 7.303). About 2 more days would settle it.",
		},
		{
			[]*summary.Cell{cell("vans", nil, 100, 2, 2), cell("bikes", nil, 47, 1, 1)},
			"vans · immediate is cheapest, as the only choice that serves at least 99% of the parcels. " +
				"It costs 2.000 EUR a parcel (95% interval 2.000 to 2.000).",
		},
		{
			[]*summary.Cell{
				cell("a", nil, 100, 2, 2), cell("b", nil, 47, 1, 1), cell("c", nil, 99, 3, 3), cell("d", nil, 99, 4, 4),
			},
			"a · immediate is cheapest of the choices that serve at least 99% of the parcels, at 2.000 EUR a " +
				"parcel: 1.000 less than c · immediate (95% interval 1.000 to 1.000, allowing for all 3 pairs).",
		},
		{
			[]*summary.Cell{cell("bikes", nil, 47, 1, 1), cell("vans", nil, 57, 2, 2)},
			"No choice serves at least 99% of the parcels, so none is ranked. " +
				"vans · immediate serves the most, 57.00%, and costs 2.000 EUR a parcel (95% interval 2.000 to 2.000).",
		},
		{
			[]*summary.Cell{cell("bikes", nil, 0, 1, 1)},
			"No choice serves at least 99% of the parcels, so none is ranked. " + noCost,
		},
		{[]*summary.Cell{cell("not played", nil, 100)}, noCost},
		{
			[]*summary.Cell{
				cell("vans", 1.0, 100, 2, 2), cell("bikes", 1.0, 100, 3, 3),
				cell("vans", 2.0, 100, 4, 4), cell("bikes", 2.0, 90, 1, 1),
				cell("vans", 3.0, 80, 1, 1), cell("bikes", 3.0, 0, 1, 1),
			},
			"In 1 of 3 settings no choice serves at least 99% of the parcels. vans · immediate is cheapest in " +
				"2 of 3 settings, and beyond noise in 1 of them. In 1 it is the only choice that serves enough. " +
				"The cheapest choice costs from 2.000 to 4.000 EUR a parcel, by setting.",
		},
	} {
		if got := Finding(summarytest.Table(c.cells...)); got != c.want {
			t.Errorf("got  %s\nwant %s", got, c.want)
		}
	}
}

func TestHindsightDoesNotStandInForChoicesThatServeTooLittle(t *testing.T) {
	benchmark := cell("vans", nil, 100, 1, 1)
	benchmark.PolicyKind = "hindsight"
	got := Finding(summarytest.Table(benchmark, cell("vans", nil, 90, 2, 2)))
	if !strings.HasPrefix(got, "No choice serves") {
		t.Error(got)
	}
}

func TestACellThatServesTooLittleIsShownButNotCompared(t *testing.T) {
	table := summarytest.Table(cell("none", nil, 0, 1, 1), cell("half", nil, 47, 1, 1),
		cell("vans", nil, 100, 2, 2), cell("trucks", nil, 100, 3, 3))
	text := Terminal(table)
	for _, want := range []string{
		"47.00% (106 not), not ranked",
		"none · immediate leaves 200 parcels unserved, 100% of all",
		"half · immediate leaves 106 parcels unserved, 53% of all (no room). It is not ranked",
	} {
		if !strings.Contains(text, want) {
			t.Errorf("%q is not in\n%s", want, text)
		}
	}
	if rows := Strategies(table).Rows; len(rows) != 1 || rows[0][0] != "trucks · immediate" || rows[0][1] != "vans" {
		t.Errorf("the pairs are %q", rows)
	}
}
