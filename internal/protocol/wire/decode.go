package wire

import (
	"bytes"
	"encoding/json"
	"fmt"
	"maps"
	"math"
	"reflect"
	"slices"
	"strconv"

	"github.com/lastmile/lastmile/internal/plumbing/input"
	"github.com/lastmile/lastmile/scenario"
)

// A Message is a line that has been parsed, and whose fields are yet to be decoded.
type Message struct {
	Type   string
	fields map[string]any
}

// Parse reads a line, and reports whether it is one JSON object with a type.
func Parse(line []byte) (Message, bool) {
	var m Message
	decoder := json.NewDecoder(bytes.NewReader(line))
	decoder.UseNumber()
	if decoder.Decode(&m.fields) != nil || len(bytes.TrimSpace(line[decoder.InputOffset():])) > 0 {
		return m, false
	}
	m.Type, _ = m.fields["type"].(string)
	delete(m.fields, "type")
	return m, m.Type != ""
}

// Decode stores a message's fields in the struct that into points to. An unknown key is an error.
func (c *Codec) Decode(m Message, into any) error {
	if err := c.decodeFields(m.fields, reflect.ValueOf(into).Elem()); err != nil {
		return fmt.Errorf("%s%w", m.Type, err)
	}
	return nil
}

// decodeValue returns errors that read on from the value's path.
func (c *Codec) decodeValue(from any, v reflect.Value) error {
	number, _ := from.(json.Number)
	switch kind := v.Kind(); {
	case v.CanFloat() && from == nil:
		v.SetFloat(math.Inf(1))
	case v.CanFloat():
		x, err := number.Float64()
		v.SetFloat(x)
		return need(err == nil, from, "a number")
	case kind == reflect.String:
		s, ok := from.(string)
		v.SetString(s)
		return need(ok, from, "a string")
	case kind == reflect.Bool:
		b, ok := from.(bool)
		v.SetBool(b)
		return need(ok, from, "true or false")
	case v.CanInt() && v.Type().Implements(stringerType):
		return decodeName(from, v)
	case v.CanInt():
		x, err := number.Float64()
		v.SetInt(int64(x))
		return need(err == nil && x == math.Trunc(x) && math.Abs(x) <= 1<<53, from, "a whole number")
	case v.CanUint():
		n, err := strconv.ParseUint(string(number), 10, 64)
		v.SetUint(n)
		return need(err == nil, from, "a whole number from 0 to 2^64 - 1")
	case from == nil && (kind == reflect.Slice || kind == reflect.Pointer):
	case kind == reflect.Pointer:
		v.Set(reflect.New(v.Type().Elem()))
		return c.decodeValue(from, v.Elem())
	case kind == reflect.Slice:
		return c.decodeItems(from, v)
	case kind == reflect.Struct:
		return c.decodeFields(from, v)
	default:
		panic("wire: cannot decode a " + v.Type().String())
	}
	return nil
}

func need(ok bool, got any, want string) error {
	if ok {
		return nil
	}
	shown, _ := json.Marshal(got) // it came from JSON
	return fmt.Errorf(" is %.60s; it must be %s", shown, want)
}

// decodeName finds the constant that has a name. Constants count from 0, and the first beyond them is "unknown".
func decodeName(from any, v reflect.Value) error {
	const most = 100
	var names []string
	for n := range int64(most) {
		v.SetInt(n)
		name := v.Interface().(fmt.Stringer).String()
		if name == "unknown" {
			break
		}
		if from == name {
			return nil
		}
		names = append(names, name)
	}
	return need(false, from, fmt.Sprintf("one of %q", names))
}

func (c *Codec) decodeItems(from any, v reflect.Value) error {
	items, ok := from.([]any)
	if len(items) > 0 {
		v.Set(reflect.MakeSlice(v.Type(), len(items), len(items)))
	}
	for i, item := range items {
		if err := c.decodeValue(item, v.Index(i)); err != nil {
			return fmt.Errorf("[%d]%w", i, err)
		}
	}
	return need(ok, from, "a list")
}

func (c *Codec) decodeFields(from any, v reflect.Value) error {
	object, ok := from.(map[string]any)
	if !ok {
		return need(false, from, "an object")
	}
	if v.Type() == placeType {
		v.Set(reflect.ValueOf(scenario.Place{X: math.NaN(), Y: math.NaN()}))
	}
	found := 0
	for _, f := range fieldsOf(v.Type()) {
		if value, present := object[f.key]; present {
			found++
			if err := c.decodeValue(value, v.FieldByIndex(f.index)); err != nil {
				return fmt.Errorf(".%s%w", f.key, err)
			}
		}
	}
	if found < len(object) {
		return unknownKey(object, keysOf(v.Type()))
	}
	if v.Type() == placeType {
		return c.restore(v.Addr().Interface().(*scenario.Place))
	}
	return nil
}

func unknownKey(object map[string]any, known []string) error {
	keys := slices.Sorted(maps.Keys(object))
	key := keys[slices.IndexFunc(keys, func(key string) bool { return !slices.Contains(known, key) })]
	return fmt.Errorf(" has the unknown key %.60q; %s", key, input.Suggest(key, known))
}

func (c *Codec) restore(p *scenario.Place) error {
	known, found := c.places[keyOf(*p)]
	switch {
	case found:
		*p = known
	case p.Location != "" || math.IsNaN(p.X+p.Y):
		return fmt.Errorf(" must have x and y, or be a place that the engine has sent; its location is %q", p.Location)
	}
	return nil
}
