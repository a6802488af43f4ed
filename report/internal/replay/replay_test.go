package replay

import (
	"encoding/json"
	"math"
	"path/filepath"
	"reflect"
	"testing"

	"github.com/lastmile/lastmile/internal/plumbing/columnar"
	"github.com/lastmile/lastmile/internal/plumbing/fixture"
	"github.com/lastmile/lastmile/internal/plumbing/input"
	"github.com/lastmile/lastmile/internal/results/record"
	"github.com/lastmile/lastmile/report/internal/summary/summarytest"
)

// write writes a table of the one cell of the test.
func write[T any](t *testing.T, dir, name string, rows ...T) {
	t.Helper()
	labels := []columnar.Column{{Name: "scenario"}, {Name: "strategy"}, {Name: "policy"}, {Name: "demand.scale"}}
	w := fixture.Must(columnar.Create(filepath.Join(dir, name+".arrow"), append(labels, columnar.Columns[T]()...)))(t)
	for i := range rows {
		w.Put("town", "vans", "immediate", nil)
		w.PutStruct(&rows[i])
	}
	fixture.Must(0, w.Commit())(t)
}

func TestAnOrderThatWaitsIsOnBothDays(t *testing.T) {
	dir := t.TempDir()
	first, second := record.When{Replication: 1, Day: 1}, record.When{Replication: 1, Day: 2}
	door := record.Place{X: 1, Y: 2, Lat: math.NaN()}
	depot := record.Place{Lat: math.NaN()}
	write[record.Facility](t, dir, "facilities")
	write(t, dir, "orders", record.Order{When: first, Place: door, Placed: 50, DeliveryDay: 2, Delivery: 30})
	write(t, dir, "trips", record.Trip{When: second, Vehicle: 1, Load: 10, Depart: 20, Return: 60, Place: depot})
	write(t, dir, "stops",
		record.Stop{When: second, Vehicle: 1, Trip: 1, Seq: 1,
			Order: "a", Kind: "door", Parcels: 1, Arrive: 30, Leave: 35, Place: door},
		record.Stop{When: second, Vehicle: 1, Trip: 1, Seq: 2,
			Order: "b", Kind: "collect", Parcels: 2, Arrive: 35, Leave: 40, Place: door})
	write(t, dir, "legs",
		record.Leg{When: second, Vehicle: 1, Trip: 1, Seq: 1, Polyline: "there"},
		record.Leg{When: second, Vehicle: 1, Trip: 1, Polyline: "back"})
	table := summarytest.Table(summarytest.Cell("vans", nil, 100, 1, 1))

	days := fixture.Must(Read(table, dir, nil))(t).Cells[0].Days
	got := []any{days[1].Orders, days[2].Orders, string(fixture.Must(json.Marshal(days[2].Vehicles[1].Trips))(t))}
	want := []any{
		[][4]int{{100, 200, 50, -1}},
		[][4]int{{100, 200, 0, 30}},
		// Two stops at one door are one visit.
		`[{"times":[10,20,60],"metres":0,"base":[0,0],` +
			`"visits":[[100,200,30,40,"a, b","there",3,"door collect"]],"home":"back"}]`,
	}
	if !reflect.DeepEqual(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
	if _, err := Read(table, dir, []int{3}); !input.IsBad(err) {
		t.Errorf("a day that was not played gives %v", err)
	}
}
