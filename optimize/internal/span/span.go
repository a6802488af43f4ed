// Package span counts time in integer ticks, and sums up runs of activities that have time windows.
// With ticks, sums are exact, and min and max need no branch.
package span

// The scale of time.
const (
	TicksPerUnit = 1 << 24
	Never        = int64(1) << 58 // a deadline that does not bind
	MaxTime      = 1e9            // in the problem's units; keeps sums of ticks far from overflow
)

// Ticks converts a time from the problem's units, rounding down.
func Ticks(t float64) int64 { return int64(t * TicksPerUnit) }

// Units converts a time back to the problem's units.
func Units(t int64) float64 { return float64(t) / TicksPerUnit }

// A Span sums up a run of activities, so that two runs join in constant time (Vidal et al. 2013).
// A late arrival "warps" back to its deadline, and the run is feasible if Warp is zero.
type Span struct {
	Duration    int64 // the least possible, waiting included
	Warp        int64
	Early, Late int64 // the starts that achieve that duration and warp
}

// Taking returns the span of an activity that may start at any time.
func Taking(duration int64) Span { return Span{Duration: duration, Late: Never} }

// Then returns the span of a, a gap, and b.
func (a Span) Then(gap int64, b Span) Span {
	shift := a.Duration - a.Warp + gap
	wait := max(b.Early-shift-a.Late, 0)
	warp := max(a.Early+shift-b.Late, 0)
	return Span{
		a.Duration + gap + wait + b.Duration,
		a.Warp + warp + b.Warp,
		max(b.Early-shift, a.Early) - wait,
		min(b.Late-shift, a.Late) + warp,
	}
}

// Finish returns the earliest time at which the run can end.
func (a Span) Finish() int64 { return a.Early + a.Duration - a.Warp }

// FinishFrom is Finish for a run that starts no earlier than start, or as late as it may.
func (a Span) FinishFrom(start int64) int64 {
	return max(a.Early, min(start, a.Late)) + a.Duration - a.Warp
}

// WarpFrom returns the warp that arises if a single activity is reached at arrive,
// and what comes a gap after it must start by deadline.
func (a Span) WarpFrom(arrive, gap, deadline int64) int64 {
	leave := min(max(arrive, a.Early), a.Late) + a.Duration
	return max(arrive-a.Late, 0) + max(leave+gap-deadline, 0)
}

// HasWindow reports whether the run cannot start at just any time.
func (a Span) HasWindow() bool { return a.Early > 0 || a.Late < Never }
