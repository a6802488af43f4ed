package gather

import (
	"reflect"
	"testing"

	"github.com/lastmile/lastmile/internal/plumbing/fixture"
	"github.com/lastmile/lastmile/internal/results/record"
	"github.com/lastmile/lastmile/internal/results/store"
	"github.com/lastmile/lastmile/report/internal/summary"
)

const (
	planKey    = "plan"
	storedKey  = "stored"
	missingKey = "missing"
)

// gathered stores the cells and one unit, which serves 9 parcels of 10, and returns the summary as written.
func gathered(t *testing.T, cells ...store.Cell) (table *summary.Table, missing int) {
	t.Helper()
	dir := t.TempDir()
	folder := store.Read(dir)
	fixture.Must(0, folder.Put(planKey, store.Plan{Cells: cells}))(t)
	fixture.Must(0, folder.Put(storedKey, record.Unit{Days: []record.Day{{Served: 9, Unserved: 1, Cost: 18}}}))(t)
	m := &store.Manifest{Study: planKey}
	missing = fixture.Must(Tables(t.Context(), dir, m, dir, nil))(t).Missing
	return fixture.Must(summary.Read(dir, m))(t), missing
}

func TestEachCellIsHeldToItsStoredStandard(t *testing.T) {
	units := []string{storedKey}
	table, missing := gathered(t,
		store.Cell{Strategy: "stored with none", Units: units},
		store.Cell{Strategy: "zero", Units: units, Service: &store.Service{}},
		store.Cell{Strategy: "just met", Units: units, Service: &store.Service{Served: 0.9}},
		store.Cell{Strategy: "not played", Units: []string{missingKey}, Service: &store.Service{}},
	)
	var got []any
	for _, c := range table.Cells {
		got = append(got, c.Required, c.MeetsService)
	}
	if want := []any{0.99, false, 0.0, true, 0.9, true, 0.0, false}; !reflect.DeepEqual(got, want) || missing != 1 {
		t.Errorf("got %v with %d missing, want %v with 1", got, missing, want)
	}
}

func TestAxesKeepTheirKindUnlessItIsMixed(t *testing.T) {
	table, _ := gathered(t,
		store.Cell{Axes: []store.Axis{{Key: "seed", Value: 1.0}, {Key: "orders", Value: 2.0}}},
		store.Cell{Axes: []store.Axis{{Key: "orders", Value: true}}},
	)
	got := []any{table.Axes, table.Cells[0].Labels[3:], table.Cells[1].Labels[3:]}
	want := []any{[]string{"seed", "sweep.orders"}, []any{1.0, "2"}, []any{nil, "true"}}
	if !reflect.DeepEqual(got, want) {
		t.Errorf("got %#v", got)
	}
}
