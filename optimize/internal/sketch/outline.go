package sketch

import (
	"github.com/lastmile/lastmile/optimize/internal/network"
	"github.com/lastmile/lastmile/optimize/internal/route"
	"github.com/lastmile/lastmile/optimize/internal/span"
)

// An outline is a trip of the plan, laid out so that a step can copy it onto the board.
type outline struct {
	revision int // of the trip, when it was laid out
	trip     trip
	sections []section // gap i is in section i/lanes

	step    uint64 // in which it was last on the board
	onBoard int    // and as which trip
}

// A section is a block of consecutive gaps.
type section struct {
	step    uint64 // in which it was last on the board
	onBoard int    // and as which block
	vacant  uint8
	gaps    block
	times   clock
}

// renewOutlines lays out again the trips that have changed.
func (k *Sketch) renewOutlines() {
	s := k.state
	k.commits = s.Commits
	for len(k.outlines) < len(s.Trips) {
		k.outlines = append(k.outlines, outline{revision: -1})
	}
	for id, t := range s.Trips {
		if o := &k.outlines[id]; o.revision != t.Revision && t.Vehicle != nil {
			o.revision = t.Revision
			k.outline(o, t, t.Setting())
		}
	}
}

func (k *Sketch) outlineEmptyTrips() {
	for i, f := range k.model.Fleets {
		home := network.Stop{Node: f.Facility, Spot: f.Facility}
		t := &route.Trip{ID: newTrip, Fleet: f, Stops: []network.Stop{home, home}}
		t.Summary.Deadline = span.Never
		k.outline(&k.fleets[i].empty, t, route.SettingAlone(f))
	}
}

// outline makes o that of a trip.
func (k *Sketch) outline(o *outline, planned *route.Trip, setting route.Setting) {
	kind, sum := planned.Fleet, &planned.Summary
	f := &k.fleets[kind.Index]
	refuel := float32(setting.Refuel)
	t := trip{
		id: planned.ID, fleet: int32(kind.Index), vehicle: newTrip, stops: int32(planned.Size()),
		hire: float32(setting.Hire),
		rate: f.rate + f.pay*refuel, pace: f.pace + refuel, perPace: 1 / max(f.pace+refuel, 1e-9),
		room:      kind.Capacity - sum.Load,
		rangeLeft: float32(min(kind.Range-sum.Distance, ample)),
		free:      setting.Free, returnBy: setting.ReturnBy,
		start: max(setting.Free, sum.Release), deadline: sum.Deadline,
		idleFrom: setting.IdleFrom, idleUntil: setting.IdleUntil,
		shiftLeft: setting.ShiftLeft, latestStart: span.Never,
		loading: sum.Load * kind.LoadTime, latestDepart: span.Never,
	}
	if planned.Vehicle != nil {
		t.vehicle = planned.Vehicle.Turns[0].Trip.ID
	}
	if setting.Urgent {
		t.urgency = 1
	}
	k.layOut(o, planned.Stops, f)
	if k.query.windows {
		timer := newTimer(k, f)
		for i := range o.sections {
			timer.forward(&o.sections[i].gaps, &o.sections[i].times, o.sections[i].vacant)
		}
		timer.turn(t.returnBy)
		for i := len(o.sections) - 1; i >= 0; i-- {
			timer.backward(&o.sections[i].gaps, &o.sections[i].times, o.sections[i].vacant)
		}
		t.setTimes(&timer)
		if k.query.waits {
			t.wait = t.waiting()
		}
	} else {
		t.latestStart = t.returnBy - t.loading - sum.Driving.Duration
	}
	t.reckon()
	o.trip = t
}

// layOut fills the outline's sections with the gaps between the stops.
func (k *Sketch) layOut(o *outline, stops []network.Stop, f *fleet) {
	gaps := len(stops) - 1
	count := (gaps + lanes - 1) / lanes
	if cap(o.sections) < count {
		o.sections = make([]section, count, 2*count)
	}
	o.sections = o.sections[:count]
	for n := range o.sections {
		section := &o.sections[n]
		live := min(gaps-n*lanes, lanes)
		section.vacant = 0xff << live
		if live < lanes {
			section.gaps = deadBlock
		}
		ends, b := stops[n*lanes:][:live+1], &section.gaps
		for i := range min(live, lanes) {
			b.from[i], b.to[i], b.leg[i] = ends[i].Spot+f.offset, ends[i+1].Spot+f.offset, float32(ends[i].Leg)
			b.after[i] = ends[i].Node
		}
		for i := 0; f.blended && i < live; i++ {
			b.leg[i] = k.length(f.offset, b.from[i], b.to[i])
		}
		for i := 0; k.query.windows && i < live; i++ {
			section.times.gone[i], section.times.reach[i] = 0, k.drive(f, b.from[i], b.to[i], b.leg[i])
		}
	}
}

var deadBlock = block{leg: [lanes]float32{dead, dead, dead, dead, dead, dead, dead, dead}}
