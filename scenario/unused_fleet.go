package scenario

import (
	"slices"

	"github.com/lastmile/lastmile/scenario/internal/order"
)

// checkEnergy judges the chargers and the grid.
func (k *keyCheck) checkEnergy() {
	electric := false
	for v := range k.vehicleRoles() {
		electric = electric || v.KWhPerKm > 0
	}
	k.needs(electric, "no vehicle has an energy_per_distance"+k.inThisRun(), k.top.Field("grid"))
	tables := k.top.Table("charger")
	for _, name := range tables.Keys() {
		usedBy := func(test func(Fleet) bool) bool {
			return k.anyStrategy(func(s *Strategy) bool {
				listed := slices.ContainsFunc(s.Chargers, func(c Charger) bool { return c.Name == name })
				return listed && slices.ContainsFunc(s.Fleets, func(f Fleet) bool { return f.CanCharge() && test(f) })
			})
		}
		used := usedBy(func(Fleet) bool { return true })
		k.needs(used, "no strategy lists the charger and has a vehicle with a range that can use it"+k.inThisRun(),
			tables.Field(name))
		if !used {
			continue
		}
		t := tables.Table(name)
		k.needs(usedBy(func(f Fleet) bool { return f.Vehicle.KWhPerKm > 0 }),
			"its vehicles have no energy_per_distance", t.Field("cost_per_kwh"))
		k.needs(usedBy(func(f Fleet) bool { return f.Vehicle.RefuelTime > 0 }),
			"its vehicles have no refuel_time, so charging takes no time", t.Field("rate"), t.Field("plugs"))
	}
}

// ordersHave reports whether any order can have a weight, or a volume, by the given measure.
func (c *Cell) ordersHave(measure func(order.Order) float64) bool {
	if c.replay == nil {
		return measure(order.Order{WeightKg: c.demand.model.WeightKg, VolumeL: c.demand.model.VolumeL}) > 0
	}
	return slices.ContainsFunc(c.replay, func(day []order.Order) bool {
		return slices.ContainsFunc(day, func(o order.Order) bool { return measure(o) > 0 })
	})
}

func weightOf(o order.Order) float64 { return o.WeightKg }
func volumeOf(o order.Order) float64 { return o.VolumeL }
