package columnar

import (
	"math"
	"os"
	"strings"

	"github.com/apache/arrow/go/v15/arrow"
	"github.com/apache/arrow/go/v15/arrow/array"
	"github.com/apache/arrow/go/v15/arrow/ipc"

	"github.com/lastmile/lastmile/internal/plumbing/input"
)

// A Reader goes through a result table row by row, holding one batch at a time.
type Reader struct {
	Names []string

	path       string
	file       *os.File
	ipc        *ipc.FileReader
	index      map[string]int
	columns    []arrow.Array
	batch, row int
	rows       int
	err        error
}

// Open opens a result table. Close it.
func Open(path string) (*Reader, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, input.Errorf(path, 0, "cannot be opened; run the sweep again to write it")
	}
	r := &Reader{path: path, file: file, index: map[string]int{}}
	func() {
		defer guard(&r.err)
		r.ipc, r.err = ipc.NewFileReader(file, ipc.WithAllocator(bounded{}))
	}()
	if r.err != nil {
		return nil, r.Close()
	}
	for i, f := range r.ipc.Schema().Fields() {
		r.Names = append(r.Names, f.Name)
		r.index[f.Name] = i
	}
	return r, nil
}

// Close returns the error that stopped Next, if any.
func (r *Reader) Close() error {
	_ = r.file.Close()
	if r.err != nil {
		return r.damage()
	}
	return nil
}

func (r *Reader) damage() error {
	return input.Errorf(r.path, 0, "is damaged (%v); run the sweep again to write it anew", r.err)
}

// Scan calls each for every row of a result table.
func Scan(path string, each func(*Reader)) error {
	r, err := Open(path)
	if err != nil {
		return err
	}
	func() {
		defer guard(&r.err)
		for r.Next() {
			each(r)
		}
	}()
	return r.Close()
}

// Next moves to the next row.
func (r *Reader) Next() (ok bool) {
	defer guard(&r.err)
	r.row++
	for r.row >= r.rows {
		if r.err != nil || r.batch == r.ipc.NumRecords() {
			return false
		}
		batch, err := r.ipc.Record(r.batch)
		if err != nil {
			r.err = err
			return false
		}
		r.columns = batch.Columns()
		r.rows = int(batch.NumRows())
		r.row = 0
		r.batch++
	}
	return true
}

// Index returns a column's position, or -1.
func (r *Reader) Index(name string) int {
	if i, found := r.index[name]; found {
		return i
	}
	return -1
}

// Value returns a cell of the current row: a string, int, float64, bool or nil.
func (r *Reader) Value(i int) any {
	if i < 0 || r.columns[i].IsNull(r.row) {
		return nil
	}
	switch c := r.columns[i].(type) {
	case *array.Int64:
		return int(c.Value(r.row))
	case *array.Float64:
		return c.Value(r.row)
	case *array.Boolean:
		return c.Value(r.row)
	default:
		return strings.Clone(c.ValueStr(r.row))
	}
}

// String returns a cell, or "" if it is not text.
func (r *Reader) String(i int) string {
	s, _ := r.Value(i).(string)
	return s
}

// Int returns a cell, or 0 if it is not an integer.
func (r *Reader) Int(i int) int {
	n, _ := r.Value(i).(int)
	return n
}

// Float returns a cell, or NaN if it is not a float.
func (r *Reader) Float(i int) float64 {
	if x, ok := r.Value(i).(float64); ok {
		return x
	}
	return math.NaN()
}
