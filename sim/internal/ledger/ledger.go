// Package ledger turns what happens on a day into money, distance and emissions. Every price of a
// simulated day is applied here.
package ledger

import (
	"math"

	"github.com/lastmile/lastmile/internal/results/record"
	"github.com/lastmile/lastmile/scenario"
	"github.com/lastmile/lastmile/sim/internal/itinerary"
)

// A Ledger sums up one day.
type Ledger struct {
	scenario *scenario.Scenario
	row      record.Day

	waits   float64 // of the delivered orders, from their placing
	carried float64 // over the delivery trips that have a capacity
	spaces  float64 // likewise
}

// New opens the ledger of a day on which the given orders are placed.
func New(s *scenario.Scenario, when record.When, placed []scenario.Order) *Ledger {
	l := &Ledger{scenario: s, row: record.Day{When: when, Orders: len(placed)}}
	for _, o := range placed {
		l.row.Parcels += o.AllParcels()
	}
	return l
}

// travel books the distance and emissions of v.
func (l *Ledger) travel(v *scenario.Vehicle, km float64) {
	l.row.Km += km
	l.row.CO2 += km * v.Emissions.CO2
	l.row.CO += km * v.Emissions.CO
	l.row.NOx += km * v.Emissions.NOx
	l.row.PM += km * v.Emissions.PM
	l.row.KWh += km * v.KWhPerKm
	l.row.Emissions += km * l.scenario.EmissionCost(v)
}

func (l *Ledger) supply(v *scenario.Vehicle, km, seconds float64) {
	l.travel(v, km)
	l.row.SupplyKm += km
	l.row.Supply += km*v.CostPerKm + seconds/3600*v.CostPerHour
}

// Drive books a leg of a vehicle of f.
func (l *Ledger) Drive(f *scenario.Fleet, km float64) {
	if f.Feeder {
		l.supply(f.Vehicle, km, 0)
		return
	}
	l.travel(f.Vehicle, km)
	l.row.Running += km * f.Vehicle.CostPerKm
}

// Pay books the time of a driver of f.
func (l *Ledger) Pay(f *scenario.Fleet, seconds float64) {
	if f.Feeder {
		l.supply(f.Vehicle, 0, seconds)
		return
	}
	l.row.PaidHours += seconds / 3600
	l.row.Labour += seconds / 3600 * f.Vehicle.CostPerHour
}

// Return books a vehicle of f that is back at the given time. Its driver began at firstLoad, and has been
// paid until paidFrom.
func (l *Ledger) Return(f *scenario.Fleet, firstLoad, paidFrom, time float64) {
	l.Pay(f, time-paidFrom)
	closing := l.scenario.Calendar.End
	if itinerary.Lateness(time, closing) > 0 && !f.Feeder {
		l.row.LateTrips++
	}
	hours := itinerary.Lateness(time, max(min(firstLoad+f.Vehicle.Shift, closing), paidFrom)) / 3600
	l.row.OvertimeHours += hours
	l.row.Overtime += hours * f.Vehicle.OvertimePerHour
}

// Load books the start of a trip of f.
func (l *Ledger) Load(f *scenario.Fleet, parcels int) {
	if f.Feeder {
		return
	}
	l.row.Trips++
	if !math.IsInf(f.Vehicle.Capacity, 1) {
		l.carried += float64(parcels)
		l.spaces += f.Vehicle.Capacity
	}
}

// Sortie books a round trip of one of the carriers of f.
func (l *Ledger) Sortie(f *scenario.Fleet, km, seconds float64) {
	l.travel(f.Carrier, km)
	l.row.CarrierKm += km
	l.row.Running += km * f.Carrier.CostPerKm
	l.row.Labour += seconds / 3600 * f.CarrierWage()
}

// Charge books a stop at which v regains km of its range, after waiting so many seconds for a plug.
func (l *Ledger) Charge(v *scenario.Vehicle, c *scenario.Charger, km, wait float64) {
	l.row.ChargedKWh += km * v.KWhPerKm
	l.row.Charging += km * v.KWhPerKm * c.CostPerKWh
	l.row.QueueHours += wait / 3600
}

