package summary

import (
	"math"

	"gonum.org/v1/gonum/stat"

	"github.com/lastmile/lastmile/internal/results/record"
	"github.com/lastmile/lastmile/internal/results/stats"
)

// A spell is a run of disrupted days, with all that they added until the next one begins.
type spell struct {
	cost, late, lost float64
	recovery         float64 // days after its last that began with more orders waiting than usual
}

// spells gathers them from a cell's days, which come in order.
type spells struct {
	all       []spell
	open      bool // the last one is of the current replication
	recovered bool // and its backlog has been cleared
	yesterday record.Day
}

func (s *spells) addDay(d *record.Day) {
	if d.Day != s.yesterday.Day+1 || d.Replication != s.yesterday.Replication {
		s.open = false
	}
	if d.Disruption != "" && (!s.open || s.yesterday.Disruption == "") {
		s.all = append(s.all, spell{})
		s.open = true
		s.recovered = false
	}
	if s.open {
		last := &s.all[len(s.all)-1]
		last.cost += d.ExtraCost
		last.late += d.ExtraLate
		last.lost += d.ExtraUnserved
		if d.Disruption == "" && s.yesterday.ExtraDeferred <= 0 {
			s.recovered = true
		}
		if d.Disruption == "" && !s.recovered {
			last.recovery++
		}
	}
	s.yesterday = *d
}

// summarise fills in what a mean spell adds.
func (s *spells) summarise(row *Row) {
	mean := func(of func(spell) float64) float64 {
		if len(s.all) == 0 {
			return math.NaN()
		}
		values := make([]float64, len(s.all))
		for i, one := range s.all {
			values[i] = of(one)
		}
		return stat.Mean(values, nil)
	}
	var costs stats.Sample
	for _, one := range s.all {
		costs.Cost = append(costs.Cost, one.cost)
		costs.Parcels = append(costs.Parcels, 1)
	}
	row.Disruptions = len(s.all)
	row.DisruptionCost = mean(func(one spell) float64 { return one.cost })
	row.DisruptionLow, row.DisruptionHigh = stats.Ratio(costs).Interval(1)
	row.DisruptionLate = mean(func(one spell) float64 { return one.late })
	row.DisruptionLost = mean(func(one spell) float64 { return one.lost })
	row.RecoveryDays = mean(func(one spell) float64 { return one.recovery })
}
