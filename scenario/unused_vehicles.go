package scenario

import (
	"slices"
	"strings"

	"github.com/lastmile/lastmile/internal/plumbing/config"
)

// roles is a set of the parts that a type of vehicle plays.
type roles int

const (
	inFleet roles = 1 << iota
	asCarrier
	asFeeder
	perParcelSupply
	customersOwn

	owned     = inFleet | asCarrier
	timed     = owned | asFeeder
	operators = timed | perParcelSupply
)

// String says what a vehicle with these roles is, and so why a key that needs another does not apply.
func (r roles) String() string {
	var all []string
	for i, text := range []string{
		"a fleet's own vehicle, which goes by road",
		"a carrier",
		"a feeder, which is hired for one trip at the cost of its distance and hours",
		"per-parcel supply, which takes no time and costs only its distance and hours",
		"a customer's own, of which only the emissions count",
	} {
		if r&(1<<i) != 0 {
			all = append(all, text)
		}
	}
	return strings.Join(all, "; or ")
}

// vehicleKeys lists the roles in which each key counts. The emissions count in all.
var vehicleKeys = []struct {
	key   string
	roles roles
}{
	{"capacity", operators}, {"speed", operators}, {"range", operators},
	{"cost_per_distance", operators}, {"cost_per_hour", operators},
	{"shift", timed}, {"load_time", timed}, {"stop_time", timed},
	{"max_trips", owned}, {"refuel_time", owned},
	{"fixed_cost", owned}, {"purchase_price", owned}, {"rental_cost", owned},
	{"flies", asCarrier}, {"profile", operators | customersOwn},
	{"max_weight", timed}, {"max_volume", timed}, {"break", inFleet},
	{"traffic_share", inFleet | asFeeder}, {"overtime_per_hour", inFleet | asFeeder},
}

// vehicleRoles returns the roles of each type of vehicle that the strategies use.
func (k *keyCheck) vehicleRoles() map[*Vehicle]roles {
	used := map[*Vehicle]roles{}
	for _, s := range k.strategies {
		for _, f := range s.Fleets {
			used[f.Vehicle] |= inFleet
			if f.Carrier != nil {
				used[f.Carrier] |= asCarrier
			}
		}
		for i, f := range s.Facilities {
			if s.Fed(i) {
				used[f.SuppliedBy] |= asFeeder
			}
			if f.Supplier >= 0 && !s.alwaysFed(i) {
				used[f.SuppliedBy] |= perParcelSupply
			}
		}
		if v := k.cell.Collection.Vehicle; v != nil && len(s.Points) > 0 {
			used[v] |= customersOwn
		}
	}
	return used
}

func (k *keyCheck) checkEmissionPrices() {
	var most Emissions
	for v := range k.vehicleRoles() {
		e := v.Emissions
		if grid := k.cell.Grid; v.KWhPerKm > 0 {
			e = Emissions{e.CO2 + grid.CO2, e.CO + grid.CO, e.NOx + grid.NOx, e.PM + grid.PM}
		}
		most = Emissions{max(most.CO2, e.CO2), max(most.CO, e.CO), max(most.NOx, e.NOx), max(most.PM, e.PM)}
	}
	prices := k.top.Table("emission_price")
	why := "no vehicle's emissions have any" + k.inThisRun()
	for i, grams := range []float64{most.CO2, most.CO, most.NOx, most.PM} {
		if f := prices.Field([]string{"co2", "co", "nox", "pm"}[i]); written(f) {
			k.needs(grams > 0, why, f)
		}
	}
}

func (k *keyCheck) checkVehicles() {
	tables := k.top.Table("vehicle")
	own := map[string]roles{}
	for v, has := range k.vehicleRoles() {
		own[v.Name] |= has
	}
	// reached returns the roles of a vehicle, and of all that take the key from it through like.
	var reached func(name, key string) roles
	reached = func(name, key string) roles {
		all := own[name]
		for _, other := range tables.Keys() {
			t := tables.Table(other)
			if other != name && t.Field("like").Text("") == name && !overrides(t, key) {
				all |= reached(other, key)
			}
		}
		return all
	}
	for _, name := range tables.Keys() {
		used := reached(name, "like") != 0
		k.needs(used, "no strategy uses the vehicle"+k.inThisRun(), tables.Field(name))
		if !used {
			continue
		}
		t := tables.Table(name)
		for _, rule := range vehicleKeys {
			f := t.Field(rule.key)
			if !written(f) {
				continue
			}
			switch has := reached(name, rule.key); {
			case has == 0:
				k.needs(false, "every vehicle that is like it has its own", f)
			case rule.key == "profile" && k.cell.Travel.streets == nil:
				k.needs(false, `travel.metric is not "roads"`, f)
			case rule.key == "speed" && k.cell.Travel.HasDurations() && k.cell.Travel.streets == nil:
				k.needs(has&asCarrier != 0, "the travel times are given", f)
			case rule.key == "max_weight" && !k.cell.ordersHave(weightOf):
				k.needs(false, "no order has a weight; give demand.weight_kg, or the orders file that column", f)
			case rule.key == "max_volume" && !k.cell.ordersHave(volumeOf):
				k.needs(false, "no order has a volume; give demand.volume_l, or the orders file that column", f)
			case rule.key == "traffic_share" && !k.cell.hasTraffic():
				k.needs(false, "there is no [traffic]", f)
			case rule.key == "overtime_per_hour" && !k.mayRunLate():
				k.needs(false, alwaysOnTime, f)
			default:
				k.needs(has&rule.roles != 0, "the vehicle is only "+has.String(), f)
			}
		}
	}
}

// overrides reports whether a table has its own value for a key that it would otherwise take from another.
func overrides(t *config.Table, key string) bool {
	if costs := []string{"fixed_cost", "purchase_price"}; slices.Contains(costs, key) {
		return t.Field(costs[0]).Present() || t.Field(costs[1]).Present()
	}
	return key != "like" && t.Field(key).Present()
}
