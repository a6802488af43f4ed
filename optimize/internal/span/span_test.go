package span

import (
	"testing"

	"pgregory.net/rapid"
)

func TestThenByHand(t *testing.T) {
	first := Span{Duration: 2, Early: 0, Late: 5}
	for name, c := range map[string]struct{ next, want Span }{
		"a later start avoids the wait": {Span{Duration: 1, Early: 8, Late: 20}, Span{6, 0, 3, 5}},
		"a wait of 10 is left":          {Span{Duration: 1, Early: 20, Late: 30}, Span{16, 0, 5, 5}},
		"it arrives 1 too late":         {Span{Duration: 1, Early: 0, Late: 4}, Span{6, 1, 0, 0}},
	} {
		if got := first.Then(3, c.next); got != c.want {
			t.Errorf("%s: got %+v, want %+v", name, got, c.want)
		}
	}
}

func TestJoiningEqualsAClockAndIsAssociative(t *testing.T) {
	activities := rapid.Custom(func(t *rapid.T) Span {
		early := rapid.Int64Range(0, 50).Draw(t, "early")
		late := early + rapid.Int64Range(0, 30).Draw(t, "width")
		return Span{Duration: rapid.Int64Range(0, 10).Draw(t, "duration"), Early: early, Late: late}
	})
	rapid.Check(t, func(t *rapid.T) {
		list := rapid.SliceOfN(activities, 1, 6).Draw(t, "activities")
		forward, backward := Taking(0), Taking(0)
		var now, warp int64
		for i, a := range list {
			forward = forward.Then(0, a)
			backward = list[len(list)-1-i].Then(0, backward)
			warp += max(now-a.Late, 0)
			now = min(max(now, a.Early), a.Late) + a.Duration
		}
		if forward != backward || forward.Warp != warp || forward.Finish() != now {
			t.Fatalf("forward %+v, backward %+v; the clock ends at %d with a warp of %d", forward, backward, now, warp)
		}
	})
}

func BenchmarkThen(b *testing.B) {
	run := Taking(0)
	for b.Loop() {
		run = run.Then(3, Span{Duration: 1, Early: 8, Late: Never})
	}
}
