package route

import (
	"slices"

	"github.com/lastmile/lastmile/optimize/internal/model"
	"github.com/lastmile/lastmile/optimize/internal/span"
)

// Where times vary, no span sums up a run of stops. A vehicle's day is then laid out as a list of steps.

// A step is a leg and what is done at its end. Its times are in ticks, unrounded.
type step struct {
	drive  float64 // at a factor of 1
	least  float64 // that the leg takes, while carriers recharge or the vehicle refuels
	speeds model.Speeds
	course *course // if it is not nil, the leg is a whole trip

	early, late float64 // when the work may begin
	work        float64
	warp        float64 // that the work has whenever it begins
	kind        stepKind
	rests       bool // the work is a break
}

type stepKind uint8

const (
	atStop stepKind = iota
	atLaunchStop
	atLoading
	atReturn
	atPause
)

func (st *step) setWork(own span.Span) {
	st.early = float64(own.Early)
	st.late = float64(own.Late)
	st.work = float64(own.Duration - own.Warp)
	st.warp = float64(own.Warp)
}

// arrival returns when the step's leg ends, if it begins now.
func (st *step) arrival(now float64) float64 {
	if st.course != nil {
		return st.course.arrival(st.speeds, now)
	}
	return later(st.speeds.Arrival(now, st.drive), now+st.least)
}

// departure is the inverse of arrival.
func (st *step) departure(arrival float64) float64 {
	if st.course != nil {
		return st.course.departure(st.speeds, arrival)
	}
	return sooner(st.speeds.Departure(arrival, st.drive), arrival-st.least)
}

// later and sooner are max and min without their care for NaN, which is slow.
func later(a, b float64) float64 {
	if a > b {
		return a
	}
	return b
}

func sooner(a, b float64) float64 {
	if a < b {
		return a
	}
	return b
}

// setLeg makes the step's leg the one from spot a to spot b.
func (st *step) setLeg(f *model.Fleet, a, b int32, distance float64, charging int64) {
	st.drive = float64(legTime(f, a, b, distance, 0))
	st.speeds = f.SpeedsOn(a, b)
	st.least = 0
	if a != b {
		st.least = float64(charging)
	}
}

// An itinerary is a trip's steps from leaving to returning. It is worked out when it is first needed after an edit.
type itinerary struct {
	fresh  bool
	steps  []step
	course course
}

// stepsOf returns t's steps: one for each gap, or one in all if the model has no clocks.
func (w *walker) stepsOf(t *Trip) []step {
	it := &t.itinerary
	if it.fresh {
		return it.steps
	}
	it.fresh = true
	if w.model.Has.Clocks {
		it.steps = w.appendSteps(it.steps[:0], t)
	} else {
		w.chart(&it.course, t)
		it.steps = append(it.steps[:0], it.course.step(t.Fleet))
	}
	return it.steps
}

// appendSteps appends a step for each of t's gaps.
func (w *walker) appendSteps(steps []step, t *Trip) []step {
	f, stops := t.Fleet, t.Stops
	var charging int64
	for i := 1; i < len(stops); i++ {
		steps = append(steps, step{})
		st := &steps[len(steps)-1]
		st.setLeg(f, stops[i-1].Spot, stops[i].Spot, stops[i-1].Leg, charging)
		switch {
		case i == len(stops)-1:
			st.kind = atReturn
			st.setWork(f.Close)
		case w.model.Has.Clocks:
			st.kind = w.kindOf(stops[i].Node)
			st.setWork(t.Clocks[i].own)
			charging = t.Clocks[i].charging
		default:
			st.setWork(w.stopSpan(stops[i].Node, f, w.opens(stops[i-1], stops[i])))
		}
	}
	return steps
}

func (w *walker) kindOf(v int32) stepKind {
	if m := w.model; v >= m.EndOrder && m.Nodes[v].Sorties > 0 {
		return atLaunchStop
	}
	return atStop
}

// A splice is a trip with one more stop, at a node in one of its gaps. With no node it is the trip as it is.
type splice struct {
	on            *Trip
	node          int32
	gap           int
	there, onward float64 // the lengths of the two new legs
}

// addedDrive returns the driving, at a factor of 1, that the new stop adds. It is at the given spot.
func (x *splice) addedDrive(spot int32) float64 {
	f, from, to := x.on.Fleet, x.on.Stops[x.gap], x.on.Stops[x.gap+1].Spot
	direct := legTime(f, from.Spot, to, from.Leg, 0)
	return float64(legTime(f, from.Spot, spot, x.there, 0) + legTime(f, spot, to, x.onward, 0) - direct)
}

// appendSpliced appends the steps of a splice. They hold until the next call.
func (w *walker) appendSpliced(steps []step, x *splice) []step {
	t, f, i := x.on, x.on.Fleet, x.gap
	own := w.stepsOf(t)
	if x.node == 0 {
		return append(steps, own...)
	}
	if w.model.Has.SharedStops && altersNextDoor(w.model, t, i, x.node) {
		w.list = slices.Insert(t.AppendAll(w.list[:0]), i, x.node)
		w.walk(&w.altered, f, w.list)
		return append(steps, w.stepsOf(&w.altered)...)
	}
	a, spot, b := t.Stops[i].Spot, w.model.Nodes[x.node].Spot, t.Stops[i+1].Spot
	stop := w.spanInGap(x.node, t, i)
	if !w.model.Has.Clocks {
		there, onward := legTime(f, a, spot, x.there, 0), legTime(f, spot, b, x.onward, 0)
		w.spliced = t.itinerary.course
		w.spliced.insert(i, float64(there), float64(stop.Duration), float64(onward))
		return append(steps, w.spliced.step(f))
	}
	at := len(steps) + i
	steps = append(append(steps, own[:i+1]...), own[i:]...)
	steps[at].kind = w.kindOf(x.node)
	steps[at].setLeg(f, a, spot, x.there, t.Clocks[i].charging)
	steps[at].setWork(stop)
	steps[at+1].setLeg(f, spot, b, x.onward, w.charging(x.node))
	return steps
}
