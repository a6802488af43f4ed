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
	}
}

func (d *day) tripRow(it *itinerary.Itinerary, v *vehicle) record.Trip {
	role := "delivery"
	if it.Fleet.Feeder {
		role = "feeder"
	}
	return record.Trip{
		When: d.when(), Vehicle: v.number, VehicleType: it.Fleet.Vehicle.Name, Role: role, Rented: v.rented,
		Facility: it.Base.Name, Place: d.placeRow(it.Base.Place), Trip: v.committed.Trips,
		Commit: d.events.Now(), Load: it.Trip.Load, Depart: it.Depart, Return: it.Return,
		Parcels: it.Parcels, Km: it.Km,
	}
}

func (d *day) stopRow(stop *itinerary.Stop, trip record.Trip, seq int) record.Stop {
	row := record.Stop{
		When: trip.When, Vehicle: trip.Vehicle, Trip: trip.Trip, Seq: seq,
		Order: stop.Order.ID, Kind: stop.Kind.String(), Site: stop.SiteName, Place: d.placeRow(stop.Place),
		Parcels: stop.Size, Arrive: stop.Arrive, Start: stop.Start, Leave: stop.Leave,
	}
	if stop.Kind == policy.Pickup {
		row.Product = stop.Order.Items[stop.Item].Product
	}
	return row
}

// recordSortie records a sortie as a trip of its carrier, with one stop.
func (d *day) recordSortie(
	it *itinerary.Itinerary, v *vehicle, stop *itinerary.Stop, s itinerary.Sortie, parent record.Trip,
) {
	rows := &d.engine.rows
	trip := record.Trip{
		When: d.when(), Vehicle: v.number + 1 + s.Carrier, VehicleType: it.Fleet.Carrier.Name, Role: "carrier",
		CarriedBy: v.number, Rented: v.rented,
		Facility: parent.Facility, Place: d.placeRow(stop.Place), Trip: s.Number,
		Commit: parent.Commit, Load: s.Load, Depart: s.Depart, Return: s.Return,
		Parcels: s.Parcels, Km: s.Km,
	}
	rows.Trips = append(rows.Trips, trip)
	rows.Stops = append(rows.Stops, record.Stop{
		When: trip.When, Vehicle: trip.Vehicle, Trip: trip.Trip, Seq: 1,
		Order: stop.Order.ID, Kind: policy.Door.String(), Place: d.placeRow(stop.Order.Place),
		Parcels: s.Parcels, Arrive: s.Arrive, Start: s.Arrive, Leave: s.Leave,
	})
}

// closeNetwork books the day of each facility, fleet and point, and records them with the vendors.
func (d *day) closeNetwork() {
	strategy := &d.scenario.Strategy
	rows := &d.engine.rows
	for i, f := range strategy.Facilities {
		d.ledger.Facility(i, d.through[i])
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
	for i, v := range d.scenario.Vendors {
		rows.Facilities = append(rows.Facilities, d.siteRow("vendor", v.Name, v.Place, d.atVendors[i]))
	}
}

func (d *day) siteRow(kind, name string, p scenario.Place, parcels int) record.Facility {
	return record.Facility{When: d.when(), Facility: name, Kind: kind, Place: d.placeRow(p), Parcels: parcels}
}
