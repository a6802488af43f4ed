package cores

import (
	"fmt"
	"strings"
	"sync"
	"sync/atomic"
	"testing"
)

func TestPartsRunAtOnceOnIdleCores(t *testing.T) {
	ctx := With(t.Context(), 3)
	var allBegun sync.WaitGroup
	allBegun.Add(3)
	// Each part waits for the others, so this ends only if all three have a core.
	err := Hold(ctx, func() error {
		return Each(ctx, 3, func(int) error {
			allBegun.Done()
			allBegun.Wait()
			return nil
		})
	})
	if held := len(ctx.Value(key{}).(inUse)); err != nil || held != 0 {
		t.Errorf("%d cores are still held, and the error is %v", held, err)
	}
}

func TestNoMoreCoresAreUsedThanThereAre(t *testing.T) {
	for _, cores := range []int{1, 2, 3} {
		ctx := With(t.Context(), cores)
		var busy, sum atomic.Int64
		var units sync.WaitGroup
		for range 2 {
			units.Go(func() {
				_ = Hold(ctx, func() error {
					return Each(ctx, 200, func(i int) error {
						if busy.Add(1) > int64(cores) {
							t.Errorf("more than %d parts run at once", cores)
						}
						sum.Add(int64(i))
						busy.Add(-1)
						return nil
					})
				})
			})
		}
		units.Wait()
		if sum.Load() != 199*200 {
			t.Errorf("the indexes add up to %d", sum.Load())
		}
	}
}

func TestTheFirstPartsErrorIsReturned(t *testing.T) {
	err := Each(With(t.Context(), 4), 50, func(i int) error {
		if i >= 7 {
			return fmt.Errorf("part %d", i)
		}
		return nil
	})
	if err == nil || err.Error() != "part 7" {
		t.Errorf("got %v", err)
	}
}

func TestAPanicReachesTheCaller(t *testing.T) {
	defer func() {
		if cause := fmt.Sprint(recover()); !strings.Contains(cause, "in the last part") {
			t.Errorf("recovered %s", cause)
		}
	}()
	_ = Each(With(t.Context(), 4), 8, func(i int) error {
		if i == 7 {
			panic("in the last part")
		}
		return nil
	})
}
