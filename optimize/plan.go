package optimize

import "slices"

// A plan is a compact copy of a committed state.
type plan struct {
	totals
	routes []planned // by vehicle id
}

type planned struct {
	fleet *fleet
	nodes []int32 // the orders of each trip, then endOfTrip
}

const endOfTrip = -1

// record brings the search's one best plan up to date. It copies only what has changed.
func (s *state) record(best *plan) {
	s.copyInto(best, false)
	for _, v := range s.vehicles {
		v.unrecorded = false
	}
}

// capture copies the whole state.
func (s *state) capture(p *plan) { s.copyInto(p, true) }

func (s *state) copyInto(p *plan, all bool) {
	p.totals = s.totals
	for len(p.routes) < len(s.vehicles) {
		p.routes = append(p.routes, planned{})
	}
	for id, v := range s.vehicles {
		if !all && !v.unrecorded {
			continue
		}
		nodes := p.routes[id].nodes[:0]
		for _, turn := range v.turns {
			nodes = append(turn.trip.appendOrders(nodes, 1, turn.trip.size()+1), endOfTrip)
		}
		p.routes[id] = planned{v.fleet, nodes}
	}
}

// restore makes the state a copy of p.
func (s *state) restore(p *plan) {
	s.removeAll()
	s.commit()
	for _, r := range p.routes {
		s.addRoute(r)
	}
	s.prune()
	for _, c := range s.removed {
		s.leaveOut(c)
	}
	s.removed = s.removed[:0]
	s.commit()
	s.recount()
}

// addRoute hires a vehicle for r, whose orders must be removed ones. Call prune afterwards.
func (s *state) addRoute(r planned) *vehicle {
	if len(r.nodes) == 0 {
		return nil
	}
	v := s.hire(r.fleet)
	for rest := r.nodes; len(rest) > 0; {
		end := slices.Index(rest, endOfTrip)
		s.addTrip(v, len(v.turns), rest[:end])
		rest = rest[end+1:]
	}
	s.settle(v)
	return v
}

// prune makes removed list each removed order once, and no other.
func (s *state) prune() {
	s.removed = s.removed[:0]
	for c := s.depots; c < s.end; c++ {
		if s.where[c].trip == isRemoved {
			s.removed = append(s.removed, c)
		}
	}
}

// solution describes the state, which must be committed and feasible.
func (s *state) solution() Solution {
	out := Solution{Cost: s.cost}
	for _, v := range s.vehicles {
		if len(v.turns) > 0 {
			out.Routes = append(out.Routes, s.route(v))
		}
	}
	slices.SortFunc(out.Routes, func(a, b Route) int {
		if a.Fleet != b.Fleet {
			return a.Fleet - b.Fleet
		}
		return a.Trips[0].Orders[0] - b.Trips[0].Orders[0]
	})
	for _, c := range s.absent {
		out.Unserved = append(out.Unserved, s.nodes[c].order)
	}
	slices.Sort(out.Unserved)
	return out
}

// route lays out v's timetable.
func (s *state) route(v *vehicle) Route {
	f := v.fleet
	if !s.timed {
		for _, turn := range v.turns {
			if s.shared {
				s.timeVisits(turn.trip)
			} else {
				s.boundLoading(turn.trip)
				s.timeAfresh(turn.trip)
			}
		}
		v.timeDay()
	}
	onDuty := f.open.late < never
	paidFrom := v.day.early
	lastReturn := paidFrom + v.day.duration
	if f.perTick == 0 {
		lastReturn = min(paidFrom+f.shift, never)
	}
	out := Route{Fleet: f.index}
	now := max(paidFrom, f.open.finish())
	for k, turn := range v.turns {
		t := turn.trip
		now = max(now, t.release)
		latest := v.day.late
		if onDuty || k > 0 {
			latest = t.whole().then(v.gapAfter(k, t.distance), turn.after).then(0, span{late: lastReturn}).late
		}
		trip := Trip{Load: units(now), LatestLoad: units(max(now, latest))}
		for _, st := range t.stops[1 : t.size()+1] {
			order := s.nodes[st.node].order
			if s.shared {
				way := &s.ways[st.node]
				if trip.Stops = append(trip.Stops, Stop{order, int(way.site), int(way.pickup)}); way.pickup != noPickup {
					continue
				}
			}
			trip.Orders = append(trip.Orders, order)
		}
		out.Trips = append(out.Trips, trip)
		now = span{early: now, late: now}.then(0, t.whole()).finish() + f.refuelling(t.distance)
	}
	return out
}
