package scenario

import (
	"slices"
	"strings"

	"github.com/lastmile/lastmile/internal/plumbing/config"
)

// Range reads KEY=LOW:HIGH, and checks that the sweep can be played over it. It may add to the notices.
// It is not safe for concurrent use.
func (s *Sweep) Range(text string) (Range, error) {
	from := config.Origin{File: "--vary " + text}
	key, ends, _ := strings.Cut(text, "=")
	parts := strings.Split(ends, ":") // a clock time has colons of its own
	if len(parts)%2 != 0 || slices.Contains(parts, "") || s.tree == nil {
		return Range{}, from.Errorf("expected KEY=LOW:HIGH, as in demand.per_day=50:400")
	}
	key = strings.Join(config.SplitKey(key), ".")
	table := config.Value(from, map[string]any{})
	for name, end := range map[string][]string{"low": parts[:len(parts)/2], "high": parts[len(parts)/2:]} {
		_, value, err := config.ParseAssignment(from, name+"="+strings.Join(end, ":"))
		if err != nil {
			return Range{}, err
		}
		table = table.With(name, value)
	}
	top := config.Read(config.Value(from, map[string]any{}).With(key, table), "")
	r := readRange(key, top.Field(key))
	if err := top.Err(); err != nil {
		return r, err
	}
	if err := r.checkKey(s.tree); err != nil {
		return r, err
	}
	use := newKeyUse()
	_, err := s.tryRange(s.tree, &r, use)
	use.report(s)
	return r, err
}

// At returns the sweep's cells with each range's key at its value, which they have as a further axis. Any other
// uncertain input is at its central value. The ranges must be from [Sweep.Range]. It is not safe for concurrent use.
func (s *Sweep) At(ranges []Range, values []float64) ([]*Cell, error) {
	cells, err := s.cellsAt(s.tree, ranges, values, newKeyUse())
	for _, c := range cells {
		for i, r := range ranges {
			c.Axes = append(slices.Clip(c.Axes), Axis{r.Key, values[i]})
		}
	}
	return cells, err
}
