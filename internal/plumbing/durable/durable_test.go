package durable

import (
	"errors"
	"io"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/lastmile/lastmile/internal/plumbing/fixture"
)

func TestAFileChangesOnlyWhenItIsWhole(t *testing.T) {
	path := fixture.Files(t, "f", "old")
	check := func(want string, files int) {
		t.Helper()
		entries := fixture.Must(os.ReadDir(filepath.Dir(path)))(t)
		if got := string(fixture.Must(os.ReadFile(path))(t)); got != want || len(entries) != files {
			t.Errorf("got %q among %v, want %q among %d files", got, entries, want, files)
		}
		if IsPartial(entries[0].Name()) != (files > 1) {
			t.Errorf("%s is mistaken", entries[0].Name())
		}
	}
	failure := errors.New("no more")
	err := Write(path, func(w io.Writer) error {
		fixture.Must(w.Write(make([]byte, 1<<17)))(t)
		check("old", 2)
		return failure
	})
	if !errors.Is(err, failure) {
		t.Errorf("got %v", err)
	}
	check("old", 1)
	fixture.Must(0, WriteBytes(path, []byte("new")))(t)
	check("new", 1)
}

func TestAnErrorNamesTheFileAndNotItsStandIn(t *testing.T) {
	path := filepath.Join(t.TempDir(), "absent", "f")
	err := WriteBytes(path, nil)
	if err == nil || !strings.Contains(err.Error(), path) || strings.Contains(err.Error(), partialSuffix) {
		t.Errorf("got %v", err)
	}
}

func TestWindowsWaitsForAHeldFile(t *testing.T) {
	for _, c := range []struct {
		system          string
		cause           error
		refusals, tries int
	}{
		{"windows", sharingViolation, 3, 4},
		{"windows", accessDenied, 99, 19}, // pauses of 1 to 256 ms, and nine of 500
		{"windows", os.ErrNotExist, 99, 1},
		{"linux", accessDenied, 99, 1},
	} {
		tries := 0
		err := whileHeld(c.system, func(time.Duration) {}, func() error {
			tries++
			if tries > c.refusals {
				return nil
			}
			return &os.LinkError{Op: "rename", Err: c.cause}
		})
		if tries != c.tries || (err == nil) != (tries > c.refusals) {
			t.Errorf("%+v: got %v after %d tries", c, err, tries)
		}
	}
}
