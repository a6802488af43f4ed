package optimize

import (
	"math"
	"slices"
)

// A model is a Problem compiled for the search. Its nodes are the facilities and then the
// orders, sorted so that neighbours in space are neighbours in memory.
type model struct {
	problem    *Problem
	depots     int32 // the first node that is an order
	end        int32 // the first node after the orders
	nodes      []node
	sites      []site
	ways       []sharing // by node; nil unless the model is shared
	nodeOf     []int32   // by order
	fleets     []*fleet
	facilities []facility
	network    *network // the first, by which nearness is judged
	sources    []source // by node and facility; nil if no order lists any
	near       [][]int32
	cutoff     int64   // 0 if no order has an urgent cost
	nearTrips  int     // neighbours whose trips are tried
	missCost   float64 // per unit of size of a required order left out: above any saving

	// A feature that the problem does not use costs nothing in the search.
	timed     bool // time can bind or cost
	windows   bool // the sequence of stops affects time other than through distance
	waiting   bool // a vehicle on duty may have to wait
	released  bool // some order is not there from the start
	ranged    bool
	sited     bool // a facility has a capacity or an opening cost
	multiTrip bool
	shared    bool // there are Sites
	pickups   bool
	optional  bool
	sized     bool // some fleets differ only in capacity and price
}

type node struct {
	size     int64
	visit    span  // the service, within its window
	release  int64 // of the trip's loading
	deadline int64
	prize    float64
	urgent   float64
	optional bool
	hopeless bool    // no vehicle can serve it alone
	remote   float64 // distance from the nearest facility
	order    int     // index in the Problem
}

type source struct {
	cost    float64 // +Inf if the facility may not serve the order
	release int64
}

type facility struct {
	capacity int64
	opening  float64
	chain    []int32 // itself and its suppliers
}

type fleet struct {
	index           int
	depot           int32
	net             *network
	count           int
	capacity        int64
	maxTrips        int
	noDoor, patient bool
	reach           float64 // the range

	pace, refuel       float64 // ticks per unit of distance
	loadTime, stopTime int64
	shift              int64
	open, close        span // what stands before the first trip and after the last

	fixed, perDistance, perTick float64

	alternatives []*fleet // other fleets at the same facility
	sizes        []*fleet // those of them that it resembles
}

func compile(p *Problem) *model {
	m := &model{problem: p, depots: int32(len(p.Facilities))}
	places := m.addSites(m.addNodes())
	networks := make([]*network, len(p.Travel))
	for i := range p.Travel {
		networks[i] = newNetwork(&p.Travel[i], places)
		m.windows = m.windows || networks[i].times != nil
	}
	m.network = networks[0]
	m.addFacilities()
	m.addSources()
	for i := range p.Fleets {
		m.addFleet(i, networks[p.Fleets[i].Travel])
	}
	for _, f := range m.fleets {
		for _, g := range m.fleets {
			if g != f && g.depot == f.depot {
				f.alternatives = append(f.alternatives, g)
			}
			if !m.shared && g.capacity != f.capacity && f.resembles(g) {
				f.sizes, m.sized = append(f.sizes, g), true
			}
		}
	}
	m.timed = m.timed || m.windows
	m.waiting = m.released || m.windows
	if m.nearTrips = nearTrips; m.windows {
		m.nearTrips = timedNearTrips
	}
	m.assessOrders()
	return m
}

func (m *model) orders() int { return int(m.end - m.depots) }

// addNodes numbers the nodes and returns their places.
func (m *model) addNodes() []int {
	p := m.problem
	places := make([]int, 0, len(p.Facilities)+len(p.Orders))
	for _, f := range p.Facilities {
		places = append(places, f.Place)
		m.nodes = append(m.nodes, node{visit: taking(0), deadline: never})
	}
	m.nodeOf = make([]int32, len(p.Orders))
	for _, i := range spatialOrder(p) {
		o := &p.Orders[i]
		n := node{
			size:    int64(o.Size),
			visit:   span{duration: ticks(o.Service), early: ticks(o.Earliest), late: limitTicks(o.Latest)},
			release: ticks(o.Release), deadline: limitTicks(o.LatestLoad),
			prize: o.Prize, urgent: o.UrgentCost, optional: o.Optional, order: i,
		}
		m.windows = m.windows || n.visit.early > 0 || n.visit.late < never
		m.timed = m.timed || n.deadline < never
		if o.UrgentCost != 0 {
			m.cutoff, m.timed = ticks(p.Cutoff), true
		}
		m.released = m.released || n.release > 0
		m.optional = m.optional || o.Optional
		m.nodeOf[i] = int32(len(m.nodes))
		m.nodes = append(m.nodes, n)
		places = append(places, o.Place)
	}
	m.end = int32(len(m.nodes))
	return places
}

func (m *model) addFacilities() {
	for i, f := range m.problem.Facilities {
		chain := []int32{int32(i)}
		for _, s := range f.Suppliers {
			if !slices.Contains(chain, int32(s)) {
				chain = append(chain, int32(s))
			}
		}
		m.facilities = append(m.facilities, facility{whole(f.Capacity), f.OpeningCost, chain})
		m.sited = m.sited || f.Capacity.set || f.OpeningCost > 0
	}
}

