// Package wire turns the types that a policy sees and returns into JSON, and back. It works by reflection, so
// a field that is added to one of them cannot be left off the wire. docs/policy-protocol.md has the rules:
//
//   - A key is the field's name in snake case. An embedded struct's fields count as its owner's.
//   - A limit that does not bind, +Inf, is null. A NaN, a nil pointer and a function are left out.
//   - A stop leaves out what is zero, except its kind.
//   - A duration is in seconds, and a constant with a String method is that name.
package wire

import (
	"fmt"
	"math"
	"reflect"
	"regexp"
	"strings"
	"sync"
	"time"

	"github.com/lastmile/lastmile/policy"
	"github.com/lastmile/lastmile/scenario"
)

// A Codec encodes and decodes the messages of one conversation. The zero Codec is ready.
type Codec struct {
	// places holds those that were encoded. One that comes back gets its unexported fields again.
	places map[placeKey]scenario.Place

	without []string // the keys that the present message leaves out
}

type placeKey struct {
	x, y     uint64
	location string
}

func keyOf(p scenario.Place) placeKey {
	if math.IsNaN(p.X) || math.IsNaN(p.Y) {
		return placeKey{location: p.Location}
	}
	return placeKey{math.Float64bits(p.X + 0), math.Float64bits(p.Y + 0), p.Location} // adding 0 turns -0 into 0
}

var (
	placeType    = reflect.TypeFor[scenario.Place]()
	stopType     = reflect.TypeFor[policy.Stop]()
	durationType = reflect.TypeFor[time.Duration]()
	timeType     = reflect.TypeFor[time.Time]()
	stringerType = reflect.TypeFor[fmt.Stringer]()
)

// A field is one key of an object.
type field struct {
	key   string
	index []int
}

var (
	fieldsByType sync.Map
	wordStart    = regexp.MustCompile(`([a-z0-9])([A-Z])`)
)

func fieldsOf(t reflect.Type) []field {
	if known, found := fieldsByType.Load(t); found {
		return known.([]field)
	}
	var fields []field
	for _, f := range reflect.VisibleFields(t) {
		if f.IsExported() && !f.Anonymous && f.Type.Kind() != reflect.Func {
			fields = append(fields, field{strings.ToLower(wordStart.ReplaceAllString(f.Name, "${1}_$2")), f.Index})
		}
	}
	fieldsByType.Store(t, fields)
	return fields
}

// keysOf returns the keys of the object that a struct becomes.
func keysOf(t reflect.Type) []string {
	var keys []string
	for _, f := range fieldsOf(t) {
		keys = append(keys, f.key)
	}
	return keys
}
