// Package store keeps a results folder: its manifest, its lock, and each finished unit of work.
package store

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"

	"github.com/gofrs/flock"

	"github.com/lastmile/lastmile/internal/plumbing/durable"
	"github.com/lastmile/lastmile/internal/plumbing/input"
)

const (
	storeDir = "store"
	lockFile = "lastmile.lock"
)

// A Folder is a results folder. Its methods are safe for concurrent use.
type Folder struct {
	Dir  string
	lock *flock.Flock
}

// Claim opens dir for writing, and makes it if need be. It refuses a folder that holds anything but
// results. Shards share a folder; all other writers have it alone. Defer Release.
func Claim(dir string, shared bool) (*Folder, error) {
	if err := CheckOurs(dir); err != nil {
		return nil, err
	}
	if err := makeFolder(filepath.Join(dir, storeDir)); err != nil {
		return nil, fmt.Errorf("cannot make the results folder: %w", err)
	}
	lock := flock.New(filepath.Join(dir, storeDir, lockFile),
		flock.SetPermissions(0o666), flock.SetFlag(os.O_CREATE|os.O_RDWR))
	f := &Folder{dir, lock}
	try := f.lock.TryLock
	if shared {
		try = f.lock.TryRLock
	}
	// Some cluster file systems have no locks. Every file is written atomically, so that is safe, only wasteful.
	held, err := try()
	if err == nil && !held {
		return nil, fmt.Errorf("another run is using %s; wait for it to end, or choose another folder", dir)
	}
	if held && !shared {
		f.sweepPartials()
	}
	return f, nil
}

func makeFolder(path string) error {
	return os.MkdirAll(path, 0o777) //nolint:gosec // the user's umask decides
}

// Release lets other runs use the folder.
func (f *Folder) Release() { _ = f.lock.Close() }

// CheckOurs returns an error unless dir is absent, empty, or a results folder that this version can write.
func CheckOurs(dir string) error {
	if dir == "" {
		return input.Errorf("", 0, "the results folder has no name; give one with --out")
	}
	entries, err := os.ReadDir(dir)
	if errors.Is(err, fs.ErrNotExist) {
		return nil
	} else if err != nil {
		return input.Errorf(dir, 0, "cannot be used as a results folder: %v; name a new or empty folder",
			errors.Unwrap(err))
	}
	if _, err := ReadManifest(dir); !errors.Is(err, errNoManifest) {
		return err
	}
	for _, e := range entries {
		name := e.Name()
		if (name != storeDir || !isBegun(dir)) && !durable.IsPartial(name) && name != ".DS_Store" {
			return input.Errorf(dir, 0, "holds %s, which is not a result of lastmile; name a new or empty folder", name)
		}
	}
	return nil
}

// isBegun reports whether dir's store is that of a run that was killed before it wrote its manifest.
func isBegun(dir string) bool {
	inside, err := os.ReadDir(filepath.Join(dir, storeDir))
	isLock := func(e fs.DirEntry) bool { return e.Name() == lockFile }
	return err == nil && (len(inside) == 0 || slices.ContainsFunc(inside, isLock))
}

// sweepPartials removes what killed runs left half written.
func (f *Folder) sweepPartials() {
	for _, dir := range []string{f.Dir, filepath.Join(f.Dir, storeDir), f.path(partialDir)} {
		entries, _ := os.ReadDir(dir)
		for _, e := range entries {
			if durable.IsPartial(e.Name()) {
				_ = os.Remove(filepath.Join(dir, e.Name()))
			}
		}
	}
}

func (f *Folder) path(names ...string) string {
	return filepath.Join(append([]string{f.Dir, storeDir}, names...)...)
}

// The tables of every sweep, those that only some have, and those of a siting study.
var (
	SweepTables    = []string{"summary", "days", "trips", "stops", "orders", "facilities"}
	OptionalTables = []string{"draws", "sensitivity", "break_even", "legs", "streets"}
	SitingTables   = []string{"centres", "sites", "blocks", "loads"}
)

// Begin marks the folder as holding an unfinished study. If it held another, that one's tables,
// exports and report go, so that they cannot be taken for the new one's. Its units stay.
func (f *Folder) Begin(m *Manifest) error {
	old, err := ReadManifest(f.Dir)
	if err == nil && old.Study == m.Study {
		return nil
	}
	// The manifest goes first and last: if the removal is cut short, the next run does it again.
	interim := *m
	interim.Study = ""
	interim.Status = Incomplete
	if err := f.WriteManifest(&interim); err != nil {
		return err
	}
	stale := []string{"report.html", "strategy.toml"}
	for _, table := range slices.Concat(SweepTables, OptionalTables, SitingTables) {
		stale = append(stale, table+".arrow", table+".csv", table+".parquet", table+".geojson")
	}
	for _, name := range stale {
		if err := durable.Remove(filepath.Join(f.Dir, name)); err != nil && !errors.Is(err, fs.ErrNotExist) {
			return err
		}
	}
	m.Status = Incomplete
	return f.WriteManifest(m)
}
