package pause

import (
	"sort"

	"github.com/lastmile/lastmile/optimize/internal/span"
)

// A clock is the time of a partial day.
//
// A later start never lengthens a stretch of work, and from a span's Early on it shortens none. So a stretch is
// a difference of two durations. After a break at the facility the vehicle chooses its start afresh.
type clock struct {
	day    span.Span
	spell  span.Span // since the day's start or the last break at the facility; only for a fleet with breaks
	rested int64     // the spell's duration when the last break ended
}

func (c *clock) stretch() int64 { return c.spell.Duration - c.rested }

func (c *clock) add(time int64) {
	c.day.Duration += time
	c.spell.Duration += time
}

func (c *clock) rest(lasts int64) {
	c.add(lasts)
	c.rested = c.spell.Duration
}

func (c *clock) restAtFacility(lasts int64) {
	c.day.Duration += lasts
	c.spell = span.Taking(0)
	c.rested = 0
}

// pass moves a clock on by a gap and what follows it.
func (p *Planner) pass(c *clock, gap int64, next span.Span) {
	c.day = c.day.Then(gap, next)
	if p.fleet.TakesBreaks() {
		c.spell = c.spell.Then(gap, next)
	}
}

func (p *Planner) opening() clock {
	return clock{day: p.fleet.Open, spell: p.fleet.Open, rested: p.fleet.Rested}
}

// openingWithBreak is the opening of a vehicle that is on duty, and stays at the facility for a break.
func (p *Planner) openingWithBreak() clock {
	c := p.opening()
	c.restAtFacility(max(p.fleet.BreakLasts-c.day.Duration, 0))
	return c
}

// drive makes a run, with the breaks that it needs. l leaves from the charger of detour via, or else from its stop.
func (p *Planner) drive(l label, r *run, via int32) {
	f := p.fleet
	if !f.TakesBreaks() || !p.hasWindows && l.clock.stretch()+r.span.Duration <= f.BreakAfter {
		p.pass(&l.clock, 0, r.span)
		p.arrive(l)
		return
	}
	l.via = via
	p.driveWithBreaks(l)
}

func (p *Planner) goOnAfterBreak(index int32) {
	from := &p.search.labels[index]
	l := from.child(index)
	l.via = from.via
	l.breaks = from.breaks
	p.driveWithBreaks(l)
}

// driveWithBreaks goes stop by stop to l's detour, or to the end of its trip. It offers a break wherever the stretch
// would otherwise grow too long, and before each wait. Any other break could as well come one stop later.
func (p *Planner) driveWithBreaks(l label) {
	f := p.fleet
	end := p.trips[l.trip].last // the stop after the run's last gap
	if l.detour != none {
		end = p.detours[l.detour].gap + 1
	}
	for l.clock.stretch() <= f.BreakAfter && l.clock.day.Warp == 0 {
		if l.at == end {
			p.arrive(l)
			return
		}
		if !p.hasWindows && l.via == none && l.breaks == 0 {
			p.skipAhead(&l, end)
		}
		lead, visit, at := p.nextVisit(&l, end)
		next := l.clock
		p.pass(&next, lead, visit)
		mustWait := next.spell.Duration > l.clock.spell.Duration+lead+visit.Duration
		mayWait := l.clock.day.Finish()+lead < visit.Early
		if mustWait || l.breaks == 0 && (mayWait || next.stretch() > f.BreakAfter) {
			resting := l
			resting.state = rested
			resting.breaks++
			resting.clock.rest(f.BreakLasts)
			p.offer(&resting)
		}
		l.clock = next
		l.at = at
		l.via = none
		l.breaks = 0
	}
}

// nextVisit returns the time of l's next leg, the span of the visit after it, and that visit's last stop.
// For the arrival at l's charger, that is end.
func (p *Planner) nextVisit(l *label, end int32) (lead int64, visit span.Span, at int32) {
	f, st := p.fleet, &p.stops[l.at]
	hold := st.Hold - int64(l.breaks)*f.BreakLasts
	at = l.at + 1
	if at == end && l.detour != none {
		from := st.Spot
		if l.via != none {
			from = p.detours[l.via].charger.Spot
			hold = 0
		}
		to := p.detours[l.detour].charger.Spot
		return max(st.drive(f, from, to, f.Network.Distance(from, to)), hold), span.Taking(0), end
	}
	lead = max(st.Drive, hold)
	if l.via != none {
		lead = p.detours[l.via].onwardTime
	}
	visit = p.stops[at].Own
	for ; p.stops[at].Joined; at++ {
		visit = visit.Then(p.stops[at].legTime(), p.stops[at+1].Own)
	}
	return lead, visit, at
}

// skipAhead is the fast case for a day without windows. It moves l to the last stop before end that it can finish
// without a break.
func (p *Planner) skipAhead(l *label, end int32) {
	after := func(i int32) int64 { return p.stops[i].work - p.stops[i].Own.Duration }
	least := after(l.at) - (p.fleet.BreakAfter - l.clock.stretch())
	at := l.at + int32(sort.Search(int(end-l.at), func(n int) bool { return after(l.at+int32(n)) < least })) - 1
	for at > l.at && p.stops[at].Joined {
		at--
	}
	l.clock.add(after(l.at) - after(at))
	l.at = at
}
