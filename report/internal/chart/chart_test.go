package chart

import (
	"strings"
	"testing"

	"github.com/lastmile/lastmile/report/internal/summary/summarytest"
)

func TestCellsThatServeTooLittleAreMarkedAndComeLast(t *testing.T) {
	for served, marked := range map[int]bool{47: true, 100: false} {
		bikes := summarytest.Cell("bikes", 1.0, served, 1, 2)
		vans := summarytest.Cell("vans", 1.0, 100, 3, 4)
		table := summarytest.Table(bikes, vans,
			summarytest.Cell("bikes", 2.0, served, 2, 3), summarytest.Cell("vans", 2.0, 100, 4, 5))
		drawn := map[string]string{}
		for _, chart := range All(table) {
			drawn[chart.Title] = string(chart.SVG)
		}
		for _, title := range []string{"Cost per parcel", "Cost by demand.scale", "Cost against emissions"} {
			if drawn[title] == "" || strings.Contains(drawn[title], tooLittle) != marked {
				t.Errorf("with %d%% served, %q is missing or has the wrong legend", served, title)
			}
		}
		// The bikes are cheaper and cleaner, so they come first unless they serve too little.
		efficient := efficientCells(table)
		if efficient[bikes] == marked || efficient[vans] != marked {
			t.Errorf("with %d%% served, the wrong cell is efficient", served)
		}
		if (table.Spread(4)[0] == vans) != marked || (allSeries(table)[0][0] == vans) != marked {
			t.Errorf("with %d%% served, the wrong cell is first", served)
		}
	}
}

func TestNothingServedDrawsNothing(t *testing.T) {
	if charts := All(summarytest.Table(summarytest.Cell("vans", nil, 0, 1, 2))); charts != nil {
		t.Errorf("got %d charts", len(charts))
	}
}
