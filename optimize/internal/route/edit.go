package route

import (
	"slices"

	"github.com/lastmile/lastmile/optimize/internal/model"
	"github.com/lastmile/lastmile/optimize/internal/network"
	"github.com/lastmile/lastmile/optimize/internal/span"
)

// These edit one trip. Unless they say otherwise, the caller then settles its vehicle.

// Rewrite makes t go through the listed nodes, with its vehicle's fleet. It is the general edit.
func (s *State) Rewrite(t *Trip, list []int32) {
	s.touch(t)
	s.bookSpace(t, -1)
	s.walker.walk(t, t.Vehicle.Fleet, list)
	s.bookSpace(t, +1)
	s.locate(t, 1)
}

// locate records where the orders from stop first onwards are.
func (s *State) locate(t *Trip, first int) {
	if t.IsPlain() {
		s.locateDoors(t, first)
		return
	}
	for i := first; i < len(t.Stops)-1; i++ {
		if n := &s.Model.Nodes[t.Stops[i].Node]; n.Pickup == model.NoPickup {
			s.Where[n.Owner] = Position{t.ID, int32(i)}
		}
	}
}

// locateDoors is the fast case of locate, for a plain trip. It is small enough to be inlined.
func (s *State) locateDoors(t *Trip, first int) {
	where, at := s.Where, Position{t.ID, int32(first)}
	for _, st := range t.Stops[first : len(t.Stops)-1] {
		where[st.Node] = at
		at.At++
	}
}

// isLocal reports whether node v in gap i of t can be priced and inserted without a walk. It cannot in front of
// stops of its own visit, whose times it changes, nor of a door with a clock that may share its stop.
func isLocal(m *model.Model, t *Trip, i int, v int32) bool {
	next := t.Stops[i+1]
	return next.Spot != m.Nodes[v].Spot && !m.Has.Walks && (!m.Has.Clocks || !m.MayShareStop(next.Node))
}

// insert hands a removed order over at node v, in gap i of t. The order has no pick-ups, and the gap splits no visit.
func (s *State) insert(t *Trip, i int, v int32) {
	m, w := s.Model, &s.walker
	f, n, sum := t.Fleet, &m.Nodes[v], &t.Summary
	a, b := t.Stops[i].Spot, t.Stops[i+1].Spot
	if !isLocal(m, t, i, v) {
		s.list = slices.Insert(t.AppendAll(s.list[:0]), i, v)
		s.Rewrite(t, s.list)
		return
	}
	s.touch(t)
	there, onward := 0.0, f.Network.Distance(n.Spot, b)
	if a != n.Spot {
		there = f.Network.Distance(a, n.Spot)
	}
	if m.Has.Clocks {
		own := w.spanInGap(v, t, i)
		charging := w.charging(v)
		t.Clocks = append(t.Clocks, Clock{})
		copy(t.Clocks[i+2:], t.Clocks[i+1:])
		t.Clocks[i].Drive = legTime(f, a, n.Spot, there, t.Clocks[i].charging)
		t.Clocks[i+1] = Clock{Drive: legTime(f, n.Spot, b, onward, charging), own: own, charging: charging}
	} else if m.Has.Time {
		sum.Driving.Duration = w.durationWith(v, t, i, there, onward)
	}
	sum.Distance += there + onward - t.Stops[i].Leg
	sum.add(n, m.Terms(n.Owner, f.Facility))
	if v >= m.EndOrder {
		sum.SiteStops++
		s.book(n, +1)
	}
	t.Stops = append(t.Stops, network.Stop{})
	copy(t.Stops[i+2:], t.Stops[i+1:])
	t.Stops[i].Leg = there
	t.Stops[i+1] = network.Stop{Node: v, Spot: n.Spot, Leg: onward}
	s.locate(t, i+1)
	if m.Has.Cargo {
		w.weigh(t)
	} else if sum.Rise > 0 {
		sum.Rise = w.rise(t)
	}
	if m.Has.Clocks {
		w.joinClocks(t, i+1, i+1)
	}
}

