package engine

import (
	"fmt"
	"math"
	"strings"

	"github.com/lastmile/lastmile/internal/results/record"
	"github.com/lastmile/lastmile/policy"
	"github.com/lastmile/lastmile/scenario"
	"github.com/lastmile/lastmile/sim/internal/itinerary"
)

// These fill in the rows of every table but days, which is the ledger's.

func (d *day) placeRow(p scenario.Place) record.Place {
	return record.PlaceAt(p.X, p.Y, p.Location, d.scenario.Travel.Geographic())
}

func (d *day) orderRow(o scenario.Order) record.Order {
	var products []string
	for _, item := range o.Items {
		products = append(products, item.Product)
	}
	return record.Order{
		When: d.when(), Order: o.ID, Place: d.placeRow(o.Place), Parcels: o.Parcels,
		Placed: o.Placed, Earliest: o.Earliest, Latest: o.Latest, MaxDelay: o.MaxDelay,
		Products: strings.Join(products, " + "), Delivery: math.NaN(),
		PickupParcels: o.PickupParcels, WeightKg: o.WeightKg, VolumeL: o.VolumeL,
	}
}

// number returns the number of a trip that is under way, among its vehicle's.
func (t *trip) number() int { return t.vehicle.done.work.Trips + 1 }

func (d *day) tripRow(t *trip) record.Trip {
	it := t.itinerary
	role := "delivery"
	if it.Fleet.Feeder {
		role = "feeder"
	}
	return record.Trip{
		When: d.when(), Vehicle: t.vehicle.number, VehicleType: it.Fleet.Vehicle.Name, Role: role,
		Rented: t.vehicle.rented, Facility: it.Base.Name, Place: d.placeRow(it.Base.Place), Trip: t.number(),
		Commit: t.committed, Load: it.Load, Depart: it.Depart, Return: it.Return, PlannedReturn: t.plannedReturn,
		Parcels: it.Parcels, Km: it.At.Km,
	}
}

func (d *day) recordStop(t *trip, stop *itinerary.Stop, seq int) {
	row := record.Stop{
		When: d.when(), Vehicle: t.vehicle.number, Trip: t.number(), Seq: seq,
		Kind: stop.Kind.String(), Site: stop.SiteName, Place: d.placeRow(stop.Place),
		Parcels: stop.Size, Arrive: stop.Arrive, Start: stop.Start, Leave: stop.Leave,
		PlannedArrive: stop.PlannedArrive, Late: stop.Late, ChargedKm: stop.ChargedKm,
	}
	if !stop.IsPause() {
		row.Order = stop.Order.ID
	}
	if stop.Kind == policy.Pickup {
		row.Product = stop.Order.Items[stop.Item].Product
	}
	rows := &d.engine.rows
	if stop.Kind == policy.Door {
		rows.Stops = append(rows.Stops, doorRows(row, stop.Absent, stop.Order.PickupParcels)...)
		return
	}
	rows.Stops = append(rows.Stops, row)
	if stop.WithBreak {
		row.Kind = policy.Break.String()
		row.Start = row.Arrive
		row.ChargedKm = 0
		rows.Stops = append(rows.Stops, row)
	}
}

// doorRows returns the rows of a stop at a door: one for what it delivers, and one for what it collects.
func doorRows(row record.Stop, nobodyThere bool, collected int) []record.Stop {
	if nobodyThere {
		row.Kind = absent
		return []record.Stop{row}
	}
	var rows []record.Stop
	if row.Parcels > 0 {
		rows = append(rows, row)
	}
	if collected > 0 {
		row.Kind = "collect"
		row.Parcels = collected
		rows = append(rows, row)
	}
	return rows
}

// absent is the kind of a stop at which nobody was at the door, and the reason for giving up on its order.
const absent = "absent"

// recordSortie records a stop's k-th sortie as a trip of its carrier, with one stop.
func (d *day) recordSortie(t *trip, stop *itinerary.Stop, k int) {
	s, planned := stop.Sorties[k], stop.PlannedSorties[k]
	trip := d.tripRow(t)
	trip.CarriedBy = trip.Vehicle
	trip.Vehicle += 1 + s.Carrier
	trip.VehicleType = t.itinerary.Fleet.Carrier.Name
	trip.Role = "carrier"
	trip.Trip = s.Number
	trip.Place = d.placeRow(stop.Place)
	trip.Load, trip.Depart, trip.Return = s.Load, s.Depart, s.Return
	trip.PlannedReturn = planned.Return
	trip.Parcels = s.Parcels
	trip.Km = s.Km
	_, latest := stop.Order.Window(d.number)
	door := record.Stop{
		When: trip.When, Vehicle: trip.Vehicle, Trip: trip.Trip, Seq: 1,
		Order: stop.Order.ID, Kind: policy.Door.String(), Place: d.placeRow(stop.Order.Place),
		Parcels: s.Parcels, Arrive: s.Arrive, Start: s.Arrive, Leave: s.Leave,
		PlannedArrive: planned.Arrive, Late: itinerary.Lateness(s.Arrive, latest),
	}
	rows := &d.engine.rows
	rows.Trips = append(rows.Trips, trip)
	rows.Stops = append(rows.Stops, doorRows(door, stop.Absent, s.Collected)...)
}

// closeNetwork books the day of each facility, fleet and point, and records them with the vendors.
func (d *day) closeNetwork() {
	strategy := &d.scenario.Strategy
	rows := &d.engine.rows
	for i, f := range strategy.Facilities {
		d.ledger.Facility(i, d.supplied[i])
		row := d.siteRow("facility", f.Name, f.Place, d.through[i])
		var mix []string
		for k := range strategy.Fleets {
			fleet := &strategy.Fleets[k]
			if fleet.Facility != i || fleet.Feeder {
				continue
			}
			owned, rented := d.ledger.Fleet(fleet, len(d.fleets[k].used))
			row.Owned += owned
			row.Rented += rented
			mix = append(mix, fmt.Sprint(owned, " ", fleet.Vehicle.Name))
		}
		row.Fleet = strings.Join(mix, " + ")
		rows.Facilities = append(rows.Facilities, row)
	}
	for i, p := range strategy.Points {
		d.ledger.Point(&p)
		rows.Facilities = append(rows.Facilities, d.siteRow("point", p.Name, p.Place, d.atPoints[i]))
	}
	for _, c := range strategy.Chargers {
		rows.Facilities = append(rows.Facilities, d.siteRow("charger", c.Name, c.Place, 0))
	}
	for i, v := range d.scenario.Vendors {
		rows.Facilities = append(rows.Facilities, d.siteRow("vendor", v.Name, v.Place, d.atVendors[i]))
	}
}

func (d *day) siteRow(kind, name string, p scenario.Place, parcels int) record.Facility {
	return record.Facility{When: d.when(), Facility: name, Kind: kind, Place: d.placeRow(p), Parcels: parcels}
}
