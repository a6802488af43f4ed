package optimize

import (
	"math"
	"slices"
)

// Where a problem has Sites, an order can stand in a trip in several ways: at its door, as one of
// its options, and as pick-ups. Each way is a node after the orders, and knows its owner.

type site struct {
	spot     int32 // in the networks
	capacity int64
	setup    int64
	hours    span
	carriers int
	barred   []bool // by fleet; nil if all may use it
}

// sharing is what a node adds for problems with Sites.
type sharing struct {
	owner   int32
	spot    int32
	site    int32 // or atDoor
	pickup  int32 // which of the owner's, or noPickup
	space   int64
	sorties int
	cost    float64

	// Of an order: its nodes.
	ways    []int32
	pickups [][]int32 // the choices for each
}

const (
	atDoor   = -1
	noPickup = -1
)

// addSites adds a node for every option and every vendor of a pick-up, and returns all places.
func (m *model) addSites(places []int) []int {
	p := m.problem
	m.shared = len(p.Sites) > 0 || slices.ContainsFunc(p.Fleets, func(f Fleet) bool { return f.NoDoor })
	if !m.shared {
		return places
	}
	for _, in := range p.Sites {
		s := site{
			spot: int32(len(places)), capacity: whole(in.Capacity), setup: ticks(in.Setup), carriers: max(in.Carriers, 1),
			hours: span{early: ticks(in.Earliest), late: limitTicks(in.Latest)},
		}
		if in.Fleets != nil {
			s.barred = slices.Repeat([]bool{true}, len(p.Fleets))
			for _, f := range in.Fleets {
				s.barred[f] = false
			}
		}
		m.windows = m.windows || s.hours != taking(0)
		m.sites, places = append(m.sites, s), append(places, in.Place)
	}
	for c := range m.end {
		m.ways = append(m.ways, sharing{owner: c, spot: c, site: atDoor, pickup: noPickup, ways: []int32{c}})
	}
	for c := m.depots; c < m.end; c++ {
		m.addWays(c, &p.Orders[m.nodes[c].order])
	}
	return places
}

func (m *model) addWays(c int32, o *Order) {
	add := func(n node, way sharing) int32 {
		way.owner, way.spot = c, m.sites[way.site].spot
		m.nodes, m.ways = append(m.nodes, n), append(m.ways, way)
		m.windows = m.windows || n.visit.early > 0 || n.visit.late < never
		return int32(len(m.nodes) - 1)
	}
	for _, option := range o.Options {
		n := m.nodes[c]
		n.visit = span{duration: ticks(option.Service), early: ticks(option.Earliest), late: limitTicks(option.Latest)}
		v := add(n, sharing{site: int32(option.Site), pickup: noPickup, space: int64(option.Space), sorties: max(option.Sorties, 1), cost: option.Cost})
		m.ways[c].ways = append(m.ways[c].ways, v)
	}
	for k, pickup := range o.Pickups {
		var choices []int32
		for _, s := range pickup.Sites {
			n := node{size: int64(pickup.Size), visit: taking(0), order: m.nodes[c].order}
			choices = append(choices, add(n, sharing{site: int32(s), pickup: int32(k), sorties: 1}))
		}
		m.ways[c].pickups = append(m.ways[c].pickups, choices)
		m.pickups, m.windows = true, true
	}
}

// owner returns the order that node v stands for.
func (m *model) owner(v int32) int32 {
	if m.shared {
		return m.ways[v].owner
	}
	return v
}

// mayStop reports whether a vehicle of f may make stop v.
func (m *model) mayStop(f *fleet, v int32) bool {
	at := m.ways[v].site
	if at == atDoor {
		return !f.noDoor
	}
	return m.sites[at].barred == nil || !m.sites[at].barred[f.index]
}

// selfContained reports whether each order in the list comes after all its pick-ups, and no
// pick-up lacks its order.
func (s *state) selfContained(list []int32) bool {
	if !s.pickups {
		return true
	}
	open, ok := 0, true
	for _, v := range list {
		if way := &s.ways[v]; way.pickup != noPickup {
			s.tally[way.owner]++
			open++
		} else {
			need := len(s.ways[way.owner].pickups)
			ok, open = ok && s.tally[way.owner] == int64(need), open-need
		}
	}
	s.clearTally(list)
	return ok && open == 0
}

func (s *state) clearTally(list []int32) {
	for _, v := range list {
		s.tally[s.ways[v].owner] = 0
	}
}

// book adds (sign +1) or takes away (-1) the space that t's orders take at sites.
func (s *state) book(t *trip, sign int64) {
	for _, st := range t.stops {
		if way := &s.ways[st.node]; way.space > 0 {
			was, capacity := s.held[way.site], s.sites[way.site].capacity
			s.held[way.site] += sign * way.space
			s.excess[overSite] += max(s.held[way.site]-capacity, 0) - max(was-capacity, 0)
		}
	}
}

// assessShared finds the hopeless orders of a problem with Sites, by trying each on the empty plan.
func (s *state) assessShared() {
	for c := s.depots; c < s.end; c++ {
		s.nodes[c].hopeless = false
		alone := s.cheapest(c, forbidding/2, true)
		if s.nodes[c].hopeless = alone.fleet == nil; alone.fleet == nil {
			continue
		}
		dearest := 0.0
		for _, v := range s.ways[c].ways {
			dearest = math.Max(dearest, s.ways[v].cost)
		}
		s.missCost += 4 * (alone.cost + dearest)
	}
}
