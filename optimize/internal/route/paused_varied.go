package route

import (
	"math"
	"slices"

	"github.com/lastmile/lastmile/optimize/internal/model"
	"github.com/lastmile/lastmile/optimize/internal/pause"
)

// Where times vary, pauses are placed with the speed of each gap frozen, and the timer then drives that day exactly.
// If it breaks a rule or loses a margin, the gaps are frozen at what they took, the deadlines are brought forward by
// their margins, and the pauses are placed again. Only a day that the timer has passed is ever used.

const pausedAttempts = 4

// A frozenGap is what the planner is told about a gap, where times vary.
type frozenGap struct {
	slow     float64 // the factor on the time of its legs
	deadline int64   // of the stop at its end, less its margin
	unpaused float64 // the arrival there on a day without pauses
}

// A variedDay is a day with its pauses, as the timer has it.
type variedDay struct {
	steps    []step
	loadings []int
	start    float64
	pauses   []pause.Pause
}

// findVariedPauses leaves the best day that it finds for the pauser's route in the pauser's field varied.
func (s *State) findVariedPauses(f *model.Fleet) (best pausedDay, found bool) {
	p, tm := &s.pauser, &s.timer
	p.gaps = p.gaps[:0]
	s.describeRoute(f, nil)
	rounds := p.planner.Rounds()
	s.layOutRounds(f, rounds)
	tm.judge()
	tm.drive(tm.chosen.start)
	unpausedRisk := tm.chosen.risk
	s.freezeGaps(rounds)
	p.fleet = *f
	best.cost = math.Inf(1)
	for range pausedAttempts {
		p.fleet.Close.Late = p.gaps[len(p.gaps)-1].deadline
		s.describeRoute(&p.fleet, p.gaps)
		if !p.planner.Find(math.Inf(1), nil) {
			break
		}
		rounds = p.planner.Rounds()
		out, feasible := s.driveRounds(f, rounds)
		s.freezeGaps(rounds)
		if feasible {
			if day := s.variedDayOf(f, &out); day.cost < best.cost {
				best = day
				found = true
				s.keepVariedDay(out.start)
			}
			if out.risk <= unpausedRisk+riskTolerance {
				break
			}
		}
		p.fleet.BreakAfter -= min(int64(2*out.overStretch), p.fleet.BreakAfter/4)
	}
	return best, found
}

// layOutRounds gives the timer a day with pauses.
func (s *State) layOutRounds(f *model.Fleet, rounds []pause.Round) {
	tm, route := &s.timer, s.pauser.route
	tm.begin(f)
	tm.paused = true
	for k := range rounds {
		r := &rounds[k]
		if k > 0 {
			tm.refuel = float64(r.Turnaround)
		}
		tm.load(&s.pauser.summaries[k])
		loading := &tm.steps[len(tm.steps)-1]
		loading.early = later(loading.early, sooner(float64(r.NotBefore), loading.late))
		for i := range r.Legs {
			leg := &r.Legs[i]
			st := step{kind: atPause, rests: leg.Break}
			st.setLeg(f, leg.From, leg.To, leg.Distance, leg.Least)
			st.setWork(leg.Then)
			if i == len(r.Legs)-1 {
				st.kind = atReturn
				st.setWork(f.Close)
			} else if leg.Stop != pause.AtPause {
				st.kind = s.walker.kindOf(route[leg.Stop-1])
				st.late = float64(s.pauser.deadlines[len(s.pauser.route)-len(route)+leg.Stop-1])
			}
			tm.steps = append(tm.steps, st)
		}
		route = route[slices.Index(route, EndOfTrip)+1:]
	}
}

// driveRounds has the timer drive a day with pauses from its best start, and reports whether that keeps the rules.
func (s *State) driveRounds(f *model.Fleet, rounds []pause.Round) (outcome, bool) {
	tm := &s.timer
	keeps := func(out *outcome) bool {
		return out.warp < 1 && tm.overShift(out) == 0 && int64(out.sortieTime) <= f.SortieShift
	}
	s.layOutRounds(f, rounds)
	tm.judge()
	out := tm.drive(tm.chosen.start)
	if !keeps(&out) && !f.OnDuty() {
		out = tm.drive(later(float64(s.pauser.planner.Plan.Day.Early), tm.earliestStart()))
	}
	return out, keeps(&out)
}

