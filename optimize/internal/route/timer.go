package route

import (
	"slices"

	"github.com/lastmile/lastmile/optimize/internal/model"
	"github.com/lastmile/lastmile/optimize/internal/span"
)

// A timer times one vehicle's day where times vary. It is the general procedure of the time rule for such a model:
// begin lays a day out, drive goes through it from one start, and judge chooses the start.
type timer struct {
	fleet     *model.Fleet
	steps     []step
	loadings  []int   // the step at which each trip loads
	refuel    float64 // after the last trip so far
	riskPrice float64 // of a deadline that has lost all of its margin

	paused bool // the day is laid out with all its pauses, so its stretches must keep their limit

	passes []pass // by step, as last driven
	spread spread
	starts []departure

	// What judge found.
	chosen  outcome
	soonest []float64 // by trip: when it loads if the day starts as early as it can
}

// A pass is how one step went.
type pass struct {
	arrive, leave float64
	margin        float64 // that its deadline needs if there is no wait before it
	latest        float64 // arrival that harms no later deadline; set by latestStart
}

// An outcome is how a day went, from one start.
type outcome struct {
	start, finish float64
	warp, waited  float64
	risk          float64 // the sum, over its deadlines, of the share of the margin that is missing
	sortieTime    float64 // from the arrival at the first launch stop until the departure from the last
	overStretch   float64 // only for a day with its pauses
}

// begin starts on the day of a vehicle of f.
func (tm *timer) begin(f *model.Fleet) {
	tm.fleet = f
	tm.steps = tm.steps[:0]
	tm.loadings = tm.loadings[:0]
	tm.refuel = 0
	tm.paused = false
}

// load adds the loading of a trip. The caller appends the trip's own steps.
func (tm *timer) load(trip *Summary) {
	tm.loadings = append(tm.loadings, len(tm.steps))
	tm.steps = append(tm.steps, step{least: tm.refuel, kind: atLoading})
	tm.steps[len(tm.steps)-1].setWork(trip.loading(tm.fleet))
	tm.refuel = 0
	if trip.Distance <= tm.fleet.Battery {
		tm.refuel = trip.Distance * tm.fleet.Refuel
	}
}

func (tm *timer) earliestStart() float64 {
	return later(float64(tm.fleet.Open.Finish()), tm.steps[0].early)
}

// drive goes through the day from a start, as early as it can. A late arrival warps back to its deadline.
func (tm *timer) drive(start float64) outcome {
	steps := tm.steps
	tm.passes = slices.Grow(tm.passes[:0], len(steps))[:len(steps)]
	traffic := &tm.fleet.Traffic
	margins := traffic.HasMargins()
	if margins {
		tm.spread.begin()
	}
	out := outcome{start: start}
	now, firstLaunch := start, -1.0
	for i := range steps {
		st, p := &steps[i], &tm.passes[i]
		p.arrive = st.arrival(now)
		p.margin = 0
		begin := p.arrive
		if margins {
			out.risk += tm.spread.pass(traffic, st, p, p.arrive-now, i == len(steps)-1)
		}
		if begin < st.early {
			out.waited += st.early - begin
			begin = st.early
		} else if begin > st.late {
			out.warp += begin - st.late
			begin = st.late
		}
		out.warp += st.warp
		now = begin + st.work
		p.leave = now
		if st.kind == atLaunchStop {
			if firstLaunch < 0 {
				firstLaunch = p.arrive
			}
			out.sortieTime = now - firstLaunch
		}
	}
	out.finish = now
	if tm.paused && tm.fleet.TakesBreaks() {
		out.overStretch = tm.overStretch(start)
	}
	return out
}

// latestStart returns the latest start that makes no step later than its deadline, or than it was when last driven.
// With margins, it also leaves those of that drive.
func (tm *timer) latestStart(margins bool) float64 {
	leave := float64(span.Never)
	for i := len(tm.steps) - 1; ; i-- {
		st, p := &tm.steps[i], &tm.passes[i]
		p.latest = sooner(leave-st.work, st.late)
		if p.arrive > st.late {
			p.latest = p.arrive
		} else if margins {
			p.latest = sooner(p.latest, st.late-p.margin)
		}
		if i == 0 {
			return p.latest
		}
		leave = st.departure(p.latest)
	}
}

// paid returns the time from the start of pay until the last return.
func (tm *timer) paid(out *outcome) float64 {
	if f := tm.fleet; f.OnDuty() {
		return out.finish - float64(f.Open.Early)
	}
	return out.finish - out.start
}

// day returns an outcome in the terms of the time rule. It rounds in the plan's favour.
func (tm *timer) day(out *outcome) span.Span {
	warp, start := int64(out.warp), int64(out.start)
	return span.Span{Duration: int64(tm.paid(out)) + warp, Warp: warp, Early: start, Late: start}
}

// cost returns what depends on the start: the pay, and the price of the margins that are missing.
func (tm *timer) cost(out *outcome) float64 {
	return tm.fleet.PerTick*(tm.paid(out)+out.warp) + tm.riskPrice*out.risk
}

// layOut gives the timer the day of v, with the trip of a splice in the place of turns [from, to).
// With no splice, from and to must be the number of turns.
func (s *State) layOut(v *Vehicle, from, to int, trip *Summary, x *splice) {
	tm := &s.timer
	tm.begin(v.Fleet)
	add := func(turns []Turn) {
		for k := range turns {
			t := turns[k].Trip
			tm.load(&t.Summary)
			tm.steps = append(tm.steps, s.walker.stepsOf(t)...)
		}
	}
	add(v.Turns[:from])
	if x != nil {
		tm.load(trip)
		tm.steps = s.walker.appendSpliced(tm.steps, x)
	}
	add(v.Turns[to:])
}

// timeVaried times v's day for its bill, and returns the price of the margins that it lacks.
func (s *State) timeVaried(v *Vehicle) float64 {
	tm := &s.timer
	s.layOut(v, len(v.Turns), len(v.Turns), nil, nil)
	v.Bill.day = tm.judge()
	v.Bill.start = tm.chosen.start
	v.Bill.waited = tm.chosen.waited
	v.Bill.risk = tm.riskPrice * tm.chosen.risk
	v.gaps = v.gaps[:0]
	return v.Bill.risk
}
