package sisr

// The search has one setting for every problem. The moves keep theirs beside their code.

// Temperatures, in units of a typical leg's cost.
const (
	firstHeat  = 1.4
	lastHeat   = 0.05
	childHeat  = 0.2
	ruggedHeat = 2.0 // times firstHeat under windows, on long trips and for parents: good moves cost more on the way
)

// WarmHeat is the heat that suits a search from a warm start. A cold start has 1.
const WarmHeat = 0.15

// The kinds of step. The rest only ruin and recreate.
const (
	exchangeShare      = 0.15
	reassignShare      = 0.03
	shortReassignShare = 0.1  // instead, where fleets of many short trips work beside long ones
	visitShare         = 0.25 // where there are sites
	vendorShare        = 0.15 // where there are pick-ups
	reverseShare       = 0.03 // where there are collections

	exchangeTries = 5
	exchangeSlack = 1.0 // legs that the following ruin is trusted to win back
	shrinkShare   = 0.3 // of the ruins, those after which vehicles are made smaller
	absentShare   = 0.2 // of the steps, those that work around an order that is left out, if a required one is

	batchSize = 32 // steps between looks at the budget
)

// Recreate.
const (
	blinkShare    = 0.05 // of the searches for a slot, those that overlook some
	fallbackShare = 0.1  // of the searches that find no slot nearby, those that try every trip
	eagerShare    = 0.3  // of the steps, those that take optional orders whatever they cost

	fewNodes       = 25 // with no more facilities and orders, every trip is tried
	nearTrips      = 20 // neighbours whose trips are tried
	timedNearTrips = 36 // the same under windows, where most have no time
	longTrip       = 30 // stops in the trip of an average order, from which only some gaps are tried
	nearStops      = 10 // neighbours beside which those gaps lie
	nearCuts       = 24 // and stops beside the step's cuts
)

// Penalties. In a small problem, lenient weights that swing fast lead between tightly packed plans.
// In a large one they leave the plan broken in too many places at once.
const (
	penaltyStep = 1.05
	smallOrders = 100
)

var (
	largeSchedule = schedule{reviewEvery: 200, keptFirst: 0.4, keptLast: 0.55, loadFloor: 1.2}
	smallSchedule = schedule{reviewEvery: 15, keptFirst: 0.15, keptLast: 0.3, loadFloor: 0.3}
)

// Reducing the fleet.
const (
	dominance      = 1.0  // times what a fleet's vehicles cost to run, from which their fixed cost dominates
	reduceShare    = 0.4  // of the budget, at most
	reducePatience = 0.08 // of the budget, for which several orders may stay absent
	nearlyPlaced   = 2    // absent orders, with which the search goes on regardless
	reduceRecalls  = 5    // absent orders that get another try in each step, besides those nearby
	reduceHeat     = 3.0  // in legs, among plans that leave out the same
)

// Breeding.
const (
	stepsPerParent = 1.2  // per order squared: with fewer to spare, one long run does better
	parentShare    = 0.5  // of the budget
	minParents     = 3    // with fewer, there is one long run
	maxParents     = 12.0 // or more, for a tiny problem
	childSteps     = 20.0 // per order on the seam
	graftShare     = 0.5  // of the donor's routes, at most
	maxGrafted     = 15   // routes

	poolFrom       = 0.15 // of a run, from which its routes are pooled
	poolMargin     = 0.06 // above the best plan, up to which they are
	recombinations = 2.4  // while breeding, so that the last comes near the end
	partitionWork  = 12   // columns looked at, for each step so far
)
