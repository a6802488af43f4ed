package alns

import (
	"cmp"
	"math"
	"slices"

	"github.com/lastmile/lastmile/optimize/internal/model"
	"github.com/lastmile/lastmile/optimize/internal/network"
)

// A vendorChooser applies Emeç et al.'s six rules, which choose the vendors of each removed order before it is
// inserted. It tells the evaluator through its Bias.
type vendorChooser struct {
	search    *search
	bias      []float64 // by node: +Inf at the vendors that were not chosen
	leastLegs []float64 // by order: the least that the legs around it and its pick-ups have been
	bestNodes [][]int32 // by order and pick-up: where it was made then
}

// addVendorRules adds the rules. Those with noise draw from the nearest share freedom of the vendors.
func (a *search) addVendorRules(freedom float64) {
	m := a.model
	v := &vendorChooser{
		search:    a,
		bias:      make([]float64, len(m.Nodes)),
		leastLegs: slices.Repeat([]float64{math.Inf(1)}, int(m.EndOrder)),
		bestNodes: make([][]int32, m.EndOrder),
	}
	nearOrder := func(freedom float64) func() {
		return v.rule(func(c int32) []int32 { return v.nearest(c, freedom, v.distanceFrom(c, nil)) })
	}
	nearTrip := func(freedom float64) func() {
		return v.rule(func(c int32) []int32 { return v.nearest(c, freedom, v.distanceFrom(c, v.tripNear(c))) })
	}
	a.vendors = v
	a.vendorRules = a.addWheel(
		op("vendor node-neighbourhood", nearOrder(0)),
		op("vendor route-neighbourhood", nearTrip(0)),
		op("vendor node-neighbourhood-noise", nearOrder(freedom)),
		op("vendor route-neighbourhood-noise", nearTrip(freedom)),
		op("vendor random", nearOrder(1)),
		op("vendor historical", v.rule(func(c int32) []int32 { return v.bestNodes[c] })),
	)
}

// rule returns the operation that allows each removed order only the nodes that choose gives it, one for each of
// its pick-ups. If that gives none, all are allowed.
func (v *vendorChooser) rule(choose func(c int32) []int32) func() {
	a := v.search
	return func() {
		clear(v.bias)
		a.evaluator.Bias = v.bias
		for _, c := range a.state.Removed {
			pickups := a.model.Orders[c].Pickups
			if len(pickups) == 0 {
				continue
			}
			for p, chosen := range choose(c) {
				for _, w := range pickups[p] {
					v.bias[w] = math.Inf(1)
				}
				v.bias[chosen] = 0
			}
		}
	}
}

// allowAll takes back the choice of c's vendors.
func (v *vendorChooser) allowAll(c int32) {
	for _, choices := range v.search.model.Orders[c].Pickups {
		for _, w := range choices {
			v.bias[w] = 0
		}
	}
}

// nearest covers c's pick-ups with vendors drawn from the nearest share freedom of each list. A vendor that is
// chosen supplies all that it can. Each pick-up leads once, and the set whose farthest vendor is nearest wins.
func (v *vendorChooser) nearest(c int32, freedom float64, distance func(w int32) float64) (best []int32) {
	m := v.search.model
	pickups := m.Orders[c].Pickups
	byDistance := func(x, y int32) int { return cmp.Compare(distance(x), distance(y)) }
	least := math.Inf(1)
	for lead := range pickups {
		set := make([]int32, len(pickups))
		farthest := 0.0
		for k := range pickups {
			p := (lead + k) % len(pickups)
			if set[p] != 0 {
				continue
			}
			sorted := slices.SortedStableFunc(slices.Values(pickups[p]), byDistance)
			chosen := sorted[int(v.search.random.Fraction()*freedom*float64(len(sorted)))]
			farthest = max(farthest, distance(chosen))
			for q, choices := range pickups {
				if set[q] == 0 {
					set[q] = m.ChoiceAt(choices, m.Nodes[chosen].Site)
				}
			}
		}
		if farthest < least {
			best = set
			least = farthest
		}
		if freedom == 1 {
			break // the random rule must not favour the near ones
		}
	}
	return best
}

// tripNear returns the stops of the trip of one of c's nearest neighbours, if any is on a trip.
func (v *vendorChooser) tripNear(c int32) (stops []network.Stop) {
	a := v.search
	for _, b := range a.near[c] {
		if t := a.state.TripOf(b); t != nil {
			stops = t.Stops
			if a.random.Chance(0.5) {
				break
			}
		}
	}
	return stops
}

// distanceFrom measures vendors from order c or from the nearest of the stops.
func (v *vendorChooser) distanceFrom(c int32, stops []network.Stop) func(w int32) float64 {
	m := v.search.model
	return func(w int32) float64 {
		net, spot := m.Networks[0], m.Nodes[w].Spot
		least := net.Distance(spot, c)
		for _, st := range stops {
			least = min(least, net.Distance(spot, st.Spot))
		}
		return least
	}
}

// remember notes c's vendors if the legs around them and c are the shortest yet.
func (v *vendorChooser) remember(c int32) {
	a, m := v.search, v.search.model
	pickups := len(m.Orders[c].Pickups)
	if pickups == 0 {
		return
	}
	stops := a.state.TripOf(c).Stops[:a.state.Where[c].At]
	legs := a.legsAround(c)
	for i, st := range stops {
		if m.Owner(st.Node) == c {
			legs += stops[i-1].Leg + st.Leg
		}
	}
	if legs >= v.leastLegs[c] {
		return
	}
	v.leastLegs[c] = legs
	v.bestNodes[c] = make([]int32, pickups)
	for _, st := range stops {
		if n := &m.Nodes[st.Node]; n.Owner == c && n.Pickup != model.NoPickup {
			v.bestNodes[c][n.Pickup] = st.Node
		}
	}
}
