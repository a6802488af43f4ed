package route

// The rules that a search may break for a while, at a price. They index an Excess and Weights.
const (
	OverLoad = iota
	OverBulk
	OverTime
	OverRange
	OverSorties
	OverSortieShift
	OverPauses
	OverFacility
	OverSite
	Rules

	vehicleRules = OverFacility // the rules before this one bind each vehicle by itself
)

// An Excess says by how much each rule is broken.
type Excess [Rules]int64

// Weights are the prices of one unit of each Excess.
type Weights [Rules]float64

// Forbidding is a weight that no saving outweighs.
const Forbidding = 1e60

// Strict returns the weights under which no rule is broken.
func Strict() (w Weights) {
	for r := range w {
		w[r] = Forbidding
	}
	return w
}

// Totals is all that a search judges a plan by.
type Totals struct {
	Cost    float64
	Missing int64 // the size of the required orders that are left out
	Excess  Excess
}

// Feasible reports whether the plan keeps every rule.
func (t *Totals) Feasible() bool {
	var broken int64
	for r := range t.Excess {
		broken |= t.Excess[r]
	}
	return broken == 0
}

// Beats reports whether t is the better of two feasible plans, by more than rounding.
func (t *Totals) Beats(u *Totals) bool {
	return t.Missing < u.Missing || t.Missing == u.Missing && t.Cost < u.Cost-1e-11*u.Cost
}

// Change returns by how much the edits since the last commit raise the penalised cost.
func (s *State) Change() float64 { return s.changeSince(&s.Committed) }

// PenalisedCost returns the cost with the prices of what is missing and of the rules that are broken.
func (s *State) PenalisedCost() float64 { return s.changeSince(&Totals{}) }

func (s *State) changeSince(was *Totals) float64 {
	now := &s.Totals
	change := now.Cost - was.Cost + s.MissCost*float64(now.Missing-was.Missing)
	for r := range Rules {
		if more := now.Excess[r] - was.Excess[r]; more != 0 {
			change += s.Weights[r] * float64(more)
		}
	}
	return change
}

// IsStrict reports whether the weights forbid breaking the rules. They all do, or none does.
func (s *State) IsStrict() bool { return s.Weights[OverLoad] == Forbidding }

// Recount sums the cost afresh, so that rounding does not build up. The state must be committed.
func (s *State) Recount() {
	cost := 0.0
	for _, v := range s.Vehicles {
		cost += v.Bill.Cost
	}
	for d, f := range s.Model.Facilities {
		if s.through[d] > 0 {
			cost += f.OpeningCost
		}
	}
	for _, c := range s.Absent {
		if order := &s.Model.Orders[c]; order.Optional {
			cost += order.Prize
		}
	}
	s.Totals.Cost = cost
	s.Committed = s.Totals
}
