package scenario

import (
	"slices"
	"strings"

	"github.com/lastmile/lastmile/internal/plumbing/config"
	"github.com/lastmile/lastmile/scenario/internal/limits"
	"github.com/lastmile/lastmile/scenario/internal/spacefill"
)

// A Draw is one value of each input under [uncertain]. The zero Draw is that of a scenario with none.
type Draw struct {
	Number int    // from 1
	Inputs []Axis // each a float64, as a [Range] has it

	// Central is the same cell with every input at its mode or its middle, whose design all draws share.
	// It is nil if each draw makes its own.
	Central *Cell
}

// uncertainty is the [uncertain] table.
type uncertainty struct {
	ranges   []Range // by key
	draws    int
	redesign bool
}

// flattenUncertain turns the nested tables above each range into one dotted key.
func flattenUncertain(root *config.Node) *config.Node {
	table := root.Get("uncertain")
	if !table.IsTable() {
		return root
	}
	flat := config.Value(table.Origin, map[string]any{})
	var walk func(prefix string, n *config.Node)
	walk = func(prefix string, n *config.Node) {
		for _, key := range n.Keys() {
			field := n.Get(key)
			isEnd := func(name string) bool { return field.Get(name) != nil && !field.Get(name).IsTable() }
			if len(field.Keys()) > 0 && !slices.ContainsFunc([]string{"low", "high", "mode"}, isEnd) {
				walk(prefix+key+".", field)
			} else {
				flat = flat.With(prefix+key, config.Merge(flat.Get(prefix+key), field))
			}
		}
	}
	walk("", table)
	return root.With("uncertain", flat)
}

// withoutRange makes a key certain.
func withoutRange(root *config.Node, path []string) *config.Node {
	key := strings.Join(path, ".")
	if !root.Get("uncertain", key).IsTable() {
		return root
	}
	return root.With("uncertain", root.Get("uncertain").With(key, nil))
}

func readUncertain(root *config.Node) (uncertainty, error) {
	top := config.Read(config.Value(root.Origin, map[string]any{}).With("uncertain", root.Get("uncertain")), "")
	t := top.Table("uncertain")
	draws := t.Field("draws")
	u := uncertainty{
		draws:    draws.Whole(0, limits.Cells, 32),
		redesign: t.Field("design").Choice("once", "each-draw") == "each-draw",
	}
	if u.draws == 1 {
		draws.Fail("is 1; it must be 2 or more, or 0 to play only the central values")
	}
	for _, key := range sortedKeys(t) {
		switch f := t.Field(key); {
		case key == "draws" || key == "design":
		case !f.Node().IsTable():
			f.Fail("is not a range; write one as { low = 20, high = 35 }, perhaps with a mode")
		default:
			u.ranges = append(u.ranges, readRange(key, f))
		}
	}
	if len(u.ranges) > limits.Uncertain {
		t.Field("").Fail("has more than the limit of %d ranges; keep those that may matter", limits.Uncertain)
	}
	if err := top.Err(); err != nil {
		return u, err
	}
	for _, r := range u.ranges {
		if err := r.checkKey(root); err != nil {
			return u, err
		}
	}
	if len(u.ranges) == 0 {
		u.draws = 0
	}
	return u, nil
}

// centre checks each range, and returns the tree with every input at its central value. It also returns the policies
// as they are at the ranges' ends, which only package sim can check.
func (s *Sweep) centre(root *config.Node, ranges []Range, use *keyUse) (*config.Node, []Policy, error) {
	if len(ranges) == 0 {
		return root, nil, nil
	}
	// A key may be needed and have no value but its range, so all get one before any is tried.
	values := make([]float64, len(ranges))
	for i, r := range ranges {
		values[i] = r.Low
	}
	if _, err := s.cellsAt(root, ranges, values, use); err != nil {
		return nil, nil, err
	}
	lowest, err := setAll(root, ranges, values)
	if err != nil {
		return nil, nil, err
	}
	var policies []Policy
	for i := range ranges {
		ends, err := s.tryRange(lowest, &ranges[i], use)
		if err != nil {
			return nil, nil, err
		}
		values[i] = ranges[i].shape().Centre()
		if ranges[i].ofPolicy() {
			for _, c := range ends {
				policies = append(policies, c.Policy)
			}
		}
	}
	root, err = setAll(root, ranges, values)
	return root, policies, err
}

// draw returns each of the central cells once for each draw. All meet the same draws.
func (s *Sweep) draw(u uncertainty, central []*Cell) ([]*Cell, error) {
	if len(central)*u.draws > limits.Cells {
		return nil, s.tree.Get("uncertain").Errorf("%d draws of %d cells are more than the limit of %d; "+
			"lower uncertain.draws", u.draws, len(central), limits.Cells)
	}
	var shapes []spacefill.Range
	for _, r := range u.ranges {
		shapes = append(shapes, r.shape())
	}
	// What is worth a notice has had it at the ends of the ranges, and would get another for each value.
	notices, facts := slices.Clone(s.Notices), slices.Clone(s.Facts)
	drawn := make([]*Cell, len(central)*u.draws)
	for d, values := range spacefill.Draw(shapes, u.draws, central[0].Seed) {
		cells, err := s.cellsAt(s.tree, u.ranges, values, newKeyUse())
		if err != nil {
			return nil, err
		}
		draw := Draw{Number: d + 1}
		for i, r := range u.ranges {
			draw.Inputs = append(draw.Inputs, Axis{r.Key, values[i]})
		}
		for i, c := range cells {
			c.Draw = draw
			c.Unswept = central[i].Unswept
			if !u.redesign {
				c.Draw.Central = central[i]
			}
			drawn[i*u.draws+d] = c
		}
	}
	s.Notices = notices
	s.Facts = facts
	return drawn, nil
}
