package pause

import (
	"math"

	"github.com/lastmile/lastmile/optimize/internal/model"
	"github.com/lastmile/lastmile/optimize/internal/span"
)

const (
	longTrip = 40 // stops, from which a trip's detours are thinned out
	sections = 8  // of a long trip, and of the range: each keeps the shortest detour to each charger
)

// A detour is a way to a charger, in one gap of a trip.
type detour struct {
	charger               *model.FleetCharger
	gap                   int32
	expanded              int32   // the last label that went on from here, or none
	there, onward         float64 // the two legs
	thereTime, onwardTime int64
	added                 float64 // to the trip's length
	least                 float64 // that further detours add, time aside; +Inf if the trip cannot be finished from here
}

// listDetours finds the detours of every trip that must charge. It reports false if some trip cannot be made.
func (p *Planner) listDetours() bool {
	p.detours = p.detours[:0]
	now := p.fleet.Open.Finish()
	for k := range p.trips {
		t := &p.trips[k]
		now = max(now, t.loading.Early) + t.loading.Duration
		if !t.charges {
			continue
		}
		first := len(p.detours)
		p.addDetours(t, now)
		p.boundDetours(t, p.detours[first:])
		if math.IsInf(t.least, 1) {
			return false
		}
	}
	return true
}

// addDetours lists the detours that t has time for, if it leaves no earlier than now.
func (p *Planner) addDetours(t *trip, now int64) {
	f, net := p.fleet, p.fleet.Network
	size := t.last - t.first - 1
	section := t.first // its first gap
	from := len(p.detours)
	for i := t.first; i < t.last; i++ {
		st, next := &p.stops[i], &p.stops[i+1]
		now = max(now, st.Own.Early) + st.Own.Duration
		for _, k := range p.shortlist.chargersFor(f, st, next, size) {
			c := &f.Chargers[k]
			there, onward := net.Toward(st.Spot, c.Spot), net.Distance(c.Spot, next.Spot)
			thereTime := max(st.drive(f, st.Spot, c.Spot, there), st.Hold)
			onwardTime := st.drive(f, c.Spot, next.Spot, onward)
			if now+thereTime+onwardTime <= next.home.Late {
				p.detours = append(p.detours, detour{
					charger: c, gap: i, expanded: none, there: there, onward: onward,
					thereTime: thereTime, onwardTime: onwardTime, added: there + onward - st.Leg,
				})
			}
		}
		now += st.legTime()
		if size < longTrip {
			continue
		}
		long := p.stops[section].toGo-next.toGo+next.Leg > f.Battery/sections
		if long || i-section >= size/sections || i == t.last-1 {
			p.thinOut(from)
			from = len(p.detours)
			section = i + 1
		}
	}
}

// thinOut keeps, of the detours from the given one on, only the shortest to each charger.
func (p *Planner) thinOut(from int) {
	shortest := p.shortlist.scratch(len(p.fleet.Chargers))
	for i := from; i < len(p.detours); i++ {
		d := &p.detours[i]
		shortest[d.charger.Rank] = min(shortest[d.charger.Rank], d.added)
	}
	kept := from
	for i := from; i < len(p.detours); i++ {
		if d := &p.detours[i]; d.added == shortest[d.charger.Rank] {
			shortest[d.charger.Rank] = math.Inf(-1)
			p.detours[kept] = *d
			kept++
		}
	}
	p.detours = p.detours[:kept]
}

// boundDetours works out, from the end of t backwards, the least distance that further detours add if every
// charge is a full one. The given detours are t's, and the last of the planner's.
func (p *Planner) boundDetours(t *trip, detours []detour) {
	offset := int32(len(p.detours) - len(detours))
	end := int32(len(detours))
	for i := t.last - 1; i >= t.first; i-- {
		first := end
		relays := false
		for ; first > 0 && detours[first-1].gap == i; first-- {
			d := &detours[first-1]
			d.least = p.leastAdded(d.onward+p.stops[i+1].toGo, detours[end:])
			relays = relays || d.least > 0
		}
		if relays {
			p.relay(detours[first:end])
		}
		p.stops[i].first = offset + first
		p.stops[i].end = offset + end
		end = first
	}
	t.least = p.leastAdded(p.stops[t.first].toGo, detours)
}

// leastAdded returns the least that the later detours add for a full vehicle that has so far to go.
func (p *Planner) leastAdded(toGo float64, later []detour) float64 {
	spare := p.fleet.Battery - toGo
	if spare >= 0 {
		return 0
	}
	least := math.Inf(1)
	for i := range later {
		d := &later[i]
		left := spare + p.stops[d.gap].toGo
		if left < 0 {
			break
		}
		if total := d.added + d.least; total < least && d.there <= left {
			least = total
		}
	}
	return max(least, 0)
}

// relay lowers the bounds of the detours of one gap by going from one charger straight to another.
func (p *Planner) relay(detours []detour) {
	for lowered := true; lowered; {
		lowered = false
		for i := range detours {
			for j := range detours {
				from, to := &detours[i], &detours[j]
				if to.least >= from.least {
					continue
				}
				hop := p.fleet.Network.Distance(from.charger.Spot, to.charger.Spot)
				least := max(hop+to.onward-from.onward, 0) + to.least
				if hop <= p.fleet.Battery && least < from.least {
					from.least = least
					lowered = true
				}
			}
		}
	}
}

// timeOf returns a lower bound on the time that some added distance takes.
func (p *Planner) timeOf(distance float64) int64 {
	if p.fleet.Network.Times != nil || len(p.fleet.Traffic.Speeds) > 0 {
		return 0
	}
	return int64(min(distance*p.fleet.Pace, float64(span.Never/4)))
}
