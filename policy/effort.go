package policy

// A stepRate gives the steps of a search at an effort of 1. It is per order, so that time grows with a
// day's size. A small problem, where steps are cheap and one vehicle too many is a large share, gets
// a higher rate up to a total.
type stepRate struct {
	perOrder      float64
	smallPerOrder float64
	smallTotal    float64
}

func (r stepRate) steps(orders int) float64 {
	n := float64(orders)
	return max(r.perOrder*n, min(r.smallPerOrder*n, r.smallTotal))
}

var (
	singlePlan   = stepRate{240, 1000, 80_000}      // a plan that is made once
	dayPlan      = stepRate{220, 4000, 60_000}      // a whole day with hindsight, which is the yardstick
	timedDayPlan = stepRate{600, 4000, 60_000}      // the same under windows, where a large plan is slow to settle
	firstPlan    = stepRate{120, 1000, 36_000}      // the first version of a plan that is kept
	reviewPlan   = stepRate{18, 100, 7000}          // a kept plan, when it changes or a trip must go
	reservePlan  = stepRate{100, 1000, 30_000}      // a check that the orders to come will fit
	weekPlan     = stepRate{300, 7500, 1_800_000}   // a plan of several days, a harder search
	standInPlan  = stepRate{300, 1250, 300_000}     // a day with a stand-in for the next
	lookAtHours  = stepRate{400, 2500, 300_000}     // a decision of lookahead
	lookAtDays   = stepRate{400, 30_000, 2_000_000} // a whole day of it, if orders can wait for the next
)

// newOrderSteps is on top of reviewPlan, for each order that a kept plan lacks.
const newOrderSteps = 130.0
