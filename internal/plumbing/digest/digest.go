// Package digest hashes Go values by their contents, so that a key made from a value cannot
// forget a field that is added later.
package digest

import (
	"crypto/sha256"
	"encoding/binary"
	"encoding/hex"
	"math"
	"reflect"
	"slices"
	"strconv"
)

// A Hasher remembers the large values that it has met, which must not change while it is in use.
// The zero Hasher is ready. It is not safe for concurrent use.
type Hasher struct {
	seen   map[identity]remembered
	fields map[reflect.Type][]int
}

type identity struct {
	at     uintptr
	length int
	kind   reflect.Type
}

type remembered struct {
	sum   [sha256.Size]byte
	alive reflect.Value // so that its address is not used again
}

// Sum returns the hash of the values, in hex. It skips the fields tagged `digest:"-"`.
func (h *Hasher) Sum(values ...any) string {
	sum := sha256.Sum256(h.encode(nil, reflect.ValueOf(values)))
	return hex.EncodeToString(sum[:])
}

func (h *Hasher) encode(b []byte, v reflect.Value) []byte {
	number := binary.LittleEndian.AppendUint64
	b = append(b, byte(v.Kind()))
	switch {
	case v.CanInt():
		return number(b, uint64(v.Int()))
	case v.CanUint():
		return number(b, v.Uint())
	case v.CanFloat():
		return number(b, math.Float64bits(v.Float()))
	}
	switch v.Kind() {
	case reflect.Invalid:
		return b
	case reflect.Bool:
		return strconv.AppendBool(b, v.Bool())
	case reflect.String:
		return append(number(b, uint64(v.Len())), v.String()...)
	case reflect.Pointer, reflect.Interface:
		return h.encode(b, v.Elem())
	case reflect.Struct:
		for _, i := range h.fieldsOf(v.Type()) {
			b = h.encode(b, v.Field(i))
		}
		return b
	case reflect.Slice:
		return h.encodeSlice(number(b, uint64(v.Len())), v)
	case reflect.Map:
		var entries [][]byte
		for entry := v.MapRange(); entry.Next(); {
			entries = append(entries, h.encode(h.encode(nil, entry.Key()), entry.Value()))
		}
		slices.SortFunc(entries, slices.Compare)
		return append(number(b, uint64(len(entries))), slices.Concat(entries...)...)
	default:
		panic("digest: cannot hash a " + v.Type().String())
	}
}

// fieldsOf returns the fields of a struct that count. Reading their tags each time would be slow.
func (h *Hasher) fieldsOf(t reflect.Type) []int {
	fields, found := h.fields[t]
	if found {
		return fields
	}
	for i := range t.NumField() {
		if t.Field(i).Tag != `digest:"-"` {
			fields = append(fields, i)
		}
	}
	if h.fields == nil {
		h.fields = map[reflect.Type][]int{}
	}
	h.fields[t] = fields
	return fields
}

func (h *Hasher) encodeSlice(b []byte, v reflect.Value) []byte {
	id := identity{v.Pointer(), v.Len(), v.Type()}
	known, found := h.seen[id]
	if !found {
		hash := sha256.New()
		var item []byte
		for i := range v.Len() {
			item = h.encode(item[:0], v.Index(i))
			hash.Write(item)
		}
		known = remembered{[sha256.Size]byte(hash.Sum(nil)), v}
		if h.seen == nil {
			h.seen = map[identity]remembered{}
		}
		if v.Len() > 1000 || v.Type().Elem().Kind() == reflect.Slice {
			h.seen[id] = known
		}
	}
	return append(b, known.sum[:]...)
}