func (m *model) addSources() {
	orders := m.problem.Orders
	if !slices.ContainsFunc(orders, func(o Order) bool { return o.Sources != nil }) {
		return
	}
	m.sources = make([]source, int(m.end)*int(m.depots))
	for i, o := range orders {
		c := m.nodeOf[i]
		row := m.sources[int(c)*int(m.depots):][:m.depots]
		for d := range row {
			row[d].release = m.nodes[c].release
			if o.Sources != nil {
				row[d].cost = math.Inf(1)
			}
		}
		for _, s := range o.Sources {
			row[s.Facility] = source{s.Cost, max(m.nodes[c].release, ticks(s.Release))}
			m.released = m.released || s.Release > 0
		}
	}
}

// source returns the terms on which the facility serves order c.
func (m *model) source(c, depot int32) source {
	if m.sources == nil {
		return source{release: m.nodes[c].release}
	}
	return m.sources[int(c)*int(m.depots)+int(depot)]
}

func (m *model) addFleet(i int, net *network) {
	in := &m.problem.Fleets[i]
	f := &fleet{
		index: i, depot: int32(in.Facility), net: net, noDoor: in.NoDoor, patient: in.Patient,
		count: int(min(whole(in.Count), math.MaxInt32)), maxTrips: int(min(whole(in.MaxTrips), math.MaxInt32)),
		capacity: whole(in.Capacity), reach: in.Range.Value() * (1 + 1e-12),
		pace: in.Pace * ticksPerUnit, refuel: in.RefuelTime * ticksPerUnit,
		loadTime: ticks(in.LoadTime), stopTime: ticks(in.StopTime), shift: limitTicks(in.Shift),
		open:  span{early: ticks(in.Start), late: never},
		close: span{late: limitTicks(in.End)},
		fixed: in.FixedCost, perDistance: in.DistanceCost, perTick: in.TimeCost / ticksPerUnit,
	}
	if net.travel.Durations != nil {
		f.pace = ticksPerUnit // used only where the durations equal the distances
	}
	if in.OnDuty {
		since := ticks(in.Since)
		f.open = span{duration: ticks(in.Start) - since, early: since, late: since}
	}
	if f.maxTrips == 0 {
		f.count = 0
	}
	m.timed = m.timed || in.End.set || in.Shift.set || in.TimeCost > 0
	m.ranged = m.ranged || in.Range.set
	m.multiTrip = m.multiTrip || f.maxTrips > 1
	m.fleets = append(m.fleets, f)
}

// assessOrders prices each order on a vehicle of its own, to find the hopeless ones and missCost.
func (m *model) assessOrders() {
	for _, f := range m.facilities {
		m.missCost += f.opening
	}
	for c := m.depots; c < m.end; c++ {
		n := &m.nodes[c]
		n.hopeless, n.remote = true, math.Inf(1)
		dearest := 0.0
		for _, f := range m.fleets {
			from := m.source(c, f.depot)
			if f.count == 0 || math.IsInf(from.cost, 1) {
				continue
			}
			distance, trip := m.solo(c, f)
			day := f.open.then(0, trip).then(0, f.close)
			longest := units(day.duration + day.early)
			dearest = max(dearest, n.prize+from.cost+f.fixed+f.perDistance*distance+f.perTick*ticksPerUnit*longest)
			n.remote = min(n.remote, distance/2)
			if n.size <= f.capacity && distance <= f.reach && f.lateness(day) == 0 && m.holds(f.depot, n.size) {
				n.hopeless = false
			}
		}
		m.missCost += dearest
	}
	m.missCost = 2*m.missCost + 1
}

func (m *model) holds(depot int32, size int64) bool {
	for _, d := range m.facilities[depot].chain {
		if size > m.facilities[d].capacity {
			return false
		}
	}
	return true
}

// solo returns the length and span of a trip that serves only order c.
func (m *model) solo(c int32, f *fleet) (float64, span) {
	n := &m.nodes[c]
	out, back := f.net.distance(f.depot, c), f.net.distance(c, f.depot)
	trip := f.loading(n.size, m.source(c, f.depot).release, n.deadline).then(0, m.driving(f, c, out, back))
	return out + back, trip
}

func (m *model) driving(f *fleet, c int32, out, back float64) span {
	if !m.windows {
		return taking(f.drive(f.depot, c, out) + m.visit(c, f).duration + f.drive(c, f.depot, back))
	}
	return f.leaving().then(f.drive(f.depot, c, out), m.visit(c, f)).then(f.drive(c, f.depot, back), f.close)
}

// visit returns the span of a stop at order c by a vehicle of f.
func (m *model) visit(c int32, f *fleet) span {
	v := m.nodes[c].visit
	v.duration += f.stopTime
	return v
}

// drive returns the time of the leg from a to b, whose length is known.
func (f *fleet) drive(a, b int32, distance float64) int64 {
	if f.net.times != nil {
		return f.net.times[int(a)*f.net.n+int(b)]
	}
	return int64(distance * f.pace)
}

// leaving is the span of leaving the facility: never before the vehicle is first free.
func (f *fleet) leaving() span { return span{early: f.open.finish(), late: never} }

func (f *fleet) loading(load, release, deadline int64) span {
	return span{load * f.loadTime, max(release-deadline, 0), release, max(release, deadline)}
}

// lateness returns by how much a vehicle's day misses its windows and overruns its shift.
func (f *fleet) lateness(day span) int64 {
	return day.warp + max(day.duration-day.warp-f.shift, 0)
}

// overRange returns by how much a trip exceeds the range, in the resolution of ticks.
func (f *fleet) overRange(distance float64) int64 {
	if distance <= f.reach {
		return 0
	}
	return 1 + ticks(distance-f.reach)
}

func whole(l Limit) int64 { return int64(min(l.Value(), maxSize)) }
