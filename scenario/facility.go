package scenario

import (
	"math"
	"slices"
	"strings"

	"github.com/lastmile/lastmile/internal/plumbing/config"
)

// A facilityEntry is a facility as the file has it, before a strategy numbers it.
type facilityEntry struct {
	facility  Facility
	suppliers []string
}

func (d *decoder) readFacilities(tables *config.Table) {
	d.facilities = map[string]facilityEntry{}
	links := map[string]config.Field{}
	for _, name := range tables.Keys() {
		t := tables.Table(name)
		d.facilities[name] = d.readFacility(name, t, tables.Keys())
		links[name] = t.Field("supplied_from")
	}
	cleared := map[string]bool{}
	for _, name := range tables.Keys() {
		d.breakCycles([]string{name}, links, cleared)
	}
}

func (d *decoder) readFacility(name string, t *config.Table, names []string) facilityEntry {
	entry := facilityEntry{facility: Facility{
		Name:         name,
		Place:        d.readPlace(t),
		Capacity:     limit(t.Field("capacity"), 0, unlimited),
		Reach:        scaled(t.Field("reach"), d.kmPerUnit, unlimited),
		FixedCost:    d.readFixedCost(t, 0),
		Optional:     t.Field("optional").Bool(false),
		HandlingTime: t.Field("handling_time").Duration(0),
		Supplier:     -1,
	}}
	from, by := t.Field("supplied_from"), t.Field("supplied_by")
	if !from.Present() && !by.Present() {
		return entry
	}
	for _, item := range from.List() {
		if supplier := item.Name("facility", names, ""); supplier != "" {
			entry.suppliers = append(entry.suppliers, supplier)
		}
	}
	if len(from.List()) == 0 {
		from.Fail("is missing or empty, so the hub has no supplier; name the facility that supplies it")
	}
	v := d.vehicle(by.Need("name the vehicle that carries its supply"))
	if math.IsInf(v.Capacity, 1) {
		by.Fail("names a vehicle with no capacity, so a parcel's share of it is unknown; give %s one", v.Name)
	}
	entry.facility.SuppliedBy = v
	return entry
}

// breakCycles faults and cuts each cycle of supply upstream of the path's last facility.
func (d *decoder) breakCycles(path []string, links map[string]config.Field, cleared map[string]bool) {
	name := path[len(path)-1]
	for _, supplier := range d.facilities[name].suppliers {
		if first := slices.Index(path, supplier); first >= 0 {
			links[name].Fail("makes a cycle in supply: %s <- %s; remove one link",
				strings.Join(path[first:], " <- "), supplier)
			d.facilities[name] = facilityEntry{facility: d.facilities[name].facility}
		} else if !cleared[supplier] {
			d.breakCycles(append(slices.Clip(path), supplier), links, cleared)
		}
	}
	cleared[name] = true
}

// readFinance sets the discounted working days over which a purchase is spread.
func (d *decoder) readFinance(t *config.Table) {
	d.financed = t.Field("years").Present()
	d.workingDays = discountedYears(t) * t.Field("days_per_year").Between(1, 366, 330)
}

// discountedYears returns what 1 at the end of each year is worth today.
func discountedYears(t *config.Table) float64 {
	years := t.Field("years").Between(0.01, 200, 1)
	rate := t.Field("discount_rate").Between(0, 1, 0)
	if rate == 0 {
		return years
	}
	return (1 - math.Pow(1+rate, -years)) / rate
}

// readFixedCost reads fixed_cost, or the purchase_price that stands in for it.
func (d *decoder) readFixedCost(t *config.Table, otherwise float64) float64 {
	fixed, price := t.Field("fixed_cost"), t.Field("purchase_price")
	if !price.Present() {
		return fixed.Amount(otherwise)
	}
	if fixed.Amount(0) > 0 {
		fixed.Fail("is given as well as purchase_price, which stands in for it; remove it, or set it to 0")
	}
	if !d.financed {
		price.Fail("needs the time to spread it over; " +
			"add [finance] with years, and perhaps discount_rate and days_per_year")
	}
	return price.Amount(0) / d.workingDays
}
