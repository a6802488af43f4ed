package sisr

import (
	"github.com/lastmile/lastmile/optimize/internal/model"
	"github.com/lastmile/lastmile/optimize/internal/sketch"
)

// The search has one setting for every problem. The moves and the sketch keep theirs beside their code.

// Temperatures, in units of a typical leg's cost.
const (
	firstHeat   = 1.4
	replicaHeat = 2.8 // at least, where there are replicas
	lastHeat    = 0.05

	// Where good moves cost more on the way, the first heat is so many times higher.
	windowHeat = 2.5  // under windows
	ruggedHeat = 2.0  // where some trips are long. After a warm start, their length counts for no more
	plainTrip  = 12.0 // stops: it grows with the mean trip beyond this,
	heatPower  = 0.9  // by this power,
	mostRugged = 10.0 // up to this
)

// WarmHeat is the heat that suits a search from a warm start. A cold start has 1.
const WarmHeat = 0.15

// A mix is how often each kind of step is made.
type mix struct {
	sketched           float64 // of all steps
	exchange, reassign float64 // of the others
}

var plainMix = mix{exchange: 0.15, reassign: 0.03}

// mixFor leaves to the sketch what it does well. Most other steps are then the moves that it cannot make.
func mixFor(m *model.Model) mix {
	switch fit := sketch.Fit(m); {
	case fit == sketch.Unfit:
		return plainMix
	case m.Has.Sites:
		return mix{sketched: 0.75, exchange: 0.15, reassign: 0.03}
	case m.Has.Rivals:
		return mix{sketched: 0.6, exchange: 0.3, reassign: 0.3}
	case fit == sketch.Rough:
		return mix{sketched: 0.75, exchange: 0.3, reassign: 0.1}
	default:
		return mix{sketched: 0.87, exchange: 0.8, reassign: 0.1}
	}
}

// Of the steps that are not sketched. The rest only ruin and recreate.
const (
	shortReassignShare = 0.1  // at least, where fleets of many short trips work beside long ones
	visitShare         = 0.25 // where there are sites
	vendorShare        = 0.15 // where there are pick-ups
	reverseShare       = 0.03 // where there are collections

	exchangeTries = 10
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
// In a large one they leave the plan broken in too many places at once, and each swing heats all of it.
const (
	penaltyStep = 1.05
	smallOrders = 100
)

var (
	largeSchedule = schedule{reviewEvery: 200, swingsPerRun: 200, keptFirst: 0.4, keptLast: 0.55, loadFloor: 1.2}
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

// Replicas. Their number grows with the steps for each order squared.
const (
	replicaScale      = 0.8
	replicaPower      = 0.6
	minReplicas       = 2.5
	smallReplicaSteps = 80.0 // per order, which are enough for one of a small problem
	maxReplicas       = 64.0

	maxStages  = 16.0
	stageSteps = 10.0 // per order, at least
	narrowing  = 0.5  // of the stages, the last ones, in which replicas drop out
	copyFrom   = 0.3  // of the stages, after which the best are copied
	copyShare  = 0.15 // of the replicas, in each

	poolFrom      = 0.3  // of the annealing, from which its routes are pooled
	poolMargin    = 12.0 // legs above the best plan, up to which they are
	partitionWork = 12   // columns looked at, for each step so far
)
