// Package event is a discrete-event kernel that knows no domain.
package event

import (
	"cmp"
	"container/heap"
)

// A Queue runs events in order of time, then priority, then scheduling. The zero Queue is ready.
type Queue struct {
	now       float64
	scheduled int
	events    events
}

type event struct {
	at               float64
	priority, serial int
	run              func() error
}

// Now returns the time of the event that is running.
func (q *Queue) Now() float64 { return q.now }

// At schedules run. A time that has passed means now. Of two events at one time, the lower priority runs first.
func (q *Queue) At(time float64, priority int, run func() error) {
	q.scheduled++
	heap.Push(&q.events, event{max(time, q.now), priority, q.scheduled, run})
}

// Run runs events, which may schedule more, until none is left or one fails.
func (q *Queue) Run() error {
	for len(q.events) > 0 {
		e := heap.Pop(&q.events).(event)
		q.now = e.at
		if err := e.run(); err != nil {
			return err
		}
	}
	return nil
}

type events []event

func (e events) Len() int      { return len(e) }
func (e events) Swap(i, j int) { e[i], e[j] = e[j], e[i] }
func (e *events) Push(x any)   { *e = append(*e, x.(event)) }

func (e events) Less(i, j int) bool {
	return cmp.Or(cmp.Compare(e[i].at, e[j].at), e[i].priority-e[j].priority, e[i].serial-e[j].serial) < 0
}

func (e *events) Pop() any {
	last := (*e)[len(*e)-1]
	*e = (*e)[:len(*e)-1]
	return last
}
