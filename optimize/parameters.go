package optimize

// The default method has one setting for every problem.

// Temperatures, in units of a typical leg's cost.
const (
	firstHeat  = 1.4
	lastHeat   = 0.05
	childHeat  = 0.2
	ruggedHeat = 2.0  // times firstHeat under windows, on long trips and for parents: good moves cost more on the way
	warmHeat   = 0.15 // times firstHeat, after a warm start
)

// The kinds of step. The rest only ruin and recreate.
const (
	exchangeShare      = 0.15
	reassignShare      = 0.03
	shortReassignShare = 0.1  // instead, where fleets of many short trips work beside long ones
	visitShare         = 0.25 // where there are sites
	vendorShare        = 0.15 // where there are pick-ups

	exchangeNear     = 10  // neighbours that a tail may be joined to
	exchangeSlack    = 1.0 // legs that the following ruin is trusted to win back
	exchangeOverload = 0.15
	shrinkShare      = 0.3 // of the ruins, those after which vehicles are made smaller
)

// Ruin.
const (
	meanRemoved = 11.0 // orders
	maxString   = 10.0
	splitShare  = 0.5  // of the strings, those that spare a run in their middle
	splitStop   = 0.03 // the chance that the spared run ends, at each stop

	visitRuin       = 10  // mean orders, where there are sites
	loneShare       = 0.8 // of the orders met at a site, those that leave without a string
	wholeVisitShare = 0.3 // of the large visits in a string, those that leave whole
	vendorSpared    = 0.5 // of the vendors in a string, those that stay
)

// Recreate.
const (
	blinkShare    = 0.05 // of the searches for a slot, those that overlook some
	blinkRate     = 0.3  // of the slots, those that such a search overlooks
	fallbackShare = 0.1  // of the searches that find no slot nearby, those that try every trip

	nearTrips      = 20 // neighbours whose trips are tried
	timedNearTrips = 36 // the same under windows, where most have no time
	longTrip       = 30 // stops in the trip of an average order, from which only some gaps are tried
	nearStops      = 10 // neighbours beside which those gaps lie

	waitWeight    = 0.05 // of a wait between two orders, in how near they are
	releaseWeight = 10.0 // of the time between their loadings
)

// Penalties. In a small problem, lenient weights that swing fast lead between tightly packed plans.
// In a large one they leave the plan broken in too many places at once.
const (
	penaltyStep = 1.05
	smallOrders = 100
)

var (
	largeTemper = temper{reviewEvery: 200, keptFirst: 0.4, keptLast: 0.55, loadFloor: 1.2}
	smallTemper = temper{reviewEvery: 15, keptFirst: 0.15, keptLast: 0.3, loadFloor: 0.3}
)

// Breeding.
const (
	stepsPerParent = 1.2  // per order squared: with fewer to spare, one long run does better
	parentShare    = 0.5  // of the budget
	maxParents     = 12.0 // or more, for a tiny problem
	childSteps     = 20.0 // per order on the seam
	graftShare     = 0.5  // of the donor's routes, at most

	poolFrom       = 0.15 // of a run, from which its routes are pooled
	poolMargin     = 0.06 // above the best plan, up to which they are
	recombinations = 2.4  // while breeding, so that the last comes near the end
	pricingRounds  = 400
	pricingDecay   = 0.99
	partitionWork  = 12 // columns looked at, for each step so far
)
