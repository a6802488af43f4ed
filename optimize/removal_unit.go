package optimize

import (
	"cmp"
	"math"
	"slices"
)

// A unit is a trip, a vehicle or a facility, seen as a set of trips to remove.
type unit struct {
	trips          []*trip
	centre         Point
	load, capacity float64
	start, end     float64
	key            float64
}

const (
	byTrip = iota
	byVehicle
	byFacility
)

func (a *adaptive) unitsOf(kind int) []unit {
	var all []unit
	slots := map[int]int{}
	for id, v := range a.vehicles {
		for _, turn := range v.turns {
			t := turn.trip
			name := [...]int{byTrip: int(t.id), byVehicle: id, byFacility: int(v.fleet.depot)}[kind]
			if _, met := slots[name]; !met {
				slots[name], all = len(all), append(all, unit{start: units(turn.before.finish())})
			}
			u := &all[slots[name]]
			u.trips, u.load, u.capacity = append(u.trips, t), u.load+float64(t.load), u.capacity+float64(t.fleet.capacity)
			u.end = units(turn.before.then(0, t.whole()).finish())
			if kind == byFacility {
				u.capacity = float64(a.facilities[v.fleet.depot].capacity)
			}
		}
	}
	return all
}

// removeUnits empties units in the order that sort gives them. It stops at a.count, or if whole
// is set, at the end of the vehicle or trip that reaches it.
func (a *adaptive) removeUnits(kind int, sort func([]unit), whole bool) {
	all := a.unitsOf(kind)
	if len(all) == 0 {
		return
	}
	sort(all)
	slices.SortStableFunc(all, func(x, y unit) int { return cmp.Compare(x.key, y.key) })
	var last *vehicle
	for _, u := range all {
		for _, t := range u.trips {
			if a.wanted() <= 0 && (kind == byTrip || t.vehicle != last) {
				return
			}
			last = t.vehicle
			to := t.size()
			if !whole {
				to = min(to, a.wanted())
			}
			a.cut(t, 1, to+1)
			a.settle(last)
		}
	}
}

func (a *adaptive) atRandom(all []unit) {
	for i := range all {
		all[i].key = a.random.unit()
	}
}

func byUse(all []unit) {
	for i := range all {
		all[i].key = all[i].load / max(all[i].capacity, 1)
	}
}

func (a *adaptive) byRelatedness(all []unit) {
	for i := range all {
		u, n := &all[i], 0.0
		for _, t := range u.trips {
			for _, st := range t.stops[1 : t.size()+1] {
				p := a.memory.points[a.owner(st.node)]
				n++
				u.centre = Point{u.centre.X + (p.X-u.centre.X)/n, u.centre.Y + (p.Y-u.centre.Y)/n}
			}
		}
	}
	pivot := all[a.random.below(len(all))]
	for i, u := range all {
		apart := math.Hypot(u.centre.X-pivot.centre.X, u.centre.Y-pivot.centre.Y) + math.Abs(u.start-pivot.start) + math.Abs(u.end-pivot.end)
		all[i].key = -relatedness(u.load-pivot.load, kinship(u.trips[0], pivot.trips[0]), apart)
	}
}
