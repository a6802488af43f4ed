package scenario

import (
	"math"
	"slices"

	"github.com/lastmile/lastmile/internal/plumbing/config"
)

// A Charger is a place where a vehicle can regain range in the middle of a trip.
type Charger struct {
	Name       string
	Place      Place
	Rate       float64 // how many times as fast as at the vehicle's base
	Plugs      float64 // vehicles at one time
	CostPerKWh float64
}

// CanCharge reports whether the vehicles of f may stop at chargers: all that deliver and have a range,
// unless they only burn fuel.
func (f Fleet) CanCharge() bool {
	v := f.Vehicle
	burnsFuel := v.Emissions.CO2 > 0 && v.KWhPerKm == 0
	return !f.Feeder && !burnsFuel && !math.IsInf(v.Range, 1)
}

// EmissionCost returns the price of what a km of v emits, from its tailpipe and from the grid.
func (s *Scenario) EmissionCost(v *Vehicle) float64 {
	return v.Emissions.Cost(s.Prices.Emissions) + v.KWhPerKm*s.Grid.Cost(s.Prices.Emissions)
}

func (d *decoder) readChargers(tables *config.Table) {
	for _, name := range sortedKeys(tables) {
		t := tables.Table(name)
		d.chargers = append(d.chargers, Charger{
			Name:       name,
			Place:      d.readPlace(t),
			Rate:       t.Field("rate").Between(0.01, 1000, 1),
			Plugs:      limit(t.Field("plugs"), 1, unlimited),
			CostPerKWh: t.Field("cost_per_kwh").Amount(0),
		})
	}
}

// choose returns those of a kind of table that a strategy lists by name, or all for "all".
func choose[T any](f config.Field, kind string, all []T, nameOf func(T) string) []T {
	if !f.IsList() && f.Text("") == "all" {
		if len(all) == 0 {
			f.Fail(`is "all", but there is no [%s] table; add one`, kind)
		}
		return all
	}
	var names []string
	for _, one := range all {
		names = append(names, nameOf(one))
	}
	var chosen []T
	for _, item := range f.List() {
		i := slices.Index(names, item.Name(kind, names, ""))
		if i >= 0 && !slices.ContainsFunc(chosen, func(one T) bool { return nameOf(one) == names[i] }) {
			chosen = append(chosen, all[i])
		}
	}
	return chosen
}
