package planner

import (
	"cmp"
	"context"
	"slices"
)

// Under routed supply, a plan is deliveries and the feeders that they wait for, and its cost is that of
// both. The deliveries start from an estimate of the feeders. The search then changes the feeders' timetable,
// plans the deliveries again on its terms, and keeps what lowers the whole cost.

const (
	firstShare    = 0.7  // of the budget, for the deliveries on estimated feeders
	feederTrials  = 7    // changes of the timetable that are tried, at most
	feederSteps   = 170  // for routing the feeders, for each task
	feederStepCap = 3000 // and at most
)

// A jointPlan is a plan with the timetable of its feeders.
type jointPlan struct {
	Plan
	visits []feederVisit
}

func (s *State) solveWithFeeders(ctx context.Context, tasks []Task, from Plan, b Budget) (Plan, error) {
	if b.Rough || !b.searches() {
		joint, err := s.planJointly(ctx, tasks, nil, from, b)
		return joint.Plan, err
	}
	best, err := s.planJointly(ctx, tasks, nil, from, b.Part(firstShare, 0))
	if err != nil {
		return Plan{}, err
	}
	// The first trial cancels nothing, and only lets other tasks ride on the feeders that there are. Each
	// later one cancels a visit, the smallest first.
	cancel := -1
	for trial := 1; trial <= feederTrials && cancel < len(best.visits) && len(best.visits) > 0; trial++ {
		terms := s.ridingOn(best.visits, cancel)
		next, err := s.planJointly(ctx, tasks, terms, best.Plan, b.Part((1-firstShare)/feederTrials, trial))
		if err != nil {
			return Plan{}, err
		}
		improved := next.Beats(best.Plan)
		if !improved || len(next.visits) >= len(best.visits) {
			cancel++
		}
		if improved {
			next.Steps += best.Steps
			best = next
		}
	}
	return best.Plan, nil
}

// planJointly plans the deliveries on the given terms, routes their feeders, and times the deliveries on the
// feeders' real arrivals. The feeders keep every delivery's latest loading, so no delivery is lost by that.
func (s *State) planJointly(ctx context.Context, tasks []Task, terms offers, from Plan, b Budget) (jointPlan, error) {
	deliveries, err := s.solveDeliveries(ctx, tasks, terms, from, b)
	if err != nil {
		return jointPlan{}, err
	}
	var routing Budget
	if !b.Rough {
		routing.Steps = float64(min(feederSteps*len(tasks), feederStepCap))
	}
	feeders, err := s.routeFeeders(ctx, tasks, deliveries, from, routing)
	if err != nil {
		return jointPlan{}, err
	}
	visits := s.visitsOf(tasks, feeders)
	timed, err := s.solveDeliveries(ctx, tasks, asCarried(visits), deliveries, Budget{})
	if err != nil {
		return jointPlan{}, err
	}
	timed.Routes = slices.Concat(feeders.Routes, timed.Routes)
	timed.Cost += feeders.Cost
	timed.Steps = deliveries.Steps
	slices.SortStableFunc(visits, func(a, b feederVisit) int { return cmp.Compare(a.parcels, b.parcels) })
	return jointPlan{timed, visits}, nil
}

// asCarried offers each task only the feeder that carries it, which is paid for already.
func asCarried(visits []feederVisit) offers {
	visitOf := map[string]*feederVisit{}
	for i := range visits {
		for _, id := range visits[i].orders {
			visitOf[id] = &visits[i]
		}
	}
	return func(t *Task, hub int) (arrival, bool) {
		visit := visitOf[t.ID]
		if visit == nil || visit.hub != hub {
			return arrival{}, false
		}
		return arrival{ready: visit.ready}, true
	}
}

// ridingOn offers each task its own feeder, or else the first that it is in time for, at a full load's share
// of the cost. The visit at the index cancel is left out, unless that is -1.
func (s *State) ridingOn(visits []feederVisit, cancel int) offers {
	moved := 0.0
	if cancel >= 0 {
		moved = float64(visits[cancel].parcels)
		visits = slices.Delete(slices.Clone(visits), cancel, cancel+1)
	}
	own := asCarried(visits)
	legs := map[int]*feederLeg{}
	for _, visit := range visits {
		legs[visit.hub] = newFeederLeg(s.Scenario, visit.hub)
	}
	return func(t *Task, hub int) (arrival, bool) {
		leg := legs[hub]
		if leg == nil {
			return arrival{}, false
		}
		at, offered := own(t, hub)
		if !offered {
			at.ready, offered = firstVisitFor(t, hub, visits)
			at.ready += leg.vehicle.LoadTime * max(moved, float64(t.Parcels))
		}
		// A feeder of its own must be able to keep the promise too.
		at.ready = max(at.ready, leg.ready(t.Release, float64(t.Parcels)))
		at.perParcel = leg.shareOf(leg.vehicle.Capacity)
		return at, offered
	}
}

// firstVisitFor returns the soonest that a planned feeder could have t ready at a hub.
func firstVisitFor(t *Task, hub int, visits []feederVisit) (ready float64, found bool) {
	for _, visit := range visits {
		if visit.hub == hub && visit.load >= t.Release-rounding && (!found || visit.ready < ready) {
			ready = visit.ready
			found = true
		}
	}
	return ready, found
}
