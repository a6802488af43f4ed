package route

import (
	"github.com/lastmile/lastmile/optimize/internal/model"
	"github.com/lastmile/lastmile/optimize/internal/span"
)

// The sortie rules: a vehicle's carriers fly at most MaxSorties, within SortieShift of its arrival at its first
// launch stop. SortiesEnd needs nothing here, since walker.stopSpan makes it a window on each launch stop's end.

func overSorties(f *model.Fleet, trips []*Summary) int64 {
	var sorties int64
	for _, trip := range trips {
		sorties += trip.Sorties
	}
	return max(sorties-f.MaxSorties, 0)
}

// A milestone is a moment of a trip that is driven as early as it can be.
type milestone struct{ early, duration int64 }

// milestoneAt returns the end of a run that starts with leaving the facility.
func milestoneAt(run span.Span) milestone { return milestone{run.Early, run.Duration} }

func (m milestone) reached(departure int64) int64 { return max(departure, m.early) + m.duration }

// launches says where a trip's sorties begin and end.
type launches struct {
	first, last  int32 // stops
	arrive, done milestone
}

func (w *walker) findLaunches(t *Trip) launches {
	first, last := 1, t.Size()
	for w.model.Nodes[t.Stops[first].Node].Sorties == 0 {
		first++
	}
	for w.model.Nodes[t.Stops[last].Node].Sorties == 0 {
		last--
	}
	first, _ = t.VisitAround(first)
	before := &t.Clocks[first-1]
	arrive := milestoneAt(before.Forward)
	arrive.duration += before.Drive
	return launches{int32(first), int32(last), arrive, milestoneAt(t.Clocks[last].Forward)}
}

// launchesWith returns the milestones of t with node n in gap i, given what walker.drivingWith returned for that.
// Under windows they are an estimate.
func launchesWith(n *model.Node, t *Trip, i int, driving, arrival, end span.Span) launches {
	l := t.Summary.launches
	hadNone := t.Summary.Sorties == 0
	longer := driving.Duration - t.Summary.Driving.Duration
	if n.Sorties > 0 && (hadNone || i < int(l.first)) {
		l.arrive = milestoneAt(arrival)
	} else if i < int(l.first) {
		l.arrive.duration += longer
	}
	if n.Sorties > 0 && (hadNone || i >= int(l.last)) {
		l.done = milestoneAt(end)
	} else if i < int(l.last) {
		l.done.duration += longer
	}
	return l
}

// sortieHours returns when a vehicle arrives at its first launch stop and leaves its last, on the timetable of
// its day. Both are 0 if it has none.
func sortieHours(f *model.Fleet, day span.Span, trips []*Summary) (from, to int64) {
	now := max(day.Early, f.Open.Finish())
	begun := false
	for _, trip := range trips {
		departure := max(now, trip.Release) + trip.Load*f.LoadTime
		if trip.Sorties > 0 {
			if !begun {
				from = trip.launches.arrive.reached(departure)
				begun = true
			}
			to = trip.launches.done.reached(departure)
		}
		now = milestoneAt(trip.Driving).reached(departure) + refuelling(f, trip.Distance)
	}
	return from, to
}

func overSortieShift(f *model.Fleet, day span.Span, trips []*Summary) int64 {
	from, to := sortieHours(f, day, trips)
	return max(to-from-f.SortieShift, 0)
}

// latestLoadForSorties returns how late trip k may load without overrunning the SortieShift. Only a trip after
// the first with sorties is bound: putting off an earlier one puts off the start of the shift at least as much.
func latestLoadForSorties(f *model.Fleet, day span.Span, trips []*Summary, k int) int64 {
	begun := false
	for _, trip := range trips[:k] {
		begun = begun || trip.Sorties > 0
	}
	if !begun || f.SortieShift == span.Never {
		return span.Never
	}
	from, _ := sortieHours(f, day, trips)
	latest := span.Never
	for j := len(trips) - 1; j >= k; j-- {
		trip := trips[j]
		if latest < span.Never {
			latest -= refuelling(f, trip.Distance) + trip.Driving.Duration + trip.Load*f.LoadTime
		} else if trip.Sorties > 0 {
			latest = from + f.SortieShift - trip.launches.done.duration - trip.Load*f.LoadTime
		}
	}
	return latest
}
