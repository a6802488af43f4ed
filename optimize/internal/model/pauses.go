package model

import "math"

// A Charger is a place where a vehicle can regain range in the middle of a trip.
type Charger struct {
	Place  int
	Rate   float64 // against a fleet's refuelling at its facility
	Cost   float64 // per unit of energy
	Barred []bool  // by fleet; nil if all may use it
}

// A FleetCharger is a charger on the terms of one fleet.
type FleetCharger struct {
	Index int   // in the Input
	Rank  int32 // among the fleet's
	Spot  int32
	Pace  float64 // ticks per unit of range
	Price float64 // per unit of range
}

// Time returns how long it takes to charge for a distance.
func (c *FleetCharger) Time(distance float64) int64 { return int64(min(distance*c.Pace, maxCharging)) }

// maxCharging keeps the sums of the times at very slow chargers from overflow.
const maxCharging = 1 << 54

// TakesBreaks reports whether the fleet's drivers must take breaks.
func (f *Fleet) TakesBreaks() bool { return f.BreakLasts > 0 }

// BreaksIn returns the fewest breaks that so much work needs.
func (f *Fleet) BreaksIn(work int64) int64 {
	if !f.TakesBreaks() || work <= f.BreakAfter {
		return 0
	}
	return (work - 1) / f.BreakAfter
}

// LeastCharge returns lower bounds on the time and the cost of charging, for a vehicle that is short of range by
// the given distance, which may be negative. If it must then refuel for another trip, the time includes that.
func (f *Fleet) LeastCharge(short float64, refuels bool) (time int64, cost float64) {
	ticks := max(short, 0) * f.bestCharger.Pace
	if refuels {
		ticks += (f.Battery + min(short, 0)) * min(f.Refuel, f.bestCharger.Pace)
	}
	return int64(min(ticks, maxCharging)), max(short, 0) * f.bestCharger.Price
}

// addChargers gives f the chargers that it may use. They take over its limit on range.
func (m *Model) addChargers(f *Fleet) {
	f.Battery = math.Inf(1)
	f.bestCharger = FleetCharger{Pace: math.Inf(1), Price: math.Inf(1)}
	for i, c := range m.chargers {
		if math.IsInf(f.Range, 1) || c.Barred != nil && c.Barred[f.Index] {
			continue
		}
		own := FleetCharger{
			Index: i, Rank: int32(len(f.Chargers)), Spot: m.EndOrder + int32(len(m.Sites)+i),
			Pace: min(f.Refuel/c.Rate, math.MaxFloat64), Price: c.Cost * f.Energy,
		}
		f.Chargers = append(f.Chargers, own)
		f.bestCharger.Pace = min(f.bestCharger.Pace, own.Pace)
		f.bestCharger.Price = min(f.bestCharger.Price, own.Price)
	}
	if f.Chargers != nil {
		f.Battery = f.Range
		f.Range = math.Inf(1)
	}
	f.MayPause = f.Chargers != nil || f.TakesBreaks()
}
