package scenario

import (
	"maps"
	"math"
	"slices"
	"strings"

	"github.com/lastmile/lastmile/internal/plumbing/config"
	"github.com/lastmile/lastmile/scenario/internal/limits"
)

// readStrategies checks every strategy, and returns those that the sweep names.
func (d *decoder) readStrategies(tables *config.Table, swept config.Field) []Strategy {
	if len(tables.Keys()) == 0 {
		tables.Field("").Fail(`is missing; add a table such as [strategy.vans] ` +
			`with fleet = [{ at = "depot", vehicle = "electric-van", count = 5 }]`)
		return nil
	}
	byName := map[string]Strategy{}
	for _, name := range tables.Keys() {
		byName[name] = d.readStrategy(name, tables.Table(name))
		d.strategies = append(d.strategies, byName[name])
	}
	if !swept.Present() {
		return d.strategies
	}
	var chosen []Strategy
	for _, f := range swept.List() {
		chosen = append(chosen, byName[f.Name("strategy", tables.Keys(), "")])
	}
	return chosen
}

func (d *decoder) readStrategy(name string, t *config.Table) Strategy {
	s := Strategy{
		Name: name, Description: t.Field("description").Text(""),
		Points:   choose(t.Field("points"), "point", d.points, func(p Point) string { return p.Name }),
		Chargers: choose(t.Field("chargers"), "charger", d.chargers, func(c Charger) string { return c.Name }),
		Nearest:  t.Field("assign").Choice("cheapest", "nearest") == "nearest",
		Routed:   t.Field("supply").Choice("per-parcel", "routed") == "routed",
	}
	entries := t.Field("fleet").List()
	if len(entries) == 0 {
		t.Field("fleet").Fail(
			`is missing or empty; list entries such as { at = "depot", vehicle = "electric-van", count = 5 }`)
	}
	for _, entry := range entries {
		keys := entry.Table()
		f := d.readFleet(keys)
		bases := keys.Field("at")
		if len(bases.List()) == 0 {
			bases.Fail("is missing or empty; name the facility")
		}
		for _, at := range bases.List() {
			f.Facility = d.include(&s, at.Name("facility", slices.Sorted(maps.Keys(d.facilities)), ""))
			if f.Facility < 0 {
				continue
			}
			same := func(g Fleet) bool { return g.Facility == f.Facility && g.Vehicle.Name == f.Vehicle.Name }
			if slices.ContainsFunc(s.Fleets, same) {
				entry.Fail("repeats %s at %s; make it one entry", f.Vehicle.Name, s.Facilities[f.Facility].Name)
			}
			f.anchor = s.Facilities[f.Facility].Place
			s.Fleets = append(s.Fleets, f)
		}
		if !f.Door && f.Carrier == nil && len(s.Points) == 0 {
			keys.Field("door").Fail("is false, so the fleet could deliver nowhere; " +
				"give the strategy points, or the fleet carriers")
		}
	}
	if s.Routed && !slices.ContainsFunc(s.Facilities, func(f Facility) bool { return f.Supplier >= 0 }) {
		t.Field("supply").Fail(`is "routed", but no facility of the strategy has a supplier; ` +
			`give its hubs supplied_from and supplied_by`)
	}
	return s
}

func (d *decoder) readFleet(t *config.Table) Fleet {
	v := d.vehicle(t.Field("vehicle").Need("name the type of vehicle"))
	f := Fleet{Vehicle: v, offset: d.historyDays, Pool: unlimited}
	count, pool, turnout := t.Field("count"), t.Field("pool"), t.Field("turnout")
	for _, item := range count.List() {
		f.Counts = append(f.Counts, item.Whole(0, limits.Vehicles, 0))
	}
	if days := d.historyDays + d.calendar.Days; count.IsList() && len(f.Counts) < days {
		count.Fail("has %d entries and needs %d: one for each of %d days of history and %d simulated days",
			len(f.Counts), days, d.historyDays, d.calendar.Days)
	}
	d.readCarriers(t, &f)
	f.Turnout = turnout.Between(0, 1, 1)
	if !pool.Present() {
		refuse("applies only with pool", turnout)
		return f
	}
	f.Pool = float64(pool.Whole(0, limits.Vehicles, 0))
	if f.Counts == nil {
		f.Counts = []int{0}
	}
	if _, rental := f.DayCosts(); math.IsInf(rental, 1) {
		pool.Fail("needs a price for hiring; give %s a rental_cost, which is 0 if only the hours are paid", v.Name)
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
	entry := d.facilities[name]
	f := entry.facility
	for _, supplier := range entry.suppliers {
		f.Supplier = d.include(s, supplier)
		if len(entry.suppliers) > 1 {
			f.Candidates = append(f.Candidates, f.Supplier)
		}
	}
	s.Facilities = append(s.Facilities, f)
	return len(s.Facilities) - 1
}

// checkDesign faults a strategy that the design could not settle.
func checkDesign(f config.Field, s *Scenario) {
	if !s.Strategy.Undecided() {
		return
	}
	if !s.HasPast() {
		f.Fail("leaves a site or a count to the design, which has nothing to learn from; " +
			"add [demand], set orders.history_days, or give every count")
		return
	}
	facilities := s.Strategy.Facilities
	if !slices.ContainsFunc(facilities, func(f Facility) bool { return f.Optional }) {
		return
	}
	// No more can leave a facility than its own fleets and all those downstream can pass on.
	var outlet func(i int) float64
	outlet = func(i int) (room float64) {
		for j, g := range facilities {
			if g.Supplier == i || slices.Contains(g.Candidates, i) {
				room += outlet(j)
			}
		}
		if slices.ContainsFunc(s.Strategy.Fleets, func(f Fleet) bool { return f.Facility == i && !f.Feeder }) {
			room = unlimited
		}
		return min(room, facilities[i].Capacity)
	}
	var room float64
	var names []string
	for i, g := range facilities {
		if g.Supplier < 0 {
			room += outlet(i)
		}
		if !math.IsInf(g.Capacity, 1) {
			names = append(names, g.Name)
		}
	}
	if parcels := s.meanParcels(); room < parcels {
		f.Fail("cannot hold the demand: with all open, its sites (%.200s) pass at most %.0f parcels a day, "+
			"and %.0f are expected; add sites or increase their capacity",
			strings.Join(names, ", "), room, parcels)
	}
}
