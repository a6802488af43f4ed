package optimize

import (
	"math"
	"slices"
)

// The reference shares nothing with the search. This file drives routes in plain floating point,
// and exhaustive_test.go tries every plan of a small problem.

const slack = 1e-4

// A trialRoute is a vehicle's trips, each a list of stops.
type trialRoute [][]Stop

// A drive is one vehicle's day.
type drive struct {
	problem *Problem
	index   int // of the fleet
	fleet   *Fleet

	now, waited float64
	place       int
	length      float64 // of this trip so far
	loadings    []float64
	cost        float64 // without urgent costs

	ready   []float64 // when each carrier of this visit can start a sortie
	turn    int       // how many sorties the visit has had
	charged float64
	sorties int
	// The arrival at the first launch stop, and the departure from the last.
	firstLaunch, lastLaunch float64

	plan           *pausing
	regained       float64 // range, on this trip
	back, rested   float64 // the last return, and the end of the last break
	rests          []bool  // by trip: the time before it was a break
	longestStretch float64

	broken  bool // a rule that no later start could mend
	tooLong bool // a shift, which one may
}

// driveRoute drives a route as early as it can be, but loads trip k no earlier than loads[k], if that is given.
func driveRoute(p *Problem, fleet int, route trialRoute, loads ...float64) *drive {
	return drivePaused(p, fleet, route, nil, loads...)
}

// drivePaused is driveRoute with the given pauses.
func drivePaused(p *Problem, fleet int, route trialRoute, plan *pausing, loads ...float64) *drive {
	f := &p.Fleets[fleet]
	d := &drive{problem: p, index: fleet, fleet: f, now: loads[0], place: p.Facilities[f.Facility].Place}
	d.plan = plan
	d.back, d.rested = f.Since, f.RestedAt
	d.require(float64(len(route)) <= f.MaxTrips.Value() && d.now >= f.Start-slack)
	for k, trip := range route {
		d.refuel(k)
		if k < len(loads) {
			d.waitFor(loads[k])
		}
		d.trip(trip)
	}
	paid := d.now - loads[0]
	if f.OnDuty {
		paid = d.now - f.Since
	}
	d.requireBy(f.End)
	d.endStretch(d.now)
	d.require(float64(d.sorties) <= f.MaxSorties.Value() && d.lastLaunch <= f.SortiesEnd.Value()+slack)
	d.tooLong = paid > f.Shift.Value()+slack || d.lastLaunch-d.firstLaunch > f.SortieShift.Value()+slack
	d.cost += f.FixedCost + paid*f.TimeCost
	return d
}

func (d *drive) require(kept bool)     { d.broken = d.broken || !kept }
func (d *drive) requireBy(limit Limit) { d.require(d.now <= limit.Value()+slack) }

func (d *drive) feasible() bool {
	return !d.broken && !d.tooLong && d.longestStretch <= d.fleet.BreakAfter.Value()+slack
}

func (d *drive) waitFor(t float64) {
	d.waited += max(t-d.now, 0)
	d.now = max(d.now, t)
}

func (d *drive) trip(stops []Stop) {
	f, home := d.fleet, d.place
	load := d.load(stops)
	d.length = 0
	d.require(keepsBulk(d.problem, f, stops))
	for i, st := range stops {
		d.stop(st, d.pause(i) || i == 0 || !sameVisit(d.problem, stops[i-1], st))
		load += sizeChange(&d.problem.Orders[st.Order], st)
		d.require(float64(load) <= f.Capacity.Value())
	}
	d.pause(len(stops))
	d.move(home)
	d.requireRange()
	d.cost += d.length * f.DistanceCost
}

func (d *drive) load(stops []Stop) (load int) {
	latest := math.Inf(1)
	for _, st := range stops {
		if o := &d.problem.Orders[st.Order]; st.Pickup < 0 {
			from := sourceOf(o, d.fleet.Facility)
			d.waitFor(max(o.Release, from.Release))
			d.require(!math.IsInf(from.Cost, 1))
			d.cost += from.Cost
			load += o.Size
			latest = min(latest, o.LatestLoad.Value())
		}
	}
	d.beginLoading()
	d.loadings = append(d.loadings, d.now)
	d.require(d.now <= latest+slack && float64(load) <= d.fleet.Capacity.Value())
	d.now += float64(load) * d.fleet.LoadTime
	return load
}

func (d *drive) move(to int) {
	travel := &d.problem.Travel[d.fleet.Travel]
	d.length += travel.Distance(d.place, to)
	duration := travel.Distance(d.place, to) * d.fleet.Pace
	if travel.Durations != nil {
		duration = travel.Durations[d.place][to]
	}
	d.now = arrivalAt(speedsOn(d.fleet, travel, d.place, to), d.now, duration)
	d.now = max(d.now, d.charged)
	d.place = to
}

