package optimize

// A trip is one round of a vehicle in the working plan.
type trip struct {
	tripState
	id      int32
	touched bool
	mark    uint64 // the state's visitMark when it was last a candidate
	offer   int64  // during tryNearStops: the ranking of its best gap so far
	saved   tripState
}

type tripState struct {
	fleet    *fleet // its vehicle's
	load     int64  // taken on at the facility
	rise     int64  // by how much pick-ups lift the greatest load above that
	distance float64
	stops    []stop  // the facility, the orders, the facility again
	clocks   []clock // parallel to stops; only if the model has windows
	vehicle  *vehicle

	urgent            float64 // its orders' urgent costs, summed
	paid              float64 // that sum, if settle found the trip urgent
	sourceCost        float64
	driving           span // from leaving to returning
	release, deadline int64
}

type stop struct {
	node int32
	spot int32   // in the network: the node itself, unless it is at a site
	leg  float64 // distance to the next stop
}

type clock struct {
	drive    int64 // time to the next stop
	forward  span  // from leaving the facility to the end of this stop
	backward span  // from the start of this stop to the return
}

// size returns the number of orders on the trip.
func (t *trip) size() int { return len(t.stops) - 2 }

// whole returns the span of loading and driving.
func (t *trip) whole() span {
	return t.fleet.loading(t.load, t.release, t.deadline).then(0, t.driving)
}

// appendOrders appends the orders at stops [from, to) to nodes.
func (t *trip) appendOrders(nodes []int32, from, to int) []int32 {
	for _, st := range t.stops[from:to] {
		nodes = append(nodes, st.node)
	}
	return nodes
}

// locate records where the orders from stop first onwards are.
func (s *state) locate(t *trip, first int) {
	where, id := s.where, t.id
	for i, st := range t.stops[first : len(t.stops)-1] {
		where[st.node] = position{id, int32(first + i)}
	}
}

// insert puts removed order c after stop at. The caller settles the vehicle.
func (s *state) insert(t *trip, at int, c int32) {
	s.touch(t)
	f, n := t.fleet, &s.nodes[c]
	t.stops = append(t.stops, stop{})
	stops, where := t.stops, s.where
	for i := len(stops) - 1; i > at+1; i-- {
		stops[i] = stops[i-1]
		where[stops[i].node].at = int32(i) // harmless for the facility
	}
	a, b, old := stops[at].node, stops[at+2].node, stops[at].leg
	in, out := f.net.distance(a, c), f.net.distance(c, b)
	stops[at].leg, stops[at+1] = in, stop{c, c, out}
	where[c] = position{t.id, int32(at + 1)}
	t.distance += in + out - old
	t.load += n.size
	from := s.source(c, f.depot)
	t.sourceCost += from.cost
	if !s.timed {
		return
	}
	t.release, t.deadline = max(t.release, from.release), min(t.deadline, n.deadline)
	if !s.windows {
		t.driving.duration += f.drive(a, c, in) + n.visit.duration + f.stopTime + f.drive(c, b, out) - f.drive(a, b, old)
		return
	}
	t.clocks = append(t.clocks, clock{})
	copy(t.clocks[at+2:], t.clocks[at+1:])
	t.clocks[at].drive, t.clocks[at+1].drive = f.drive(a, c, in), f.drive(c, b, out)
	s.retime(t, at+1, at+1)
}

