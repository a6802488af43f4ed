package engine

import (
	"fmt"
	"math"
	"slices"

	"github.com/lastmile/lastmile/internal/results/record"
	"github.com/lastmile/lastmile/scenario"
)

// An auditor reads a run from its tables and its scenario alone, as a user could.
type auditor struct {
	cell   *scenario.Cell
	unit   *record.Unit
	orders map[string]record.Order
	stops  map[tripKey][]record.Stop
	faults []string
}

type tripKey struct{ day, vehicle, trip int }

func audit(c *scenario.Cell, u *record.Unit) []string {
	a := &auditor{cell: c, unit: u, orders: map[string]record.Order{}, stops: map[tripKey][]record.Stop{}}
	for _, o := range u.Orders {
		a.orders[o.Order] = o
	}
	for _, stop := range u.Stops {
		key := tripKey{stop.Day, stop.Vehicle, stop.Trip}
		a.stops[key] = append(a.stops[key], stop)
	}
	a.checkOutcomes()
	a.checkSupply()
	for _, day := range u.Days {
		cost := a.tripCosts(day.Day) + a.hubCosts(day.Day) + a.networkCosts(day.Day) + a.orderCosts(day.Day) +
			day.LeftOver
		a.need(math.Abs(cost-day.Cost) <= 1e-6*cost, "day %d costs %g, and its tables give %g", day.Day, day.Cost, cost)
	}
	return a.faults
}

func (a *auditor) need(holds bool, format string, args ...any) {
	if !holds {
		a.faults = append(a.faults, fmt.Sprintf(format, args...))
	}
}

func (a *auditor) stopsOf(trip record.Trip) []record.Stop {
	return a.stops[tripKey{trip.Day, trip.Vehicle, trip.Trip}]
}

func (a *auditor) checkOutcomes() {
	handedOver := map[string]int{}
	for _, trip := range a.unit.Trips {
		for _, stop := range a.stopsOf(trip) {
			switch {
			case trip.Role == "delivery" && slices.Contains([]string{"door", "point", "launch"}, stop.Kind):
				handedOver[stop.Order]++
			case trip.Role == "delivery" && stop.Kind == "collect" && a.orders[stop.Order].Parcels == 0:
				handedOver[stop.Order]++
			case trip.Role == "carrier" && stop.Kind == absent:
				handedOver[stop.Order]--
			}
		}
	}
	for _, o := range a.unit.Orders {
		served := o.Outcome == "delivered" || o.Outcome == "at-point"
		times := handedOver[o.Order]
		a.need(served == (times == 1) && times <= 1, "handed over %d times: %+v", times, o)
		a.need(o.Outcome != "" && (o.Outcome == "unserved") == (o.Reason != ""), "outcome and reason: %+v", o)
		delay := o.DeliveryDay - o.Day
		late := o.Delivery > o.Latest+tolerance && !a.recordedLate(o)
		inTime := delay <= o.MaxDelay+len(a.failedOn(o)) && !late && (delay > 0 || delay == 0 && o.Delivery >= o.Placed)
		a.need(!served || inTime, "delivered out of time: %+v", o)
	}
	balance := 0
	for _, d := range a.unit.Days {
		balance += d.Parcels - d.Served - d.Unserved
	}
	a.need(balance == 0, "%d parcels are not accounted for", balance)
}

// failedOn returns the days on which nobody was at the order's door.
func (a *auditor) failedOn(o record.Order) []int {
	var days []int
	for _, stop := range a.unit.Stops {
		if stop.Order == o.Order && stop.Kind == absent {
			days = append(days, stop.Day)
		}
	}
	return days
}

// recordedLate reports whether a stop says that the order was late, or it went to a point after a failed attempt.
func (a *auditor) recordedLate(o record.Order) bool {
	return slices.ContainsFunc(a.unit.Stops, func(stop record.Stop) bool {
		return stop.Order == o.Order && (stop.Late > 0 || math.IsNaN(stop.PlannedArrive))
	})
}

// checkSupply makes sure that no parcel leaves the hub before it has arrived.
func (a *auditor) checkSupply() {
	ready := map[string]float64{}
	for _, stop := range a.unit.Stops {
		if stop.Kind == "feed" {
			ready[stop.Order] = float64(stop.Day)*24*hour + stop.Leave + a.facility(stop.Site).HandlingTime
		}
	}
	for _, trip := range a.unit.Trips {
		for _, stop := range a.stopsOf(trip) {
			at, fed := ready[stop.Order]
			inTime := fed && float64(trip.Day)*24*hour+trip.Load >= at-tolerance
			needsFeeder := a.cell.Strategy.Routed && trip.Facility == "hub" && a.orders[stop.Order].Parcels > 0
			a.need(!needsFeeder || inTime, "%s leaves the hub too soon", stop.Order)
		}
	}
}

