package ledger

import (
	"math"
	"testing"

	"github.com/lastmile/lastmile/internal/results/record"
	"github.com/lastmile/lastmile/scenario"
)

func TestEachCostLandsInItsColumn(t *testing.T) {
	van := &scenario.Vehicle{
		Capacity: 10, CostPerKm: 0.5, CostPerHour: 30, FixedCost: 7, RentalCost: 20,
		Emissions: scenario.Emissions{CO2: 0.2},
	}
	vans := &scenario.Fleet{Vehicle: van, Counts: []int{1}}
	feeders := &scenario.Fleet{Vehicle: van, Feeder: true}
	s := &scenario.Scenario{Prices: scenario.Prices{Emissions: scenario.Emissions{CO2: 0.1}, Delay: 3, Excess: 4}}
	l := New(s, record.When{Day: 2}, nil)
	l.Load(vans, 4)
	l.Drive(vans, 10)
	l.Pay(vans, 1800)
	l.Drive(feeders, 20)
	l.Pay(feeders, 3600)
	l.Deliver(&scenario.Order{Parcels: 4, Day: 1, Placed: 86000}, 100, 0)
	l.Defer(&scenario.Order{Parcels: 2})
	l.GiveUp(&scenario.Order{Parcels: 3})
	l.Fleet(vans, 3)
	day := l.Close()
	for name, pair := range map[string][2]float64{
		"fixed":       {day.Fixed, 7 + 2*20},
		"distance":    {day.Running, 5},
		"labour":      {day.Labour, 15},
		"supply":      {day.Supply, 10 + 30},
		"emissions":   {day.Emissions, 30 * 0.2 * 0.1},
		"all":         {day.Cost, 47 + 5 + 15 + 40 + 0.6 + 3 + 12},
		"load factor": {day.LoadFactor, 0.4},
		"mean wait":   {day.MeanWait, 500},
	} {
		if math.Abs(pair[0]-pair[1]) > 1e-9 {
			t.Errorf("%s is %g, want %g", name, pair[0], pair[1])
		}
	}
}
