package route

import (
	"slices"

	"github.com/lastmile/lastmile/optimize/internal/span"
)

// The rule of speeds: a leg's time depends on when it is driven. Leaving later never arrives sooner, so the only
// choice is when the day starts. The time of each step is a piecewise linear function of that start, and the
// least paid time lies at one of its corners.

// A departure is a corner of that function.
type departure struct{ start, now float64 }

const (
	// A search keeps every corner up to this many, and beyond that only those that are as far apart as so many
	// would be if they were evenly spread. The timetable keeps all.
	searchCorners = 10
	everyCorner   = 1 << 30

	startTries = 2 // the margins at one start are only an estimate of those at another
)

// judge chooses the start of the day that is laid out, and returns the day's span.
func (tm *timer) judge() span.Span {
	tm.choose(searchCorners)
	return tm.day(&tm.chosen)
}

func (tm *timer) choose(corners int) {
	f := tm.fleet
	earliest := tm.earliestStart()
	tm.chosen = tm.drive(earliest)
	tm.soonest = tm.soonest[:0]
	for _, i := range tm.loadings {
		tm.soonest = append(tm.soonest, later(tm.passes[i].arrive, tm.steps[i].early))
	}
	tooLong := tm.overShift(&tm.chosen) > 0
	steady := len(f.Traffic.Speeds) == 0 && tm.chosen.waited == 0
	if f.OnDuty() || steady || f.PerTick == 0 && !tooLong {
		return
	}
	soonestRisk := tm.chosen.risk
	for range startTries {
		tried, ok := tm.tryBetween(earliest, tm.latestStart(true), corners)
		if !ok || tried.risk <= soonestRisk+riskTolerance {
			break
		}
	}
	if tm.overShift(&tm.chosen) > 0 && f.Traffic.HasMargins() {
		tm.drive(earliest)
		tm.tryBetween(earliest, tm.latestStart(false), corners) // the shift comes before the margins
	}
}

func (tm *timer) overShift(out *outcome) int64 {
	return max(int64(tm.paid(out))-tm.fleet.Shift, 0) + int64(out.overStretch)
}

// tryBetween drives the day from the start with the least paid time, and chooses that if it is better.
// It reports false if there is no start to try but the earliest.
func (tm *timer) tryBetween(earliest, latest float64, corners int) (outcome, bool) {
	start := tm.quickestStart(earliest, latest, corners)
	if start <= earliest {
		return outcome{}, false
	}
	tried := tm.drive(start)
	over, was := tm.overShift(&tried), tm.overShift(&tm.chosen)
	if tried.warp < tm.chosen.warp+0.5 && (over < was || over == was && tm.cost(&tried) < tm.cost(&tm.chosen)) {
		tm.chosen = tried
	}
	return tried, true
}

// lastEvent returns the time after which every start makes the same day.
func (tm *timer) lastEvent() float64 {
	last := tm.fleet.Traffic.LastChange
	for i := range tm.steps {
		last = later(last, tm.steps[i].early)
	}
	return last
}

// quickestStart returns the first start between two times that makes the day shortest.
func (tm *timer) quickestStart(earliest, latest float64, corners int) float64 {
	if latest > float64(span.Never/2) {
		latest = tm.lastEvent()
	}
	if latest <= earliest {
		return earliest
	}
	tm.starts = append(tm.starts[:0], departure{earliest, earliest}, departure{latest, latest})
	for i := range tm.steps {
		st := &tm.steps[i]
		tm.driveCorners(st, corners)
		if tm.starts[0].now < st.early {
			// Of the starts that wait here, the last is best whatever follows.
			tm.addCorner(st.early, everyCorner)
			waiting := 1
			for waiting < len(tm.starts) && tm.starts[waiting].now <= st.early {
				waiting++
			}
			if waiting == len(tm.starts) {
				return tm.starts[waiting-1].start
			}
			tm.starts = slices.Delete(tm.starts, 0, waiting-1)
			tm.starts[0].now = st.early
		}
		for k := range tm.starts {
			tm.starts[k].now += st.work
		}
	}
	best := tm.starts[0]
	for _, d := range tm.starts[1:] {
		if d.now-d.start < best.now-best.start-0.5 {
			best = d
		}
	}
	return best.start
}

