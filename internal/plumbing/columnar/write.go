// Package columnar is the one place that knows Arrow and Parquet.
package columnar

import (
	"errors"
	"io"
	"math"

	"github.com/apache/arrow/go/v15/arrow"
	"github.com/apache/arrow/go/v15/arrow/array"
	"github.com/apache/arrow/go/v15/arrow/ipc"
	"github.com/apache/arrow/go/v15/arrow/memory"

	"github.com/lastmile/lastmile/internal/plumbing/durable"
)

// A Kind is a column's type. These four are what every notebook library reads alike.
type Kind int

// The kinds.
const (
	String Kind = iota
	Int
	Float
	Bool
)

var arrowTypes = [...]arrow.DataType{
	String: arrow.BinaryTypes.String,
	Int:    arrow.PrimitiveTypes.Int64,
	Float:  arrow.PrimitiveTypes.Float64,
	Bool:   arrow.FixedWidthTypes.Boolean,
}

// A Column is a name and a kind.
type Column struct {
	Name string
	Kind Kind
}

// batchRows bounds what a Writer holds in memory.
const batchRows = 4096

// A Writer streams rows into an Arrow IPC file, which appears when it is committed.
type Writer struct {
	file    *durable.File
	ipc     *ipc.FileWriter
	builder *array.RecordBuilder
	column  int
	rows    int
	err     error
}

// Create starts a table. Defer Abandon.
func Create(path string, columns []Column) (*Writer, error) {
	fields := make([]arrow.Field, len(columns))
	for i, c := range columns {
		fields[i] = arrow.Field{Name: c.Name, Type: arrowTypes[c.Kind], Nullable: true}
	}
	schema := arrow.NewSchema(fields, nil)
	file, err := durable.Create(path)
	if err != nil {
		return nil, err
	}
	w := &Writer{file: file, builder: array.NewRecordBuilder(memory.DefaultAllocator, schema)}
	w.ipc, err = ipc.NewFileWriter(&counter{out: file}, ipc.WithSchema(schema))
	if err != nil {
		file.Abandon()
		return nil, err
	}
	return w, nil
}

// A counter answers the one question that Arrow's writer asks of a seeker: where it is.
type counter struct {
	out io.Writer
	at  int64
}

func (c *counter) Write(p []byte) (int, error) {
	n, err := c.out.Write(p)
	c.at += int64(n)
	return n, err
}

func (c *counter) Seek(int64, int) (int64, error) { return c.at, nil }

func (w *Writer) next() array.Builder {
	if w.column == len(w.builder.Fields()) {
		w.column = 0
		w.rows++
		if w.rows == batchRows {
			w.flush()
		}
	}
	w.column++
	return w.builder.Field(w.column - 1)
}

// Put appends the next cells, row after row. Nil, an empty string, NaN and infinity are null.
func (w *Writer) Put(values ...any) {
	for _, value := range values {
		switch v := value.(type) {
		case string:
			w.putString(v)
		case int:
			w.next().(*array.Int64Builder).Append(int64(v))
		case float64:
			w.putFloat(v)
		case bool:
			w.next().(*array.BooleanBuilder).Append(v)
		default:
			w.next().AppendNull()
		}
	}
}

func (w *Writer) putString(v string) {
	if b := w.next(); v == "" {
		b.AppendNull()
	} else {
		b.(*array.StringBuilder).Append(v)
	}
}

func (w *Writer) putFloat(v float64) {
	if b := w.next(); math.IsNaN(v) || math.IsInf(v, 0) {
		b.AppendNull()
	} else {
		b.(*array.Float64Builder).Append(v)
	}
}

func (w *Writer) flush() {
	batch := w.builder.NewRecord()
	defer batch.Release()
	w.rows = 0
	if w.err == nil {
		w.err = w.ipc.Write(batch)
	}
}

// Commit finishes the file and gives it its name. A table with no rows gets one empty batch.
func (w *Writer) Commit() error {
	w.flush()
	if err := errors.Join(w.err, w.ipc.Close()); err != nil && w.file.Flush() == nil {
		return err
	}
	return w.file.Commit() // which explains a failed write
}

// Abandon removes the file, unless it was committed.
func (w *Writer) Abandon() { w.file.Abandon() }
