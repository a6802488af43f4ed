package planner

import (
	"math"
	"slices"

	"github.com/lastmile/lastmile/optimize"
)

// An order has one window in the problem, whichever day serves it. So the days normally share one
// clock, on which a window such as "09:00 to 12:00" holds for all. A dated window that spans days
// needs a clock that runs on from one day into the next.

const secondsPerDay = 86400

// setClock chooses the clock. On one that runs on, a daily window holds for only one day.
func (m *model) setClock() {
	if !slices.ContainsFunc(m.tasks, func(t Task) bool { return t.Dated && t.LastDay > t.FirstDay }) {
		return
	}
	m.dayLength = secondsPerDay
	m.tasks = slices.Clone(m.tasks)
	calendar := m.scenario.Calendar
	for i := range m.tasks {
		t := &m.tasks[i]
		if t.Dated || t.LastDay == t.FirstDay || t.Earliest <= calendar.Start && t.Latest >= calendar.End {
			continue
		}
		if t.Release >= t.Latest {
			t.FirstDay++
			t.Release = calendar.Start
		}
		t.LastDay = t.FirstDay
	}
}

// midnight returns the time on the problem's clock at which a day begins.
func (m *model) midnight(day int) float64 { return float64(day-m.state.Day) * m.dayLength }

// window returns a task's window on the problem's clock.
func (m *model) window(t *Task) (earliest, latest float64) {
	first := t.FirstDay
	earliest, latest = t.windowOn(first)
	if earliest > latest { // that day is no source for it
		first++
		earliest, _ = t.windowOn(first)
	}
	_, latest = t.windowOn(t.LastDay)
	return m.midnight(first) + earliest, m.midnight(t.LastDay) + latest
}

// deadline returns a limit at the time latest, which is never before earliest. It drops one that the
// end of the given day makes idle, so that the search can do without windows.
func (m *model) deadline(latest, earliest float64, day int) optimize.Limit {
	if latest >= m.midnight(day)+m.scenario.Calendar.End {
		return optimize.Limit{}
	}
	return optimize.AtMost(math.Max(latest, earliest))
}

// opening returns the time opens, or 0 if no vehicle of the day could come sooner. The search is faster without.
func (m *model) opening(opens float64, day int) float64 {
	if opens <= m.midnight(day)+m.scenario.Calendar.Start {
		return 0
	}
	return opens
}
