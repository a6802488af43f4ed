// Package futures samples the orders that may still come, from the history or from [demand].
package futures

import (
	"fmt"
	"math"
	"slices"

	"github.com/lastmile/lastmile/internal/planning/planner"
	"github.com/lastmile/lastmile/internal/plumbing/stream"
	"github.com/lastmile/lastmile/scenario"
)

// A Horizon is how far a future reaches.
type Horizon struct {
	Today float64 // seconds from now; +Inf for the rest of the day
	Days  int     // after today
}

// Sample returns the k-th future of a decision. Its orders may wait as real ones would, up to the last
// day of the horizon. Where vehicles may run short, they give way to the orders that are real.
func Sample(state *planner.State, k int, horizon Horizon) []planner.Task {
	s := state.Scenario
	// Each decision draws anew, so a warm start must not take these orders for those of the last.
	label := fmt.Sprint(state.Seed, "/", k)
	lastReal := min(state.Day+horizon.Days, s.Calendar.Days)
	last := lastReal
	if s.Calendar.Open && state.Day+horizon.Days > lastReal {
		last++
	}
	tasks := planner.Imagine(s.Calendar, s.Sample(state.Seed, k, state.Day), state.Day, last, label)
	tasks = slices.DeleteFunc(tasks, func(t planner.Task) bool {
		if t.FirstDay > state.Day { // it is placed after the last decision
			return !math.IsInf(horizon.Today, 1)
		}
		return t.Release <= state.Now || t.Release > state.Now+horizon.Today
	})
	for day := state.Day + 1; day <= lastReal; day++ {
		orders := s.Sample(stream.Seed(state.Seed, "day", day), k, day)
		tasks = append(tasks, planner.Imagine(s.Calendar, orders, day, last, label)...)
	}
	if last > lastReal {
		standIn := s.StandIn(last, s.Calendar.StandIn)
		tasks = append(tasks, planner.Imagine(s.Calendar, standIn, last, last, label)...)
	}
	mayRunShort := state.MayRunShort()
	for i := range tasks {
		t := &tasks[i]
		t.LastDay = min(t.Day+t.MaxDelay, last)
		t.GivesWay = mayRunShort
	}
	return tasks
}

// StandIn returns the tasks of a cautious stand-in for a day.
func StandIn(s *scenario.Scenario, day int, shape scenario.StandIn) []planner.Task {
	return planner.Imagine(s.Calendar, s.StandIn(day, shape), day, day, "stand-in")
}
