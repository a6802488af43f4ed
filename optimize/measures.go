package optimize

import "math"

// memory is what the adaptive methods know of a problem beyond the plan.
type memory struct {
	points                 []Point // by order node
	longestLeg, dearestLeg float64
	horizon, largest       float64
	leastLegs              []float64 // by order: the least that legsAround has been
	leastService           []float64 // the same with its pick-ups
	bestVendors            []int32   // like pinned, as it was then
	zones                  [4][]int  // by direction and order
	zoneCentre             [4][zoneCount]Point
}

const zoneCount = 11

func (a *adaptive) survey() {
	m, net := &a.memory, a.network
	farthest := a.depots
	m.leastLegs, m.leastService = make([]float64, a.end), make([]float64, a.end)
	for c := a.depots; c < a.end; c++ {
		if net.distance(0, c) > net.distance(0, farthest) {
			farthest = c
		}
		m.leastLegs[c], m.leastService[c] = math.Inf(1), math.Inf(1)
		m.horizon, m.largest = max(m.horizon, units(a.nodes[c].visit.early)), max(m.largest, float64(a.nodes[c].size))
	}
	m.points = net.points
	for c := range a.end {
		m.longestLeg = max(m.longestLeg, net.distance(farthest, c))
		if net.points == nil { // a matrix has no map, so two distances stand in for coordinates
			m.points = append(m.points, Point{net.distance(0, c), net.distance(farthest, c)})
		}
	}
	for _, f := range a.fleets {
		m.dearestLeg = max(m.dearestLeg, m.longestLeg*(f.perDistance+f.perTick*f.pace))
	}
	for k, along := range [4]Point{{0, 1}, {1, 0}, {1, -1}, {1, 1}} {
		a.layZones(k, along)
	}
}

// layZones cuts the map into equal strips across a direction.
func (a *adaptive) layZones(k int, along Point) {
	m := &a.memory
	at := func(c int32) float64 { return m.points[c].X*along.X + m.points[c].Y*along.Y }
	low, high := math.Inf(1), math.Inf(-1)
	for c := a.depots; c < a.end; c++ {
		low, high = min(low, at(c)), max(high, at(c))
	}
	m.zones[k] = make([]int, a.end)
	var members [zoneCount]float64
	for c := a.depots; c < a.end; c++ {
		z := min(int((at(c)-low)/max(high-low, 1e-12)*zoneCount), zoneCount-1)
		m.zones[k][c] = z
		members[z]++
		centre := &m.zoneCentre[k][z]
		*centre = Point{centre.X + (m.points[c].X-centre.X)/members[z], centre.Y + (m.points[c].Y-centre.Y)/members[z]}
	}
}

// remember notes each order's best position so far.
func (a *adaptive) remember() {
	for c := a.depots; c < a.end; c++ {
		if a.tripOf(c) != nil {
			a.memory.leastLegs[c] = min(a.memory.leastLegs[c], a.legsAround(c))
			if a.vendorRules != nil {
				a.rememberVendors(c)
			}
		}
	}
}

// These measure an order that is on a trip.

func (a *adaptive) legsAround(c int32) float64 {
	stops, at := a.tripOf(c).stops, a.where[c].at
	return stops[at-1].leg + stops[at].leg
}

func (a *adaptive) detour(c int32) float64 {
	t, at := a.tripOf(c), a.where[c].at
	return a.legsAround(c) - t.fleet.net.distance(t.stops[at-1].spot, t.stops[at+1].spot)
}

func (a *adaptive) detourCost(c int32) float64 {
	t := a.tripOf(c)
	cost := a.detour(c)*(t.fleet.perDistance+t.fleet.perTick*t.fleet.pace) + a.source(c, t.fleet.depot).cost
	if t.size() == 1 && len(t.vehicle.turns) == 1 {
		cost += t.fleet.fixed
	}
	return cost
}

// serviceStart is the earliest, were its trip the vehicle's first.
func (a *adaptive) serviceStart(c int32) float64 {
	if !a.windows {
		return 0
	}
	t := a.tripOf(c)
	return units(t.clocks[a.where[c].at].forward.finish() - a.visit(c, t.fleet).duration)
}

func (a *adaptive) slack(c int32) float64 {
	return math.Abs(a.serviceStart(c) - units(a.nodes[c].visit.early))
}

func (a *adaptive) regression(c int32) float64 { return a.legsAround(c) - a.memory.leastLegs[c] }

func (a *adaptive) meanLegSaved(c int32) float64 {
	t := a.tripOf(c)
	return t.distance/float64(t.size()+2) - (t.distance-a.detour(c))/float64(t.size()+1)
}

// shaw returns Shaw's measure with the given weights, each term scaled to at most 1.
func (a *adaptive) shaw(distance, start, trip, size float64) func(b, c int32) float64 {
	m := &a.memory
	distance, start, size = distance/max(m.longestLeg, 1e-12), start/max(m.horizon, 1), size/max(m.largest, 1)
	return func(b, c int32) float64 {
		apart := trip
		if a.where[b].trip == a.where[c].trip {
			apart = -trip
		}
		return apart + distance*a.network.distance(b, c) + start*math.Abs(a.serviceStart(b)-a.serviceStart(c)) +
			size*math.Abs(float64(a.nodes[b].size-a.nodes[c].size))
	}
}

// unrelatedness is the negative of Jaller and Pahwa's relatedness of two orders.
func (a *adaptive) unrelatedness(b, c int32) float64 {
	t, u, m, n := a.tripOf(b), a.tripOf(c), &a.nodes[b], &a.nodes[c]
	apart := a.network.distance(b, c) + math.Abs(units(m.visit.early-n.visit.early)) + math.Abs(units(m.visit.late-n.visit.late))
	return -relatedness(float64(m.size-n.size), kinship(t, u), apart)
}

func relatedness(sizeGap, kinship, apart float64) float64 {
	return (math.Abs(sizeGap) + kinship) / (apart + 1e-9)
}

func kinship(t, u *trip) float64 {
	switch {
	case t == u:
		return 4
	case t.vehicle == u.vehicle:
		return 3
	case t.fleet.depot == u.fleet.depot:
		return 2
	}
	return 1
}
