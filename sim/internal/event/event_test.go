package event

import (
	"errors"
	"fmt"
	"slices"
	"testing"
)

func TestOrderIsTimeThenPriorityThenScheduling(t *testing.T) {
	var q Queue
	var log []string
	note := func(name string) func() error {
		return func() error { log = append(log, fmt.Sprint(name, "@", q.Now())); return nil }
	}
	stop := errors.New("stop")
	q.At(5, 1, note("third"))
	q.At(5, 1, note("fourth"))
	q.At(5, 0, note("second"))
	q.At(2, 9, func() error { q.At(1, 0, note("past")); return note("first")() })
	q.At(6, 0, func() error { return stop })
	q.At(7, 0, note("never"))
	err := q.Run()
	want := []string{"first@2", "past@2", "second@5", "third@5", "fourth@5"}
	if !errors.Is(err, stop) || !slices.Equal(log, want) {
		t.Errorf("got %v and %v, want %v", log, err, want)
	}
}