// driveCorners takes all corners along a step's leg. There is a new one wherever the leg begins or ends at a
// change of speed. A course has more, which a search does without.
func (tm *timer) driveCorners(st *step, corners int) {
	if st.speeds == nil || st.drive == 0 {
		taken := st.arrival(0)
		for k := range tm.starts {
			tm.starts[k].now += taken
		}
		return
	}
	last := st.roughArrival(tm.starts[len(tm.starts)-1].now)
	for p := st.speeds.PeriodAt(tm.starts[0].now); st.speeds[p].Until < last; p++ {
		tm.addCorner(st.speeds[p].Until, corners)
		tm.addCorner(st.roughDeparture(st.speeds[p].Until), corners)
	}
	others := tm.starts[:len(tm.starts)-1]
	for k := range others {
		others[k].now = st.roughArrival(others[k].now)
	}
	tm.starts[len(others)].now = last
}

// roughArrival is arrival, near enough to choose a start by. The step must have speeds.
func (st *step) roughArrival(now float64) float64 {
	if st.course != nil && st.course.isLong() {
		return st.course.evenArrival(st.speeds, now)
	}
	return st.arrival(now)
}

// roughDeparture is the inverse of roughArrival.
func (st *step) roughDeparture(arrival float64) float64 {
	if st.course != nil && st.course.isLong() {
		return st.course.evenDeparture(st.speeds, arrival)
	}
	return st.departure(arrival)
}

// addCorner adds the start that leads to the given time, if it lies between two corners.
func (tm *timer) addCorner(now float64, corners int) {
	starts := tm.starts
	last := len(starts) - 1
	if now <= starts[0].now || now >= starts[last].now {
		return
	}
	k := 1
	for starts[k].now < now {
		k++
	}
	a, b := starts[k-1], starts[k]
	if len(starts) >= corners && sooner(now-a.now, b.now-now)*float64(corners) < starts[last].now-starts[0].now {
		return
	}
	start := a.start + (b.start-a.start)*(now-a.now)/(b.now-a.now)
	tm.starts = append(starts, departure{})
	copy(tm.starts[k+1:], tm.starts[k:])
	tm.starts[k] = departure{start, now}
}

// urgentCost is the urgency rule for the day that was last judged, whose trips are given.
func (tm *timer) urgentCost(cutoff float64, trips []*Summary) (cost float64) {
	f := tm.fleet
	bounded := false
	for k, trip := range trips {
		if trip.Urgent == 0 || tm.soonest[k] >= cutoff {
			continue
		}
		var urgent bool
		if f.PerTick > 0 && (k > 0 || f.OnDuty()) {
			back, _ := tm.driveTrip(k, tm.soonest[k])
			backLater, late := tm.driveTrip(k, cutoff)
			urgent = late || backLater > back
		} else {
			if !bounded {
				tm.drive(tm.soonest[0])
				tm.latestStart(true)
				bounded = true
			}
			urgent = tm.passes[tm.loadings[k]].latest < cutoff
		}
		if urgent {
			cost += trip.Urgent
		}
	}
	return cost
}

// driveTrip returns when trip k is back if it loads now, and whether it misses a deadline.
func (tm *timer) driveTrip(k int, now float64) (back float64, late bool) {
	for i := tm.loadings[k]; ; i++ {
		st := &tm.steps[i]
		if st.kind != atLoading {
			now = later(st.arrival(now), st.early)
		}
		late = late || now > st.late
		now += st.work
		if st.kind == atReturn {
			return now, late
		}
	}
}
