package optimize

import "slices"

// A join is a tail exchange: stop i of a is followed by stop j of b, and stop j-1 of b by stop
// i+1 of a. Reversed, stop i of a is followed by b's stops j down to 1, and the two tails meet.
type join struct {
	a, b     *trip
	i, j     int
	reversed bool
}

// exchangeTails makes c the direct predecessor of one of its neighbours, by swapping the tails of
// their trips or reversing part of their common trip. String removal alone rarely moves that many
// stops. It declines, cheaply, if the added distance costs more than allowed.
func (s *state) exchangeTails(c int32, allowed float64) bool {
	near := s.near[c]
	a := s.tripOf(c)
	if a == nil || len(near) == 0 {
		return false
	}
	other := near[s.random.below(min(len(near), exchangeNear))]
	b := s.tripOf(other)
	if b == nil {
		return false
	}
	net := a.fleet.net
	x := join{a, b, int(s.where[c].at), int(s.where[other].at), a == b || net.symmetric && !s.windows && s.random.chance(0.5)}
	if x.reversed && s.random.chance(0.5) {
		x.i, x.j = x.i-1, x.j-1 // join their predecessors' legs instead
	}
	if a == b && x.i > x.j {
		x.i, x.j = x.j, x.i
	}
	if a == b && x.j-x.i < 2 || a.fleet.perDistance*x.detour(net) > allowed {
		return false
	}
	if a == b {
		s.scratch = a.appendOrders(s.scratch[:0], 1, a.size()+1)
		slices.Reverse(s.scratch[x.i:x.j])
		return s.rewriteOne(a, s.scratch)
	}
	return s.applyJoin(x)
}

func (x join) detour(net *network) float64 {
	a, b := x.a.stops, x.b.stops
	if x.reversed {
		return net.distance(a[x.i].spot, b[x.j].spot) + net.distance(a[x.i+1].spot, b[x.j+1].spot) - a[x.i].leg - b[x.j].leg
	}
	return net.distance(a[x.i].spot, b[x.j].spot) + net.distance(b[x.j-1].spot, a[x.i+1].spot) - a[x.i].leg - b[x.j-1].leg
}

func (s *state) applyJoin(x join) bool {
	a, b := x.a, x.b
	first := a.appendOrders(s.scratch[:0], 1, x.i+1)
	var second []int32
	if x.reversed {
		first = b.appendOrders(first, 1, x.j+1)
		slices.Reverse(first[x.i:])
		second = a.appendOrders(s.scratch2[:0], x.i+1, a.size()+1)
		slices.Reverse(second)
		second = b.appendOrders(second, x.j+1, b.size()+1)
	} else {
		first = b.appendOrders(first, x.j, b.size()+1)
		second = a.appendOrders(b.appendOrders(s.scratch2[:0], 1, x.j), x.i+1, a.size()+1)
	}
	var load int64
	for _, c := range first {
		load += s.nodes[c].size
	}
	if !s.pickups && (float64(load) > (1+exchangeOverload)*float64(a.fleet.capacity) || float64(a.load+b.load-load) > (1+exchangeOverload)*float64(b.fleet.capacity)) {
		return false
	}
	return s.rewriteBoth(a, first, b, second)
}

// rewriteBoth gives two trips new orders, if their facilities may serve them.
func (s *state) rewriteBoth(a *trip, first []int32, b *trip, second []int32) bool {
	first, second = s.resupply(a.fleet, first), s.resupply(b.fleet, second)
	if !s.mayServe(a.fleet, first) || !s.mayServe(b.fleet, second) {
		return false
	}
	u, v := a.vehicle, b.vehicle
	s.rewrite(a, first)
	s.rewrite(b, second)
	s.settle(u)
	if v != u {
		s.settle(v)
	}
	return true
}

// mayServe reports whether the nodes could be a trip of f, limits aside.
func (s *state) mayServe(f *fleet, nodes []int32) bool {
	if s.sources == nil && !s.shared {
		return true
	}
	for _, v := range nodes {
		if s.source(s.owner(v), f.depot).cost > forbidding || s.shared && !s.mayStop(f, v) {
			return false
		}
	}
	return s.selfContained(nodes)
}
