// Package pause places a vehicle's charging stops and breaks, once the sequence of its stops is given.
//
// The search goes from pause to pause, best first (A*), and drops a partial day that another dominates. How much to
// charge is settled only when the next charger is chosen, and then few amounts are worth trying. It reads in this
// order: day.go, detour.go, search.go, charge.go, breaks.go, label.go, plan.go and rounds.go.
package pause

import (
	"github.com/lastmile/lastmile/optimize/internal/model"
	"github.com/lastmile/lastmile/optimize/internal/span"
)

// A Planner holds one vehicle's day without pauses, and scratch space. The zero Planner is ready for Begin.
type Planner struct {
	// Plan is what Find last found.
	Plan Plan

	fleet      *model.Fleet
	stops      []Stop // of all trips, each from the facility to the facility
	trips      []trip
	hasWindows bool // at some stop, narrower than the fleet's hours
	mayWait    bool // at some stop, or for the loading of a later trip
	timed      bool // the length of the day costs or binds, and not only when it ends

	detours   []detour
	shortlist shortlists
	search    search
	rounds    []Round
}

// A Stop is a stop of a trip, or the facility at its start. Gap i lies between stops i and i+1.
type Stop struct {
	Spot   int32
	Own    span.Span
	Leg    float64 // the distance to the next stop
	Drive  int64   // and the time
	Hold   int64   // the vehicle reaches no other place sooner than this after the stop
	Slow   float64 // a factor on the time of any leg in the gap; 0 means 1
	Joined bool    // the next stop is part of the same visit, so no pause comes between

	toGo       float64   // the distance to the end of the trip
	work       int64     // from the start of this stop to the end of the trip, without waiting
	home       span.Span // the same with its windows
	first, end int32     // the detours in the gap after it
	expanded   int32     // the last label that went on from here, or none
}

// SetLeg sets the leg to the next stop, which is at the given spot.
func (st *Stop) SetLeg(f *model.Fleet, to int32) {
	if to == st.Spot {
		st.Hold = 0
		return
	}
	st.Leg = f.Network.Distance(st.Spot, to)
	st.Drive = st.drive(f, st.Spot, to, st.Leg)
}

// drive returns the time of a leg in the gap after the stop.
func (st *Stop) drive(f *model.Fleet, from, to int32, distance float64) int64 {
	time := f.Drive(from, to, distance)
	if st.Slow != 0 {
		return int64(float64(time) * st.Slow)
	}
	return time
}

func (st *Stop) legTime() int64 { return max(st.Drive, st.Hold) }

type trip struct {
	loading     span.Span
	first, last int32   // stops
	charges     bool    // it is longer than the range
	least       float64 // that its detours add to its length
	later       outlook // from its return to the end of the day
}

// An outlook is a lower bound on a part of a day.
type outlook struct {
	span     span.Span
	work     int64   // that no break can overlap
	charging int64   // on the way and at the facility
	cost     float64 // of detours and energy
}

// Begin starts a day of a vehicle of f. Each trip is then given by AddStop, from the facility on, and EndTrip.
func (p *Planner) Begin(f *model.Fleet) {
	p.fleet = f
	p.stops = p.stops[:0]
	p.trips = p.trips[:0]
	p.hasWindows = false
	p.mayWait = false
	p.timed = f.PerTick > 0 || f.Shift < span.Never || f.TakesBreaks()
	p.Plan.clear()
}

// AddStop adds a stop to the current trip, and returns it to be filled in.
func (p *Planner) AddStop(spot int32, own span.Span) *Stop {
	p.hasWindows = p.hasWindows || own.Early > p.fleet.Open.Finish() || own.Late < p.fleet.Close.Late
	p.stops = append(p.stops, Stop{})
	st := &p.stops[len(p.stops)-1]
	st.Spot = spot
	st.Own = own
	st.expanded = none
	return st
}

// EndTrip returns the vehicle to its facility. The trip's loading has the given span.
func (p *Planner) EndTrip(loading span.Span) {
	t := trip{loading: loading, last: int32(len(p.stops))}
	if n := len(p.trips); n > 0 {
		t.first = p.trips[n-1].last + 1
	}
	p.mayWait = p.mayWait || p.hasWindows || t.first > 0 && loading.Early > 0
	f := p.fleet
	p.stops = append(p.stops, Stop{Spot: f.Facility, Own: f.Close, home: f.Close})
	for i := t.last - 1; i >= t.first; i-- {
		st, next := &p.stops[i], &p.stops[i+1]
		st.toGo = st.Leg + next.toGo
		st.work = st.Own.Duration + st.legTime() + next.work
		st.home = st.Own.Then(st.legTime(), next.home)
	}
	t.charges = p.stops[t.first].toGo > f.Battery
	p.trips = append(p.trips, t)
}

// lookAhead works out each trip's outlook. Its detours must be known.
func (p *Planner) lookAhead() {
	f := p.fleet
	later := outlook{span: span.Taking(0)}
	for k := len(p.trips) - 1; k >= 0; k-- {
		t := &p.trips[k]
		start := &p.stops[t.first]
		if !t.charges && !p.isLast(int32(k)) {
			refuel := int64(start.toGo * f.Refuel)
			later.span = span.Taking(refuel).Then(0, later.span)
			later.charging += refuel
		}
		t.later = later
		later.span = t.loading.Then(0, start.home).Then(0, later.span)
		later.work += t.loading.Duration + start.work
		if t.charges {
			charging, cost := f.LeastCharge(start.toGo+t.least-f.Battery, !p.isLast(int32(k)))
			later.charging += charging
			later.cost += cost + f.PerDistance*t.least
		}
	}
}

func (p *Planner) isLast(trip int32) bool { return int(trip) == len(p.trips)-1 }
