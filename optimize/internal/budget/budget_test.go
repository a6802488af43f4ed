package budget

import (
	"context"
	"testing"
	"time"
)

func TestStepsAreCountedAndTheLastBatchIsCut(t *testing.T) {
	b := New(t.Context(), 40, 0)
	b.Spend(b.Batch(32))
	if b.Progress != 0.8 || b.Batch(32) != 8 {
		t.Errorf("progress %g, with %d steps left", b.Progress, b.Batch(32))
	}
}

func TestEachLimitEndsIt(t *testing.T) {
	cancelled, cancel := context.WithCancel(t.Context())
	cancel()
	overdue := New(t.Context(), 100, time.Hour)
	overdue.began = overdue.began.Add(-time.Hour)
	for name, b := range map[string]*Budget{
		"no limit at all": New(t.Context(), 0, 0),
		"its context":     New(cancelled, 100, 0),
		"its time":        overdue,
	} {
		b.Spend(1)
		if b.Progress < 1 {
			t.Errorf("%s: progress is %g", name, b.Progress)
		}
	}
}

func TestPartsShareTheStepsAndTheTime(t *testing.T) {
	b := New(t.Context(), 120, time.Hour)
	b.Spend(20)
	parts := b.Divide(0.5, []int{1, 1, 2})
	// The quarters of 50 steps end at 12.5 and 25, and those of half an hour at 7.5 and 15 minutes.
	for i, want := range []struct {
		steps   int
		minutes float64
	}{{12, 7.5}, {13, 15}, {25, 30}} {
		if got := parts[i]; got.steps != want.steps || got.limit.Round(15*time.Second).Minutes() != want.minutes {
			t.Errorf("part %d has %d steps, and ends after %v", i, got.steps, got.limit)
		}
	}
}
