package optimize

import (
	"cmp"
	"math"
	"slices"
)

// Emeç et al.'s six rules choose the vendors of each removed order before it is inserted.

func (a *adaptive) addVendorRules(freedom float64) {
	a.pinned, a.memory.bestVendors = make([]int32, len(a.nodes)), make([]int32, len(a.nodes))
	rule := func(pin func(c int32)) func() {
		return func() {
			for _, c := range a.removed {
				if len(a.ways[c].pickups) > 0 {
					pin(c)
				}
			}
		}
	}
	nearOrder := func(freedom float64) func(int32) {
		return func(c int32) {
			a.pinNearest(c, freedom, func(w int32) float64 { return a.network.distance(a.ways[w].spot, c) })
		}
	}
	nearTrip := func(freedom float64) func(int32) {
		return func(c int32) { a.pinNearest(c, freedom, a.distanceFromTripNear(c)) }
	}
	a.vendorRules = a.wheel(
		op("vendor node-neighbourhood", rule(nearOrder(0))),
		op("vendor route-neighbourhood", rule(nearTrip(0))),
		op("vendor node-neighbourhood-noise", rule(nearOrder(freedom))),
		op("vendor route-neighbourhood-noise", rule(nearTrip(freedom))),
		op("vendor random", rule(nearOrder(1))),
		op("vendor historical", rule(func(c int32) {
			for _, choices := range a.ways[c].pickups {
				a.pinned[choices[0]] = a.memory.bestVendors[choices[0]]
			}
		})),
	)
}

// pinNearest covers c's pick-ups with vendors drawn from the nearest share freedom of each list.
// A vendor that is chosen supplies all that it can. Each pick-up leads once, and the set whose
// farthest vendor is nearest wins.
func (a *adaptive) pinNearest(c int32, freedom float64, distance func(w int32) float64) {
	pickups := a.ways[c].pickups
	least := math.Inf(1)
	for lead := range pickups {
		set, farthest := make([]int32, len(pickups)), 0.0
		for k := range pickups {
			p := (lead + k) % len(pickups)
			if set[p] != 0 {
				continue
			}
			sorted := slices.SortedStableFunc(slices.Values(pickups[p]), func(v, w int32) int { return cmp.Compare(distance(v), distance(w)) })
			chosen := sorted[int(a.random.unit()*freedom*float64(len(sorted)))]
			farthest = max(farthest, distance(chosen))
			for q, choices := range pickups {
				if i := slices.IndexFunc(choices, func(w int32) bool { return a.ways[w].site == a.ways[chosen].site }); i >= 0 && set[q] == 0 {
					set[q] = choices[i]
				}
			}
		}
		if farthest < least {
			least = farthest
			for p, choices := range pickups {
				a.pinned[choices[0]] = set[p]
			}
		}
		if freedom == 1 {
			return
		}
	}
}

// distanceFromTripNear measures vendors from the trip of one of c's nearest neighbours.
func (a *adaptive) distanceFromTripNear(c int32) func(w int32) float64 {
	var stops []stop
	for _, b := range a.near[c] {
		if t := a.tripOf(b); t != nil {
			if stops = t.stops; a.random.chance(0.5) {
				break
			}
		}
	}
	return func(w int32) float64 {
		least := a.network.distance(a.ways[w].spot, c)
		for _, st := range stops {
			least = min(least, a.network.distance(a.ways[w].spot, st.spot))
		}
		return least
	}
}

func (a *adaptive) unpin(c int32) {
	if a.pinned != nil {
		for _, choices := range a.ways[c].pickups {
			a.pinned[choices[0]] = 0
		}
	}
}

// rememberVendors notes c's vendors if the legs around them and c are the shortest yet.
func (a *adaptive) rememberVendors(c int32) {
	if len(a.ways[c].pickups) == 0 {
		return
	}
	stops, legs := a.tripOf(c).stops[:a.where[c].at], a.legsAround(c)
	for i, st := range stops {
		if a.ways[st.node].owner == c {
			legs += stops[i-1].leg + st.leg
		}
	}
	if legs >= a.memory.leastService[c] {
		return
	}
	a.memory.leastService[c] = legs
	for _, st := range stops {
		if way := &a.ways[st.node]; way.owner == c {
			a.memory.bestVendors[a.ways[c].pickups[way.pickup][0]] = st.node
		}
	}
}
