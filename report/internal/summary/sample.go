package summary

import (
	"github.com/lastmile/lastmile/internal/results/record"
	"github.com/lastmile/lastmile/internal/results/store"
	"github.com/lastmile/lastmile/report/internal/stats"
)

// What the statistics of a cell count as independent. Replications of a file meet the same orders,
// so they are pooled.
const (
	EachDay         = "day"
	ReplayedDay     = "replayed day"
	EachReplication = "replication"
	WholeReplay     = "replay"
)

func unitOf(c store.Cell) string {
	switch {
	case c.Linked && c.Replayed:
		return WholeReplay
	case c.Linked:
		return EachReplication
	case c.Replayed:
		return ReplayedDay
	}
	return EachDay
}

// SharedUnit returns the finest unit that is independent in all the cells.
func SharedUnit(cells ...*Cell) string {
	var all store.Cell
	for _, c := range cells {
		all.Linked = all.Linked || c.Unit == EachReplication || c.Unit == WholeReplay
		all.Replayed = all.Replayed || c.Unit == ReplayedDay || c.Unit == WholeReplay
	}
	return unitOf(all)
}

// unitAt names the unit that a day belongs to.
func unitAt(when record.When, unit string) record.When {
	if unit == EachReplication || unit == WholeReplay {
		when.Day = 0
	}
	if unit == ReplayedDay || unit == WholeReplay {
		when.Replication = 0
	}
	return when
}

// samples sums the days that all the cells have, by their shared unit.
func samples(cells ...*Cell) []stats.Sample {
	holders := map[record.When]int{}
	for _, c := range cells {
		for _, d := range c.days {
			holders[d.when]++
		}
	}
	unit := SharedUnit(cells...)
	out := make([]stats.Sample, len(cells))
	for k, c := range cells {
		s := &out[k]
		index := map[record.When]int{}
		for _, d := range c.days {
			if holders[d.when] < len(cells) {
				continue
			}
			at := unitAt(d.when, unit)
			if _, met := index[at]; !met {
				index[at] = len(s.Cost)
				s.Cost = append(s.Cost, 0)
				s.Parcels = append(s.Parcels, 0)
			}
			s.Cost[index[at]] += d.cost
			s.Parcels[index[at]] += d.parcels
		}
	}
	return out
}

// Difference estimates a's cost per parcel less b's, paired over the units that both have.
func Difference(a, b *Cell) stats.Estimate {
	pair := samples(a, b)
	return stats.Difference(pair[0], pair[1])
}
