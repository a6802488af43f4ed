package scenario

import (
	"math"
	"slices"

	"github.com/lastmile/lastmile/internal/plumbing/config"
)

// inThisRun ends a reason that holds only for the strategies that run.
func (k *keyCheck) inThisRun() string {
	if k.varied {
		return " in this run"
	}
	return ""
}

// anyFacility reports whether a test holds for the facility of that name in one of the strategies.
func (k *keyCheck) anyFacility(name string, test func(s *Strategy, i int) bool) bool {
	return k.anyStrategy(func(s *Strategy) bool {
		i := slices.IndexFunc(s.Facilities, func(f Facility) bool { return f.Name == name })
		return i >= 0 && test(s, i)
	})
}

func (s *Strategy) hasFleetAt(facility int) bool {
	return slices.ContainsFunc(s.Fleets, func(f Fleet) bool { return f.Facility == facility && !f.Feeder })
}

func (k *keyCheck) checkFacilities() {
	tables := k.top.Table("facility")
	for _, name := range tables.Keys() {
		used := k.anyFacility(name, func(*Strategy, int) bool { return true })
		k.needs(used, "no fleet is at it or supplied from it"+k.inThisRun(), tables.Field(name))
		if !used {
			continue
		}
		t := tables.Table(name)
		k.needs(k.anyFacility(name, (*Strategy).hasFleetAt),
			"no fleet delivers from it, and a reach does not limit the hubs that it supplies", t.Field("reach"))
		if f := t.Field("handling_time"); written(f) {
			k.needs(k.anyFacility(name, (*Strategy).Fed),
				`no feeder brings its parcels; that takes a hub in a strategy with supply = "routed"`, f)
		}
	}
}

func (k *keyCheck) checkPoints() {
	var points []Point
	for _, s := range k.strategies {
		points = append(points, s.Points...)
	}
	tables, defaults := k.top.Table("point"), k.top.Table("collection")
	k.needs(len(points) > 0, "no strategy has points"+k.inThisRun(), tables.Field(""), defaults.Field(""))
	if len(points) == 0 {
		return
	}
	var used []*config.Table
	for _, name := range tables.Keys() {
		listed := slices.ContainsFunc(points, func(p Point) bool { return p.Name == name })
		k.needs(listed, "no strategy lists the point"+k.inThisRun(), tables.Field(name))
		if listed {
			used = append(used, tables.Table(name))
		}
	}
	limited := slices.ContainsFunc(points, func(p Point) bool { return !math.IsInf(p.Capacity, 1) })
	for _, key := range defaults.Keys() {
		if key == "compartment" {
			k.needs(limited, "no point has a capacity", defaults.Field(key))
			continue
		}
		taken := slices.ContainsFunc(used, func(t *config.Table) bool { return !overrides(t, key) })
		k.needs(taken, "every point has its own", defaults.Field(key))
	}
}

func (k *keyCheck) checkStrategies() {
	tables := k.top.Table("strategy")
	for _, name := range tables.Keys() {
		i := slices.IndexFunc(k.strategies, func(s Strategy) bool { return s.Name == name })
		k.needs(i >= 0, "the strategy is not in sweep.strategy", tables.Field(name))
		if i >= 0 && k.strategies[i].Nearest {
			fleets := k.strategies[i].Fleets
			several := slices.ContainsFunc(fleets, func(f Fleet) bool { return f.Facility != fleets[0].Facility })
			k.needs(several, "all of its fleets are at one facility", tables.Table(name).Field("assign"))
		}
	}
	designed := k.anyStrategy((*Strategy).Undecided)
	k.needs(designed, "no strategy leaves a site or a count open"+k.inThisRun(), k.top.Field("design"))
	// The design, and the stand-in day of an open horizon, are always budgeted in steps.
	k.needs(k.cell.Search.TimeLimit == 0 || designed || k.cell.Calendar.Open,
		"search.time_limit takes its place", k.top.Table("search").Field("effort"))
}

func (k *keyCheck) checkFinance() {
	owners := slices.Concat(parts(k.top.Field("vehicle")), parts(k.top.Field("facility")), parts(k.top.Field("point")))
	bought := slices.ContainsFunc(append(owners, k.top.Field("collection")), func(f config.Field) bool {
		return f.Node().Get("purchase_price") != nil
	})
	k.needs(bought, "nothing has a purchase_price", k.top.Field("finance"))
}
