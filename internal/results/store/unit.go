package store

import (
	"bytes"
	"compress/flate"
	"crypto/sha256"
	"encoding/gob"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"sync"

	"github.com/lastmile/lastmile/internal/plumbing/durable"
	"github.com/lastmile/lastmile/internal/results/record"
)

// partialDir is where units are written before they take their names.
const partialDir = "partial"

// A Plan lists a study's cells and their units, in the order of the tables.
type Plan struct {
	Cells     []Cell // a cell with draws comes once for each, in a row
	Crossings []Crossing
	Streets   []record.Street // nil unless a scenario has a map

	// Provisional is set while the units are only those that are known to be needed so far.
	Provisional bool
}

// A Crossing is a row of a break-even's table, with a cell of the search that found it.
type Crossing struct {
	Cell int
	Row  record.Crossing
}

// A Cell is the labels of a cell's rows, and the keys of its units.
type Cell struct {
	Scenario, Strategy, Policy, PolicyKind string
	Axes                                   []Axis
	Linked, Replayed                       bool
	Start, End                             float64
	Units                                  []string
	Service                                *Service // nil in a plan that was stored before there was one
	Draw                                   int      // from 1; 0 if no input is uncertain
	Inputs                                 []Axis   // the draw's values
}

// DefaultServed is the share of the parcels that is required of a cell that was stored with no Service.
const DefaultServed = 0.99

// Service is the standard that a cell is held to.
type Service struct {
	Served float64 // the least share of the parcels
}

// An Axis has a float64, a bool or a string as its value.
type Axis struct {
	Key   string
	Value any
}

// Read opens a folder only to read its units.
func Read(dir string) *Folder { return &Folder{Dir: dir} }

func (f *Folder) unitPath(key string) string { return f.path(key[:2], key[2:]) }

// seal binds a unit's bytes to its key, so that neither damage nor a file under the wrong name passes.
func seal(key string, data []byte) []byte {
	hash := sha256.New()
	hash.Write([]byte(key))
	hash.Write(data)
	return hash.Sum(nil)
}

// A compressor is a megabyte, which is more than most units.
var compressors = sync.Pool{New: func() any {
	w, _ := flate.NewWriter(nil, flate.BestSpeed) // the level is valid
	return w
}}

// Put stores a value under its key, atomically and durably.
func (f *Folder) Put(key string, value any) error {
	var data bytes.Buffer
	packed := compressors.Get().(*flate.Writer)
	defer compressors.Put(packed)
	packed.Reset(&data)
	if err := errors.Join(gob.NewEncoder(packed).Encode(value), packed.Close()); err != nil {
		return err
	}
	return f.write(key, data.Bytes())
}

func (f *Folder) write(key string, data []byte) error {
	path := f.unitPath(key)
	for _, dir := range []string{filepath.Dir(path), f.path(partialDir)} {
		if err := makeFolder(dir); err != nil {
			return fmt.Errorf("cannot store a result: %w; check the disk's space, and run the command again", err)
		}
	}
	file, err := durable.CreateVia(f.path(partialDir), path)
	if err != nil {
		return err
	}
	defer file.Abandon()
	_, _ = file.Write(append(seal(key, data), data...)) // Commit reports a failed write
	return file.Commit()
}

func (f *Folder) load(key string) []byte {
	if len(key) < 3 {
		return nil
	}
	data, err := os.ReadFile(f.unitPath(key))
	if err != nil || len(data) <= sha256.Size || !bytes.Equal(data[:sha256.Size], seal(key, data[sha256.Size:])) {
		return nil
	}
	return data[sha256.Size:]
}

// Has reports whether the value of a key is stored and undamaged.
func (f *Folder) Has(key string) bool { return f.load(key) != nil }

// Unwritten returns a function that counts the units of the folder's study that have no file yet. The plan is read
// once, and each count looks only for the files that were missing at the one before.
func (f *Folder) Unwritten() func() int {
	var plan Plan
	if m, err := ReadManifest(f.Dir); err == nil {
		f.Get(m.Study, &plan)
	}
	missing := map[string]bool{}
	for _, c := range plan.Cells {
		for _, key := range c.Units {
			missing[key] = true
		}
	}
	return func() int {
		for key := range missing {
			if _, err := os.Stat(f.unitPath(key)); err == nil {
				delete(missing, key)
			}
		}
		return len(missing)
	}
}

// Adopt copies a key's value from the first of the other folders that has it, unless this one does.
func (f *Folder) Adopt(key string, others []string) error {
	for _, dir := range others {
		if data := Read(dir).load(key); data != nil && !f.Has(key) {
			return f.write(key, data)
		}
	}
	return nil
}

var decompressors = sync.Pool{New: func() any { return flate.NewReader(nil) }}

// Get reads the value of a key, and reports whether it is stored and undamaged.
func (f *Folder) Get(key string, value any) bool {
	data := f.load(key)
	if data == nil {
		return false
	}
	r := decompressors.Get().(io.Reader)
	defer decompressors.Put(r)
	return r.(flate.Resetter).Reset(bytes.NewReader(data), nil) == nil && gob.NewDecoder(r).Decode(value) == nil
}
