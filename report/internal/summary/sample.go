package summary

import "github.com/lastmile/lastmile/internal/results/stats"

func (c *Cell) series() stats.Series {
	return stats.Series{Unit: c.Unit, Sequential: c.sequential, Days: c.days}
}

func seriesOf(cells []*Cell) (all []stats.Series) {
	for _, c := range cells {
		all = append(all, c.series())
	}
	return all
}

// SharedUnit returns the finest unit that is independent in all the cells.
func SharedUnit(cells ...*Cell) string { return stats.SharedUnit(seriesOf(cells)...) }

// Difference estimates a's cost per parcel less b's, paired over the units that both have.
func Difference(a, b *Cell) stats.Estimate { return a.series().Less(b.series()) }
