package wire

import (
	"encoding/json"
	"fmt"
	"math"
	"reflect"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/lastmile/lastmile/scenario"
)

// AppendMessage appends a line of JSON: an object with the given type, and the fields of a struct.
// It leaves out the given keys, at any depth.
func (c *Codec) AppendMessage(b []byte, kind string, fields any, without ...string) []byte {
	c.without = without
	b = appendString(append(b, `{"type":`...), kind)
	return append(c.appendFields(b, reflect.ValueOf(fields)), "}\n"...)
}

func (c *Codec) appendValue(b []byte, v reflect.Value) []byte {
	switch kind := v.Kind(); {
	case v.CanFloat():
		return appendFloat(b, v.Float())
	case kind == reflect.String:
		return appendString(b, v.String())
	case kind == reflect.Bool:
		return strconv.AppendBool(b, v.Bool())
	case kind == reflect.Invalid:
		return append(b, "null"...)
	case v.Type() == durationType:
		return appendFloat(b, time.Duration(v.Int()).Seconds())
	case v.Type() == timeType:
		return appendString(b, v.Interface().(time.Time).Format(time.RFC3339Nano))
	case v.CanInt() && v.Type().Implements(stringerType):
		return appendString(b, v.Interface().(fmt.Stringer).String())
	case v.CanInt():
		return strconv.AppendInt(b, v.Int(), 10)
	case v.CanUint():
		return strconv.AppendUint(b, v.Uint(), 10)
	case kind == reflect.Pointer || kind == reflect.Interface:
		return c.appendValue(b, v.Elem())
	case kind == reflect.Struct:
		return append(c.appendFields(append(b, '{'), v), '}')
	case kind == reflect.Slice || kind == reflect.Array:
		b = append(b, '[')
		for i := range v.Len() {
			b = c.appendValue(separate(b), v.Index(i))
		}
		return append(b, ']')
	case kind == reflect.Map:
		return c.appendMap(b, v)
	}
	panic("wire: cannot encode a " + v.Type().String())
}

// separate appends a comma, unless an array or an object has just begun.
func separate(b []byte) []byte {
	if last := b[len(b)-1]; last == '[' || last == '{' {
		return b
	}
	return append(b, ',')
}

func (c *Codec) appendFields(b []byte, v reflect.Value) []byte {
	if v.Type() == placeType {
		c.remember(v.Interface().(scenario.Place))
	}
	isStop := v.Type() == stopType
	for _, f := range fieldsOf(v.Type()) {
		value := v.FieldByIndex(f.index)
		unknown := value.CanFloat() && math.IsNaN(value.Float())
		absent := value.Kind() == reflect.Pointer && value.IsNil()
		unused := isStop && f.key != "kind" && value.IsZero() // most of its fields are for one kind only
		if !unknown && !absent && !unused && !slices.Contains(c.without, f.key) {
			b = append(append(append(separate(b), '"'), f.key...), `":`...)
			b = c.appendValue(b, value)
		}
	}
	return b
}

func (c *Codec) remember(p scenario.Place) {
	if c.places == nil {
		c.places = map[placeKey]scenario.Place{}
	}
	c.places[keyOf(p)] = p
}

func (c *Codec) appendMap(b []byte, v reflect.Value) []byte {
	keys := v.MapKeys()
	slices.SortFunc(keys, func(a, b reflect.Value) int { return strings.Compare(fmt.Sprint(a), fmt.Sprint(b)) })
	b = append(b, '{')
	for _, key := range keys {
		b = append(appendString(separate(b), fmt.Sprint(key)), ':')
		b = c.appendValue(b, v.MapIndex(key))
	}
	return append(b, '}')
}

// appendFloat writes the shortest number that reads back as x. It has a point or an exponent, so that a
// language which tells whole numbers from others always finds the same type.
func appendFloat(b []byte, x float64) []byte {
	switch {
	case math.IsNaN(x) || math.IsInf(x, 1):
		return append(b, "null"...)
	case x == math.Trunc(x) && math.Abs(x) < 1e15:
		return append(strconv.AppendInt(b, int64(x), 10), ".0"...)
	}
	return strconv.AppendFloat(b, max(x, -math.MaxFloat64), 'g', -1, 64)
}

func appendString(b []byte, s string) []byte {
	if strings.ContainsFunc(s, func(r rune) bool { return r < ' ' || r > '~' || r == '"' || r == '\\' }) {
		quoted, _ := json.Marshal(s) // a string cannot fail
		return append(b, quoted...)
	}
	return append(append(append(b, '"'), s...), '"')
}
