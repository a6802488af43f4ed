package planner

import (
	"fmt"
	"math"

	"github.com/lastmile/lastmile/optimize"
	"github.com/lastmile/lastmile/scenario"
)

// NoHub is the Hub of a task that no committed feeder carries.
const NoHub = -1

// A Task is an order, real or imagined, and when a plan may send it.
type Task struct {
	scenario.Order
	Due int // the last day on which the customer accepts it

	// Once a feeder is committed, only its Hub can deliver the order, from the time AtHub.
	Hub   int
	AtHub float64

	FirstDay, LastDay int     // that this plan may choose between
	Release           float64 // of its loading, on the first day
	LeaveBy           float64 // its first loading starts by then; +Inf unless FirstDay is LastDay

	PriceNow float64 // for going at this decision; it may be negative
	Prize    float64 // if above 0, it is served only where that costs less
	GivesWay bool    // to the other tasks, if room is short
}

// On returns the task of delivering an order on a day, with its loading from the time release.
func On(o scenario.Order, day int, release float64) Task {
	return Task{Order: o, Due: day, Hub: NoHub, FirstDay: day, LastDay: day, Release: release, LeaveBy: math.Inf(1)}
}

// Imagine returns the tasks of orders that might be placed on a day, each to go as soon as it is seen.
// One that comes after the last decision goes on the next day, if it may wait and that is not past lastDay.
// The label tells one sample from another. The IDs hold a NUL, which no real one does.
func Imagine(calendar scenario.Calendar, orders []scenario.Order, day, lastDay int, label string) []Task {
	var tasks []Task
	for i, o := range orders {
		o.ID = fmt.Sprintf("\x00%d/%s/%d", day, label, i)
		o.Day = day
		seen := calendar.Seen(o.Placed)
		switch {
		case !math.IsInf(seen, 1):
			tasks = append(tasks, On(o, day, seen))
		case o.MaxDelay > 0 && day < lastDay:
			tasks = append(tasks, On(o, day+1, calendar.Start))
		}
	}
	return tasks
}

// releaseOn returns when the task's parcels are at the facility that first loads them, on a day.
func (t *Task) releaseOn(day int, calendar scenario.Calendar) float64 {
	if day == t.FirstDay {
		return t.Release
	}
	return calendar.Start
}

// bulk returns the weight and the volume of so many of the task's parcels.
func (t *Task) bulk(parcels int) optimize.Bulk {
	kg, litres := t.Bulk(parcels)
	return optimize.Bulk{Weight: kg, Volume: litres}
}

// windowOn returns the task's window on a day. A collection cannot be made before it is placed, whenever
// its trip leaves, and so that window may be empty.
func (t *Task) windowOn(day int) (earliest, latest float64) {
	earliest, latest = t.Window(day)
	if t.Parcels == 0 && day == t.Day && t.Placed > t.Release {
		earliest = max(earliest, t.Placed)
	}
	return earliest, latest
}

// volume returns the room that the order takes once all its items are collected.
func (t *Task) volume() int {
	volume := t.Parcels
	for _, item := range t.Items {
		volume += item.Volume
	}
	return volume
}

// Settle binds a task to go at this decision, or not to.
func (s *State) Settle(t *Task, goes bool) {
	switch {
	case goes:
		t.LastDay = s.Day
		t.LeaveBy = s.Next - 1
		t.GivesWay = t.Due > s.Day
	case s.LastDecision():
		t.FirstDay = s.Day + 1
		t.Release = s.Scenario.Calendar.Start
	default:
		t.Release = s.Next
	}
}
