package alns

import (
	"math"
	"slices"

	"github.com/lastmile/lastmile/optimize/internal/model"
	"github.com/lastmile/lastmile/optimize/internal/network"
	"github.com/lastmile/lastmile/optimize/internal/route"
	"github.com/lastmile/lastmile/optimize/internal/span"
)

const zoneCount = 11

// A zoning cuts the map into equal strips.
type zoning struct {
	name    string
	zoneOf  []int // by order
	centres [zoneCount]network.Point
}

// layZonings returns Emeç et al.'s four zonings.
func layZonings(m *model.Model, points []network.Point) []*zoning {
	return []*zoning{
		layZones("horizontal", m, points, 0, 1),
		layZones("vertical", m, points, 1, 0),
		layZones("right-sided", m, points, 1, -1),
		layZones("left-sided", m, points, 1, 1),
	}
}

// layZones lays strips across the direction (x, y).
func layZones(name string, m *model.Model, points []network.Point, x, y float64) *zoning {
	along := func(c int32) float64 { return points[c].X*x + points[c].Y*y }
	low, high := math.Inf(1), math.Inf(-1)
	for c := m.FirstOrder; c < m.EndOrder; c++ {
		low, high = min(low, along(c)), max(high, along(c))
	}
	z := &zoning{name: name, zoneOf: make([]int, m.EndOrder)}
	var members [zoneCount]float64
	for c := m.FirstOrder; c < m.EndOrder; c++ {
		zone := min(int((along(c)-low)/max(high-low, 1e-12)*zoneCount), zoneCount-1)
		z.zoneOf[c] = zone
		members[zone]++
		z.centres[zone] = meanWith(z.centres[zone], points[c], members[zone])
	}
	return z
}

// meanWith returns the mean of n points, given the last and the mean of the others.
func meanWith(mean, last network.Point, n float64) network.Point {
	return network.Point{X: mean.X + (last.X-mean.X)/n, Y: mean.Y + (last.Y-mean.Y)/n}
}

// removeZones empties random zones, and the last of them from its centre outwards.
func (a *search) removeZones() {
	var turn [zoneCount]int32
	for zone := range turn {
		turn[zone] = int32(zone)
	}
	a.random.Shuffle(turn[:])
	a.removeLowest(func(c int32) float64 {
		zone := a.zoning.zoneOf[c]
		p, centre := a.scales.points[c], a.zoning.centres[zone]
		out := math.Hypot(p.X-centre.X, p.Y-centre.Y)
		return float64(turn[zone]) + out/(1+out)
	})
}

// insertInZones takes the orders at random, and puts each on the trip through its zone that reaches it soonest
// after its window opens. The rest are inserted greedily.
func (a *search) insertInZones() {
	s := a.state
	a.random.Shuffle(s.Removed)
	rest := 0
	for _, c := range s.Removed {
		if t := a.bestTripInZone(c); t != nil {
			a.put(c, t, true)
		} else {
			s.Removed[rest] = c
			rest++
		}
	}
	s.Removed = s.Removed[:rest]
	a.insertByRegret(1, nil)
}

func (a *search) bestTripInZone(c int32) (best *route.Trip) {
	m, zoneOf := a.model, a.zoning.zoneOf
	inZone := func(st network.Stop) bool { return zoneOf[m.Owner(st.Node)] == zoneOf[c] }
	least := math.Inf(1)
	for _, t := range a.state.Trips {
		if t.Vehicle == nil || !slices.ContainsFunc(t.Stops[1:t.Size()+1], inZone) {
			continue
		}
		to := a.slotIn(c, t)
		if to.Fleet == nil {
			continue
		}
		key := to.Cost
		if m.Has.Windows {
			from := t.Stops[to.At].Spot
			arrival := t.Clocks[to.At].Forward.Finish() + t.Fleet.Drive(from, c, t.Fleet.Network.Distance(from, c))
			key = span.Units(max(arrival-m.Nodes[c].Service.Early, 0))
		}
		if a.noise != nil {
			key = a.noise(key)
		}
		if key < least {
			best = t
			least = key
		}
	}
	return best
}
