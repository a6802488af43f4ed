package scenario

import (
	"maps"
	"math"
	"slices"
	"strings"

	"github.com/lastmile/lastmile/internal/config"
)

// A site is a facility as the file has it, before a strategy numbers it.
type site struct {
	Facility
	supplier string
}

func (d *decoder) readFacilities(tables *config.Table) {
	d.facilities = map[string]site{}
	links := map[string]config.Field{}
	for _, name := range tables.Keys() {
		t := tables.Table(name)
		s := site{Facility: Facility{
			Name: name, Place: d.readPlace(t), Supplier: -1,
			Capacity:  limit(t.Field("capacity"), 0, unlimited),
			Reach:     scaled(t.Field("reach"), d.kmPerUnit, unlimited),
			FixedCost: t.Field("fixed_cost").Amount(0),
		}}
		from, by := t.Field("supplied_from"), t.Field("supplied_by")
		if from.Present() || by.Present() {
			s.supplier = from.Need("name the facility that supplies it").Name("facility", tables.Keys(), "")
			s.SuppliedBy = d.vehicle(by.Need("name the vehicle that carries its supply"))
			if math.IsInf(s.SuppliedBy.Capacity, 1) {
				by.Fail("names a vehicle with no capacity, so a parcel's share of it is unknown; give %s one", s.SuppliedBy.Name)
			}
		}
		d.facilities[name], links[name] = s, from
	}
	for _, name := range tables.Keys() {
		var path []string
		for at := name; at != "" && len(path) <= len(links); at = d.facilities[at].supplier {
			if path = append(path, at); len(path) > 1 && at == name {
				links[name].Fail("makes a cycle in supply: %s; remove one link", strings.Join(path, " <- "))
				d.facilities[name] = site{Facility: d.facilities[name].Facility}
				break
			}
		}
	}
}

// readStrategies checks every strategy, and returns those that the sweep names.
func (d *decoder) readStrategies(tables *config.Table, swept config.Field) []Strategy {
	if len(tables.Keys()) == 0 {
		tables.Field("").Fail(`is missing; add a table such as [strategy.vans] with fleet = [{ at = "depot", vehicle = "electric-van", count = 5 }]`)
		return nil
	}
	byName := map[string]Strategy{}
	var all []Strategy
	for _, name := range tables.Keys() {
		byName[name] = d.readStrategy(name, tables.Table(name))
		all = append(all, byName[name])
	}
	if !swept.Present() {
		return all
	}
	var chosen []Strategy
	for _, f := range swept.List() {
		chosen = append(chosen, byName[f.Name("strategy", tables.Keys(), "")])
	}
	return chosen
}

func (d *decoder) readStrategy(name string, t *config.Table) Strategy {
	s := Strategy{Name: name, Nearest: t.Field("assign").Choice("cheapest", "nearest") == "nearest"}
	t.Field("supply").Choice("per-parcel")
	entries := t.Field("fleet").List()
	if len(entries) == 0 {
		t.Field("fleet").Fail(`is missing or empty; list entries such as { at = "depot", vehicle = "electric-van", count = 5 }`)
	}
	for _, entry := range entries {
		f := d.readFleet(&s, entry.Table())
		if f.Facility >= 0 && slices.ContainsFunc(s.Fleets, func(g Fleet) bool { return g.Facility == f.Facility && g.Vehicle.Name == f.Vehicle.Name }) {
			entry.Fail("repeats %s at %s; make it one entry", f.Vehicle.Name, s.Facilities[f.Facility].Name)
		}
		s.Fleets = append(s.Fleets, f)
	}
	return s
}

func (d *decoder) readFleet(s *Strategy, t *config.Table) Fleet {
	at := t.Field("at").Need("name the facility").Name("facility", slices.Sorted(maps.Keys(d.facilities)), "")
	f := Fleet{Facility: d.include(s, at), Vehicle: d.vehicle(t.Field("vehicle").Need("name the type of vehicle")), offset: d.historyDays}
	count := t.Field("count").Need("say how many vehicles are owned")
	for _, item := range count.List() {
		f.counts = append(f.counts, item.Whole(0, maxVehicles, 0))
	}
	if days := d.historyDays + d.calendar.Days; count.IsList() && len(f.counts) < days {
		count.Fail("has %d entries and needs %d: one for each of %d days of history and %d simulated days", len(f.counts), days, d.historyDays, d.calendar.Days)
	}
	return f
}

// include adds a facility and its suppliers to s, and returns its index; -1 for no name.
func (d *decoder) include(s *Strategy, name string) int {
	if name == "" {
		return -1
	}
	if i := slices.IndexFunc(s.Facilities, func(f Facility) bool { return f.Name == name }); i >= 0 {
		return i
	}
	f := d.facilities[name]
	f.Supplier = d.include(s, f.supplier)
	s.Facilities = append(s.Facilities, f.Facility)
	return len(s.Facilities) - 1
}
