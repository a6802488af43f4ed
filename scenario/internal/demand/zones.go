package demand

import (
	"github.com/lastmile/lastmile/internal/plumbing/input"
	"github.com/lastmile/lastmile/internal/plumbing/table"
	"github.com/lastmile/lastmile/scenario/internal/geo"
	"github.com/lastmile/lastmile/scenario/internal/limits"
	"github.com/lastmile/lastmile/scenario/internal/weighted"
)

// ReadZones reads a table of places and weights. The spread is for the rows that give none.
func ReadZones(file string, data []byte, space *geo.Space, spread float64) (zones weighted.List[Zone], err error) {
	t, place, err := geo.Open(file, data, space)
	if err != nil {
		return zones, err
	}
	weights, spreads := table.Column(t.Header, "weight", "population"), table.Column(t.Header, "spread")
	if weights < 0 {
		return zones, t.Errorf("there is no column weight; add one, with 1 in every row for equal zones")
	}
	for t.Next() {
		z := Zone{Spread: spread}
		if err := t.Overflow(); err != nil {
			return zones, err
		}
		z.Centre, err = place.Read(t)
		if err != nil {
			return zones, err
		}
		if t.Text(spreads) != "" {
			z.Spread, err = t.Number(spreads, 0, limits.Coordinate)
			if err != nil {
				return zones, err
			}
			z.Spread *= space.KmPerUnit
		}
		weight, err := t.Number(weights, 0, 1e15)
		if err != nil {
			return zones, err
		}
		zones.Add(z, weight)
	}
	if err := t.Err(); err != nil || zones.Total() > 0 {
		return zones, err
	}
	return zones, input.Errorf(file, 0, "no zone has a weight above 0; give one")
}
