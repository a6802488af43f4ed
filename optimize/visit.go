package optimize

import "slices"

// A visit is a run of stops at one site. What a stop takes depends on those before it, so a trip
// of a problem with Sites is measured afresh after every edit.

// A crew is the carriers at work during one visit.
type crew struct {
	free []int64 // when each is back, from the start of the visit
	last int64
}

func (w *crew) begin(carriers int) {
	w.free, w.last = slices.Grow(w.free[:0], carriers)[:carriers], 0
	clear(w.free)
}

// serve gives each sortie to the first carrier that is free, and returns how much longer the visit
// gets. An order that may have to wait for its window starts only when all are back, so that the
// wait can be counted as the vehicle's.
func (w *crew) serve(visit span, sorties int) int64 {
	before := w.last
	if visit.early > 0 {
		for i := range w.free {
			w.free[i] = before
		}
	}
	for range sorties {
		first := 0
		for i, at := range w.free {
			if at < w.free[first] {
				first = i
			}
		}
		w.free[first] += visit.duration
		w.last = max(w.last, w.free[first])
	}
	return w.last - before
}

// stopSpan returns the span of stop v, which opens a visit or joins the one that s.crew is at.
func (s *state) stopSpan(v int32, f *fleet, opens bool) span {
	way := &s.ways[v]
	if way.site == atDoor {
		return s.visit(v, f)
	}
	at, own := &s.sites[way.site], s.nodes[v].visit
	if at.carriers == 1 {
		own.duration *= int64(way.sorties)
	} else {
		if opens {
			s.crew.begin(at.carriers)
		}
		own.duration = s.crew.serve(own, way.sorties)
	}
	if opens {
		own.duration += at.setup + f.stopTime
		if s.windows {
			return at.hours.then(0, own)
		}
	}
	return own
}

// measure makes t a trip of f through the listed nodes. It changes nothing but t.
func (s *state) measure(t *trip, f *fleet, list []int32) {
	t.fleet, t.load, t.distance, t.sourceCost, t.release, t.deadline = f, 0, 0, 0, 0, never
	stops := t.stops[:0]
	here := stop{node: f.depot, spot: f.depot}
	for _, v := range list {
		way := &s.ways[v]
		if way.spot != here.spot {
			here.leg = f.net.distance(here.spot, way.spot)
			t.distance += here.leg
		}
		stops, here = append(stops, here), stop{node: v, spot: way.spot}
		if way.pickup == noPickup {
			n, from := &s.nodes[v], s.source(way.owner, f.depot)
			t.load += n.size
			t.sourceCost += from.cost + way.cost
			t.release, t.deadline = max(t.release, from.release), min(t.deadline, n.deadline)
		}
	}
	here.leg = f.net.distance(here.spot, f.depot)
	t.distance += here.leg
	t.stops = append(stops, here, stop{node: f.depot, spot: f.depot})
	if s.pickups {
		t.rise = slices.Max(s.loadsAboard(t)) - t.load
	}
	if s.timed {
		s.timeVisits(t)
	}
}

// loadsAboard returns the load on the leg after each stop. It holds until the next call.
func (s *state) loadsAboard(t *trip) []int64 {
	load := t.load
	s.aboard = append(s.aboard[:0], load)
	for _, st := range t.stops[1 : len(t.stops)-1] {
		way, size := &s.ways[st.node], s.nodes[st.node].size
		if way.pickup != noPickup {
			load += size
			s.tally[way.owner] += size
		} else {
			load -= size + s.tally[way.owner]
			s.tally[way.owner] = 0
		}
		s.aboard = append(s.aboard, load)
	}
	return s.aboard
}

func (s *state) timeVisits(t *trip) {
	f, stops, last := t.fleet, t.stops, len(t.stops)-1
	if !s.windows {
		duration := int64(stops[0].leg * f.pace)
		for i := 1; i < last; i++ {
			duration += s.stopSpan(stops[i].node, f, stops[i].spot != stops[i-1].spot).duration + int64(stops[i].leg*f.pace)
		}
		t.driving = taking(duration)
		return
	}
	clocks := slices.Grow(t.clocks[:0], last+1)[:last+1]
	run := f.leaving()
	for i := range last {
		if i > 0 {
			clocks[i].backward = s.stopSpan(stops[i].node, f, stops[i].spot != stops[i-1].spot) // its own span, until the pass back
			run = run.then(clocks[i-1].drive, clocks[i].backward)
		}
		clocks[i].forward, clocks[i].drive = run, f.drive(stops[i].spot, stops[i+1].spot, stops[i].leg)
	}
	t.driving = run.then(clocks[last-1].drive, f.close)
	clocks[last].backward = f.close
	for i := last - 1; i > 0; i-- {
		clocks[i].backward = clocks[i].backward.then(clocks[i].drive, clocks[i+1].backward)
	}
	t.clocks = clocks
}

// rewriteVisits is rewrite for a problem with Sites.
func (s *state) rewriteVisits(t *trip, list []int32) {
	s.book(t, -1)
	s.measure(t, t.vehicle.fleet, list)
	s.book(t, +1)
	s.locateOwners(t)
}

func (s *state) locateOwners(t *trip) {
	for i := 1; i < len(t.stops)-1; i++ {
		if way := &s.ways[t.stops[i].node]; way.pickup == noPickup {
			s.where[way.owner] = position{t.id, int32(i)}
		}
	}
}

// doom marks the orders of stops [from, to) as removed. takeOff must follow.
func (s *state) doom(t *trip, from, to int) {
	for _, st := range t.stops[from:to] {
		if c := s.ways[st.node].owner; s.where[c].trip != isRemoved {
			s.where[c].trip = isRemoved
			s.removed = append(s.removed, c)
		}
	}
}

// takeOff drops every stop of t's doomed orders, pick-ups too. The caller settles the vehicle.
func (s *state) takeOff(t *trip) {
	s.touch(t)
	s.list = s.list[:0]
	for _, st := range t.stops[1 : len(t.stops)-1] {
		if s.where[s.ways[st.node].owner].trip != isRemoved {
			s.list = append(s.list, st.node)
		}
	}
	s.rewriteVisits(t, s.list)
}

// visitAround returns the stops [from, to) of the visit that stop at belongs to.
func (t *trip) visitAround(at int) (from, to int) {
	from, to = at, at+1
	for t.stops[from-1].spot == t.stops[at].spot {
		from--
	}
	for t.stops[to].spot == t.stops[at].spot {
		to++
	}
	return from, to
}
