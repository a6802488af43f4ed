package geo

import (
	"cmp"
	"slices"
	"strings"

	"github.com/lastmile/lastmile/internal/plumbing/table"
)

// ReadPairs reads a table with two places in each row, and returns the two of each row in turn.
func ReadPairs(file string, data []byte, space *Space) (ends []Place, err error) {
	t, err := table.Open(file, data, func(header []string) bool {
		return endColumns(header, "from_", space).complete() && endColumns(header, "to_", space).complete()
	})
	if err != nil {
		return nil, err
	}
	both := []Columns{endColumns(t.Header, "from_", space), endColumns(t.Header, "to_", space)}
	for _, c := range both {
		if !c.complete() {
			return nil, t.Errorf("travel.metric %q needs the columns from_%s and to_%s, and the header has %.300s; "+
				"rename them", space.Metric, strings.Join(c.names, ", from_"), strings.Join(c.names, ", to_"),
				strings.Join(t.Header, ", "))
		}
		if err := c.Require(t); err != nil {
			return nil, err
		}
	}
	for t.Next() {
		for _, c := range both {
			p, err := c.Read(t)
			if err := cmp.Or(t.Overflow(), err); err != nil {
				return nil, err
			}
			ends = append(ends, p)
		}
	}
	return ends, t.Err()
}

// endColumns finds a place among the columns whose names start with a prefix.
func endColumns(header []string, prefix string, space *Space) Columns {
	names := slices.Clone(header)
	for i, name := range names {
		rest, found := strings.CutPrefix(strings.ReplaceAll(strings.ToLower(name), " ", "_"), prefix)
		names[i] = rest
		if !found {
			names[i] = ""
		}
	}
	return FindColumns(names, space, nil)
}
