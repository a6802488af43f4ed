package pause

// roundingTicks keeps the bounds on time below sums whose terms were each rounded down.
const roundingTicks = 16

// The states of a label.
const (
	loaded    = iota // about to leave the facility
	atCharger        // on arrival
	rested           // after a break, in the middle of a run
	finished
)

// A label is a partial day.
type label struct {
	clock clock
	cost  float64 // of its detours and energy; when finished, with the pay
	left  float64 // range; when rested, that at the end of its run
	bound float64 // on the cost of any day that starts like this
	floor float64 // the same without the further detours of this trip

	trip, at int32 // it has made the stops up to this one
	detour   int32 // at whose charger it stands, or for which it is bound; or none
	via      int32 // in a run: the detour at whose charger it still stands, or none
	parent   int32
	earlier  int32 // the label that was expanded before it in the same place, or none
	breaks   int32 // in a run: those that it has taken where it stands
	state    uint8

	// What it has done since its parent.
	chargerBreak, facilityBreak bool
	charged                     float64
}

// child returns a label that goes on from l, which has the given index.
func (l *label) child(index int32) label {
	return label{
		clock: l.clock, cost: l.cost, left: l.left, bound: l.bound,
		trip: l.trip, at: l.at, detour: l.detour, via: none, parent: index,
	}
}

// offer queues a label, unless it can lead to no day of interest.
func (p *Planner) offer(l *label) {
	s := &p.search
	if p.setBound(l) && l.bound < s.limit && !p.isDominated(l) {
		s.queue.push(entry{l.bound, int32(len(s.labels))})
		s.labels = append(s.labels, *l)
	}
}

// setBound works out l's bound. It reports false if l cannot finish its day in time.
func (p *Planner) setBound(l *label) bool {
	f, t, st := p.fleet, &p.trips[l.trip], &p.stops[l.at]
	next := &p.stops[l.at+1]
	lead := st.Drive
	var least, short float64 // the further detours of this trip, and the range that it lacks
	switch {
	case l.detour != none:
		d := &p.detours[l.detour]
		least = d.least
		short = d.onward + p.stops[d.gap+1].toGo + least - l.left
		if l.state == atCharger {
			lead = d.onwardTime
		}
	case l.state == loaded && t.charges:
		least = t.least
		short = st.toGo + least - l.left
	case t.charges:
		short = -l.left
	}
	if l.state == rested && l.via != none {
		lead = p.detours[l.via].onwardTime
	}
	day := l.clock.day
	whole := day.Then(lead, next.home).Then(0, t.later.span)
	work := lead + next.work + p.timeOf(least) + t.later.work - roundingTicks
	charging, energy := t.later.charging, 0.0
	if t.charges {
		time, cost := f.LeastCharge(short, !p.isLast(l.trip))
		charging += time
		energy = cost
	}
	work += max(charging, f.BreaksIn(l.clock.stretch()+work)*f.BreakLasts)
	duration := max(whole.Duration, day.Duration+work)
	l.floor = l.cost + energy + t.later.cost + f.PerTick*float64(duration)
	l.bound = max(l.bound, p.search.round(l.floor+f.PerDistance*least))
	return whole.Warp == 0 && duration <= f.Shift && day.Finish()+work <= f.Close.Late
}

// expandedAt returns the head of the list of the labels that were expanded where l stands.
func (p *Planner) expandedAt(l *label) *int32 {
	if l.state == atCharger {
		return &p.detours[l.detour].expanded
	}
	return &p.stops[l.at].expanded
}

func (p *Planner) isDominated(l *label) bool {
	for i := *p.expandedAt(l); i != none; i = p.search.labels[i].earlier {
		if p.dominates(&p.search.labels[i], l) {
			return true
		}
	}
	return false
}

// dominates reports whether a can do all that b can, at no more cost. At a charger, a may first charge up to b.
func (p *Planner) dominates(a, b *label) bool {
	if a.state != b.state || a.detour != b.detour || a.state == rested && a.via != b.via {
		return false
	}
	cost, ours, theirs := a.cost, a.clock, &b.clock
	if a.left < b.left {
		if a.state != atCharger {
			return false
		}
		charger := p.detours[a.detour].charger
		cost += (b.left - a.left) * charger.Price
		ours.add(charger.Time(b.left-a.left) - roundingTicks)
	}
	if cost > b.cost*(1+tolerance) || ours.day.Finish() > theirs.day.Finish() {
		return false
	}
	if p.timed && ours.day.Duration > theirs.day.Duration {
		return false
	}
	breaks := p.fleet.TakesBreaks()
	if breaks && ours.stretch() > theirs.stretch() {
		return false
	}
	if !p.timed || !p.mayWait {
		return true
	}
	// A wait is paid and counts towards the stretch, so a start and a break that can come later are worth more.
	return ours.day.Late >= theirs.day.Late &&
		(!breaks || ours.spell.Late+ours.rested >= theirs.spell.Late+theirs.rested)
}
