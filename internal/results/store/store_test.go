package store

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/lastmile/lastmile/internal/plumbing/fixture"
)

func claimed(t *testing.T) *Folder {
	f := fixture.Must(Claim(t.TempDir(), false))(t)
	t.Cleanup(f.Release)
	return f
}

func TestAUnitIsReadOnlyIfWholeAndUnderItsOwnKey(t *testing.T) {
	f := claimed(t)
	fixture.Must(0, f.Put("abc", []int{1, 2}))(t)
	var got []int
	if !f.Get("abc", &got) || !slices.Equal(got, []int{1, 2}) {
		t.Fatalf("got %v", got)
	}
	data := fixture.Must(os.ReadFile(f.unitPath("abc")))(t)
	fixture.Must(0, os.WriteFile(f.unitPath("abd"), data, 0o600))(t)
	fixture.Must(0, os.Truncate(f.unitPath("abc"), int64(len(data)-1)))(t)
	if f.Has("abc") || f.Has("abd") || f.Has("") {
		t.Error("a unit that is cut short, misnamed or absent passes")
	}
}

func TestPendingUnitsAreCountedFromOneReadingOfThePlan(t *testing.T) {
	f, other := claimed(t), claimed(t)
	m := NewManifest("sweep")
	m.Study = "study"
	fixture.Must(0, f.Begin(m))(t)
	plan := Plan{Cells: []Cell{{Units: []string{"aaa", "bbb"}}, {Units: []string{"bbb", "ccc"}}}}
	fixture.Must(0, f.Put(m.Study, plan))(t)
	fixture.Must(0, f.Put("aaa", 1))(t)
	unwritten := f.Unwritten()
	fixture.Must(0, os.Remove(f.unitPath(m.Study)))(t)
	before := unwritten()
	fixture.Must(0, other.Put("bbb", 2))(t)
	fixture.Must(0, f.Adopt("bbb", []string{t.TempDir(), other.Dir}))(t)
	if after := unwritten(); before != 2 || after != 1 {
		t.Errorf("got %d and then %d, want 2 and then 1", before, after)
	}
}

func TestOnlyShardsShareAFolder(t *testing.T) {
	dir := t.TempDir()
	for range 2 {
		t.Cleanup(fixture.Must(Claim(dir, true))(t).Release)
	}
	if _, err := Claim(dir, false); !strings.Contains(fmt.Sprint(err), "another run is using") {
		t.Errorf("got %v", err)
	}
}

func TestFoldersThatAreNotOursAreRefused(t *testing.T) {
	for want, file := range map[string]string{
		"holds thesis.tex":    fixture.Files(t, "thesis.tex", ""),
		"holds manifest.json": fixture.Files(t, "manifest.json", `{"product": "another"}`),
		"is in format 99":     fixture.Files(t, "manifest.json", `{"product": "lastmile", "format": 99}`),
	} {
		if err := CheckOurs(filepath.Dir(file)); !strings.Contains(fmt.Sprint(err), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func TestOnlyAnotherStudyRemovesTheTables(t *testing.T) {
	f := claimed(t)
	table := filepath.Join(f.Dir, "days.csv")
	for i, study := range []string{"one", "one", "two"} {
		m := NewManifest("sweep")
		m.Study = study
		fixture.Must(0, os.WriteFile(table, nil, 0o600))(t)
		fixture.Must(0, f.Begin(m))(t)
		if _, err := os.Stat(table); (err == nil) != (i == 1) {
			t.Errorf("run %d: %v", i, err)
		}
	}
}

func TestAPasswordInAnOlderManifestIsNotPassedOn(t *testing.T) {
	path := fixture.Files(t, "manifest.json",
		`{"product": "lastmile", "format": 1, "scenarios": [{"resolved": "server = \"http://ann:hunter2@host\""}]}`)
	got := fixture.Must(ReadManifest(filepath.Dir(path)))(t).Scenarios[0].Resolved
	if got != `server = "http://***@host"` {
		t.Errorf("got %s", got)
	}
}
