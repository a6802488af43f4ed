package export

import (
	"encoding/json"
	"fmt"
	"os"
	"path/filepath"
	"testing"

	"github.com/lastmile/lastmile/internal/plumbing/columnar"
	"github.com/lastmile/lastmile/internal/plumbing/fixture"
	"github.com/lastmile/lastmile/internal/results/record"
	"github.com/lastmile/lastmile/internal/roads/earth"
)

func TestFormulasStayText(t *testing.T) {
	for text, want := range map[string]string{
		"=1+1": "'=1+1", " @sum": "' @sum", "-inf": "'-inf", "-2.5": "-2.5", "a=b": "a=b", "": "",
	} {
		if got := asText(text); got != want {
			t.Errorf("%q becomes %q, want %q", text, got, want)
		}
	}
}

func TestEachTripRunsThroughItsOwnStopsOrAlongItsStreets(t *testing.T) {
	at := func(x float64) record.Place { return record.PlaceAt(x, 9, "", false) }
	dir := t.TempDir()
	trips, stops := filepath.Join(dir, "trips.arrow"), filepath.Join(dir, "stops.arrow")
	fixture.Must(0, columnar.WriteAll(trips, []record.Trip{{Place: at(0)}, {Trip: 2, Place: at(5)}, {Vehicle: 2}}))(t)
	rows := []record.Stop{{Seq: 1, Place: at(1)}, {Seq: 2, Place: at(2)}, {Trip: 2, Seq: 1, Place: at(6)}}
	way := earth.Encode([]earth.Point{{Lon: 1, Lat: 2}, {Lon: 3, Lat: 4}})
	back := earth.Encode([]earth.Point{{Lon: 3, Lat: 4}, {Lon: 3, Lat: 5}, {Lon: 1, Lat: 2}})
	legs := []record.Leg{{Vehicle: 2, Seq: 1, Polyline: way}, {Vehicle: 2, Polyline: back}}
	fixture.Must(0, columnar.WriteAll(filepath.Join(dir, "legs.arrow"), legs))(t)
	fixture.Must(0, columnar.WriteAll(stops, rows))(t)
	fixture.Must(0, columnar.WriteAll[record.Facility](filepath.Join(dir, "facilities.arrow"), nil))(t)
	fixture.Must(0, columnar.WriteAll[record.Order](filepath.Join(dir, "orders.arrow"), nil))(t)
	manifest := []byte(`{"product": "lastmile", "format": 1, "status": "complete"}`)
	fixture.Must(0, os.WriteFile(filepath.Join(dir, "manifest.json"), manifest, 0o600))(t)

	files := fixture.Must(Folder(dir, "geojson"))(t)
	var collection struct{ Features []feature }
	fixture.Must(0, json.Unmarshal(fixture.Must(os.ReadFile(files[2]))(t), &collection))(t)
	got := ""
	for _, f := range collection.Features {
		got += fmt.Sprint(f.Geometry.Coordinates)
	}
	if want := "[[0 9] [1 9] [2 9] [0 9]][[5 9] [6 9] [5 9]][[1 2] [3 4] [3 5] [1 2]]"; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}
