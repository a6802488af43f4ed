package route

import (
	"github.com/lastmile/lastmile/optimize/internal/pause"
	"github.com/lastmile/lastmile/optimize/internal/span"
)

// A Loading says when a trip starts to load.
type Loading struct {
	Start  int64 // in the earliest timetable with the least paid time
	Latest int64 // how late it could start at no extra cost, if earlier trips start at their Start

	Pauses []pause.Pause // of the trip
}

// Timetable returns the loading of each of a feasible vehicle's trips, and by how much its pay is then below its bill.
func (s *State) Timetable(v *Vehicle) (loadings []Loading, saving float64) {
	switch {
	case s.Model.Has.Varies:
		return s.variedTimetable(v)
	case v.Fleet.MayPause:
		return s.pausedTimetable(v), 0
	}
	return s.steadyTimetable(v), 0
}

// steadyTimetable is Timetable for a vehicle without pauses, whose times do not vary.
func (s *State) steadyTimetable(v *Vehicle) (loadings []Loading) {
	f := v.Fleet
	if !s.Model.Has.Time {
		for _, turn := range v.Turns {
			s.boundLoading(turn.Trip)
			s.walker.time(turn.Trip)
		}
		v.timeDay()
	}
	day := v.Bill.day
	lastReturn := day.Early + day.Duration
	if f.PerTick == 0 {
		lastReturn = min(day.Early+f.Shift, span.Never)
	}
	now := max(day.Early, f.Open.Finish())
	for k, turn := range v.Turns {
		sum := &turn.Trip.Summary
		now = max(now, sum.Release)
		latest := day.Late
		if f.OnDuty() || k > 0 {
			rest := turn.Whole.Then(v.refuellingAfter(k, sum.Distance), turn.after)
			latest = rest.Then(0, span.Span{Late: lastReturn}).Late
		}
		latest = min(latest, latestLoadForSorties(f, day, s.summariesOf(v), k))
		loadings = append(loadings, Loading{Start: now, Latest: max(now, latest)})
		now = span.Span{Early: now, Late: now}.Then(0, turn.Whole).Finish() + refuelling(f, sum.Distance)
	}
	return loadings
}