func (d *drive) stop(st Stop, opensVisit bool) {
	o, f := &d.problem.Orders[st.Order], d.fleet
	if st.Site < 0 {
		d.move(o.Place)
		d.waitFor(o.Earliest)
		d.requireBy(o.Latest)
		d.require(!f.NoDoor)
		d.now += o.Service
		if opensVisit {
			d.now += f.StopTime
		}
		return
	}
	site := &d.problem.Sites[st.Site]
	var option Option
	if st.Pickup < 0 {
		option = optionAt(o, st.Site)
	}
	if opensVisit {
		d.move(site.Place)
		if site.Carriers > 0 && d.sorties == 0 {
			d.firstLaunch = d.now
		}
		d.waitFor(site.Earliest)
		d.requireBy(site.Latest)
		d.require(site.Fleets == nil || slices.Contains(site.Fleets, d.index))
	}
	d.waitFor(option.Earliest)
	d.requireBy(option.Latest)
	d.cost += option.Cost
	if opensVisit {
		d.now += f.StopTime + site.Setup
		d.ready = slices.Repeat([]float64{d.now}, site.Carriers)
		d.turn = 0
	}
	if site.Carriers > 0 {
		d.fly(option)
	} else {
		d.now += option.Service
	}
}

// fly sends out an option's sorties, and moves on to when all carriers are back.
func (d *drive) fly(option Option) {
	for range max(option.Sorties, 1) {
		carrier := slices.Index(d.ready, slices.Min(d.ready))
		if !math.IsInf(d.fleet.MaxSorties.Value(), 1) {
			carrier = d.turn % len(d.ready)
		}
		back := d.ready[carrier] + option.Service
		d.ready[carrier] = back + option.Recharge
		d.now = max(d.now, back)
		d.turn++
		d.sorties++
	}
	d.charged = slices.Max(d.ready)
	d.lastLaunch = d.now
}

func sourceOf(o *Order, facility int) Source {
	if i := slices.IndexFunc(o.Sources, func(s Source) bool { return s.Facility == facility }); i >= 0 {
		return o.Sources[i]
	}
	if o.Sources != nil {
		return Source{Cost: math.Inf(1)}
	}
	return Source{}
}

func optionAt(o *Order, site int) Option {
	return o.Options[slices.IndexFunc(o.Options, func(w Option) bool { return w.Site == site })]
}

func sizeChange(o *Order, st Stop) int {
	if st.Pickup >= 0 {
		return o.Pickups[st.Pickup].Size
	}
	change := o.Collect - o.Size
	for _, pickup := range o.Pickups {
		change -= pickup.Size
	}
	return change
}

// urgentCost returns what a route pays for the trips that cannot put off their loading until the cutoff.
func urgentCost(p *Problem, fleet int, route trialRoute, plan *pausing) (cost float64) {
	f := &p.Fleets[fleet]
	if p.Cutoff == 0 || f.Patient {
		return 0
	}
	soonest := drivePaused(p, fleet, route, plan, f.Start).loadings
	for k, trip := range route {
		urgent := soonest[k] < p.Cutoff
		if paid := f.TimeCost > 0 && (k > 0 || f.OnDuty); urgent && paid {
			// It puts its loading off only for as long as it would wait on the way.
			late := drivePaused(p, fleet, route[k:k+1], plan.from(k), p.Cutoff)
			soon := drivePaused(p, fleet, route[k:k+1], plan.from(k), soonest[k])
			urgent = late.broken || late.now > soon.now+1e-9
		} else if urgent {
			urgent = drivePaused(p, fleet, route[k:], plan.from(k), p.Cutoff).broken
		}
		for _, st := range trip {
			if urgent && st.Pickup < 0 {
				cost += p.Orders[st.Order].UrgentCost
			}
		}
	}
	return cost
}

// routeCost returns the cost of a route without pauses at its best start, or +Inf.
func routeCost(p *Problem, fleet int, route trialRoute) float64 {
	best := driveFromBestStart(p, fleet, route, nil)
	if !best.feasible() {
		return math.Inf(1)
	}
	return best.cost + urgentCost(p, fleet, route, nil)
}

// driveFromBestStart drives a route from the start that makes it shortest: the latest that keeps its windows.
func driveFromBestStart(p *Problem, fleet int, route trialRoute, plan *pausing) *drive {
	f := &p.Fleets[fleet]
	best := drivePaused(p, fleet, route, plan, f.Start)
	if !best.broken && !f.OnDuty && hasSpeeds(p) {
		best = bestStart(p, fleet, route, plan)
	} else if !best.broken && !f.OnDuty && best.waited > 0 {
		low, high := f.Start, f.Start+best.waited+1
		for range 24 {
			middle := (low + high) / 2
			if later := drivePaused(p, fleet, route, plan, middle); later.broken {
				high = middle
			} else {
				low = middle
				best = later
			}
		}
	}
	return best
}
