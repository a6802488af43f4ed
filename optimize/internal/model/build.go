package model

import (
	"math"
	"slices"

	"github.com/lastmile/lastmile/optimize/internal/network"
	"github.com/lastmile/lastmile/optimize/internal/span"
)

// An Input is a valid problem whose times are in ticks.
type Input struct {
	Travel     []network.Travel
	Facilities []Facility
	Fleets     []Fleet
	Sites      []Site
	Chargers   []Charger
	Orders     []OrderInput
	Cutoff     int64

	SharedStops bool
}

// An OrderInput is one delivery.
type OrderInput struct {
	Place             int
	Size              int64
	Service           span.Span
	Release, Deadline int64
	Urgent            float64
	Optional          bool
	Prize             float64
	Sources           []Source // nil if every facility may serve it
	Options           []Option
	Pickups           []Pickup
	Cargo             CargoInput
}

// A Source is a facility that may serve an order.
type Source struct {
	Facility int32
	Terms    Terms
}

// An Option is a way to hand an order over at a site.
type Option struct {
	Site                     int32
	Cost                     float64
	Space, Sorties, Recharge int64
	Service                  span.Span // of one sortie
}

// A Pickup is a part of an order that any one of some sites supplies.
type Pickup struct {
	Size  int64
	Sites []int
}

// New compiles a problem. It may change the input into an equal one.
func New(in *Input) *Model {
	in.dropIdleLimits()
	m := &Model{FirstOrder: int32(len(in.Facilities)), Facilities: in.Facilities, Sites: in.Sites}
	m.chargers = in.Chargers
	places := m.addDoors(in)
	for c := m.FirstOrder; c < m.EndOrder; c++ {
		m.addSiteNodes(c, &in.Orders[m.Orders[c].Index])
	}
	for _, s := range in.Sites {
		places = append(places, s.Place)
	}
	for _, c := range in.Chargers {
		places = append(places, c.Place)
	}
	for i := range in.Travel {
		m.Networks = append(m.Networks, network.New(&in.Travel[i], places))
	}
	m.tabulateSources()
	scale := scaleBulk(in)
	m.addCargo(in, scale)
	m.addAddresses(in)
	m.addFleets(in.Fleets, scale)
	m.measureRemoteness()
	m.Has = m.findFeatures()
	return m
}

// addDoors numbers the facilities and the orders, and returns their places.
func (m *Model) addDoors(in *Input) []int {
	count := len(in.Facilities) + len(in.Orders)
	m.EndOrder = int32(count)
	m.Nodes = make([]Node, count)
	m.Orders = make([]Order, count)
	m.NodeOf = make([]int32, len(in.Orders))
	places := make([]int, count)
	doors := make([]int32, count)
	for c := range m.EndOrder {
		doors[c] = c
		m.Nodes[c] = Node{Service: span.Taking(0), Deadline: span.Never, Owner: c, Spot: c}
		m.Nodes[c].Site = AtDoor
		m.Nodes[c].Pickup = NoPickup
	}
	for d, f := range in.Facilities {
		places[d] = f.Place
	}
	for k, i := range spatialOrder(in) {
		c := m.FirstOrder + int32(k)
		o, n := &in.Orders[i], &m.Nodes[c]
		n.Size = o.Size
		n.Service = o.Service
		n.Release, n.Deadline = o.Release, o.Deadline
		n.Urgent = o.Urgent
		if o.Urgent != 0 {
			m.Cutoff = in.Cutoff
		}
		m.Orders[c] = Order{
			Index: i, Optional: o.Optional, Prize: o.Prize, Choices: doors[c : c+1 : c+1], sources: o.Sources,
		}
		m.NodeOf[i] = c
		places[c] = o.Place
	}
	return places
}

// addSiteNodes adds a node for each option of order c, and for each vendor of each of its pick-ups.
func (m *Model) addSiteNodes(c int32, o *OrderInput) {
	add := func(n Node, site int32) int32 {
		n.Owner = c
		n.Site = site
		n.Spot = m.EndOrder + site
		m.Nodes = append(m.Nodes, n)
		return int32(len(m.Nodes) - 1)
	}
	order := &m.Orders[c]
	for _, option := range o.Options {
		n := m.Nodes[c]
		n.Service = option.Service
		n.Cost = option.Cost
		n.Space = option.Space
		if m.Sites[option.Site].Carriers > 0 {
			n.Sorties = max(option.Sorties, 1)
			n.Recharge = option.Recharge
		} else {
			n.Service.Duration *= max(option.Sorties, 1)
		}
		order.Choices = append(order.Choices, add(n, option.Site))
	}
	for k, pickup := range o.Pickups {
		var choices []int32
		for _, site := range pickup.Sites {
			n := Node{Size: pickup.Size, Service: span.Taking(0), Deadline: span.Never, Pickup: int32(k)}
			choices = append(choices, add(n, int32(site)))
		}
		order.Pickups = append(order.Pickups, choices)
	}
}

func (m *Model) tabulateSources() {
	if !slices.ContainsFunc(m.Orders, func(o Order) bool { return o.sources != nil }) {
		return
	}
	facilities := int(m.FirstOrder)
	m.sources = make([]Terms, int(m.EndOrder)*facilities)
	for c := m.FirstOrder; c < m.EndOrder; c++ {
		row := m.sources[int(c)*facilities:][:facilities]
		release := m.Nodes[c].Release
		for d := range row {
			row[d].Release = release
			if m.Orders[c].sources != nil {
				row[d].Cost = math.Inf(1)
			}
		}
		for _, s := range m.Orders[c].sources {
			row[s.Facility] = Terms{s.Terms.Cost, max(release, s.Terms.Release)}
		}
	}
}

func (m *Model) measureRemoteness() {
	for c := m.FirstOrder; c < m.EndOrder; c++ {
		remote := math.Inf(1)
		for _, f := range m.Fleets {
			if f.Count > 0 && m.Serves(c, f.Facility) {
				remote = min(remote, (f.Network.Distance(f.Facility, c)+f.Network.Distance(c, f.Facility))/2)
			}
		}
		m.Orders[c].Remote = remote
	}
}
