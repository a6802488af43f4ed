package policy

// Steps of the search at an effort of 1. Each is per order, so that time grows with the day's size.
const (
	freshSteps  = 330.0 // for a plan that is made once
	newSteps    = 170.0 // for each order that a kept plan lacks
	reviewSteps = 25.0  // for each order of a kept plan, when it changes or a trip must go

	smallSteps = 1000.0 // for a small plan, up to smallCap
	smallCap   = 80000.0

	// Moving orders between days is a harder search, so a plan of several days gets more, up to a total.
	weekSteps    = 5000.0
	weekStepsCap = 1200000.0

	siteSteps = 40.0 // for each choice of sites that the design tries

	lookSteps   = 2500.0  // for a decision of lookahead
	lookSmall   = 20000.0 // the same where it chooses among days, up to lookCap
	lookCap     = 1200000.0
	lookCare    = 4.0  // times the steps of delay-commit, once nothing more can come
	futureSteps = 30.0 // for one sampled future in one round, at least
	baseShare   = 0.01 // of a decision of lookahead, for the plan that all futures start from
	finalShare  = 0.12 // for the routes that it commits

	hedgeFutures = 6
	hedgeAlways  = 0
	hedgeRounds  = 8
	hedgeFirst   = 0.2 // of a decision, for the first round
	hedgeStep    = 0.1 // of an order's mean cost, by which its price first moves
	hedgeGrowth  = 1.15
)
