package pause

import (
	"math"

	"github.com/lastmile/lastmile/optimize/internal/span"
)

const (
	none        = -1
	maxExpanded = 2000 // labels, after which the best day so far must do
	tolerance   = 1e-9 // the share of a cost that is only rounding
	grainTicks  = 256
)

// search is the state of one call of Find.
type search struct {
	labels []label
	queue  queue
	limit  float64 // a day is of interest only below this cost
	grain  float64 // to which bounds are rounded down, so that of days that cost the same the simplest comes first
	best   label   // a finished day, if found
	found  bool
	accept func() bool
}

// Find looks for the cheapest pauses, and reports whether there are any that cost less than limit. If so, they are
// in Plan. If accept is not nil, it is asked about each Plan that would be the best so far.
//
// What is found does not depend on the limit: labels are expanded in the order of their bounds, and a label
// is never affected by one with a higher bound. So the limit may rule out only labels whose own bound reaches it.
// Callers rely on this: they cost a day under one limit, and lay out its timetable under another.
func (p *Planner) Find(limit float64, accept func() bool) bool {
	if !p.listDetours() {
		return false
	}
	p.lookAhead()
	s, f := &p.search, p.fleet
	s.labels = s.labels[:0]
	s.queue = s.queue[:0]
	s.limit = limit
	s.grain = f.PerTick*grainTicks + f.PerDistance*tolerance*p.stops[0].toGo + tolerance*tolerance
	s.found = false
	s.accept = accept
	start := label{clock: p.opening(), parent: none, bound: math.Inf(-1)}
	p.load(start, 0)
	if f.TakesBreaks() && f.OnDuty() && f.Rested >= -f.BreakAfter {
		start.clock = p.openingWithBreak()
		start.facilityBreak = true
		p.load(start, 0)
	}
	for expanded := 0; len(s.queue) > 0 && s.queue[0].bound < s.limit && expanded < maxExpanded; {
		index := s.queue.pop()
		l := &s.labels[index]
		if p.isDominated(l) {
			continue
		}
		list := p.expandedAt(l)
		l.earlier = *list
		*list = index
		p.expand(index)
		expanded++
	}
	if s.found {
		p.trace(&s.best)
	}
	return s.found
}

// load offers l, which is ready at the facility, as loaded for trip k.
func (p *Planner) load(l label, k int32) {
	t := &p.trips[k]
	l.state = loaded
	l.trip = k
	l.at = t.first
	l.detour = none
	l.left = p.fleet.Battery
	p.pass(&l.clock, 0, t.loading)
	p.offer(&l)
}

// A run is a drive from a label to the next charger or to the end of the trip, without breaks.
type run struct {
	to       int32 // a detour, or none
	span     span.Span
	distance float64
	added    float64 // to the trip's length
}

// expand goes on from a label to the end of its trip, and to each charger that it can reach.
func (p *Planner) expand(index int32) {
	f, l := p.fleet, p.search.labels[index]
	if l.state == rested {
		p.goOnAfterBreak(index)
		return
	}
	t, st := &p.trips[l.trip], &p.stops[l.at]
	distance, lead := st.Leg, st.legTime()
	if l.state == atCharger {
		distance, lead = p.detours[l.detour].onward, p.detours[l.detour].onwardTime
	}
	next := &p.stops[l.at+1]
	if total := distance + next.toGo; total <= f.Battery {
		p.leave(index, &run{to: none, span: span.Taking(lead).Then(0, next.home), distance: total})
	}
	if !t.charges {
		return
	}
	p.leaveWithinGap(index)
	sofar := span.Taking(0)
	for i := l.at + 1; i < t.last && distance <= f.Battery; i++ {
		st := &p.stops[i]
		sofar = sofar.Then(lead, st.Own)
		if l.clock.day.Finish()+p.timeToCharge(&l, distance) > sofar.Late || sofar.Warp > 0 {
			return
		}
		for k := st.first; k < st.end; k++ {
			if d := &p.detours[k]; distance+d.there <= f.Battery && p.mayPay(&l, d.added+d.least) {
				r := run{to: k, span: sofar, distance: distance + d.there, added: d.added}
				r.span.Duration += d.thereTime
				p.leave(index, &r)
			}
		}
		distance += st.Leg
		lead = st.legTime()
	}
}

// leaveWithinGap goes on from a label to the chargers that come before its next stop.
func (p *Planner) leaveWithinGap(index int32) {
	f, l := p.fleet, p.search.labels[index]
	for k := p.stops[l.at].first; k < p.stops[l.at].end; k++ {
		d := &p.detours[k]
		r := run{to: k, span: span.Taking(d.thereTime), distance: d.there, added: d.added}
		if l.state == atCharger {
			from := &p.detours[l.detour]
			r.distance = f.Network.Distance(from.charger.Spot, d.charger.Spot)
			r.span.Duration = p.stops[l.at].drive(f, from.charger.Spot, d.charger.Spot, r.distance)
			r.added = r.distance + d.onward - from.onward
		}
		if k != l.detour && r.distance <= f.Battery && p.mayPay(&l, r.added+d.least) {
			p.leave(index, &r)
		}
	}
}

// mayPay is a quick test of whether l could stay below the limit if its trip grew by a further distance.
func (p *Planner) mayPay(l *label, added float64) bool {
	return p.costWith(l, added) < p.search.limit+p.search.grain // false for +Inf, even at a price of 0
}

// costWith returns the least cost of a day that starts like l, if its trip grows by a further distance.
// That is somewhat too high where a detour saves time, as it can under a matrix of durations.
func (p *Planner) costWith(l *label, added float64) float64 {
	return l.floor + p.fleet.PerDistance*added
}

// arrive ends a run, at a charger or at the facility. l's detour says which, and its clock is that of the arrival.
func (p *Planner) arrive(l label) {
	f := p.fleet
	switch {
	case l.clock.day.Warp > 0:
	case l.detour != none:
		l.state = atCharger
		l.at = p.detours[l.detour].gap
		p.offer(&l)
	case p.isLast(l.trip):
		p.finish(l)
	default:
		refuel := p.refuelling(l.trip, l.left)
		if !f.TakesBreaks() || refuel < f.BreakLasts {
			next := l
			next.clock.add(refuel)
			p.load(next, l.trip+1)
		}
		if f.TakesBreaks() {
			l.clock.restAtFacility(max(refuel, f.BreakLasts))
			l.facilityBreak = true
			p.load(l, l.trip+1)
		}
	}
}

// finish keeps a finished day if it is the best so far.
func (p *Planner) finish(l label) {
	s, f := &p.search, p.fleet
	l.state = finished
	l.cost += f.PerTick * float64(l.clock.day.Duration)
	rank := max(s.round(l.cost), l.bound)
	if l.clock.day.Duration > f.Shift || rank >= s.limit {
		return
	}
	if s.accept != nil {
		p.trace(&l)
		if !s.accept() {
			return
		}
	}
	s.best = l
	s.found = true
	s.limit = rank
}

func (s *search) round(cost float64) float64 { return math.Floor(cost/s.grain) * s.grain }
