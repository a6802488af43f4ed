package columnar

import (
	"reflect"
	"strings"
	"sync"
)

// A field is a struct field with a tag such as `col:"name"` or `col:"name,nullzero"`.
type field struct {
	Column
	index    []int
	nullZero bool
}

var fieldCache sync.Map

func fieldsOf(t reflect.Type) []field {
	if known, found := fieldCache.Load(t); found {
		return known.([]field)
	}
	var fields []field
	kinds := map[reflect.Kind]Kind{reflect.Int: Int, reflect.Float64: Float, reflect.Bool: Bool}
	for _, f := range reflect.VisibleFields(t) {
		if name, option, _ := strings.Cut(f.Tag.Get("col"), ","); name != "" {
			fields = append(fields, field{Column{name, kinds[f.Type.Kind()]}, f.Index, option == "nullzero"})
		}
	}
	fieldCache.Store(t, fields)
	return fields
}

// Columns returns the columns of a struct's tagged fields.
func Columns[T any]() (columns []Column) {
	for _, f := range fieldsOf(reflect.TypeFor[T]()) {
		columns = append(columns, f.Column)
	}
	return columns
}

// PutStruct appends the tagged fields of the struct that row points to.
func (w *Writer) PutStruct(row any) {
	v := reflect.ValueOf(row).Elem()
	for _, f := range fieldsOf(v.Type()) {
		switch cell := v.FieldByIndex(f.index); {
		case f.nullZero && cell.IsZero():
			w.Put(nil)
		case f.Kind == Float:
			w.putFloat(cell.Float())
		case f.Kind == String:
			w.putString(cell.String())
		default:
			w.Put(cell.Interface())
		}
	}
}

// Struct fills the tagged fields of the struct that row points to. A column that the table lacks reads as null.
func (r *Reader) Struct(row any) {
	v := reflect.ValueOf(row).Elem()
	for _, f := range fieldsOf(v.Type()) {
		switch cell, i := v.FieldByIndex(f.index), r.Index(f.Name); f.Kind {
		case String:
			cell.SetString(r.String(i))
		case Int:
			cell.SetInt(int64(r.Int(i)))
		case Float:
			cell.SetFloat(r.Float(i))
		case Bool:
			cell.SetBool(r.Value(i) == true)
		}
	}
}

// WriteAll writes a whole table of structs.
func WriteAll[T any](path string, rows []T) error {
	w, err := Create(path, Columns[T]())
	if err != nil {
		return err
	}
	defer w.Abandon()
	for i := range rows {
		w.PutStruct(&rows[i])
	}
	return w.Commit()
}

// ReadAll reads a whole table of structs.
func ReadAll[T any](path string) (rows []T, err error) {
	err = Scan(path, func(r *Reader) {
		rows = append(rows, *new(T))
		r.Struct(&rows[len(rows)-1])
	})
	return rows, err
}
