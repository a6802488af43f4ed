package route

import (
	"slices"

	"github.com/lastmile/lastmile/optimize/internal/model"
	"github.com/lastmile/lastmile/optimize/internal/span"
)

// Route rules are those that need all of a vehicle's trips at once. Settle and the evaluator both call
// judgeRoute, so a rule that is added there is priced exactly. Only fleets with HasRouteRules pay for it.

// A judgement is what the route rules make of a vehicle's day.
type judgement struct {
	urgent                       float64
	overSorties, overSortieShift int64
}

// judgeRoute judges a vehicle of f that makes the given trips, in a day of the given span.
func (s *State) judgeRoute(f *model.Fleet, day span.Span, trips []*Summary) (j judgement) {
	if s.Model.Has.Varies {
		return s.judgeVariedRoute(f, trips)
	}
	if s.Model.Cutoff > 0 && !f.Patient {
		j.urgent = urgentCost(f, s.Model.Cutoff, trips)
	}
	if f.MaxSorties < model.Unlimited {
		j.overSorties = overSorties(f, trips)
	}
	if f.SortieShift < span.Never {
		j.overSortieShift = overSortieShift(f, day, trips)
	}
	return j
}

// judgeVariedRoute is judgeRoute where times vary. The timer has just judged the day.
func (s *State) judgeVariedRoute(f *model.Fleet, trips []*Summary) (j judgement) {
	if len(trips) == 0 {
		return j
	}
	if s.Model.Cutoff > 0 && !f.Patient {
		j.urgent = s.timer.urgentCost(float64(s.Model.Cutoff), trips)
	}
	j.overSorties = overSorties(f, trips)
	j.overSortieShift = max(int64(s.timer.chosen.sortieTime)-f.SortieShift, 0)
	return j
}

// routeRulesCost returns what the route rules would add to v's penalised cost, if it had the given day.
// In that day, trip takes the place of turns [from, to).
func (s *State) routeRulesCost(v *Vehicle, day span.Span, from, to int, trip *Summary) float64 {
	s.summaries = slices.Replace(s.summariesOf(v), from, to, trip)
	j := s.judgeRoute(v.Fleet, day, s.summaries)
	cost := j.urgent - v.Bill.urgent
	if v.Fleet.MayPause {
		cost += s.pausesCost(v, day, s.summaries, j.urgent)
	}
	return cost +
		s.Weights[OverSorties]*float64(j.overSorties-v.Bill.Excess[OverSorties]) +
		s.Weights[OverSortieShift]*float64(j.overSortieShift-v.Bill.Excess[OverSortieShift])
}

// dropRouteRules clears what the route rules put on v's bill, before it moves to a fleet that may have none.
func (s *State) dropRouteRules(v *Vehicle) {
	v.Bill.urgent = 0
	v.Bill.pauses = pauseBill{}
	s.charge(v, OverPauses, 0)
	s.charge(v, OverSorties, 0)
	s.charge(v, OverSortieShift, 0)
}

// summariesOf lists the summaries of v's trips. The list holds until the next call.
func (s *State) summariesOf(v *Vehicle) []*Summary {
	s.summaries = s.summaries[:0]
	for k := range v.Turns {
		s.summaries = append(s.summaries, &v.Turns[k].Trip.Summary)
	}
	return s.summaries
}