// Deliver books an order that is handed over at a time of this day, so many seconds late.
func (l *Ledger) Deliver(o *scenario.Order, at, late float64) {
	if late > 0 {
		l.row.LateOrders++
		l.row.Lateness += late / 3600 * l.scenario.Prices.Late
	}
	l.row.Served += o.AllParcels()
	l.row.Collected += o.PickupParcels
	l.row.Delivered++
	l.waits += max(float64(l.row.Day-o.Day)*86400+at-o.Placed, 0)
}

// Collect books the compensation and the own trip of a customer who collects an order at a point.
func (l *Ledger) Collect(o *scenario.Order, p *scenario.Point) {
	l.row.Compensation += l.scenario.Compensation(o, p)
	if v := l.scenario.Collection.Vehicle; v != nil {
		km := l.scenario.CustomerKm(o, p)
		l.travel(v, km)
		l.row.CustomerKm += km
	}
}

// PayZones books the charges for entering zones.
func (l *Ledger) PayZones(charges float64) { l.row.Zones += charges }

// Defer books an order that waits for a later day.
func (l *Ledger) Defer(o *scenario.Order) {
	l.row.Deferred += o.AllParcels()
	l.row.Delay += l.scenario.Prices.Delay
}

// FailAttempt books a door at which nobody was.
func (l *Ledger) FailAttempt() { l.row.FailedAttempts++ }

// Retry books an order that waits for another attempt. That is the customer's doing, so it has no price.
func (l *Ledger) Retry(o *scenario.Order) { l.row.Deferred += o.AllParcels() }

// GiveUp books an order that is not served.
func (l *Ledger) GiveUp(o *scenario.Order) {
	l.row.Unserved += o.AllParcels()
	l.row.Excess += l.scenario.Prices.Excess * float64(o.AllParcels())
}

// Facility books the day of the strategy's facility i, to which so many parcels were brought.
func (l *Ledger) Facility(i, parcels int) {
	f := &l.scenario.Strategy.Facilities[i]
	l.row.Fixed += f.FixedCost
	if f.Supplier >= 0 && !l.scenario.Strategy.Fed(i) {
		km, seconds := l.scenario.SupplyTrip(i)
		share := float64(parcels) / f.SuppliedBy.Capacity
		l.supply(f.SuppliedBy, share*km, share*seconds)
		l.PayZones(share * l.scenario.SupplyCharges(i))
	}
}

// Fleet books the day of a delivery fleet that used so many vehicles, and returns how many it owned and rented.
func (l *Ledger) Fleet(f *scenario.Fleet, used int) (owned, rented int) {
	owned = f.Owned(l.row.Day)
	rented = max(used-owned, 0)
	owning, rent := f.DayCosts()
	l.row.Fixed += float64(owned) * owning
	if rented > 0 { // the rent is +Inf where there is none to be had
		l.row.Fixed += float64(rented) * rent
	}
	l.row.Vehicles += used
	l.row.Owned += owned
	l.row.Rented += rented
	return owned, rented
}

// Point books the day of a collection point.
func (l *Ledger) Point(p *scenario.Point) { l.row.Fixed += p.FixedCost }

// Cost returns what has been booked so far.
func (l *Ledger) Cost() float64 { return WithTotals(l.row).Cost }

// Close returns the day's row. A mean with nothing to divide by is NaN.
func (l *Ledger) Close() record.Day {
	l.row.LoadFactor = l.carried / l.spaces
	l.row.MeanWait = l.waits / float64(l.row.Delivered)
	grid := l.scenario.Grid
	l.row.GridCO2 = l.row.KWh * grid.CO2
	l.row.GridCO = l.row.KWh * grid.CO
	l.row.GridNOx = l.row.KWh * grid.NOx
	l.row.GridPM = l.row.KWh * grid.PM
	return WithTotals(l.row)
}

// WithTotals returns a day's row with its costs summed.
func WithTotals(r record.Day) record.Day {
	r.Operating = r.Labour + r.Running + r.Supply + r.Compensation + r.Delay + r.Excess + r.LeftOver +
		r.Overtime + r.Lateness + r.Charging + r.Zones
	r.Cost = r.Fixed + r.Operating + r.Emissions
	return r
}
