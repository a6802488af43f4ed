package optimize

import "math"

// The search counts time in integer ticks: sums are exact, and min and max need no branch.
const (
	ticksPerUnit = 1 << 24
	never        = int64(1) << 58
	maxTime      = 1e9 // in units; keeps sums of ticks far from overflow
)

func ticks(t float64) int64 { return int64(t * ticksPerUnit) }

func units(t int64) float64 { return float64(t) / ticksPerUnit }

func limitTicks(l Limit) int64 {
	if l.Value() > maxTime {
		return never
	}
	return int64(math.Ceil(l.value * ticksPerUnit))
}

// A span sums up a run of activities, so that two runs join in constant time (Vidal et al. 2013).
// A late arrival "warps" back to its deadline, and the run is feasible if warp is zero.
type span struct {
	duration    int64 // the least possible, waiting included
	warp        int64
	early, late int64 // the starts that achieve that duration and warp
}

// then returns the span of a, a gap, and b.
func (a span) then(gap int64, b span) span {
	shift := a.duration - a.warp + gap
	wait := max(b.early-shift-a.late, 0)
	warp := max(a.early+shift-b.late, 0)
	return span{
		a.duration + gap + wait + b.duration,
		a.warp + warp + b.warp,
		max(b.early-shift, a.early) - wait,
		min(b.late-shift, a.late) + warp,
	}
}

// finish returns the earliest time at which the run can end.
func (a span) finish() int64 { return a.early + a.duration - a.warp }

// taking returns the span of an activity that may start at any time.
func taking(duration int64) span { return span{duration: duration, late: never} }
