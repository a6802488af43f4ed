package dayshift

import (
	"math"
	"slices"

	"github.com/lastmile/lastmile/internal/planning/planner"
)

// correlationKm is the distance within which two orders count as correlated.
const correlationKm = 20

// A rule chooses which order to move, and is itself chosen by its weight.
type rule struct {
	rank                func(task int) float64 // low ranks move first
	weight, score, uses float64
}

func (s *search) rules() []rule {
	var rules []rule
	for _, rank := range []func(int) float64{s.atRandom, s.worst, s.approximateWorst, s.correlation, s.neighbourhood} {
		rules = append(rules, rule{rank: rank, weight: 1})
	}
	return rules
}

// spin is the roulette wheel.
func (s *search) spin(rules []rule) *rule {
	total := 0.0
	for _, r := range rules {
		total += r.weight
	}
	left := s.rng.Float64() * total
	for i := range rules {
		left -= rules[i].weight
		if left < 0 {
			return &rules[i]
		}
	}
	return &rules[0]
}

// reweigh ends a segment: each rule that was used moves its weight towards its mean score.
func reweigh(rules []rule) {
	for i, r := range rules {
		if r.uses > 0 {
			rules[i] = rule{rank: r.rank, weight: (1-reaction)*r.weight + reaction*r.score/r.uses}
		}
	}
}

func (s *search) atRandom(int) float64 { return s.rng.Float64() }

// worst routes the day without the task.
func (s *search) worst(i int) float64 {
	others := slices.DeleteFunc(slices.Clone(s.tasks), func(t planner.Task) bool {
		return t.FirstDay > s.state.Day || t.ID == s.tasks[i].ID
	})
	return s.solve(others, s.plan, probeShare).Cost
}

// approximateWorst only cuts the task out of its trip.
func (s *search) approximateWorst(i int) float64 {
	t := &s.tasks[i]
	strategy := &s.state.Scenario.Strategy
	distance := s.state.Scenario.Travel.Distance
	for route, trip := range s.plan.Trips {
		at := slices.IndexFunc(trip.Stops, func(stop planner.Stop) bool {
			return stop.Order == t.ID && stop.Kind != planner.Feed
		})
		if at < 0 {
			continue
		}
		before := strategy.Facilities[strategy.Fleets[route.Fleet].Facility].Place
		after := before
		for _, other := range s.tasks {
			if at > 0 && other.ID == trip.Stops[at-1].Order {
				before = other.Place
			}
			if at+1 < len(trip.Stops) && other.ID == trip.Stops[at+1].Order {
				after = other.Place
			}
		}
		return distance(before, after) - distance(before, t.Place) - distance(t.Place, after)
	}
	return math.Inf(-1)
}

// correlation sums 1/(distance + 2)^1.5 over today's other tasks nearby.
func (s *search) correlation(i int) float64 {
	sum := 0.0
	for j, other := range s.tasks {
		km := s.state.Scenario.Travel.Distance(s.tasks[i].Place, other.Place)
		if j != i && other.FirstDay == s.state.Day && km <= correlationKm {
			sum += math.Pow(km+2, -1.5)
		}
	}
	return sum
}

// neighbourhood prefers the west on even days and the east on odd ones.
func (s *search) neighbourhood(i int) float64 {
	if s.state.Day%2 == 0 {
		return s.tasks[i].Place.X
	}
	return -s.tasks[i].Place.X
}