// cut removes the orders at stops [from, to). The caller settles the vehicle.
func (s *state) cut(t *trip, from, to int) {
	if s.shared {
		s.doom(t, from, to)
		s.takeOff(t)
		return
	}
	s.touch(t)
	f, stops := t.fleet, t.stops
	a, b := stops[from-1].node, stops[to].node
	bridge := f.net.distance(a, b)
	t.distance += bridge - stops[from-1].leg
	if s.timed && !s.windows {
		t.driving.duration += f.drive(a, b, bridge) - f.drive(a, b, stops[from-1].leg)
	}
	bounded := false // whether an order that set the loading window is leaving
	for _, st := range stops[from:to] {
		n, terms := &s.nodes[st.node], s.source(st.node, f.depot)
		t.distance -= st.leg
		t.load -= n.size
		t.sourceCost -= terms.cost
		s.where[st.node].trip = isRemoved
		s.removed = append(s.removed, st.node)
		if s.timed {
			bounded = bounded || terms.release > 0 && terms.release == t.release || n.deadline < never && n.deadline == t.deadline
			t.driving.duration -= int64(st.leg*f.pace) + n.visit.duration + f.stopTime // retime overrides this
		}
	}
	stops[from-1].leg = bridge
	if s.long {
		// The facility has no one place in the plan, but the other end of the gap has.
		if from > 1 {
			s.scars = append(s.scars, a)
		}
		if to < len(stops)-1 {
			s.scars = append(s.scars, b)
		}
	}
	t.stops = append(stops[:from], stops[to:]...)
	s.locate(t, from)
	if bounded {
		s.boundLoading(t)
	}
	if s.windows {
		t.clocks = append(t.clocks[:from], t.clocks[to:]...)
		t.clocks[from-1].drive = f.drive(a, b, bridge)
		s.retime(t, from, from-1)
	}
}

// rewrite makes t visit the given orders with its vehicle's fleet. The caller settles the vehicle.
func (s *state) rewrite(t *trip, orders []int32) {
	s.touch(t)
	if s.shared {
		s.rewriteVisits(t, orders)
		return
	}
	f := t.vehicle.fleet
	t.fleet, t.load, t.distance, t.sourceCost = f, 0, 0, 0
	t.stops = t.stops[:0]
	here := f.depot
	for _, c := range orders {
		leg := f.net.distance(here, c)
		t.stops = append(t.stops, stop{here, here, leg})
		t.distance += leg
		t.load += s.nodes[c].size
		t.sourceCost += s.source(c, f.depot).cost
		here = c
	}
	leg := f.net.distance(here, f.depot)
	t.stops = append(t.stops, stop{here, here, leg}, stop{f.depot, f.depot, 0})
	t.distance += leg
	s.locate(t, 1)
	if s.timed {
		s.boundLoading(t)
		s.timeAfresh(t)
	}
}

func (s *state) boundLoading(t *trip) {
	t.release, t.deadline = 0, never
	for _, st := range t.stops[1 : len(t.stops)-1] {
		t.release = max(t.release, s.source(st.node, t.fleet.depot).release)
		t.deadline = min(t.deadline, s.nodes[st.node].deadline)
	}
}

func (s *state) timeAfresh(t *trip) {
	f, last := t.fleet, len(t.stops)-1
	if !s.windows {
		t.driving = taking(int64(t.size()) * f.stopTime)
		for _, st := range t.stops[:last] {
			t.driving.duration += s.nodes[st.node].visit.duration + int64(st.leg*f.pace)
		}
		return
	}
	t.clocks = t.clocks[:0]
	for i, st := range t.stops[:last] {
		t.clocks = append(t.clocks, clock{drive: f.drive(st.node, t.stops[i+1].node, st.leg)})
	}
	t.clocks = append(t.clocks, clock{backward: f.close})
	t.clocks[0].forward = f.leaving()
	s.retime(t, 1, last-1)
}

// retime recomputes the forward spans from stop first on, and the backward spans from stop last down.
func (s *state) retime(t *trip, first, last int) {
	f, stops := t.fleet, t.stops
	clocks := t.clocks[:len(stops)]
	run := clocks[first-1].forward
	for i := first; i < len(stops)-1; i++ {
		run = run.then(clocks[i-1].drive, s.visit(stops[i].node, f))
		clocks[i].forward = run
	}
	run = clocks[last+1].backward
	for i := last; i > 0; i-- {
		run = s.visit(stops[i].node, f).then(clocks[i].drive, run)
		clocks[i].backward = run
	}
	t.driving = clocks[0].forward.then(clocks[0].drive, run)
}
