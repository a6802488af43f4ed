package alns

import (
	"math"

	"github.com/lastmile/lastmile/optimize/internal/model"
	"github.com/lastmile/lastmile/optimize/internal/network"
	"github.com/lastmile/lastmile/optimize/internal/route"
	"github.com/lastmile/lastmile/optimize/internal/span"
)

// scales are the extents of a problem, by which the operators weigh unlike things against each other.
type scales struct {
	points                   []network.Point // by order
	longestLeg, costliestLeg float64
	lastOpening, largestSize float64
}

func measureScales(m *model.Model) scales {
	net := m.Networks[0]
	s := scales{points: net.Points}
	farthest := m.FirstOrder
	for c := m.FirstOrder; c < m.EndOrder; c++ {
		if net.Distance(0, c) > net.Distance(0, farthest) {
			farthest = c
		}
		s.lastOpening = max(s.lastOpening, span.Units(m.Nodes[c].Service.Early))
		s.largestSize = max(s.largestSize, float64(m.Nodes[c].Size))
	}
	for c := range m.EndOrder {
		s.longestLeg = max(s.longestLeg, net.Distance(farthest, c))
		if net.Points == nil { // a matrix has no map, so two distances stand in for coordinates
			s.points = append(s.points, network.Point{X: net.Distance(0, c), Y: net.Distance(farthest, c)})
		}
	}
	for _, f := range m.Fleets {
		s.costliestLeg = max(s.costliestLeg, s.longestLeg*f.DrivingRate())
	}
	return s
}

// remember notes each order's best position so far.
func (a *search) remember() {
	for c := a.model.FirstOrder; c < a.model.EndOrder; c++ {
		if a.state.TripOf(c) != nil {
			a.leastLegs[c] = min(a.leastLegs[c], a.legsAround(c))
			if a.vendors != nil {
				a.vendors.remember(c)
			}
		}
	}
}

// The rest measure orders that are on trips.

func (a *search) legsAround(c int32) float64 {
	stops, at := a.state.TripOf(c).Stops, a.state.Where[c].At
	return stops[at-1].Leg + stops[at].Leg
}

func (a *search) detour(c int32) float64 {
	t, at := a.state.TripOf(c), a.state.Where[c].At
	return a.legsAround(c) - t.Fleet.Network.Distance(t.Stops[at-1].Spot, t.Stops[at+1].Spot)
}

func (a *search) detourCost(c int32) float64 {
	t := a.state.TripOf(c)
	cost := a.detour(c)*t.Fleet.DrivingRate() + a.model.Terms(c, t.Fleet.Facility).Cost
	if t.Size() == 1 && len(t.Vehicle.Turns) == 1 {
		cost += t.Fleet.FixedCost
	}
	return cost
}

// serviceStart is the earliest, were the order's trip its vehicle's first.
func (a *search) serviceStart(c int32) float64 {
	if !a.model.Has.Windows {
		return 0
	}
	t := a.state.TripOf(c)
	return span.Units(t.Clocks[a.state.Where[c].At].Forward.Finish() - a.model.DoorStop(c, t.Fleet).Duration)
}

func (a *search) slack(c int32) float64 {
	return math.Abs(a.serviceStart(c) - span.Units(a.model.Nodes[c].Service.Early))
}

func (a *search) regression(c int32) float64 { return a.legsAround(c) - a.leastLegs[c] }

func (a *search) meanLegSaved(c int32) float64 {
	t := a.state.TripOf(c)
	distance := t.Summary.Distance
	return distance/float64(t.Size()+2) - (distance-a.detour(c))/float64(t.Size()+1)
}

// shaw returns Shaw's measure with the given weights, each term scaled to at most 1.
func (a *search) shaw(distance, start, trip, size float64) func(b, c int32) float64 {
	nodes, net, where := a.model.Nodes, a.model.Networks[0], a.state.Where
	distance /= max(a.scales.longestLeg, 1e-12)
	start /= max(a.scales.lastOpening, 1)
	size /= max(a.scales.largestSize, 1)
	return func(b, c int32) float64 {
		apart := trip
		if where[b].Trip == where[c].Trip {
			apart = -trip
		}
		return apart + distance*net.Distance(b, c) + start*math.Abs(a.serviceStart(b)-a.serviceStart(c)) +
			size*math.Abs(float64(nodes[b].Size-nodes[c].Size))
	}
}

// unrelatedness is the negative of Jaller and Pahwa's relatedness of two orders.
func (a *search) unrelatedness(b, c int32) float64 {
	x, y := &a.model.Nodes[b], &a.model.Nodes[c]
	apart := a.model.Networks[0].Distance(b, c) + math.Abs(span.Units(x.Service.Early-y.Service.Early)) +
		math.Abs(span.Units(x.Service.Late-y.Service.Late))
	return -relatedness(float64(x.Size-y.Size), kinship(a.state.TripOf(b), a.state.TripOf(c)), apart)
}

func relatedness(sizeGap, kinship, apart float64) float64 {
	return (math.Abs(sizeGap) + kinship) / (apart + 1e-9)
}

func kinship(t, u *route.Trip) float64 {
	switch {
	case t == u:
		return 4
	case t.Vehicle == u.Vehicle:
		return 3
	case t.Fleet.Facility == u.Fleet.Facility:
		return 2
	}
	return 1
}
