package route

import (
	"slices"

	"github.com/lastmile/lastmile/optimize/internal/pause"
	"github.com/lastmile/lastmile/optimize/internal/span"
)

const (
	// Under speeds, nearly any delay costs a little. A loading may be put off for this share of its route's cost.
	delayAllowance = 0.1

	delayProbes     = 24 // evenly spread, in the search for the first delay that will not do
	delayBisections = 40
)

// variedTimetable is Timetable where times vary. It weighs more starts than the search did,
// and returns the pay that this saves.
func (s *State) variedTimetable(v *Vehicle) (loadings []Loading, saving float64) {
	tm, f := &s.timer, v.Fleet
	tm.begin(f)
	for _, turn := range v.Turns {
		tm.load(&turn.Trip.Summary)
		tm.steps = s.walker.appendSteps(tm.steps, turn.Trip)
	}
	tm.paused = true
	start := v.Bill.start
	var pauses []pause.Pause
	if v.Bill.pauses.need.count > 0 {
		start, pauses = s.layOutPaused(v)
	}
	plan := tm.drive(start)
	tm.choose(everyCorner)
	if tm.allows(&tm.chosen, &plan, 0) {
		plan = tm.chosen
	}
	if earliest := tm.earliestStart(); f.PerTick == 0 {
		plan = tm.drive(bisect(plan.start, earliest, func(start float64) bool {
			out := tm.drive(start)
			return tm.allows(&out, &plan, 0)
		}))
	}
	tm.drive(plan.start)
	loads := make([]float64, len(v.Turns))
	for k, i := range tm.loadings {
		loads[k] = later(tm.passes[i].arrive, tm.steps[i].early)
	}
	tm.latestStart(false)
	bounds := slices.Clone(tm.passes)
	saving = f.PerTick * (float64(v.Bill.day.Duration+v.Bill.pauses.longer) - tm.paid(&plan))
	var allowance float64
	if len(f.Traffic.Speeds) > 0 {
		allowance = delayAllowance * later(v.Bill.Cost-v.Bill.risk-v.Bill.pauses.risk-v.Bill.urgent-saving, 0)
	}
	for k, load := range loads {
		delay := tm.longestDelay(bounds[tm.loadings[k]].latest-load, func(delay float64) bool {
			alone := tm.driveDelayed(loads, k, k+1, delay)
			if k > 0 || f.OnDuty() {
				return tm.allows(&alone, &plan, allowance)
			}
			together := tm.driveDelayed(loads, 0, len(loads), delay)
			return tm.allows(&alone, &plan, allowance) && tm.allows(&together, &plan, allowance)
		})
		loadings = append(loadings, Loading{Start: int64(load), Latest: int64(load + delay)})
	}
	return withPauses(loadings, pauses), saving
}

// allows reports whether an outcome keeps the rules and the margins as the plan does, for at most so much more pay.
func (tm *timer) allows(out, plan *outcome, allowance float64) bool {
	f := tm.fleet
	const rounding = 0.25 // of a tick
	return out.warp <= plan.warp+rounding && out.risk <= plan.risk+riskTolerance &&
		tm.paid(out) <= later(float64(f.Shift), tm.paid(plan))+rounding &&
		out.overStretch <= plan.overStretch+rounding &&
		out.sortieTime <= later(float64(f.SortieShift), plan.sortieTime)+rounding &&
		f.PerTick*(tm.paid(out)-tm.paid(plan)-rounding) <= allowance
}

// driveDelayed drives the day with trips [from, to) put off from their loads by a delay.
func (tm *timer) driveDelayed(loads []float64, from, to int, delay float64) outcome {
	releases := make([]float64, 0, 8)
	late := false
	for k := from; k < to; k++ {
		st := &tm.steps[tm.loadings[k]]
		releases = append(releases, st.early)
		st.early = loads[k] + delay
		late = late || st.early > st.late
	}
	out := tm.drive(later(loads[0], tm.steps[0].early))
	for k := from; k < to; k++ {
		tm.steps[tm.loadings[k]].early = releases[k-from]
	}
	if late {
		out.warp = float64(span.Never)
	}
	return out
}

// longestDelay returns the delay, up to most, just before the first that it finds will not do.
func (tm *timer) longestDelay(most float64, willDo func(float64) bool) float64 {
	// With no deadline, the probes cover the time in which anything changes, and then as long as times can be.
	const endless = span.MaxTime * span.TicksPerUnit / 1024
	most = later(sooner(most, endless), 0)
	probed := most
	if most == endless {
		probed = sooner(tm.lastEvent(), most)
	}
	good := 0.0
	for k := 1; k <= delayProbes; k++ {
		delay := probed * float64(k) / delayProbes
		if !willDo(delay) {
			return bisect(good, delay, willDo)
		}
		good = delay
	}
	return bisect(good, most, willDo)
}

// bisect returns the value nearest to wanted that it finds will do, given one that does.
func bisect(good, wanted float64, willDo func(float64) bool) float64 {
	if willDo(wanted) {
		return wanted
	}
	for range delayBisections {
		if middle := (good + wanted) / 2; willDo(middle) {
			good = middle
		} else {
			wanted = middle
		}
	}
	return good
}
