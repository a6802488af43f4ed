package route

import "github.com/lastmile/lastmile/optimize/internal/model"

// The urgency rule: a trip that cannot put off its loading until the cutoff pays its orders' urgent costs.
// A vehicle that is already being paid puts its loading off only for as long as it would wait on the way.

// urgentCost returns what the trips of one vehicle of f pay.
func urgentCost(f *model.Fleet, cutoff int64, trips []*Summary) (cost float64) {
	firstPaid := len(trips) // the first turn before which the vehicle is already being paid
	if f.PerTick > 0 {
		firstPaid = 1
		if f.OnDuty() {
			firstPaid = 0
		}
	}
	rest := f.Close
	for k := len(trips) - 1; k >= 0 && firstPaid > 0; k-- {
		var gap int64
		if k < len(trips)-1 {
			gap = refuelling(f, trips[k].Distance)
		}
		rest = trips[k].whole(f).Then(gap, rest)
		if k < firstPaid && rest.Late < cutoff {
			cost += trips[k].Urgent
		}
	}
	before := f.Open
	for k := 0; k < len(trips) && firstPaid < len(trips); k++ {
		whole := trips[k].whole(f)
		if k >= firstPaid && max(before.Finish(), whole.Early) < cutoff {
			cost += trips[k].Urgent
		}
		before = before.Then(0, whole)
		before.Duration += refuelling(f, trips[k].Distance)
	}
	return cost
}

// reward returns the negative urgent cost that order c is likely to earn with v, or 0. The evaluator's bounds take
// what is still to be priced as positive. So it counts the reward first, and takes it back with the exact price.
func (s *State) reward(c int32, v *Vehicle) float64 {
	if v.Bill.urgent == 0 {
		return 0
	}
	return min(s.Model.Nodes[c].Urgent, 0)
}
