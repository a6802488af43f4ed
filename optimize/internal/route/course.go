package route

import (
	"math"
	"slices"

	"github.com/lastmile/lastmile/optimize/internal/model"
)

// A course is the fast case of a trip's steps, where it has no windows and one class of road. Between two changes
// of speed its time is a sum, so driving it takes one binary search for each change, however many stops it has.
type course struct {
	marks []mark // by stop
	end   mark

	legSquares, stopSquares float64 // the sums of the squares of their times

	// One more stop may stand in a gap, without a change to the marks.
	gap          int
	added, shift mark // its own mark, and what it adds to those after it
}

// A mark is a point of a course: the driving, at a factor of 1, and the work that come before it.
type mark struct{ drive, work float64 }

const noGap = math.MaxInt32

// chart makes c the course of t, with a mark at the arrival at each stop.
func (w *walker) chart(c *course, t *Trip) {
	m, f, stops := w.model, t.Fleet, t.Stops
	marks := slices.Grow(c.marks[:0], len(stops))[:len(stops)]
	var at mark
	var legSquares, stopSquares float64
	for i, st := range stops[:len(stops)-1] {
		marks[i] = at
		var work int64
		if st.Node >= m.EndOrder || m.Has.SharedStops && i > 0 {
			work = w.stopSpan(st.Node, f, w.opens(stops[i-1], st)).Duration
		} else if i > 0 {
			work = m.Nodes[st.Node].Service.Duration + f.StopTime
		}
		leg := mark{float64(int64(st.Leg * f.Pace)), float64(work)}
		if f.Network.Times != nil {
			leg.drive = float64(legTime(f, st.Spot, stops[i+1].Spot, st.Leg, 0))
		}
		at.drive += leg.drive
		at.work += leg.work
		legSquares += leg.drive * leg.drive
		stopSquares += leg.work * leg.work
	}
	marks[len(stops)-1] = at
	*c = course{marks: marks, end: at, legSquares: legSquares, stopSquares: stopSquares, gap: noGap}
}

// insert puts a stop into a gap. It can be done once.
func (c *course) insert(gap int, there, work, onward float64) {
	from, to := c.marks[gap], c.marks[gap+1]
	direct := to.drive - from.drive
	c.gap = gap
	c.added = mark{from.drive + there, to.work}
	c.shift = mark{there + onward - direct, work}
	c.end = mark{c.end.drive + c.shift.drive, c.end.work + work}
	c.legSquares += there*there + onward*onward - direct*direct
	c.stopSquares += work * work
}

func (c *course) step(f *model.Fleet) step {
	return step{
		drive: c.end.drive, speeds: f.SpeedsOn(f.Facility, f.Facility), course: c,
		late: float64(f.Close.Late), kind: atReturn,
	}
}

// isLong reports whether driving and work alternate so often that, in the choice of a start, they may be taken as
// evenly mixed.
func (c *course) isLong() bool {
	const longCourse = 8 // marks
	return len(c.marks) >= longCourse || len(c.marks) == longCourse-1 && c.gap != noGap
}

// evenArrival is arrival, if driving and work were evenly mixed.
func (c *course) evenArrival(speeds model.Speeds, now float64) float64 {
	left := 1.0
	for i := speeds.PeriodAt(now); ; i++ {
		p := &speeds[i]
		whole := c.end.time(p)
		if end := now + left*whole; end <= p.Until {
			return end
		}
		left -= (p.Until - now) / whole
		now = p.Until
	}
}

// evenDeparture is the inverse of evenArrival.
func (c *course) evenDeparture(speeds model.Speeds, now float64) float64 {
	left := 1.0
	for i := speeds.PeriodAt(now); ; i-- {
		whole := c.end.time(&speeds[i])
		if begin := now - left*whole; i == 0 || begin >= speeds[i-1].Until {
			return begin
		}
		left -= (now - speeds[i-1].Until) / whole
		now = speeds[i-1].Until
	}
}

func (c *course) mark(i int) mark {
	switch {
	case i <= c.gap:
		return c.marks[i]
	case i == c.gap+1:
		return c.added
	}
	return mark{c.marks[i-1].drive + c.shift.drive, c.marks[i-1].work + c.shift.work}
}

// time returns how long it takes from the start to the mark, at one speed.
func (m mark) time(p *model.Period) float64 { return m.drive*p.Slow + m.work }

// reached returns the point that the given time from the start leads to, at one speed.
func (c *course) reached(time float64, p *model.Period) mark {
	marks, first, sought := c.marks[:len(c.marks)-1], 0, time
	if c.gap != noGap {
		if c.mark(c.gap+2).time(p) <= time && c.gap+1 < len(marks) {
			marks, first = marks[c.gap+1:], c.gap+2
			sought -= c.shift.time(p)
		} else if c.added.time(p) <= time {
			marks, first = marks[:1], c.gap+1
		} else {
			marks = marks[:c.gap+1]
		}
	}
	i := 0
	for n := len(marks); n > 1; n -= n / 2 {
		if marks[i+n/2].time(p) <= sought {
			i += n / 2
		}
	}
	from, to := c.mark(first+i), c.mark(first+i+1)
	left := time - from.time(p)
	if work := to.work - from.work; left > work {
		return mark{from.drive + (left-work)*p.Factor, to.work}
	}
	return mark{from.drive, from.work + left}
}

// arrival returns when the course ends, if it begins now.
func (c *course) arrival(speeds model.Speeds, now float64) float64 {
	if speeds == nil {
		return now + c.end.drive + c.end.work
	}
	var at mark
	for i := speeds.PeriodAt(now); ; i++ {
		p := &speeds[i]
		origin := now - at.time(p)
		if end := origin + c.end.time(p); end <= p.Until {
			return end
		}
		at = c.reached(p.Until-origin, p)
		now = p.Until
	}
}

// departure is the inverse of arrival.
func (c *course) departure(speeds model.Speeds, now float64) float64 {
	if speeds == nil {
		return now - c.end.drive - c.end.work
	}
	at := c.end
	for i := speeds.PeriodAt(now); ; i-- {
		origin := now - at.time(&speeds[i])
		if i == 0 || origin >= speeds[i-1].Until {
			return origin
		}
		now = speeds[i-1].Until
		at = c.reached(now-origin, &speeds[i])
	}
}
