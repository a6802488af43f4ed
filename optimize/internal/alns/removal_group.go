package alns

import (
	"cmp"
	"math"
	"slices"

	"github.com/lastmile/lastmile/optimize/internal/network"
	"github.com/lastmile/lastmile/optimize/internal/route"
	"github.com/lastmile/lastmile/optimize/internal/span"
)

// A group is a trip, a vehicle or a facility, seen as a set of trips to remove.
type group struct {
	trips          []*route.Trip
	centre         network.Point
	load, capacity float64
	start, end     float64
	key            float64 // groups are removed in this order
}

type grouping int

const (
	byTrip grouping = iota
	byVehicle
	byFacility
)

func (a *search) groups(kind grouping) []group {
	var all []group
	index := map[int]int{}
	for id, v := range a.state.Vehicles {
		for _, turn := range v.Turns {
			t, f := turn.Trip, v.Fleet
			name := [...]int{byTrip: int(t.ID), byVehicle: id, byFacility: int(f.Facility)}[kind]
			if _, met := index[name]; !met {
				index[name] = len(all)
				all = append(all, group{start: span.Units(turn.Before.Finish())})
			}
			g := &all[index[name]]
			g.trips = append(g.trips, t)
			g.load += float64(t.Summary.Load)
			g.capacity += float64(f.Capacity)
			if kind == byFacility {
				g.capacity = float64(a.model.Facilities[f.Facility].Capacity)
			}
			g.end = span.Units(turn.Before.Then(0, turn.Whole).Finish())
		}
	}
	return all
}

// removeGroups empties groups in the order of the keys that setKeys gives them. It stops at a.count,
// or if whole is set, at the end of the vehicle or trip that reaches it.
func (a *search) removeGroups(kind grouping, setKeys func([]group), whole bool) {
	all := a.groups(kind)
	if len(all) == 0 {
		return
	}
	setKeys(all)
	slices.SortStableFunc(all, func(x, y group) int { return cmp.Compare(x.key, y.key) })
	var last *route.Vehicle
	for _, g := range all {
		for _, t := range g.trips {
			if a.wanted() <= 0 && (kind == byTrip || t.Vehicle != last) {
				return
			}
			last = t.Vehicle
			stops := t.Size()
			if !whole {
				stops = min(stops, a.wanted())
			}
			a.state.Cut(t, 1, stops+1)
			a.state.Settle(last)
		}
	}
}

func (a *search) atRandom(all []group) {
	for i := range all {
		all[i].key = a.random.Fraction()
	}
}

func byUse(all []group) {
	for i := range all {
		all[i].key = all[i].load / max(all[i].capacity, 1)
	}
}

func (a *search) byRelatedness(all []group) {
	for i := range all {
		g := &all[i]
		stops := 0.0
		for _, t := range g.trips {
			for _, st := range t.Stops[1 : t.Size()+1] {
				stops++
				g.centre = meanWith(g.centre, a.scales.points[a.model.Owner(st.Node)], stops)
			}
		}
	}
	pivot := all[a.random.Below(len(all))]
	for i, g := range all {
		apart := math.Hypot(g.centre.X-pivot.centre.X, g.centre.Y-pivot.centre.Y) +
			math.Abs(g.start-pivot.start) + math.Abs(g.end-pivot.end)
		all[i].key = -relatedness(g.load-pivot.load, kinship(g.trips[0], pivot.trips[0]), apart)
	}
}
