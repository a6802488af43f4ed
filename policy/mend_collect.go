package policy

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/lastmile/lastmile/internal/planning/planner"
)

// gapsTried is how many of a trip's gaps, those with the shortest detours, are forecast for a collection.
const gapsTried = 3

// An underWay is a loaded trip, as the revisions so far leave it.
type underWay struct {
	revision Revision
	progress Progress
	changed  bool
}

// handOverCollections gives each waiting order that is only a collection to a vehicle on the road, where
// that costs less than adding it to the trips that are yet to leave.
func (obs *Observation) handOverCollections(ctx context.Context, trips []*underWay) error {
	isCollection := func(o Order) bool { return o.Parcels == 0 && len(o.Items) == 0 }
	if len(trips) == 0 || !slices.ContainsFunc(obs.Orders, isCollection) {
		return nil
	}
	others := slices.DeleteFunc(slices.Clone(obs.Orders), isCollection)
	state := obs.state()
	var plan *planner.Plan // of the others; made when it is first needed
	for _, o := range obs.Orders {
		if !isCollection(o) {
			continue
		}
		trip, revised, cost := obs.cheapestDetour(o, trips)
		if trip == nil {
			continue
		}
		if plan == nil {
			first, err := state.Solve(ctx, obs.today(others), planner.Plan{}, planner.Budget{Rough: true})
			if err != nil {
				return err
			}
			plan = &first
		}
		with, err := state.Solve(ctx, obs.today(append(slices.Clip(others), o)), *plan, planner.Budget{Rough: true})
		if err != nil {
			return err
		}
		if with.Unserved > plan.Unserved || cost < with.Cost-plan.Cost {
			trip.revise(revised)
		} else {
			others = append(others, o)
			plan = &with
		}
	}
	return nil
}

func (t *underWay) revise(p Progress) {
	t.progress = p
	t.revision.Stops = stopsOf(p.Ahead)
	t.changed = true
}

// cheapestDetour returns the trip that can collect o at the least extra cost, or nil.
func (obs *Observation) cheapestDetour(o Order, trips []*underWay) (best *underWay, revised Progress, least float64) {
	least = math.Inf(1)
	for _, trip := range trips {
		r := trip.revision
		for _, gap := range obs.shortestDetours(o, trip) {
			r.Stops = slices.Insert(stopsOf(trip.progress.Ahead), gap, Stop{Order: o.ID})
			trial, err := obs.Forecast(r)
			if err != nil || !obs.keepsItsMargin(trial) {
				continue
			}
			if cost := obs.cost(r.Fleet, trial) - obs.cost(r.Fleet, trip.progress); cost < least {
				best, revised, least = trip, trial, cost
			}
		}
	}
	return best, revised, least
}

// shortestDetours returns the gaps of a trip that lie nearest to o, judged by the stops' orders.
func (obs *Observation) shortestDetours(o Order, trip *underWay) []int {
	s := obs.Scenario
	distance := s.Travel.Distance
	fleet := trip.revision.Fleet
	here := obs.Fleets[fleet].Used[trip.progress.Vehicle].Heading
	gaps := make([]int, len(trip.progress.Ahead)+1)
	detours := make([]float64, len(gaps))
	for gap := range gaps {
		next := s.Strategy.Facilities[s.Strategy.Fleets[fleet].Facility].Place
		if gap < len(trip.progress.Ahead) {
			next = trip.progress.Ahead[gap].Place
		}
		gaps[gap] = gap
		detours[gap] = distance(here, o.Place) + distance(o.Place, next) - distance(here, next)
		here = next
	}
	slices.SortStableFunc(gaps, func(a, b int) int { return cmp.Compare(detours[a], detours[b]) })
	return gaps[:min(len(gaps), gapsTried)]
}

// keepsItsMargin reports whether a trip would still be back by closing if the rest of it took two standard
// deviations longer, in a scenario that plans for lateness.
func (obs *Observation) keepsItsMargin(trip Progress) bool {
	s := obs.Scenario
	if s.OnTime == 0 {
		return true
	}
	eachStop := max(s.Traffic.LegCV, s.Doorstep.TimeCV) / math.Sqrt(float64(len(trip.Ahead)))
	return trip.Return+2*math.Hypot(s.Traffic.DayCV, eachStop)*(trip.Return-obs.Now) <= s.Calendar.End
}
