package columnar

import (
	"fmt"
	"io"
	"math"
	"os"
	"strings"

	"github.com/apache/arrow/go/v15/arrow"
	"github.com/apache/arrow/go/v15/arrow/array"
	"github.com/apache/arrow/go/v15/arrow/ipc"
	"github.com/apache/arrow/go/v15/parquet"
	"github.com/apache/arrow/go/v15/parquet/compress"
	"github.com/apache/arrow/go/v15/parquet/pqarrow"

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

// guard turns a panic of the Arrow library, which trusts its files, into an error.
func guard(err *error) {
	if cause := recover(); cause != nil {
		*err = fmt.Errorf("%v", cause)
	}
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
		r.ipc, r.err = ipc.NewFileReader(file, ipc.WithAllocator(&bounded{}))
	}()
	if r.err != nil {
		return nil, r.Close()
	}
	for i, f := range r.ipc.Schema().Fields() {
		r.Names, r.index[f.Name] = append(r.Names, f.Name), i
	}
	return r, nil
}

// Close returns the error that stopped Next, if any.
func (r *Reader) Close() error {
	_ = r.file.Close()
	if r.err != nil {
		return input.Errorf(r.path, 0, "is damaged (%v); run the sweep again to write it anew", r.err)
	}
	return nil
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
	for r.row++; r.row >= r.rows; r.row, r.batch = 0, r.batch+1 {
		if r.err != nil || r.batch == r.ipc.NumRecords() {
			return false
		}
		var batch arrow.Record
		if batch, r.err = r.ipc.Record(r.batch); r.err != nil {
			return false
		}
		r.columns, r.rows = batch.Columns(), int(batch.NumRows())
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
func (r *Reader) String(i int) string { s, _ := r.Value(i).(string); return s }

// Int returns a cell, or 0 if it is not an integer.
func (r *Reader) Int(i int) int { n, _ := r.Value(i).(int); return n }

// Float returns a cell, or NaN if it is not a float.
func (r *Reader) Float(i int) float64 {
	if x, ok := r.Value(i).(float64); ok {
		return x
	}
	return math.NaN()
}

// ToParquet writes the whole table as Parquet.
func (r *Reader) ToParquet(w io.Writer) error {
	properties := parquet.NewWriterProperties(parquet.WithCompression(compress.Codecs.Snappy), parquet.WithMaxRowGroupLength(128*1024))
	out, err := pqarrow.NewFileWriter(r.ipc.Schema(), struct{ io.Writer }{w}, properties, pqarrow.DefaultWriterProps())
	for i := 0; err == nil && i < r.ipc.NumRecords(); i++ {
		var batch arrow.Record
		if batch, err = r.ipc.Record(i); err == nil && batch.NumRows() > 0 {
			err = out.WriteBuffered(batch)
		}
	}
	if err != nil {
		return err
	}
	return out.Close()
}