// Cut removes the orders of stops [from, to), with any other stops that they have.
func (s *State) Cut(t *Trip, from, to int) {
	if !t.IsPlain() || s.Model.Has.Walks || s.Model.Has.SharedStops && cutAltersClocks(s.Model, t, from, to) {
		s.MarkForRemoval(t, from, to)
		s.CutMarked(t)
		return
	}
	s.touch(t)
	m := s.Model
	f, stops, sum := t.Fleet, t.Stops, &t.Summary
	a, b := stops[from-1].Node, stops[to].Node
	bridge := f.Network.Distance(a, b)
	sum.Distance += bridge - stops[from-1].Leg
	saved := t.driveFrom(from-1) - f.Drive(a, b, bridge) // time, if there are no clocks
	loosened := false                                    // an order that bounded the loading is leaving
	for i, st := range stops[from:to] {
		n, terms := &m.Nodes[st.Node], m.Terms(st.Node, f.Facility)
		sum.Distance -= st.Leg
		sum.Load -= n.Size
		sum.Fees -= terms.Cost
		s.markRemoved(st.Node)
		if m.Has.Time {
			sum.Urgent -= n.Urgent
			saved += t.driveFrom(from+i) + n.Service.Duration + f.StopTime
			loosened = loosened || terms.Release > 0 && terms.Release == sum.Release ||
				n.Deadline < span.Never && n.Deadline == sum.Deadline
		}
	}
	if m.Has.SharedStops {
		before, after := sharedAroundCut(m, t, from, to)
		saved += (after - before) * f.StopTime
	}
	stops[from-1].Leg = bridge
	if from > 1 {
		s.CutNeighbours = append(s.CutNeighbours, a)
	}
	if to < len(stops)-1 {
		s.CutNeighbours = append(s.CutNeighbours, b)
	}
	t.Stops = append(stops[:from], stops[to:]...)
	s.locateDoors(t, from)
	if m.Has.Cargo {
		s.walker.weigh(t)
	}
	if loosened {
		s.boundLoading(t)
	}
	if m.Has.Clocks {
		t.Clocks = append(t.Clocks[:from], t.Clocks[to:]...)
		t.Clocks[from-1].Drive = f.Drive(a, b, bridge)
		s.walker.joinClocks(t, from, from-1)
	} else if m.Has.Time {
		sum.Driving.Duration -= saved
	}
}

// MarkForRemoval lists the orders of stops [from, to) as removed, but leaves every stop in its place,
// so that one walk will do for many removals. CutMarked must follow.
func (s *State) MarkForRemoval(t *Trip, from, to int) {
	for _, st := range t.Stops[from:to] {
		if c := s.Model.Owner(st.Node); s.Where[c].Trip != IsRemoved {
			s.markRemoved(c)
		}
	}
}

// CutMarked drops every stop of t's marked orders, pick-ups too.
func (s *State) CutMarked(t *Trip) {
	s.list = s.list[:0]
	for _, st := range t.Stops[1 : len(t.Stops)-1] {
		if s.Where[s.Model.Owner(st.Node)].Trip != IsRemoved {
			s.list = append(s.list, st.Node)
		}
	}
	s.Rewrite(t, s.list)
}

// Remove takes one order off its trip, and settles the vehicle.
func (s *State) Remove(c int32) {
	t, at := s.TripOf(c), int(s.Where[c].At)
	s.Cut(t, at, at+1)
	s.Settle(t.Vehicle)
}

// RemoveAll leaves every order waiting in Removed, and settles all vehicles.
func (s *State) RemoveAll() {
	for len(s.Absent) > 0 {
		s.Recall(s.Absent[0])
	}
	for _, v := range s.Vehicles {
		if len(v.Turns) > 0 {
			for _, turn := range v.Turns {
				s.Cut(turn.Trip, 1, turn.Trip.Size()+1)
			}
			s.Settle(v)
		}
	}
}

// MayServe reports whether the listed nodes could be a trip of f, limits aside.
func (s *State) MayServe(f *model.Fleet, list []int32) bool {
	m := s.Model
	if !m.Has.Sources && !m.Has.Sites {
		return true
	}
	for _, v := range list {
		if !m.Serves(m.Owner(v), f.Facility) || !m.MayStop(f, v) {
			return false
		}
	}
	return !m.Has.Pickups || s.walker.isSupplied(list)
}
