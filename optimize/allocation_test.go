//go:build !checked

package optimize

import "testing"

func TestTheLoopDoesNotAllocate(t *testing.T) {
	p := city(200, 40)
	allocations := func(iterations int) float64 {
		return testing.AllocsPerRun(1, func() { solved(t, p, Settings{Iterations: iterations}) })
	}
	// Buffers still grow now and then, as a trip gets longer than it has ever been.
	if more := allocations(40_000) - allocations(10_000); more > 300 {
		t.Errorf("30,000 more iterations made %g more allocations", more)
	}
}
