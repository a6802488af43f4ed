package policy

import (
	"fmt"
	"math"
	"slices"

	"github.com/lastmile/lastmile/internal/plumbing/stream"
	"github.com/lastmile/lastmile/scenario"
)

// imagined returns the tasks of orders that might come on a day, each to go on that day. Their
// IDs hold a NUL, which no real one does.
func imagined(obs *Observation, orders []scenario.Order, day, sample int) (tasks []task) {
	for i, o := range orders {
		o.ID = fmt.Sprintf("\x00%d/%d/%d", day, sample, i)
		if seen := obs.Scenario.Calendar.Seen(o.Placed); !math.IsInf(seen, 1) {
			tasks = append(tasks, task{Order: Order{Order: o, Due: day, Hub: -1}, first: day, last: day, release: seen, leaveBy: math.Inf(1)})
		}
	}
	return tasks
}

// flexible returns the tasks of the known orders, free to wait for up to so many days if they may,
// and whether any may.
func (obs *Observation) flexible(days int) (tasks []task, canWait bool) {
	tasks = obs.tasksToday()
	for i := range tasks {
		if t := &tasks[i]; t.spare {
			t.last, t.spare, canWait = min(t.Due, obs.Day+days), false, true
		}
	}
	return tasks, canWait
}

// future returns the k-th sample of what is still to come: today within the horizon, and on so
// many more days. Its orders may wait as real ones would, up to the last of those days.
func (obs *Observation) future(k int, horizon float64, days int) []task {
	s := obs.Scenario
	tasks := slices.DeleteFunc(imagined(obs, s.Sample(obs.Seed, k, obs.Day), obs.Day, k), func(t task) bool {
		return t.release <= obs.Now || t.release > obs.Now+horizon
	})
	last := min(obs.Day+days, s.Calendar.Days)
	for day := obs.Day + 1; day <= last; day++ {
		tasks = append(tasks, imagined(obs, s.Sample(stream.Seed(obs.Seed, "day", day), k, day), day, k)...)
	}
	if s.Calendar.Open && obs.Day+days > last {
		last++
		tasks = append(tasks, imagined(obs, s.StandIn(last, s.Calendar.StandIn), last, k)...)
	}
	for i := range tasks {
		tasks[i].last = min(tasks[i].first+tasks[i].MaxDelay, last)
	}
	return tasks
}
