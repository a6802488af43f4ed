package planner

import "github.com/lastmile/lastmile/optimize"

// A Rule says whether a trip of today must be committed now. A vehicle's earlier trips go with it.
type Rule func(*Trip) bool

// Always commits all of today's trips.
func Always(*Trip) bool { return true }

// CannotWait is the [Rule] of delayed commitment.
func (s *State) CannotWait(t *Trip) bool { return t.LatestLoad < s.Next }

// A Commitment is a trip with its vehicle.
type Commitment struct {
	Fleet   int
	Vehicle int // index in the fleet's Used; the next index takes on a new vehicle
	Load    float64
	Stops   []Stop
	Pauses  []optimize.Pause
}

// Commit returns the trips of a plan that go now by the rule, and the plan that is left.
func (s *State) Commit(p Plan, goes Rule) (trips []Commitment, rest Plan) {
	leaving := s.leaving(p, goes)
	hired := make([]int, len(s.Fleets))
	for i, route := range p.Routes {
		if leaving[i] > 0 && route.unused() {
			route.Vehicle = len(s.Fleets[route.Fleet].Used) + hired[route.Fleet]
			hired[route.Fleet]++
		}
		for _, t := range route.Trips[:leaving[i]] {
			trips = append(trips, Commitment{route.Fleet, route.Vehicle, max(t.Load, s.Now), t.Stops, t.Pauses})
		}
		route.Trips = route.Trips[leaving[i]:]
		if len(route.Trips) > 0 {
			rest.Routes = append(rest.Routes, route)
		}
	}
	return trips, rest
}

// Going returns the orders on the trips that go now by the rule.
func (s *State) Going(p Plan, goes Rule) map[string]bool {
	going := map[string]bool{}
	for i, n := range s.leaving(p, goes) {
		for _, t := range p.Routes[i].Trips[:n] {
			for _, stop := range t.Stops {
				going[stop.Order] = true
			}
		}
	}
	return going
}

// leaving returns for each route how many of its first trips go now. A feeder goes if any trip that
// waits for it does. The feeders come first in a plan, so the routes are read backwards.
func (s *State) leaving(p Plan, goes Rule) []int {
	counts := make([]int, len(p.Routes))
	needed := map[string]bool{}
	for i := len(p.Routes) - 1; i >= 0; i-- {
		route := &p.Routes[i]
		if route.Day != s.Day {
			continue
		}
		for k := range route.Trips {
			if goes(&route.Trips[k]) || route.Trips[k].carriesAny(needed) {
				counts[i] = k + 1
			}
		}
		for _, t := range route.Trips[:counts[i]] {
			for _, stop := range t.Stops {
				needed[stop.Order] = true
			}
		}
	}
	return counts
}

func (t *Trip) carriesAny(orders map[string]bool) bool {
	for _, stop := range t.Stops {
		if orders[stop.Order] {
			return true
		}
	}
	return false
}