func (a *auditor) facility(name string) scenario.Facility {
	facilities := a.cell.Strategy.Facilities
	return facilities[slices.IndexFunc(facilities, func(f scenario.Facility) bool { return f.Name == name })]
}

// fleetOf returns the fleet of a trip, and the type of its vehicle.
func (a *auditor) fleetOf(trip record.Trip) (scenario.Fleet, *scenario.Vehicle) {
	for _, f := range a.cell.Strategy.Fleets {
		v := f.Vehicle
		if trip.Role == "carrier" {
			v = f.Carrier
		}
		atBase := a.cell.Strategy.Facilities[f.Facility].Name == trip.Facility
		if atBase && v != nil && v.Name == trip.VehicleType && f.Feeder == (trip.Role == "feeder") {
			return f, v
		}
	}
	panic(fmt.Sprintf("no fleet makes the trip %+v", trip))
}

// legKm returns the length of a leg. Only a map's is taken on trust.
func (a *auditor) legKm(v *scenario.Vehicle, from, to record.Place) float64 {
	if a.cell.Travel.Metric == "roads" {
		km, _ := a.cell.Travel.Leg(v, onMap(from), onMap(to))
		return km
	}
	return a.km(from, to, v.Flies)
}

func (a *auditor) km(from, to record.Place, flies bool) float64 {
	dx, dy := math.Abs(from.X-to.X), math.Abs(from.Y-to.Y)
	switch {
	case flies:
		return math.Hypot(dx, dy)
	case a.cell.Travel.Metric == "manhattan":
		return (dx + dy) * a.cell.Travel.Detour
	default:
		return math.Hypot(dx, dy) * a.cell.Travel.Detour
	}
}

func (a *auditor) emissionsPerKm(v *scenario.Vehicle) float64 {
	e, price := v.Emissions, a.cell.Prices.Emissions
	return v.KWhPerKm*a.cell.Grid.CO2*price.CO2 + e.CO2*price.CO2 + e.CO*price.CO + e.NOx*price.NOx + e.PM*price.PM
}

func (a *auditor) tripCosts(day int) float64 {
	cost := 0.0
	paidUpTo, dayEnds := map[int]float64{}, map[int]float64{}
	for _, trip := range a.unit.Trips {
		if trip.Day != day {
			continue
		}
		f, v := a.fleetOf(trip)
		wage := v.CostPerHour
		if trip.Role == "carrier" {
			wage /= float64(f.Supervised)
			a.need(float64(trip.Trip) <= v.MaxTrips, "one sortie too many: %+v", trip)
		}
		km := 0.0
		here := trip.Place
		for _, stop := range a.stopsOf(trip) {
			km += a.legKm(v, here, stop.Place)
			here = stop.Place
			if stop.Kind == "charge" {
				cost += stop.ChargedKm * v.KWhPerKm * a.cell.Strategy.Chargers[0].CostPerKWh
			}
		}
		if !a.brokeDown(trip) {
			km += a.legKm(v, here, trip.Place)
		}
		a.need(math.Abs(km-trip.Km) < 1e-6, "its stops make %g km: %+v", km, trip)
		if trip.Trip == 1 || trip.Role == "carrier" {
			paidUpTo[trip.Vehicle] = trip.Load
			dayEnds[trip.Vehicle] = min(trip.Load+v.Shift, a.cell.Calendar.End)
		}
		if trip.Role == "delivery" || trip.Role == "feeder" {
			cost += max(trip.Return-max(dayEnds[trip.Vehicle], paidUpTo[trip.Vehicle]), 0) / hour * v.OvertimePerHour
		}
		cost += km*(v.CostPerKm+a.emissionsPerKm(v)) + (trip.Return-paidUpTo[trip.Vehicle])/hour*wage
		cost += a.zoneCosts(trip, v)
		paidUpTo[trip.Vehicle] = trip.Return
	}
	return cost
}

// brokeDown reports whether a recovery set out as the trip's vehicle left its last stop.
func (a *auditor) brokeDown(trip record.Trip) bool {
	return trip.Role == "delivery" && slices.ContainsFunc(a.unit.Trips, func(other record.Trip) bool {
		return other.Role == "recovery" && other.Day == trip.Day && other.Return == trip.Return
	})
}

