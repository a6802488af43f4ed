// Package config reads TOML into a tree that remembers where each value was written, so that
// after merging and overriding an error can still name the file and line.
package config

import (
	"errors"
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/BurntSushi/toml"

	"github.com/lastmile/lastmile/internal/plumbing/input"
)

// A Node is a table, an array or a single value.
type Node struct {
	Origin
	value  any // string, int64, float64, bool or time.Time
	keys   []string
	fields map[string]*Node // not nil for a table
	items  []*Node          // not nil for an array
}

// An Origin is where a value was written.
type Origin struct {
	File string // for messages
	Dir  string // what paths are relative to
	Line int
}

// Errorf returns an input error at the origin.
func (o Origin) Errorf(format string, args ...any) error {
	return input.Errorf(o.File, o.Line, format, args...)
}

// Parse reads a TOML file's contents.
func Parse(from Origin, data []byte) (*Node, error) {
	text, err := input.Text(from.File, data)
	if err != nil {
		return nil, err
	}
	var plain map[string]any
	if err := toml.Unmarshal(text, &plain); err != nil {
		var syntax toml.ParseError
		if !errors.As(err, &syntax) {
			return nil, from.Errorf("not valid TOML: %v", err)
		}
		from.Line = syntax.Position.Line
		return nil, from.Errorf("not valid TOML: %s%s", syntax.Message, syntaxHint(text, from.Line))
	}
	return build(plain, "", from, locateKeys(string(text))), nil
}

func syntaxHint(text []byte, line int) string {
	lines := strings.Split(string(text), "\n")
	switch at := lines[max(min(line, len(lines))-1, 0)]; {
	case strings.Contains(at, `\`):
		return `; write a Windows path with / or in 'single quotes'`
	case strings.ContainsAny(at, "“”‘’"):
		return `; use straight quotes, not curly ones`
	case !strings.Contains(at, `"`) && strings.Contains(at, "="):
		return `; text, clock times and durations need quotes, as in "08:00"`
	}
	return ""
}

func build(plain any, path string, from Origin, places map[string]place) *Node {
	if p, found := places[path]; found {
		from.Line = p.line
	}
	n := &Node{Origin: from}
	switch v := plain.(type) {
	case map[string]any:
		n.fields, n.keys = map[string]*Node{}, slices.Sorted(maps.Keys(v))
		slices.SortStableFunc(n.keys, func(a, b string) int {
			return places[child(path, a)].rank - places[child(path, b)].rank
		})
		for key, field := range v {
			n.fields[key] = build(field, child(path, key), from, places)
		}
	case []map[string]any:
		n.items = []*Node{}
		for i, item := range v {
			n.items = append(n.items, build(item, child(path, strconv.Itoa(i)), from, places))
		}
	case []any:
		n.items = []*Node{}
		for i, item := range v {
			n.items = append(n.items, build(item, child(path, strconv.Itoa(i)), from, places))
		}
	default:
		n.value = v
	}
	return n
}

// Value returns a node that holds a plain Go value, as TOML decodes them.
func Value(from Origin, plain any) *Node { return build(plain, "", from, nil) }

// Plain returns the node as maps, slices and values.
func (n *Node) Plain() any {
	switch {
	case n.fields != nil:
		table := map[string]any{}
		for key, field := range n.fields {
			table[key] = field.Plain()
		}
		return table
	case n.items != nil:
		array := make([]any, len(n.items))
		for i, item := range n.items {
			array[i] = item.Plain()
		}
		return array
	}
	return n.value
}

// Keys returns a table's keys as written; none for a nil node or another kind.
func (n *Node) Keys() []string {
	if n == nil {
		return nil
	}
	return n.keys
}

// Items returns an array's items, and nil for another kind.
func (n *Node) Items() []*Node { return n.items }

// IsTable reports whether n is a table.
func (n *Node) IsTable() bool { return n != nil && n.fields != nil }

// Get follows keys through tables. It returns nil where there is nothing.
func (n *Node) Get(path ...string) *Node {
	for _, key := range path {
		if n == nil {
			break
		}
		n = n.fields[key]
	}
	return n
}

// With returns a copy of a table with one key set, or removed if field is nil. Trees are never
// changed in place, so they can share branches.
func (n *Node) With(key string, field *Node) *Node {
	out := &Node{Origin: n.Origin, keys: slices.Clone(n.keys), fields: maps.Clone(n.fields)}
	if field == nil {
		delete(out.fields, key)
		out.keys = slices.DeleteFunc(out.keys, func(k string) bool { return k == key })
		return out
	}
	if out.fields[key] == nil {
		out.keys = append(out.keys, key)
	}
	out.fields[key] = field
	return out
}

// Merge lays over on base: tables merge key by key, and anything else is replaced.
func Merge(base, over *Node) *Node {
	if !base.IsTable() || !over.IsTable() {
		return over
	}
	for _, key := range over.keys {
		base = base.With(key, Merge(base.fields[key], over.fields[key]))
	}
	return base
}

// Set returns n with value merged in at path, where a number from 1 picks an array's item.
func (n *Node) Set(path []string, value *Node) (*Node, error) {
	if len(path) == 0 {
		return Merge(n, value), nil
	}
	if n == nil {
		n = &Node{Origin: value.Origin, fields: map[string]*Node{}}
	}
	if n.IsTable() {
		field, err := n.fields[path[0]].Set(path[1:], value)
		return n.With(path[0], field), err
	}
	if n.items == nil {
		return nil, value.Errorf("%q cannot be set inside a single value; end the key before it", path[0])
	}
	i, err := strconv.Atoi(path[0])
	if err != nil || i < 1 || i > len(n.items) {
		return nil, value.Errorf("%q must be an item's number, from 1 to %d", path[0], len(n.items))
	}
	out := &Node{Origin: n.Origin, items: slices.Clone(n.items)}
	out.items[i-1], err = n.items[i-1].Set(path[1:], value)
	return out, err
}

// ParseAssignment reads KEY=VALUE, where the value is TOML or else a bare word.
func ParseAssignment(from Origin, text string) (path []string, value *Node, err error) {
	key, raw, found := strings.Cut(text, "=")
	path = SplitKey(key)
	if !found || slices.Contains(path, "") {
		return nil, nil, from.Errorf("expected KEY=VALUE, as in calendar.days=3")
	}
	raw = strings.TrimSpace(raw)
	var plain map[string]any
	if err := toml.Unmarshal([]byte("v="+raw), &plain); err == nil && len(plain) == 1 && !looksLikeClock(raw) {
		return path, Value(from, plain["v"]), nil
	}
	if raw == "" || strings.ContainsAny(raw[:1], `[{"'`) {
		return nil, nil, from.Errorf(`the value is not valid TOML; quote the words in a list, ` +
			`as in 'sweep.policy=["immediate"]'`)
	}
	return path, Value(from, raw), nil
}

func looksLikeClock(raw string) bool {
	return len(raw) > 2 && raw[2] == ':' && raw[0] >= '0' && raw[0] <= '9'
}

// SplitKey splits a dotted key. A part may be quoted.
func SplitKey(key string) []string {
	s := scanner{text: key}
	parts := s.key()
	if s.at < len(key) {
		return []string{""}
	}
	return parts
}
