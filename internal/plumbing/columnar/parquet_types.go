package columnar

import (
	"encoding/base64"
	"encoding/binary"
	"fmt"
	"math/big"
	"strconv"
	"strings"
	"time"

	"github.com/apache/arrow/go/v15/arrow"
	"github.com/apache/arrow/go/v15/arrow/float16"
	"github.com/apache/arrow/go/v15/arrow/ipc"
	"github.com/parquet-go/parquet-go"
	"github.com/parquet-go/parquet-go/deprecated"
	"github.com/parquet-go/parquet-go/format"
)

const secondsPerDay = 86400

// arrowTypesOf returns the columns' types as pyarrow, pandas and polars note them in the file. Parquet's own types
// have no time zones and no durations.
func arrowTypesOf(file *parquet.File) map[string]arrow.DataType {
	types := map[string]arrow.DataType{}
	var add func(prefix string, fields []arrow.Field)
	add = func(prefix string, fields []arrow.Field) {
		for _, f := range fields {
			types[prefix+f.Name] = f.Type
			if nested, ok := f.Type.(*arrow.StructType); ok {
				add(prefix+f.Name+".", nested.Fields())
			}
		}
	}
	if note, found := file.Lookup("ARROW:schema"); found {
		source := base64.NewDecoder(base64.StdEncoding, strings.NewReader(note))
		if r, err := ipc.NewReader(source, ipc.WithAllocator(bounded{})); err == nil {
			add("", r.Schema().Fields())
		}
	}
	return types
}

// parquetText returns the function that writes a column's values. The Arrow type may be nil.
func parquetText(kind parquet.Type, written arrow.DataType) func(parquet.Value) string {
	if duration, ok := written.(*arrow.DurationType); ok {
		return func(v parquet.Value) string { return clockText(time.Duration(v.Int64()) * duration.Unit.Multiplier()) }
	}
	var zone *time.Location
	if timestamp, ok := written.(*arrow.TimestampType); ok {
		zone = zoneOf(timestamp)
	}
	if kind.Kind() == parquet.Int96 {
		return func(v parquet.Value) string { return timestampText(int96Time(v.Int96()), zone) }
	}
	if converted := kind.ConvertedType(); converted != nil && *converted == deprecated.Interval {
		return intervalText
	}
	var logical format.LogicalTypeValue
	if annotation := kind.LogicalType(); annotation != nil {
		logical = annotation.Value
	}
	switch logical := logical.(type) {
	case *format.StringType:
		return func(v parquet.Value) string { return string(v.ByteArray()) }
	case *format.TimestampType:
		if !logical.IsAdjustedToUTC {
			zone = nil
		} else if zone == nil {
			zone = time.UTC
		}
		tick := tickOf(logical.Unit)
		perSecond := int64(time.Second / tick)
		return func(v parquet.Value) string {
			return timestampText(time.Unix(v.Int64()/perSecond, v.Int64()%perSecond*int64(tick)), zone)
		}
	case *format.TimeType:
		tick := tickOf(logical.Unit)
		return func(v parquet.Value) string { return clockText(time.Duration(integerOf(v)) * tick) }
	case *format.DateType:
		return func(v parquet.Value) string {
			return time.Unix(integerOf(v)*secondsPerDay, 0).UTC().Format(time.DateOnly)
		}
	case *format.DecimalType:
		return func(v parquet.Value) string { return decimalText(unscaled(v), logical.Scale) }
	case *format.UUIDType:
		return func(v parquet.Value) string { return uuidText(v.ByteArray()) }
	case *format.Float16Type:
		return func(v parquet.Value) string {
			return floatText(float64(float16.FromLEBytes(v.ByteArray()).Float32()), 32)
		}
	case *format.IntType:
		if !logical.IsSigned {
			return unsignedText
		}
	}
	return plainText
}

func plainText(v parquet.Value) string {
	switch v.Kind() {
	case parquet.Boolean:
		return strconv.FormatBool(v.Boolean())
	case parquet.Int32, parquet.Int64:
		return strconv.FormatInt(integerOf(v), 10)
	case parquet.Float:
		return floatText(float64(v.Float()), 32)
	case parquet.Double:
		return floatText(v.Double(), 64)
	default:
		return bytesText(v.ByteArray())
	}
}

func unsignedText(v parquet.Value) string {
	if v.Kind() == parquet.Int32 {
		return strconv.FormatUint(uint64(v.Uint32()), 10)
	}
	return strconv.FormatUint(v.Uint64(), 10)
}

func integerOf(v parquet.Value) int64 {
	if v.Kind() == parquet.Int32 {
		return int64(v.Int32())
	}
	return v.Int64()
}

func tickOf(unit format.TimeUnit) time.Duration {
	switch unit.Value.(type) {
	case *format.MilliSeconds:
		return time.Millisecond
	case *format.MicroSeconds:
		return time.Microsecond
	}
	return time.Nanosecond
}

// int96Time reads the timestamps of Spark and Hive: nanoseconds into the day, then the Julian day.
func int96Time(words deprecated.Int96) time.Time {
	const julianDayOf1970 = 2440588
	return time.Unix((int64(words[2])-julianDayOf1970)*secondsPerDay, int64(words[1])<<32|int64(words[0]))
}

// intervalText reads DuckDB's durations: months, days and milliseconds.
func intervalText(v parquet.Value) string {
	part := func(i int) time.Duration { return time.Duration(binary.LittleEndian.Uint32(v.ByteArray()[4*i:])) }
	clock := clockText(part(1)*24*time.Hour + part(2)*time.Millisecond)
	if months := part(0); months > 0 {
		return fmt.Sprintf("%d months %s", months, clock)
	}
	return clock
}

// unscaled returns a decimal's digits. As bytes, they are in big-endian two's complement.
func unscaled(v parquet.Value) *big.Int {
	if v.Kind() == parquet.Int32 || v.Kind() == parquet.Int64 {
		return big.NewInt(integerOf(v))
	}
	b := v.ByteArray()
	n := new(big.Int).SetBytes(b)
	if len(b) > 0 && b[0] >= 0x80 {
		n.Sub(n, new(big.Int).Lsh(big.NewInt(1), uint(8*len(b))))
	}
	return n
}

// decimalText writes digits / 10^scale exactly.
func decimalText(digits *big.Int, scale int32) string {
	const mostDigits = 76 // of any writer's decimals
	if scale <= 0 || scale > mostDigits {
		return digits.String() + strings.TrimSuffix(fmt.Sprintf("e%d", -scale), "e0")
	}
	text, negative := strings.CutPrefix(digits.String(), "-")
	text = strings.Repeat("0", max(int(scale)+1-len(text), 0)) + text
	point := len(text) - int(scale)
	if negative {
		return "-" + text[:point] + "." + text[point:]
	}
	return text[:point] + "." + text[point:]
}