// hubCosts returns the day's rents, and each parcel's share of a full truck's round trip to its hub.
func (a *auditor) hubCosts(day int) float64 {
	cost := 0.0
	for _, row := range a.unit.Facilities {
		if row.Day != day || row.Kind != "facility" {
			continue
		}
		f, v := a.fleetOf(record.Trip{Facility: row.Facility, VehicleType: vehicleAt[row.Facility]})
		if row.Rented > 0 {
			cost += float64(row.Rented) * v.RentalCost
		}
		if row.Rented > 0 && f.Carrier != nil {
			cost += float64(row.Rented*f.Carried) * f.Carrier.RentalCost
		}
		if hub := a.facility(row.Facility); hub.Supplier >= 0 && !a.cell.Strategy.Routed {
			truck := hub.SuppliedBy
			supplier := a.cell.Strategy.Facilities[hub.Supplier].Place
			km := 2 * a.km(record.Place{X: supplier.X, Y: supplier.Y}, row.Place, false)
			perKm := truck.CostPerKm + a.emissionsPerKm(truck) + truck.CostPerHour/truck.Speed
			cost += a.suppliedTo(row) / truck.Capacity * km * perKm
		}
	}
	return cost
}

var vehicleAt = map[string]string{"depot": "van", "hub": "bike"}

// suppliedTo returns the parcels that first left a hub on the row's day. No stop names an order that was cut
// from its trip, so where that can happen, the figure is the ledger's own.
func (a *auditor) suppliedTo(row record.Facility) float64 {
	c := a.cell
	if c.Doorstep.AbsentShare+c.Traffic.LegCV > 0 || len(c.Disruptions)+len(c.Strategy.Chargers) > 0 {
		hub := a.facility(row.Facility)
		supplier := a.cell.Strategy.Facilities[hub.Supplier].Place
		km := 2 * a.km(record.Place{X: supplier.X, Y: supplier.Y}, row.Place, false)
		return a.unit.Days[row.Day-a.unit.Days[0].Day].SupplyKm / km * hub.SuppliedBy.Capacity
	}
	parcels := 0
	for _, trip := range a.unit.Trips {
		if trip.Day == row.Day && trip.Facility == row.Facility && trip.Role == "delivery" {
			parcels += trip.Parcels
		}
	}
	return float64(parcels)
}

func (a *auditor) networkCosts(day int) float64 {
	cost := 0.0
	for _, f := range a.cell.Strategy.Facilities {
		cost += f.FixedCost
	}
	for _, p := range a.cell.Strategy.Points {
		cost += p.FixedCost
	}
	for _, f := range a.cell.Strategy.Fleets {
		cost += float64(f.Owned(day)) * f.Vehicle.FixedCost
		if f.Carrier != nil {
			cost += float64(f.Owned(day)*f.Carried) * f.Carrier.FixedCost
		}
	}
	return cost
}

func (a *auditor) orderCosts(day int) float64 {
	cost := 0.0
	for _, o := range a.unit.Orders {
		lastDay := o.DeliveryDay
		failed := a.failedOn(o)
		switch {
		case o.Reason == absent:
			lastDay = slices.Max(failed)
		case lastDay == 0:
			lastDay = asWaiting(a.cell.Calendar, scenario.Order{Day: o.Day, MaxDelay: o.MaxDelay}).Due
			lastDay = max(lastDay, slices.Max(append(failed, -1))+1)
		}
		if o.Day <= day && day < lastDay && !slices.Contains(failed, day) {
			cost += a.cell.Prices.Delay
		}
		if o.Outcome == "unserved" && day == lastDay {
			cost += a.cell.Prices.Excess * float64(o.Parcels+o.PickupParcels)
		}
	}
	late := map[string]float64{}
	for _, stop := range a.unit.Stops {
		if stop.Day == day && (stop.Kind == "door" || stop.Kind == "point" || stop.Kind == "collect") {
			late[stop.Order] = max(late[stop.Order], stop.Late)
		}
	}
	for _, seconds := range late {
		cost += seconds / hour * a.cell.Prices.Late
	}
	points := a.cell.Strategy.Points
	for _, stop := range a.unit.Stops {
		if stop.Day == day && stop.Kind == "point" {
			p := points[slices.IndexFunc(points, func(p scenario.Point) bool { return p.Name == stop.Site })]
			km := a.km(a.orders[stop.Order].Place, stop.Place, false)
			cost += p.Compensation + km*p.CompensationPerKm + 2*km*a.emissionsPerKm(a.cell.Collection.Vehicle)
		}
	}
	return cost
}
