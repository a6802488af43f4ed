package extract

import (
	"bytes"
	"compress/gzip"
	"os"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/lastmile/lastmile/internal/plumbing/fixture"
	"github.com/lastmile/lastmile/internal/plumbing/input"
	"github.com/lastmile/lastmile/internal/roads/drawn"
	"github.com/lastmile/lastmile/internal/roads/earth"
)

var everywhere = earth.Around(drawn.At(-100, -100), drawn.At(100, 100))

func read(t *testing.T, contents string, box earth.Box) (*Map, error) {
	return Read(t.Context(), fixture.Files(t, "map", contents), box)
}

func TestEveryFormGivesTheSameMap(t *testing.T) {
	town := drawn.Grid(3)
	town.Way("building=yes", "7,7 8,7 8,8 7,7")
	town.Way("highway=primary oneway=yes name=High", "2,2 3,3")
	want := fixture.Must(read(t, town.XML(), everywhere))(t)
	tags := []Tags{{"highway": "residential"}, {"highway": "primary", "oneway": "yes"}}
	if len(want.Points) != 10 || len(want.Ways) != 7 || !reflect.DeepEqual(want.Tags, tags) {
		t.Fatalf("%+v", want)
	}
	var zipped bytes.Buffer
	w := gzip.NewWriter(&zipped)
	fixture.Must(w.Write([]byte(town.XML())))(t)
	fixture.Must(0, w.Close())(t)
	lines := strings.SplitAfter(town.XML(), "\n")
	waysFirst := slices.Concat(lines[:1], lines[14:22], lines[1:14], lines[22:])
	for form, contents := range map[string]string{
		"pbf": town.PBF(), "gzip": zipped.String(), "ways first": strings.Join(waysFirst, ""),
	} {
		got := fixture.Must(read(t, contents, everywhere))(t)
		got.Whole = want.Whole // PBF's own rounding may differ in the last bit
		if !reflect.DeepEqual(got, want) {
			t.Errorf("%s: got %+v, want %+v", form, got, want)
		}
	}
}

func TestAWayThatLeavesTheBoxIsCutInTwo(t *testing.T) {
	var town drawn.Map
	town.Way("highway=primary", "0,0 1,0 1,9 2,9 2,0 3,0")
	m := fixture.Must(read(t, town.XML(), earth.Around(drawn.At(-1, -1), drawn.At(5, 5))))(t)
	if want := []Way{{1, []int32{0, 1}, 0}, {1, []int32{2, 3}, 0}}; !reflect.DeepEqual(m.Ways, want) {
		t.Error(m.Ways)
	}
}

func TestAMapCutOffAnywhereIsRefused(t *testing.T) {
	town := drawn.Grid(2)
	for _, whole := range []string{town.PBF(), strings.TrimSpace(town.XML())} {
		for length := 0; length < len(whole); length += 1 + len(whole)/300 {
			if _, err := read(t, whole[:length], everywhere); !input.IsBad(err) {
				t.Errorf("%d of %d bytes give %v", length, len(whole), err)
			}
		}
	}
}

func TestADamagedBlockIsRefused(t *testing.T) {
	data := []byte(drawn.Grid(3).PBF())
	data[len(data)-20]++
	if _, err := read(t, string(data), everywhere); !input.IsBad(err) {
		t.Error(err)
	}
}

func TestAHugeFileIsRefusedUnread(t *testing.T) {
	file := fixture.Files(t, "planet.osm.pbf", drawn.Grid(2).PBF())
	fixture.Must(0, os.Truncate(file, MaxBytes+1))(t)
	if _, err := Hash(file); !input.IsBad(err) || !strings.Contains(err.Error(), "at most 2 GB") {
		t.Error(err)
	}
}
