package policy

// Steps of the search at an effort of 1. Rates are per order, so that time grows with a day's size.
const (
	freshSteps   = 300.0  // for a plan that is made once
	newSteps     = 170.0  // for each order that a kept plan lacks
	reviewSteps  = 25.0   // for each order of a kept plan, when it changes or a trip must go
	smallSteps   = 1000.0 // for a small plan, up to smallCap
	smallCap     = 80000.0
	weekSteps    = 7500.0 // for a plan of several days, a harder search, up to weekCap
	weekCap      = 1800000.0
	standInSteps = 1250.0 // for a day planned with a stand-in for the next, up to standInCap
	standInCap   = 300000.0
	siteSteps    = 25.0 // for each choice of sites that the design tries

	largeOrders = 1500.0 // above which the rates fall
	largeTaper  = 0.2    // as this power of the size

	dearPoints = 0.25 // of an order's cost at the door, from which a plan starts from door delivery
	doorShare  = 0.4  // of the budget, for that start

	adaptiveStep = 40.0 // steps of the default method that take as long as one of an adaptive method
	sharedStep   = 6.0  // and as long as one where there are points, launch stops or vendors
)

// The work of a decision of lookahead.
const (
	lookSteps   = 400.0
	lookSmall   = 2500.0 // for a few orders, up to lookCap
	lookCap     = 300000.0
	lookDays    = 20000.0 // for a day on which orders can wait for the next, up to lookDaysCap
	lookDaysCap = 1100000.0
	lookCare    = 4.0 // times the steps of delay-commit, once nothing more can come

	baseShare     = 0.08 // for the plan that all futures start from
	voteBaseShare = 0.01 // the same before a vote, whose futures soon leave it
	finalShare    = 0.12 // for the routes that are committed

	voteAhead    = 3    // decisions that a future covers
	futureSteps  = 25.0 // for one future in one round of a vote, at least
	voteHeat     = 0.6
	collectShare = 0.2 // for choosing by prizes
	prizeFloor   = 0.1 // of an order's mean cost, with no support
	prizeSlope   = 2.0 // and on top, with all

	hedgeWork   = 150.0 // steps per order, over the futures squared
	hedgeRounds = 10    // at most
	hedgeFirst  = 0.25  // of all rounds' work, for the first
	hedgeStep   = 0.1   // of an order's mean cost, by which its price first moves
	hedgeGrowth = 1.15
)
