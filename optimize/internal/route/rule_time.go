package route

import (
	"math"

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

// whole returns the span of loading and driving the trip with a vehicle of f.
func (sum *Summary) whole(f *model.Fleet) span.Span { return sum.loading(f).Then(0, sum.Driving) }

// timeDay works out the span of v's day, and those of each turn.
func (v *Vehicle) timeDay() {
	f, turns := v.Fleet, v.Turns
	last := len(turns) - 1
	run := f.Open
	for k := range turns {
		turn := &turns[k]
		sum := &turn.Trip.Summary
		turn.Before = run
		turn.Whole = sum.loading(f).Then(0, sum.Driving)
		run = run.Then(0, turn.Whole)
		if k < last {
			run.Duration += refuelling(f, sum.Distance)
		}
	}
	v.Bill.day = run.Then(0, f.Close)
	run = f.Close
	for k := last; k > 0; k-- {
		turn := &turns[k]
		turn.after = run
		run = turn.Whole.Then(v.refuellingAfter(k, turn.Trip.Summary.Distance), run)
	}
	turns[0].after = run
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
	besideDistance := beside.Trip.Summary.Distance
	if k == len(v.Turns) {
		return beside.Before.Then(0, beside.Whole).Then(refuelling(f, besideDistance), trip).Then(0, f.Close)
	}
	run := beside.Before.Then(0, trip).Then(refuelling(f, distance), beside.Whole)
	return run.Then(v.refuellingAfter(k, besideDistance), beside.after)
}

// idleTime returns the paid time of t's vehicle that would not be needed for work, if draft took t's place.
// It is 0 where it does not matter.
func (s *State) idleTime(t, draft *Trip) int64 {
	f, v := t.Fleet, t.Vehicle
	if f.PerTick == 0 || !s.Model.Has.Waiting || s.Model.Has.Varies {
		return 0
	}
	idle := v.Bill.day.Duration - f.Open.Duration - draft.Summary.Load*f.LoadTime
	for k := range v.Turns {
		turn := &v.Turns[k]
		idle -= v.refuellingAfter(k, turn.Trip.Summary.Distance)
		if turn.Trip != t {
			idle -= turn.Whole.Duration
		}
	}
	if !s.Model.Has.Windows {
		return idle - draft.Summary.Driving.Duration
	}
	last := &draft.Clocks[len(draft.Clocks)-2]
	return idle - last.work - last.Drive
}

// longestDetour returns the detour from which a stop must cost limit or more, for distance and pay alone.
// idle is how much driving the vehicle's day could absorb beside the stop itself. It is negative if not even the stop.
func longestDetour(f *model.Fleet, limit float64, idle int64) float64 {
	longest := math.Copysign(math.Inf(1), limit)
	if f.PerDistance > 0 {
		longest = limit / f.PerDistance
	}
	if rate := f.DrivingRate(); f.PerTick > 0 && rate > 0 && f.Network.Times == nil {
		const rounding = 3 // ticks, one for each leg
		longest = min(longest, (limit+f.PerTick*float64(idle+rounding))/rate)
	}
	return longest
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
