package pause

import (
	"slices"

	"github.com/lastmile/lastmile/optimize/internal/model"
)

// leave makes a run from a label. At a charger it does so once for each amount that is worth trying,
// with a break and without.
func (p *Planner) leave(index int32, r *run) {
	f, from := p.fleet, &p.search.labels[index]
	l := from.child(index)
	l.detour = r.to
	l.cost += f.PerDistance * r.added
	l.left -= r.distance
	if r.to != none {
		// Under a lower limit mayPay would have ruled this run out, so it must not go ahead of any that it lets pass.
		l.bound = max(l.bound, p.search.round(p.costWith(from, r.added+p.detours[r.to].least)))
	}
	if from.state == loaded {
		p.drive(l, r, none)
		return
	}
	via := from.detour
	charger := p.detours[via].charger
	var buffer [6]float64
	for _, amount := range p.amounts(buffer[:0], from, r) {
		charged := l
		charged.charged = amount
		charged.cost += amount * charger.Price
		charged.left = max(l.left+amount, 0)
		time := charger.Time(amount)
		if amount > 0 {
			working := charged
			working.clock.add(time)
			p.drive(working, r, via)
		}
		if f.TakesBreaks() {
			charged.clock.rest(max(time, f.BreakLasts))
			charged.chargerBreak = true
			p.drive(charged, r, via)
		}
	}
}

// amounts lists the distances worth charging for at l's charger, before a run. They are the least that will do, as much
// as a wait or a break leaves time for, and as much as possible if what comes next is slower or costs more.
func (p *Planner) amounts(list []float64, l *label, r *run) []float64 {
	f, charger := p.fleet, p.detours[l.detour].charger
	least := max(r.distance-l.left, 0)
	if r.to == none && p.isLast(l.trip) {
		return append(list, least)
	}
	within := func(time int64) {
		amount := f.Battery - l.left
		if charger.Pace > 0 {
			amount = min(amount, float64(time)/charger.Pace)
		}
		amount = max(amount, least)
		if !slices.Contains(list, amount) {
			list = append(list, amount)
		}
	}
	day := l.clock.day
	if p.timed || charger.Price > 0 {
		list = append(list, least)
	}
	wait := r.span.Early - day.Finish()
	within(wait)
	if p.timed {
		within(r.span.Early - day.Late - day.Duration) // the wait that no later start avoids
	}
	if f.TakesBreaks() {
		within(f.BreakLasts)
		within(wait - f.BreakLasts)
	}
	next := model.FleetCharger{Pace: f.Refuel}
	if r.to != none {
		next = *p.detours[r.to].charger
	}
	if next.Pace > charger.Pace || next.Price > charger.Price {
		within(r.span.Late - day.Finish())
	}
	return list
}

// timeToCharge returns how long l must charge before it can drive a distance.
func (p *Planner) timeToCharge(l *label, distance float64) int64 {
	if l.state != atCharger || distance <= l.left {
		return 0
	}
	return p.detours[l.detour].charger.Time(distance - l.left)
}

// refuelling returns the time at the facility after a trip that returns with so much range left.
func (p *Planner) refuelling(trip int32, left float64) int64 {
	t := &p.trips[trip]
	if !t.charges {
		return int64(p.stops[t.first].toGo * p.fleet.Refuel)
	}
	return int64((p.fleet.Battery - left) * p.fleet.Refuel)
}
