package sim

import (
	"fmt"
	"math"
	"strings"

	"github.com/lastmile/lastmile/internal/results/record"
	"github.com/lastmile/lastmile/scenario"
)

// A ledger sums up a day.
type ledger struct {
	row     record.Day
	prices  scenario.Emissions
	atSites map[string]int // parcels, by kind and name

	waits           float64
	carried, spaces float64 // over the delivery trips that have a capacity
}

// travel books the distance and emissions of v.
func (l *ledger) travel(v *scenario.Vehicle, km float64) {
	r, e := &l.row, v.Emissions
	r.Km += km
	r.CO2, r.CO, r.NOx, r.PM = r.CO2+km*e.CO2, r.CO+km*e.CO, r.NOx+km*e.NOx, r.PM+km*e.PM
	r.Emissions += km * e.Cost(l.prices)
}

func (l *ledger) supply(v *scenario.Vehicle, km, seconds float64) {
	l.travel(v, km)
	l.row.SupplyKm += km
	l.row.Supply += km*v.CostPerKm + seconds/3600*v.CostPerHour
}

func (l *ledger) move(f *scenario.Fleet, km float64) {
	if f.Feeder {
		l.supply(f.Vehicle, km, 0)
		return
	}
	l.travel(f.Vehicle, km)
	l.row.Running += km * f.Vehicle.CostPerKm
}

func (l *ledger) pay(f *scenario.Fleet, seconds float64) {
	if f.Feeder {
		l.supply(f.Vehicle, 0, seconds)
		return
	}
	l.row.PaidHours += seconds / 3600
	l.row.Labour += seconds / 3600 * f.Vehicle.CostPerHour
}

func (l *ledger) loadTrip(it *itinerary) {
	if it.fleet.Feeder {
		return
	}
	l.row.Trips++
	if capacity := it.fleet.Vehicle.Capacity; !math.IsInf(capacity, 1) {
		l.carried, l.spaces = l.carried+float64(it.parcels), l.spaces+capacity
	}
}

func (l *ledger) chargeSortie(v *scenario.Vehicle, s sortie) {
	l.travel(v, s.km)
	l.row.CarrierKm += s.km
	l.row.Running += s.km * v.CostPerKm
	l.row.Labour += (s.back - s.load) / 3600 * v.CostPerHour
}

// collect books a customer's compensation and own trip.
func (d *day) collect(o *order, p *scenario.Point) {
	d.row.Compensation += d.Compensation(&o.Order.Order, p)
	if v := d.Collection.Vehicle; v != nil {
		km := d.CustomerKm(&o.Order.Order, p)
		d.travel(v, km)
		d.row.CustomerKm += km
	}
}

// chargeNetwork books the fixed costs and the per-parcel supply, and writes the facilities' rows.
func (d *day) chargeNetwork() {
	for i, f := range d.Strategy.Facilities {
		row := record.Facility{When: d.row.When, Facility: f.Name, Kind: "facility", Place: d.placeRow(f.Place), Parcels: d.through[i]}
		d.row.Fixed += f.FixedCost
		if f.Supplier >= 0 && !d.Strategy.Fed(i) {
			km, seconds := d.SupplyTrip(i)
			share := float64(d.through[i]) / f.SuppliedBy.Capacity
			d.supply(f.SuppliedBy, share*km, share*seconds)
		}
		var mix []string
		for k, fleet := range d.Strategy.Fleets {
			if fleet.Facility != i || fleet.Feeder {
				continue
			}
			owned, used := fleet.Owned(d.number), len(d.fleets[k].used)
			owning, rental := fleet.DayCosts()
			if d.row.Fixed += float64(owned) * owning; used > owned {
				d.row.Fixed += float64(used-owned) * rental
			}
			row.Owned, row.Rented, d.row.Vehicles = row.Owned+owned, row.Rented+max(used-owned, 0), d.row.Vehicles+used
			mix = append(mix, fmt.Sprint(owned, " ", fleet.Vehicle.Name))
		}
		row.Fleet, d.row.Owned, d.row.Rented = strings.Join(mix, " + "), d.row.Owned+row.Owned, d.row.Rented+row.Rented
		d.out.Facilities = append(d.out.Facilities, row)
	}
	site := func(kind, name string, p scenario.Place) {
		d.out.Facilities = append(d.out.Facilities, record.Facility{When: d.row.When, Facility: name, Kind: kind, Place: d.placeRow(p), Parcels: d.atSites[kind+" "+name]})
	}
	for _, p := range d.Strategy.Points {
		d.row.Fixed += p.FixedCost
		site("point", p.Name, p.Place)
	}
	for _, v := range d.Vendors {
		site("vendor", v.Name, v.Place)
	}
}

func (l *ledger) totalled() record.Day {
	l.row.LoadFactor, l.row.MeanWait = l.carried/l.spaces, l.waits/float64(l.row.Delivered) // NaN if there is nothing to divide
	return withTotals(l.row)
}

func withTotals(r record.Day) record.Day {
	r.Operating = r.Labour + r.Running + r.Supply + r.Compensation + r.Delay + r.Excess + r.LeftOver
	r.Cost = r.Fixed + r.Operating + r.Emissions
	return r
}

func (e *engine) placeRow(p scenario.Place) record.Place {
	return record.PlaceAt(p.X, p.Y, p.Location, e.scenario.Travel.Geographic())
}

func (d *day) newOrder(o scenario.Order) *order {
	var products []string
	for _, item := range o.Items {
		products = append(products, item.Product)
	}
	return &order{Order: waitingOrder(d.scenario.Calendar, o), row: record.Order{
		When: d.row.When, Order: o.ID, Place: d.placeRow(o.Place), Parcels: o.Parcels, Placed: o.Placed, Earliest: o.Earliest, Latest: o.Latest,
		MaxDelay: o.MaxDelay, Products: strings.Join(products, " + "), Delivery: math.NaN(),
	}}
}
