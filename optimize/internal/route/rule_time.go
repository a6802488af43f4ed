package route

import (
	"github.com/lastmile/lastmile/optimize/internal/model"
	"github.com/lastmile/lastmile/optimize/internal/span"
)

// The time rule: every loading and every stop starts within its window, and a vehicle's day keeps within its
// fleet's hours and shift. A day is the fleet's opening, each trip's loading and driving, and the fleet's close.

// overTime returns by how much a vehicle's day misses its windows and overruns its shift.
func overTime(f *model.Fleet, day span.Span) int64 {
	return day.Warp + max(day.Duration-day.Warp-f.Shift, 0)
}

// dayCost returns the pay and penalty added if v's day became day.
func (s *State) dayCost(v *Vehicle, day span.Span) float64 {
	return v.Fleet.PerTick*float64(day.Duration-v.Bill.day.Duration) +
		s.Weights[OverTime]*float64(overTime(v.Fleet, day)-v.Bill.Excess[OverTime])
}

// leaving returns the span of leaving the facility: never before the vehicle is first free.
func leaving(f *model.Fleet) span.Span { return span.Span{Early: f.Open.Finish(), Late: span.Never} }

// legTime returns the time from spot a to spot b. It lasts at least until the carriers are charged.
func legTime(f *model.Fleet, a, b int32, distance float64, charging int64) int64 {
	if a == b {
		return 0
	}
	return max(f.Drive(a, b, distance), charging)
}

// loading returns the span of loading the trip on a vehicle of f.
func (sum *Summary) loading(f *model.Fleet) span.Span {
	return span.Span{
		Duration: sum.Load * f.LoadTime,
		Warp:     max(sum.Release-sum.Deadline, 0),
		Early:    sum.Release,
		Late:     max(sum.Release, sum.Deadline),
	}
}

// Whole returns the span of loading and driving the trip with a vehicle of f.
func (sum *Summary) Whole(f *model.Fleet) span.Span { return sum.loading(f).Then(0, sum.Driving) }

// timeDay works out the span of v's day, and those before and after each turn.
func (v *Vehicle) timeDay() {
	f, last := v.Fleet, len(v.Turns)-1
	run := f.Open
	for k := range v.Turns {
		sum := &v.Turns[k].Trip.Summary
		v.Turns[k].Before = run
		run = run.Then(0, sum.Whole(f))
		if k < last {
			run.Duration += refuelling(f, sum.Distance)
		}
	}
	v.Bill.day = run.Then(0, f.Close)
	run = f.Close
	for k := last; k > 0; k-- {
		v.Turns[k].after = run
		sum := &v.Turns[k].Trip.Summary
		run = sum.Whole(f).Then(v.refuellingAfter(k, sum.Distance), run)
	}
	v.Turns[0].after = run
}

// dayWith returns the span of v's day if turn k were the given trip.
func (v *Vehicle) dayWith(k int, trip *Summary) span.Span {
	turn := &v.Turns[k]
	run := turn.Before.Then(0, trip.loading(v.Fleet)).Then(0, trip.Driving)
	return run.Then(v.refuellingAfter(k, trip.Distance), turn.after)
}

// dayWithFurther returns the span of v's day with a further trip, of the given span and length, as turn k.
func (v *Vehicle) dayWithFurther(k int, trip span.Span, distance float64) span.Span {
	f := v.Fleet
	beside := &v.Turns[min(k, len(v.Turns)-1)]
	other := &beside.Trip.Summary
	if k == len(v.Turns) {
		return beside.Before.Then(0, other.Whole(f)).Then(refuelling(f, other.Distance), trip).Then(0, f.Close)
	}
	run := beside.Before.Then(0, trip).Then(refuelling(f, distance), other.Whole(f))
	return run.Then(v.refuellingAfter(k, other.Distance), beside.after)
}

// boundLoading works out afresh when t's loading may start.
func (s *State) boundLoading(t *Trip) {
	m, sum := s.Model, &t.Summary
	sum.Release, sum.Deadline = 0, span.Never
	for _, st := range t.Stops[1 : len(t.Stops)-1] {
		c := m.Owner(st.Node)
		sum.Release = max(sum.Release, m.Terms(c, t.Fleet.Facility).Release)
		sum.Deadline = min(sum.Deadline, m.Nodes[c].Deadline)
	}
}

// retime is the fast case of walker.time, for a plain trip whose legs' times are right. It renews the forward
// spans from stop first on, and the backward spans from stop last down.
func (s *State) retime(t *Trip, first, last int) {
	m, f, stops := s.Model, t.Fleet, t.Stops
	clocks := t.Clocks[:len(stops)]
	run := clocks[first-1].Forward
	for i := first; i < len(stops)-1; i++ {
		run = run.Then(clocks[i-1].Drive, m.DoorStop(stops[i].Node, f))
		clocks[i].Forward = run
	}
	run = clocks[last+1].Backward
	for i := last; i > 0; i-- {
		run = m.DoorStop(stops[i].Node, f).Then(clocks[i].Drive, run)
		clocks[i].Backward = run
	}
	t.Summary.Driving = clocks[0].Forward.Then(clocks[0].Drive, run)
}
