package optimize

// The default method has one setting for every problem. Heats are in units of a typical leg's cost.
const (
	firstHeat = 1.4
	lastHeat  = 0.05
	timedHeat = 2.0  // times firstHeat under windows or on long trips, where good moves cost more on the way
	warmHeat  = 0.15 // times firstHeat, after a warm start

	meanRemoved = 11.0 // orders in one ruin
	maxString   = 10.0
	splitShare  = 0.5  // of the strings, those that spare a run in their middle
	splitStop   = 0.03 // the chance that the spared run ends, at each stop

	blinkShare     = 0.05 // of the searches for a slot, those that overlook some
	blinkRate      = 0.3  // of the slots, those that such a search overlooks
	nearTrips      = 20   // neighbours whose trips are tried
	longTrip       = 30   // stops in the trip of an average order, from which only some gaps are tried
	nearStops      = 10   // neighbours beside which those gaps lie
	waitWeight     = 0.05 // of a wait between two orders, in how near they are
	releaseWeight  = 10.0 // of the time between their loadings
	softWeight     = 5.0
	releaseSorts   = 8
	timedNearTrips = 36  // the same under windows, where most have no time
	fallbackShare  = 0.1 // of the searches that find no slot nearby, those that try every trip

	exchangeShare    = 0.15 // of the steps
	exchangeNear     = 10   // neighbours that a tail may be joined to
	exchangeSlack    = 1.0  // legs that the following ruin is trusted to win back
	exchangeOverload = 0.15
	reassignShare    = 0.03 // of the steps
	shrinkShare      = 0.3  // of the ruins, those after which vehicles are made smaller

	visitShare      = 0.05 // of the steps, those that move a whole visit to a site
	vendorShare     = 0.15 // and those that choose vendors afresh
	visitRuin       = 8    // mean orders in one ruin, where there are sites
	loneShare       = 0.8  // of the orders met at a site, those that leave without a string
	wholeVisitShare = 0.05 // of the large visits in a string, those that leave whole
	vendorSpared    = 0.5  // of the vendors in a string, those that stay

	reviewEvery = 200 // steps between changes to the penalty weights
	penaltyStep = 1.05
	keptFirst   = 0.4  // the share of steps that should keep a rule, when hot
	keptLast    = 0.55 // and when cold
	loadFloor   = 1.2

	stepsPerParent = 1.2 // per order squared: with fewer to spare, one long run does better
	parentShare    = 0.5 // of the budget
	maxParents     = 12.0
	childSteps     = 30.0 // per order on the seam
	childHeat      = 0.2
	poolMargin     = 0.03 // above the best plan, up to which a plan's routes are pooled
	poolFrom       = 0.3  // of a run
	recombinations = 2.4  // while breeding, so that the last comes near the end
	pricingRounds  = 120
	pricingDecay   = 0.97
	partitionWork  = 8  // columns looked at, for each step so far
	graftShare     = 0.5 // of the donor's routes, at most
)
