package config

import (
	"errors"
	"fmt"
	"slices"

	"github.com/lastmile/lastmile/internal/plumbing/input"
)

// maxFaults is how many faults one error lists.
const maxFaults = 10

// A Table reads the keys of a table node. Reading never fails: a fault is noted and a harmless
// value returned, so that [Table.Err] can list all faults at once, unknown keys included.
type Table struct {
	node   *Node // nil if the table is absent
	origin Origin
	path   string
	known  []string
	log    *log
}

type log struct {
	tables []*Table
	faults []error
}

// Read starts reading a table, which messages call path.
func Read(n *Node, path string) *Table {
	return (&log{}).open(n, path, Origin{})
}

func (l *log) open(n *Node, path string, around Origin) *Table {
	t := &Table{node: n, origin: around, path: path, log: l}
	if n != nil {
		t.origin = n.Origin
	}
	l.tables = append(l.tables, t)
	return t
}

// Err returns the faults of this table and all read with it. A key that nothing asked for is
// unknown, and comes first: it is often why another is missing.
func (t *Table) Err() error {
	var faults []error
	for _, table := range t.log.tables {
		for _, key := range table.node.Keys() {
			if !slices.Contains(table.known, key) {
				remedy := input.Suggest(key, table.known)
				faults = append(faults, table.node.Get(key).Errorf("unknown key %s; %s", table.name(key), remedy))
			}
		}
	}
	faults = append(faults, t.log.faults...)
	return errors.Join(faults[:min(len(faults), maxFaults)]...)
}

func (t *Table) name(key string) string {
	if t.path == "" || key == "" {
		return t.path + key
	}
	return t.path + "." + key
}

// Present reports whether the table was written at all.
func (t *Table) Present() bool { return t.node != nil }

// Keys returns the keys as written, for a table whose keys are names.
func (t *Table) Keys() []string { return t.node.Keys() }

// Field returns the value of a key, which may be absent. With the key "" it is the table itself.
func (t *Table) Field(key string) Field {
	if key == "" {
		return Field{t.node, t.origin, t.path, t.log}
	}
	if !slices.Contains(t.known, key) {
		t.known = append(t.known, key)
	}
	f := Field{t.node.Get(key), t.origin, t.name(key), t.log}
	if f.node != nil {
		f.origin = f.node.Origin
	}
	return f
}

// Table opens the table at key. An absent one reads as empty.
func (t *Table) Table(key string) *Table { return t.Field(key).Table() }

// A Field is one value, perhaps absent, with what is needed to complain about it.
type Field struct {
	node   *Node
	origin Origin
	path   string
	log    *log
}

// Present reports whether the value was written.
func (f Field) Present() bool { return f.node != nil }

// Node returns the value as written, or nil.
func (f Field) Node() *Node { return f.node }

// Errorf returns an error whose message follows the field's name.
func (f Field) Errorf(format string, args ...any) error {
	return f.origin.Errorf("%s %s", f.path, fmt.Sprintf(format, args...))
}

// Fail notes a fault. The message follows the field's name.
func (f Field) Fail(format string, args ...any) {
	f.log.faults = append(f.log.faults, f.Errorf(format, args...))
}

// Need notes a fault if the value is absent.
func (f Field) Need(remedy string) Field {
	if f.node == nil {
		f.Fail("is missing; %s", remedy)
	}
	return f
}

// Table opens the value as a table.
func (f Field) Table() *Table {
	n := f.node
	if n != nil && !n.IsTable() {
		f.wrong("a table")
		n = nil
	}
	return f.log.open(n, f.path, f.origin)
}

// IsList reports whether the value is an array.
func (f Field) IsList() bool { return f.node != nil && f.node.items != nil }

// List returns an array's items. A single value is a list of one, and an absent one of none.
func (f Field) List() []Field {
	if f.node == nil {
		return nil
	}
	if !f.IsList() {
		return []Field{f}
	}
	fields := make([]Field, len(f.node.items))
	for i, item := range f.node.items {
		fields[i] = Field{item, item.Origin, fmt.Sprintf("%s.%d", f.path, i+1), f.log}
	}
	return fields
}
