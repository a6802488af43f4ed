package columnar

import (
	"bytes"
	"fmt"
	"math"
	"strconv"
	"time"
)

// Recognises reports whether data starts as a Parquet file, or an Arrow file or stream, does.
func Recognises(data []byte) bool {
	return isParquet(data) || isArrowFile(data) || bytes.HasPrefix(data, []byte("\xff\xff\xff\xff"))
}

func isParquet(data []byte) bool {
	return bytes.HasPrefix(data, []byte("PAR1")) || isEncrypted(data)
}

func isEncrypted(data []byte) bool {
	return bytes.HasPrefix(data, []byte("PARE")) && bytes.HasSuffix(data, []byte("PARE"))
}

func isArrowFile(data []byte) bool { return bytes.HasPrefix(data, []byte("ARROW1")) }

// A foreignTable is a user's table in one of the two formats.
type foreignTable interface {
	header() []string
	// read fills cells with the next row, or returns io.EOF.
	read(cells []string) error
}

// TextRows reads a user's Parquet or Arrow table as a CSV file would have it: the header, then each row, then
// io.EOF. It reuses the slice.
func TextRows(data []byte) (next func() ([]string, error), err error) {
	defer guard(&err)
	open := openArrow
	if isParquet(data) {
		open = openParquet
	}
	table, err := open(data)
	if err != nil {
		return nil, err
	}
	var cells []string
	return func() (_ []string, err error) {
		defer guard(&err)
		if cells == nil {
			cells = append([]string{}, table.header()...)
			return cells, nil
		}
		return cells, table.read(cells)
	}, nil
}

// guard turns a panic of a library, which may trust its files, into an error.
func guard(err *error) {
	if cause := recover(); cause != nil {
		*err = fmt.Errorf("%v", cause)
	}
}

func floatText(x float64, bits int) string {
	if math.IsNaN(x) { // how pandas leaves a number out
		return ""
	}
	return strconv.FormatFloat(x, 'f', -1, bits)
}

// timestampText writes a moment in its zone. With no zone, the moment is what a local clock showed.
func timestampText(at time.Time, zone *time.Location) string {
	if zone == nil {
		return at.UTC().Format("2006-01-02T15:04:05.999999999")
	}
	return at.In(zone).Format(time.RFC3339Nano)
}

// clockText writes a time of day or a duration, whose hours may pass 24.
func clockText(d time.Duration) string {
	if d < 0 {
		return "-" + clockText(d.Abs())
	}
	return fmt.Sprintf("%02d:%s", d/time.Hour, time.Time{}.Add(d%time.Hour).Format("04:05.999999999"))
}

func uuidText(b []byte) string {
	return fmt.Sprintf("%x-%x-%x-%x-%x", b[:4], b[4:6], b[6:8], b[8:10], b[10:])
}
