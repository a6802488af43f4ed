package region

import (
	"cmp"
	"slices"

	"github.com/lastmile/lastmile/optimize/internal/model"
	"github.com/lastmile/lastmile/optimize/internal/network"
	"github.com/lastmile/lastmile/optimize/internal/random"
	"github.com/lastmile/lastmile/optimize/internal/route"
)

const (
	sampledDoors = 6 // of a route, which say where it lies
	axisTries    = 3 // pairs of doors, of which the farthest apart give the direction of a cut
)

// A piece is a route or a single order, which no border may cut.
type piece struct {
	route  *route.Route // nil for a single order
	orders []int32
	along  float64 // where it lies on the axis of the current cut
}

// divide parts the routes, and the orders that they leave out, into regions of about equal size.
func divide(m *model.Model, routes []route.Route, source *random.Source) []*region {
	var pieces []piece
	planned := make([]bool, m.EndOrder)
	for i := range routes {
		p := piece{route: &routes[i]}
		for _, v := range p.route.Nodes {
			if v != route.EndOfTrip && m.Nodes[v].Pickup == model.NoPickup {
				p.orders = append(p.orders, m.Owner(v))
				planned[m.Owner(v)] = true
			}
		}
		if p.orders != nil {
			pieces = append(pieces, p)
		}
	}
	for c := m.FirstOrder; c < m.EndOrder; c++ {
		if !planned[c] {
			pieces = append(pieces, piece{orders: []int32{c}})
		}
	}
	// An even number keeps two cores busy. A region needs several routes, however long they are.
	count := 2 * max(min((m.OrderCount()+regionOrders)/(2*regionOrders), len(pieces)/12), 1)
	if len(pieces) < 6 {
		count = 1
	}
	var regions []*region
	bisect(m.Networks[0], pieces, count, source, func(group []piece) {
		regions = append(regions, regionOf(group, source.Bits()))
	})
	return regions
}

func regionOf(pieces []piece, seed uint64) *region {
	r := &region{seed: seed}
	var absent []int32
	for _, p := range pieces {
		if p.route == nil {
			absent = append(absent, p.orders...)
			continue
		}
		r.routes = append(r.routes, *p.route)
		r.orders = append(r.orders, p.orders...)
	}
	r.orders = append(r.orders, absent...)
	r.absent = len(absent)
	return r
}

// bisect cuts the pieces in two again and again, into at most so many groups, and visits each. It leaves the pieces
// sorted by group. It needs only distances, so it also works under a matrix.
func bisect(net *network.Network, pieces []piece, groups int, source *random.Source, visit func([]piece)) {
	if groups <= 1 || len(pieces) <= 1 {
		visit(pieces)
		return
	}
	a, b := drawAxis(net, pieces, source)
	orders := 0
	for i := range pieces {
		p := &pieces[i]
		orders += len(p.orders)
		samples := min(len(p.orders), sampledDoors)
		p.along = 0
		for k := range samples {
			door := p.orders[(2*k+1)*len(p.orders)/(2*samples)]
			p.along += (net.Distance(a, door) - net.Distance(b, door)) / float64(samples)
		}
	}
	slices.SortFunc(pieces, func(p, q piece) int {
		return cmp.Or(cmp.Compare(p.along, q.along), cmp.Compare(p.orders[0], q.orders[0]))
	})
	// Cutting off a third or two thirds as often as half keeps the borders from recurring.
	first := min(max((groups+1)/3+source.Below(groups/3+1), 1), groups-1)
	cut, left := 1, orders*first/groups-len(pieces[0].orders)
	for ; cut < len(pieces)-1 && 2*left > len(pieces[cut].orders); cut++ {
		left -= len(pieces[cut].orders)
	}
	bisect(net, pieces[:cut], first, source, visit)
	bisect(net, pieces[cut:], groups-first, source, visit)
}

// drawAxis returns two doors that tend to lie far apart.
func drawAxis(net *network.Network, pieces []piece, source *random.Source) (a, b int32) {
	door := func() int32 {
		orders := pieces[source.Below(len(pieces))].orders
		return orders[source.Below(len(orders))]
	}
	a, b = door(), door()
	for range axisTries - 1 {
		if c, d := door(), door(); net.Distance(c, d) > net.Distance(a, b) {
			a, b = c, d
		}
	}
	return a, b
}
