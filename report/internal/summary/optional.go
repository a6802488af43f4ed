package summary

import (
	"math"
	"path/filepath"

	"github.com/lastmile/lastmile/internal/plumbing/columnar"
)

// readDraws reads the draws table of a folder whose summary counts draws.
func (t *Table) readDraws(dir string) error {
	return columnar.Scan(filepath.Join(dir, "draws.arrow"), func(row *columnar.Reader) {
		d := Draw{row.String(row.Index("scenario")), row.Int(row.Index("draw")), map[string]float64{}}
		for i, key := range row.Names {
			if x := row.Float(i); !math.IsNaN(x) {
				d.Values[key] = x
			}
		}
		t.Draws = append(t.Draws, d)
	})
}

// readCrossings reads the table of a break-even.
func (t *Table) readCrossings(dir string) error {
	return columnar.Scan(filepath.Join(dir, "break_even.arrow"), func(row *columnar.Reader) {
		var c Crossing
		for i := range row.Index("key") {
			c.Labels = append(c.Labels, row.Value(i))
		}
		row.Struct(&c.Row)
		t.Crossings = append(t.Crossings, c)
	})
}
