package columnar

import (
	"bytes"
	"encoding/hex"
	"errors"
	"io"
	"time"
	"unicode/utf8"

	"github.com/apache/arrow/go/v15/arrow"
	"github.com/apache/arrow/go/v15/arrow/array"
	"github.com/apache/arrow/go/v15/arrow/arrio"
	"github.com/apache/arrow/go/v15/arrow/ipc"
	"github.com/apache/arrow/go/v15/arrow/memory"

	"github.com/lastmile/lastmile/internal/plumbing/input"
)

// bounded is an allocator that refuses the absurd sizes that a damaged file can declare.
type bounded struct{}

func (bounded) Allocate(size int) []byte {
	if size > input.MaxBytes {
		panic("it declares a block above the limit of 1 GiB") // guard reports it
	}
	return memory.NewGoAllocator().Allocate(size)
}

func (b bounded) Reallocate(size int, old []byte) []byte {
	fresh := b.Allocate(size)
	copy(fresh, old)
	return fresh
}

func (bounded) Free([]byte) {}

// An arrowTable is an Arrow file or stream.
type arrowTable struct {
	schema  *arrow.Schema
	batches arrio.Reader
	batch   arrow.Record
	row     int
}

func openArrow(data []byte) (foreignTable, error) {
	if isArrowFile(data) {
		r, err := ipc.NewFileReader(bytes.NewReader(data), ipc.WithAllocator(bounded{}))
		if err != nil {
			return nil, err
		}
		return &arrowTable{schema: r.Schema(), batches: r}, nil
	}
	// A stream has no count of its rows. Only its closing mark shows that none is lost.
	if !bytes.HasSuffix(data, []byte("\xff\xff\xff\xff\x00\x00\x00\x00")) {
		return nil, errors.New("the stream is cut short, or its writer was not closed")
	}
	r, err := ipc.NewReader(bytes.NewReader(data), ipc.WithAllocator(bounded{}))
	if err != nil {
		return nil, err
	}
	return &arrowTable{schema: r.Schema(), batches: r}, nil
}

func (t *arrowTable) header() (names []string) {
	for _, f := range t.schema.Fields() {
		names = append(names, f.Name)
	}
	return names
}

func (t *arrowTable) read(cells []string) error {
	for t.batch == nil || t.row == int(t.batch.NumRows()) {
		batch, err := t.batches.Read()
		if err != nil {
			return err
		}
		if batch == nil {
			return io.EOF
		}
		t.batch = batch
		t.row = 0
	}
	for i, column := range t.batch.Columns() {
		cells[i] = arrowText(column, t.row)
	}
	t.row++
	return nil
}

func arrowText(column arrow.Array, row int) string {
	if column.IsNull(row) {
		return ""
	}
	switch c := column.(type) {
	case *array.Float64:
		return floatText(c.Value(row), 64)
	case *array.Float32:
		return floatText(float64(c.Value(row)), 32)
	case *array.Dictionary:
		return arrowText(c.Dictionary(), c.GetValueIndex(row))
	case *array.Timestamp:
		kind := c.DataType().(*arrow.TimestampType)
		return timestampText(c.Value(row).ToTime(kind.Unit), zoneOf(kind))
	case *array.Duration:
		return clockText(time.Duration(c.Value(row)) * c.DataType().(*arrow.DurationType).Unit.Multiplier())
	case *array.Decimal128:
		return decimalText(c.Value(row).BigInt(), c.DataType().(*arrow.Decimal128Type).Scale)
	case *array.FixedSizeBinary:
		if len(c.Value(row)) == 16 {
			return uuidText(c.Value(row))
		}
		return bytesText(c.Value(row))
	case interface{ Value(int) []byte }:
		return bytesText(c.Value(row))
	}
	return column.ValueStr(row)
}

// zoneOf returns nil for timestamps without a zone. A zone that is not known counts as UTC, which the values are in.
func zoneOf(kind *arrow.TimestampType) *time.Location {
	if kind.TimeZone == "" {
		return nil
	}
	zone, err := kind.GetZone()
	if err != nil {
		return time.UTC
	}
	return zone
}

// bytesText takes bytes for text where they can be, since older writers do not mark their strings.
func bytesText(b []byte) string {
	if utf8.Valid(b) && bytes.IndexByte(b, 0) < 0 {
		return string(b)
	}
	return hex.EncodeToString(b)
}
