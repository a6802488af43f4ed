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
