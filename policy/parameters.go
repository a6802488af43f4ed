package policy

// Steps of the search at an effort of 1. Each is per order, so that time grows with the day's size.
const (
	freshSteps  = 330.0 // for a plan that is made once
	newSteps    = 170.0 // for each order that a kept plan lacks
	reviewSteps = 25.0  // for each order of a kept plan, when it changes or a trip must go

	// Moving orders between days is a harder search, so a plan of several days gets more, up to a total.
	weekSteps    = 12000.0
	weekStepsCap = 3000000.0

	siteSteps = 40.0 // for each choice of sites that the design tries

	lookSteps   = 2500.0  // for a decision of lookahead
	lookSmall   = 20000.0 // the same where it chooses among days, up to lookCap
	lookCap     = 1200000.0
	futureSteps = 60.0 // for one sampled future in one round, at least
	baseShare   = 0.05 // of a decision of lookahead, for the plan that all futures start from
	finalShare  = 0.1  // for the routes that it commits
)
