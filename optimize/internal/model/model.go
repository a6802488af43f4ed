// Package model is a routing problem compiled for the search. Nothing changes a Model once it is made.
//
// Whatever can stand in a trip is a node. The nodes are numbered: first the facilities, then the orders' doors,
// and then each order's options and pick-ups. An order is known by the node of its door. The doors are sorted so
// that neighbours in space are neighbours in memory.
package model

import (
	"math"

	"github.com/lastmile/lastmile/optimize/internal/network"
	"github.com/lastmile/lastmile/optimize/internal/span"
)

// Unlimited is a count or a capacity that does not bind. It keeps sums of sizes far from overflow.
const Unlimited = 1 << 40

// The values of Node.Site and Node.Pickup that stand for none.
const (
	AtDoor   = -1
	NoPickup = -1
)

// A Model is a compiled problem. Times are in ticks.
type Model struct {
	FirstOrder, EndOrder int32 // the orders are the nodes from FirstOrder up to EndOrder

	Nodes      []Node
	Orders     []Order // by node, up to EndOrder
	NodeOf     []int32 // by the order's index in the Input
	Sites      []Site
	Fleets     []*Fleet
	Facilities []Facility
	Networks   []*network.Network // nearness is judged by the first
	Cutoff     int64              // 0 if no order has an urgent cost
	Has        Features

	Cargo []Cargo // by node; nil unless something is collected, or a weight or a volume can bind

	addressOf []int32   // by order, and 0 for one that is alone at its place; nil unless stops are shared
	addresses [][]int32 // the orders at each

	chargers []Charger // each fleet has its own list

	sources []Terms // by order and facility; nil if no order lists any
}

// Features says what a problem uses. What it does not use costs nothing in the search.
type Features struct {
	Time           bool // time can bind or cost
	Clocks         bool // the sequence of stops affects time other than through distance
	Windows        bool // it does so through windows or a matrix of durations
	Waiting        bool // a vehicle that is being paid may have to wait
	Releases       bool // some order is not there from the start
	Loadings       bool // it matters to some order when its trip loads: it has a release, a deadline or an urgent cost
	Ranges         bool // some fleet has a range, and no chargers
	Pauses         bool // some fleet may charge on the way, or takes breaks
	Sources        bool // some order lists the facilities that may serve it
	Rivals         bool // most orders could as well be served from another facility, or on another day
	FacilityLimits bool // a facility has a capacity or an opening cost
	SeveralTrips   bool
	Sites          bool // or a fleet that serves no doors
	SiteLimits     bool // a site has a capacity
	Launches       bool // some site has carriers
	Pickups        bool
	Optional       bool
	Sizes          bool // some fleets differ only in capacity and price

	Cargo       bool // Bulk or Collections
	Bulk        bool // a weight or a volume can bind
	Collections bool // something comes aboard at an order's stop
	SharedStops bool // some doors at one place can share a stop

	// Walks is set if some rule has no exact price in constant time. Every edit then walks its whole trip, and so
	// does the price of each trip's best gap. The constant-time prices only rank the gaps.
	Walks bool
	// Varies is set if some fleet has speeds by time of day, or margins. No span then gives a vehicle's day.
	Varies bool
}

// A Node is a facility, or one thing that a vehicle can do for an order.
type Node struct {
	Size              int64
	Service           span.Span // within its window; at a site, of one sortie
	Release, Deadline int64     // of the trip's loading
	Owner             int32     // the order
	Spot              int32     // in the networks

	Urgent   float64 // paid if the trip must load before the Cutoff
	Cost     float64 // of an option
	Site     int32   // or AtDoor
	Pickup   int32   // which of the owner's, or NoPickup
	Space    int64   // taken at the site
	Sorties  int64   // at a launch stop; elsewhere 0
	Recharge int64   // of the carrier, after each sortie

	_ [16]byte // makes a Node two cache lines, of which a door needs only the first
}

// An Order holds what is common to an order's nodes.
type Order struct {
	Index    int // in the Input
	Optional bool
	Prize    float64
	Remote   float64   // the distance from the nearest facility that may serve it
	Choices  []int32   // the nodes at which it can be handed over: its door, then its options
	Pickups  [][]int32 // for each pick-up, the nodes at which it can be made

	sources []Source
}

// A Site is a place where one visit serves several orders.
type Site struct {
	Place    int
	Capacity int64
	Setup    int64
	Hours    span.Span // in which a visit may start
	Carriers int       // with any, it is a launch stop
	Barred   []bool    // by fleet; nil if all may stop here
}

// A Facility is where trips load, start and end.
type Facility struct {
	Place       int
	Capacity    int64
	OpeningCost float64
	Chain       []int32 // itself and its suppliers, each once
}

// Terms are those on which a facility serves an order.
type Terms struct {
	Cost    float64 // +Inf if it may not
	Release int64
}

// Release gives the model's tables to a later one. The model must not be used again.
func (m *Model) Release() {
	for _, w := range m.Networks {
		w.Release()
	}
}

// OrderCount returns the number of orders.
func (m *Model) OrderCount() int { return int(m.EndOrder - m.FirstOrder) }

// Owner returns the order that node v belongs to.
func (m *Model) Owner(v int32) int32 {
	if v < m.EndOrder {
		return v
	}
	return m.Nodes[v].Owner
}

// Terms returns the terms on which a facility serves order c.
func (m *Model) Terms(c, facility int32) Terms {
	if m.sources == nil {
		return Terms{Release: m.Nodes[c].Release}
	}
	return m.sources[int(c)*int(m.FirstOrder)+int(facility)]
}

// Serves reports whether a facility may serve order c.
func (m *Model) Serves(c, facility int32) bool { return m.Terms(c, facility).Cost <= math.MaxFloat64 }

// MayStop reports whether a vehicle of f may stop at node v.
func (m *Model) MayStop(f *Fleet, v int32) bool {
	site := m.Nodes[v].Site
	if site == AtDoor {
		return !f.NoDoor
	}
	return !m.Sites[site].bars(f)
}

func (s *Site) bars(f *Fleet) bool { return s.Barred != nil && s.Barred[f.Index] }

// ChoiceAt returns the one of the nodes that is at the given site, or 0.
func (m *Model) ChoiceAt(nodes []int32, site int32) int32 {
	for _, v := range nodes {
		if m.Nodes[v].Site == site {
			return v
		}
	}
	return 0
}

// LastVendorVisit looks in a list of stops for the last pick-up at the site of one of the choices.
// It returns the gap after it and that choice, or 0 for both.
func (m *Model) LastVendorVisit(list, choices []int32) (gap int, chosen int32) {
	seen := int32(AtDoor)
	for i := len(list) - 1; i >= 0; i-- {
		if n := &m.Nodes[list[i]]; n.Pickup != NoPickup && n.Site != seen {
			seen = n.Site
			if w := m.ChoiceAt(choices, seen); w != 0 {
				return i + 1, w
			}
		}
	}
	return 0, 0
}
