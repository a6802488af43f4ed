package rounds

import (
	"math"

	"github.com/lastmile/lastmile/internal/results/record"
	"github.com/lastmile/lastmile/internal/results/store"
)

func (b *breakEven) describe(m *store.Manifest, plan *store.Plan) {
	m.BreakEven = &store.BreakEven{Strategies: b.strategies, Keys: []string{b.along.Key}}
	for _, r := range b.across {
		m.BreakEven.Keys = append(m.BreakEven.Keys, r.Key)
	}
	if plan.Provisional {
		return
	}
	for _, s := range b.searches {
		for _, row := range b.rows(s) {
			row.Key = b.along.Key
			plan.Crossings = append(plan.Crossings, store.Crossing{Cell: s.firstCell, Row: row})
		}
	}
}

// rows returns a row for each crossing of a finished search, or one that says that there is none.
func (b *breakEven) rows(s *search) (rows []record.Crossing) {
	found, sign := s.probing.Crossings()
	for _, c := range found {
		row := record.Crossing{
			Verdict: record.Unsettled, Value: c.Value, Low: c.Low, High: c.High, Precise: c.Precise,
			CheaperBelow: b.cheaper(c.Below), CheaperAbove: b.cheaper(c.Above),
			MeetsService: s.serves[c.Nearest] == [2]bool{true, true},
		}
		if c.Below*c.Above < 0 {
			row.Verdict = record.Crosses
		}
		rows = append(rows, row)
	}
	if rows != nil {
		return rows
	}
	none := math.NaN()
	row := record.Crossing{Verdict: record.Unsettled, Value: none, Low: none, High: none}
	if sign != 0 { // else a strategy served no parcel at any value
		row.Verdict = record.NoCross
		row.CheaperBelow = b.cheaper(sign)
		row.CheaperAbove = b.cheaper(sign)
		row.Precise = true
		row.MeetsService = true
		for _, serves := range s.serves {
			row.MeetsService = row.MeetsService && (sign < 0 && serves[0] || sign > 0 && serves[1])
		}
	}
	return []record.Crossing{row}
}

// cheaper names the strategy that a sign of the first's cost less the second's favours.
func (b *breakEven) cheaper(sign float64) string {
	switch {
	case sign < 0:
		return b.strategies[0]
	case sign > 0:
		return b.strategies[1]
	}
	return ""
}
