package pause

import "github.com/lastmile/lastmile/optimize/internal/span"

// A Round is a trip with its pauses.
type Round struct {
	Legs []Leg

	Turnaround int64 // the least time at the facility before its loading, from the return or the vehicle's Start
	Rests      bool  // that time is a break
	NotBefore  int64 // after such a break it loads no sooner, so that the break takes in the waits that it can
	Slack      int64 // by how much its loading may be put off before a stretch grows too long
}

// A Leg is a drive, and the stop or the pause that follows. A break where the vehicle stands has From equal to To.
type Leg struct {
	From, To int32
	Distance float64
	Time     int64
	Least    int64 // that it takes at any speed
	Then     span.Span
	Stop     int // of the trip, or AtPause
	Break    bool
}

// AtPause is the Stop of a leg that leads to a pause.
const AtPause = -1

// Rounds lays the day out with the pauses of its Plan. They hold until the next call.
func (p *Planner) Rounds() []Round {
	f := p.fleet
	for len(p.rounds) < len(p.trips) {
		p.rounds = append(p.rounds, Round{})
	}
	rounds, pauses := p.rounds[:len(p.trips)], p.Plan.Pauses
	var left float64
	for k := range rounds {
		r := &rounds[k]
		*r = Round{Legs: r.Legs[:0], Slack: span.Never}
		if k > 0 {
			r.Turnaround = p.refuelling(int32(k-1), left)
		}
		pauses, left = p.layOut(r, k, pauses)
	}
	for _, k := range p.Plan.Rests {
		r := &rounds[k]
		r.Rests = true
		r.Turnaround = max(r.Turnaround, f.BreakLasts)
		if k == 0 {
			r.Turnaround = max(f.BreakLasts-f.Open.Duration, 0)
			r.NotBefore = f.Open.Finish() + r.Turnaround
		}
	}
	if f.TakesBreaks() {
		p.measureStretches(rounds)
	}
	return rounds
}

// layOut gives r the legs of trip k. It returns the pauses of later trips, and the range left at the return.
func (p *Planner) layOut(r *Round, k int, pauses []Pause) (later []Pause, left float64) {
	f, t := p.fleet, &p.trips[k]
	stops := p.stops[t.first : t.last+1]
	left = f.Battery
	for i := range len(stops) - 1 {
		here, hold := stops[i].Spot, stops[i].Hold
		add := func(leg Leg) {
			leg.From = here
			if leg.To != here {
				leg.Distance = f.Network.Distance(here, leg.To)
				leg.Least = hold
				leg.Time = max(stops[i].drive(f, here, leg.To, leg.Distance), hold)
				hold = 0
			}
			r.Legs = append(r.Legs, leg)
			left -= leg.Distance
			here = leg.To
		}
		for ; len(pauses) > 0 && pauses[0].Trip == k && pauses[0].After == i; pauses = pauses[1:] {
			pause := &pauses[0]
			leg := Leg{To: here, Then: span.Taking(pause.Lasts(f)), Stop: AtPause, Break: pause.Break}
			if pause.Charger != nil {
				leg.To = pause.Charger.Spot
			}
			add(leg)
			hold -= leg.Then.Duration
			left += pause.Range
		}
		add(Leg{To: stops[i+1].Spot, Then: stops[i+1].Own, Stop: i + 1})
	}
	return pauses, left
}

// measureStretches sets each round's NotBefore and Slack.
func (p *Planner) measureStretches(rounds []Round) {
	f, c := p.fleet, p.opening()
	loaded := 0        // the first round that loads in the current stretch
	var resting *Round // the first since a break at the facility
	endStretch := func(end int) {
		for ; loaded < end; loaded++ {
			if !rounds[loaded].Rests {
				rounds[loaded].Slack = f.BreakAfter - c.stretch()
			}
		}
	}
	for k := range rounds {
		r := &rounds[k]
		if r.Rests {
			endStretch(k)
			c.restAtFacility(r.Turnaround)
			resting = r
		} else {
			c.add(r.Turnaround)
		}
		p.pass(&c, 0, p.trips[k].loading)
		for i := range r.Legs {
			leg := &r.Legs[i]
			c.add(leg.Time)
			if leg.Break {
				endStretch(k + 1)
				c.rested = c.spell.Duration + leg.Then.Duration
			}
			p.pass(&c, 0, leg.Then)
		}
		if resting != nil {
			resting.NotBefore = max(resting.NotBefore, c.spell.Early)
		}
	}
	endStretch(len(rounds))
}