// freezeGaps notes how each gap went when the timer last drove the rounds. A gap never gets quicker or later.
func (s *State) freezeGaps(rounds []pause.Round) {
	p, tm := &s.pauser, &s.timer
	first := len(p.gaps) == 0
	gap := 0
	for k := range rounds {
		var taken, drive float64
		for i, leg := range rounds[k].Legs {
			at := tm.loadings[k] + 1 + i
			st, left := &tm.steps[at], tm.passes[at-1].leave
			taken += st.speeds.Arrival(left, st.drive) - left
			drive += st.drive
			if leg.Stop == pause.AtPause {
				continue
			}
			if first {
				p.gaps = append(p.gaps, frozenGap{deadline: int64(st.late), unpaused: tm.passes[at].arrive})
			}
			g := &p.gaps[gap]
			if drive > 0 {
				g.slow = later(g.slow, taken/drive)
			}
			if margin := tm.passes[at].margin; margin > 0 && !first {
				g.deadline = min(g.deadline, int64(later(st.late-margin, later(g.unpaused, st.early))))
			}
			taken, drive = 0, 0
			gap++
		}
	}
}

// variedDayOf returns the day that the timer has laid out with the planner's pauses, which went as given.
func (s *State) variedDayOf(f *model.Fleet, out *outcome) pausedDay {
	p, tm := &s.pauser, &s.timer
	plan := &p.planner.Plan
	day := pausedDay{duration: tm.day(out).Duration, risk: tm.riskPrice * out.risk}
	day.cost = plan.Cost + f.PerTick*float64(day.duration-plan.Day.Duration) + day.risk
	if s.Model.Cutoff > 0 && !f.Patient {
		trips := make([]*Summary, len(p.summaries))
		for k := range trips {
			trips[k] = &p.summaries[k]
		}
		day.cost += tm.urgentCost(float64(s.Model.Cutoff), trips)
	}
	return day
}

func (s *State) keepVariedDay(start float64) {
	kept, tm := &s.pauser.varied, &s.timer
	kept.steps = append(kept.steps[:0], tm.steps...)
	kept.loadings = append(kept.loadings[:0], tm.loadings...)
	kept.pauses = append(kept.pauses[:0], s.pauser.planner.Plan.Pauses...)
	kept.start = start
}

// layOutPaused gives the timer the day of v, which needs pauses, with them.
func (s *State) layOutPaused(v *Vehicle) (start float64, pauses []pause.Pause) {
	kept, tm := &s.pauser.varied, &s.timer
	s.pauser.route = v.AppendRoute(s.pauser.route[:0])
	day, found := s.findVariedPauses(v.Fleet)
	if checked {
		s.checkPauses(v, day, found)
	}
	tm.begin(v.Fleet)
	tm.paused = true
	tm.steps = append(tm.steps, kept.steps...)
	tm.loadings = append(tm.loadings, kept.loadings...)
	return kept.start, kept.pauses
}

// overStretch returns by how much the longest stretch of work was too long, when the day was last driven.
func (tm *timer) overStretch(start float64) (over float64) {
	f := tm.fleet
	after, lasts := float64(f.BreakAfter), float64(f.BreakLasts)
	rested, back := start, start
	if f.OnDuty() {
		back = float64(f.Open.Early)
		rested = back + float64(f.Rested)
	}
	for i := range tm.steps {
		st, p := &tm.steps[i], &tm.passes[i]
		switch loads := later(p.arrive, st.early); {
		case st.rests:
			over = later(over, p.arrive-rested-after)
			rested = p.leave
		case st.kind == atReturn:
			back = p.leave
		case st.kind == atLoading && loads-back > lasts-1 && (i > 0 || f.OnDuty()):
			over = later(over, back-rested-after)
			rested = loads
		}
	}
	return later(over, back-rested-after)
}
