package columnar

import (
	"bytes"
	"context"
	"errors"
	"io"
	"math"
	"strconv"
	"time"

	"github.com/apache/arrow/go/v15/arrow"
	"github.com/apache/arrow/go/v15/arrow/array"
	"github.com/apache/arrow/go/v15/arrow/arrio"
	"github.com/apache/arrow/go/v15/arrow/ipc"
	"github.com/apache/arrow/go/v15/arrow/memory"
	"github.com/apache/arrow/go/v15/parquet"
	"github.com/apache/arrow/go/v15/parquet/file"
	"github.com/apache/arrow/go/v15/parquet/pqarrow"

	"github.com/lastmile/lastmile/internal/plumbing/input"
)

// bounded refuses the absurd sizes that a damaged file can declare.
type bounded struct{ memory.GoAllocator }

func (b *bounded) Allocate(size int) []byte {
	if size > input.MaxBytes {
		panic("it declares a block above the limit of 1 GiB") // guard reports it
	}
	return b.GoAllocator.Allocate(size)
}

func (b *bounded) Reallocate(size int, old []byte) []byte {
	fresh := b.Allocate(size)
	copy(fresh, old)
	return fresh
}

// Recognises reports whether data starts as a Parquet file, or an Arrow file or stream, does.
func Recognises(data []byte) bool {
	return bytes.HasPrefix(data, []byte("PAR1")) || bytes.HasPrefix(data, []byte("ARROW1")) || bytes.HasPrefix(data, []byte("\xff\xff\xff\xff"))
}

// TextRows reads a user's Parquet or Arrow table as text: the header, then each row, then io.EOF.
func TextRows(data []byte) (next func() ([]string, error), err error) {
	defer guard(&err)
	batches, schema, err := openForeign(data)
	if err != nil {
		return nil, err
	}
	var batch arrow.Record
	row, cells := -1, make([]string, schema.NumFields())
	return func() (_ []string, err error) {
		defer guard(&err)
		if row < 0 {
			for i, f := range schema.Fields() {
				cells[i] = f.Name
			}
			row = 0
			return cells, nil
		}
		for ; batch == nil || row == int(batch.NumRows()); row = 0 {
			if batch, err = batches.Read(); err != nil {
				return nil, err
			} else if batch == nil {
				return nil, io.EOF
			}
		}
		for i, column := range batch.Columns() {
			cells[i] = text(column, row)
		}
		row++
		return cells, nil
	}, nil
}

func openForeign(data []byte) (arrio.Reader, *arrow.Schema, error) {
	source, room := bytes.NewReader(data), &bounded{}
	switch data[0] {
	case 'A':
		r, err := ipc.NewFileReader(source, ipc.WithAllocator(room))
		if err != nil {
			return nil, nil, err
		}
		return r, r.Schema(), nil
	case 'P':
		return openParquet(source, room)
	}
	r, err := ipc.NewReader(source, ipc.WithAllocator(room))
	if err != nil {
		return nil, nil, err
	}
	return r, r.Schema(), nil
}

func openParquet(source *bytes.Reader, room memory.Allocator) (arrio.Reader, *arrow.Schema, error) {
	f, err := file.NewParquetReader(source, file.WithReadProps(parquet.NewReaderProperties(room)))
	if err != nil {
		return nil, nil, err
	}
	var unpacked int64
	for i := range f.NumRowGroups() {
		unpacked += f.MetaData().RowGroup(i).TotalByteSize()
	}
	if unpacked > input.MaxBytes {
		return nil, nil, errors.New("it unpacks to more than the limit of 1 GiB")
	}
	table, err := pqarrow.NewFileReader(f, pqarrow.ArrowReadProperties{BatchSize: batchRows}, room)
	if err != nil {
		return nil, nil, err
	}
	r, err := table.GetRecordReader(context.Background(), nil, nil)
	if err != nil {
		return nil, nil, err
	}
	return r, r.Schema(), nil
}

// text writes a cell as a CSV file would have it.
func text(column arrow.Array, row int) string {
	if column.IsNull(row) {
		return ""
	}
	number := func(x float64, bits int) string {
		if math.IsNaN(x) { // how pandas leaves a number out
			return ""
		}
		return strconv.FormatFloat(x, 'f', -1, bits)
	}
	switch c := column.(type) {
	case *array.Float64:
		return number(c.Value(row), 64)
	case *array.Float32:
		return number(float64(c.Value(row)), 32)
	case *array.Dictionary:
		return text(c.Dictionary(), c.GetValueIndex(row))
	case *array.Timestamp:
		kind := c.DataType().(*arrow.TimestampType)
		at := c.Value(row).ToTime(kind.Unit)
		if kind.TimeZone == "" {
			return at.Format("2006-01-02T15:04:05.999999999")
		}
		if zone, err := kind.GetZone(); err == nil {
			at = at.In(zone)
		}
		return at.Format(time.RFC3339Nano)
	}
	return column.ValueStr(row)
}
