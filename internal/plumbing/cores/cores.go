// Package cores lends a run's idle workers to the work that is still going on.
//
// A run has a fixed number of cores, and holds one for each unit that it plays. With fewer units than cores, a unit
// can borrow the rest for parts that do not depend on each other. Results never depend on how many it gets.
package cores

import (
	"context"
	"fmt"
	"runtime/debug"
	"sync"
	"sync/atomic"
)

type key struct{}

// inUse has one element for each core that is held or borrowed.
type inUse chan struct{}

// With returns a context whose work shares so many cores. A nested call starts a pool of its own.
func With(ctx context.Context, cores int) context.Context {
	return context.WithValue(ctx, key{}, make(inUse, cores))
}

// Hold waits for one of the context's cores, and runs work on it.
func Hold(ctx context.Context, work func() error) error {
	if pool, shared := ctx.Value(key{}).(inUse); shared {
		pool <- struct{}{}
		defer func() { <-pool }()
	}
	return work()
}

// Each calls part for each index below n: on the calling goroutine, and on any cores of the context that are idle.
// It returns the error of the lowest index that has one. A part's panic is raised again in the caller.
func Each(ctx context.Context, n int, part func(i int) error) error {
	pool, _ := ctx.Value(key{}).(inUse) // a nil pool never has an idle core
	j := &job{pool: pool, part: part, errors: make([]error, n)}
	j.work()
	j.helpers.Wait()
	if cause := j.panicked.Load(); cause != nil {
		panic(*cause)
	}
	for _, err := range j.errors {
		if err != nil {
			return err
		}
	}
	return nil
}

type job struct {
	pool   inUse
	part   func(int) error
	errors []error

	begun    atomic.Int64 // parts
	failed   atomic.Bool
	panicked atomic.Pointer[string]
	helpers  sync.WaitGroup
}

// work does parts until none is left or one has failed. Before each, it looks for a core that has fallen idle.
func (j *job) work() {
	defer func() {
		if cause := recover(); cause != nil {
			j.failed.Store(true)
			j.panicked.CompareAndSwap(nil, new(fmt.Sprintf("%v\n%s", cause, debug.Stack())))
		}
	}()
	for !j.failed.Load() {
		i := int(j.begun.Add(1)) - 1
		if i >= len(j.errors) {
			return
		}
		if i+1 < len(j.errors) {
			j.recruit()
		}
		j.errors[i] = j.part(i)
		if j.errors[i] != nil {
			j.failed.Store(true)
		}
	}
}

func (j *job) recruit() {
	select {
	case j.pool <- struct{}{}:
		j.helpers.Go(func() {
			defer func() { <-j.pool }()
			j.work()
		})
	default:
	}
}
