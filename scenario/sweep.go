package scenario

import (
	"fmt"
	"slices"
	"strings"

	"github.com/lastmile/lastmile/internal/plumbing/config"
	"github.com/lastmile/lastmile/scenario/internal/limits"
)

// An Axis is a swept key and a cell's value of it: a float64, a bool or a string.
type Axis struct {
	Key   string
	Value any
}

// flattenSweep turns the nested tables that TOML makes of `demand.per_day = [...]` into dotted keys.
func flattenSweep(root *config.Node) (*config.Node, error) {
	sweep := root.Get("sweep")
	if sweep == nil {
		return root, nil
	}
	if !sweep.IsTable() {
		return nil, sweep.Errorf("sweep must be a table of lists")
	}
	flat := config.Value(sweep.Origin, map[string]any{})
	var walk func(prefix string, n *config.Node)
	walk = func(prefix string, n *config.Node) {
		for _, key := range n.Keys() {
			if field := n.Get(key); field.IsTable() {
				walk(prefix+key+".", field)
			} else {
				flat = flat.With(prefix+key, field)
			}
		}
	}
	walk("", sweep)
	return root.With("sweep", flat), nil
}

// override applies one --set. Setting a swept key pins its axis to that value, and an uncertain one
// loses its range.
func override(root *config.Node, path []string, value *config.Node) (*config.Node, error) {
	if path[0] == "extends" {
		return nil, value.Errorf("extends cannot be overridden; write it in a file")
	}
	if key := strings.Join(path, "."); (key == "strategy" || key == "policy") && !value.IsTable() {
		path = []string{"sweep", key}
	} else if root.Get("sweep", key) != nil && !value.IsTable() {
		path = []string{"sweep", key}
		value = config.Value(value.Origin, []any{value.Plain()})
	}
	if path[0] == "sweep" && len(path) > 2 {
		path = []string{"sweep", strings.Join(path[1:], ".")}
	}
	root, err := set(withoutRange(root, path), path, value)
	if err != nil {
		return nil, err
	}
	return flattenSweep(flattenUncertain(root))
}

// set changes one key. A preset that the scenario only names is first given a table to adjust.
func set(root *config.Node, path []string, value *config.Node) (*config.Node, error) {
	if len(path) > 2 && path[0] == "vehicle" && root.Get(path[:2]...) == nil && presets()[path[1]] != nil {
		var err error
		root, err = root.Set([]string{"vehicle", path[1], "like"}, config.Value(value.Origin, path[1]))
		if err != nil {
			return nil, err
		}
	}
	return root.Set(path, value)
}

type axis struct {
	key    string
	values []*config.Node
}

func readAxes(sweep *config.Node) (axes []axis, err error) {
	cells := 1
	for _, key := range sweep.Keys() {
		n := sweep.Get(key)
		a := axis{key, n.Items()}
		if a.values == nil {
			a.values = []*config.Node{n}
		}
		if len(a.values) == 0 {
			return nil, n.Errorf("sweep.%s is empty; list at least one value", key)
		}
		cells *= len(a.values)
		if cells > limits.Cells {
			return nil, n.Errorf("the sweep has more than the limit of %d cells; split it", limits.Cells)
		}
		seen := map[any]bool{}
		for _, v := range a.values {
			if seen[axisValue(key, v)] {
				return nil, v.Errorf("sweep.%s lists %v twice; remove one", key, v.Plain())
			}
			seen[axisValue(key, v)] = true
		}
		top := config.SplitKey(key)[0]
		if slices.Contains([]string{"", "name", "format", "extends", "sweep", "uncertain"}, top) {
			return nil, n.Errorf("sweep.%s cannot be swept; name a key such as demand.per_day", key)
		}
		if key != "strategy" && key != "policy" {
			axes = append(axes, a)
		}
	}
	return axes, nil
}

func axisValue(key string, n *config.Node) any {
	if key == "disruption" && n.Items() != nil {
		return nameDisruptions(n)
	}
	switch v := n.Plain().(type) {
	case int64:
		return float64(v)
	case float64, bool, string:
		return v
	default:
		return fmt.Sprint(v)
	}
}

// expand adds the cells of every combination of the axes, and of each draw of the uncertain inputs.
func (s *Sweep) expand(root *config.Node) error {
	s.files = &files{sweep: s, parsed: map[string]any{}}
	uncertain, err := readUncertain(root)
	if err != nil {
		return err
	}
	use := newKeyUse()
	var atEnds []Policy
	s.tree, atEnds, err = s.centre(root, uncertain.ranges, use)
	if err != nil {
		return err
	}
	s.vehicles = nil // those of the central values count
	s.Cells, err = s.cellsOf(s.tree, use)
	if err != nil {
		return blame(uncertain.ranges, err)
	}
	use.report(s)
	s.Cells[0].Unswept = slices.Concat(s.Cells[0].Unswept, atEnds)
	if uncertain.draws > 0 {
		s.Cells, err = s.draw(uncertain, s.Cells)
	}
	return err
}

// cellsOf returns the cells of every combination of the axes, the first varying slowest.
func (s *Sweep) cellsOf(root *config.Node, use *keyUse) (all []*Cell, err error) {
	axes, err := readAxes(root.Get("sweep"))
	if err != nil {
		return nil, err
	}
	var walk func(root *config.Node, chosen []Axis) error
	walk = func(root *config.Node, chosen []Axis) error {
		if len(chosen) == len(axes) {
			cells, err := decode(root, chosen, s.files, use)
			all = append(all, cells...)
			if len(all) > limits.Cells {
				return root.Get("sweep").Errorf("the sweep has more than the limit of %d cells; split it", limits.Cells)
			}
			return err
		}
		a := axes[len(chosen)]
		for _, value := range a.values {
			next, err := set(root, config.SplitKey(a.key), value)
			if err == nil {
				err = walk(next, append(slices.Clip(chosen), Axis{a.key, axisValue(a.key, value)}))
			}
			if err != nil {
				return err
			}
		}
		return nil
	}
	err = walk(root, nil)
	return all, err
}
