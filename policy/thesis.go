package policy

import (
	"cmp"
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/lastmile/lastmile/internal/plumbing/stream"
)

// The parameters of the thesis's search.
const (
	thesisIterations = 100
	thesisSegment    = 10
	thesisBias       = 6
	thesisWorse      = 0.03 // a plan this much worse is at first accepted half the time
	thesisCooling    = 0.9
	thesisReaction   = 0.2
)

// A dayShift is the thesis's search across days: it moves one order to tomorrow, routes both days
// again, and keeps the result under annealing.
type dayShift struct {
	obs   *Observation
	rng   *rand.Rand
	solve func(tasks []task, from plan, share float64) plan
	tasks []task // each fixed to one day
	plan  plan
}

func searchAsThesis(ctx context.Context, obs *Observation, flexible []task, b budget) (plan, error) {
	var err error
	solves := 0
	s := &dayShift{obs: obs, rng: stream.New(obs.Seed, "thesis"), tasks: slices.Clone(flexible)}
	s.solve = func(tasks []task, from plan, share float64) (p plan) {
		if solves++; err == nil {
			p, err = solve(ctx, obs, tasks, from, b.part(share, solves))
		}
		return p
	}
	var movable []int
	for i := range s.tasks {
		if t := &s.tasks[i]; t.last > t.first {
			movable, t.last = append(movable, i), t.first
		}
	}
	s.plan = s.solve(s.tasks, plan{}, 0.2)
	best, heat := s.plan, thesisWorse*s.plan.cost/math.Ln2
	rules := []func(i int) float64{s.atRandom, s.worst, s.approximateWorst, s.correlation, s.neighbourhood}
	weights, scores, uses := slices.Repeat([]float64{1}, len(rules)), make([]float64, len(rules)), make([]float64, len(rules))
	for k := 1; k <= thesisIterations && len(movable) > 0 && err == nil; k, heat = k+1, heat*thesisCooling {
		rule := s.spin(weights)
		at := s.pick(movable, rules[rule])
		moved := slices.Clone(s.tasks)
		t := &moved[movable[at]]
		t.first, t.last, t.release = obs.Day+1, obs.Day+1, obs.Scenario.Calendar.Start
		p := s.solve(moved, s.plan, 0.8/thesisIterations)
		uses[rule]++
		if rise := p.cost - s.plan.cost; p.unserved <= s.plan.unserved && rise <= -heat*math.Log(1-s.rng.Float64()) {
			switch {
			case p.unserved < best.unserved || p.cost < best.cost:
				best, scores[rule] = p, scores[rule]+25
			case rise < 0:
				scores[rule] += 10
			default:
				scores[rule] += 5
			}
			s.tasks, s.plan, movable = moved, p, slices.Delete(movable, at, at+1)
		}
		for r := range rules {
			if k%thesisSegment == 0 && uses[r] > 0 {
				weights[r], scores[r], uses[r] = (1-thesisReaction)*weights[r]+thesisReaction*scores[r]/uses[r], 0, 0
			}
		}
	}
	return best, err
}

func (s *dayShift) spin(weights []float64) int {
	total := 0.0
	for _, w := range weights {
		total += w
	}
	left := s.rng.Float64() * total
	return max(slices.IndexFunc(weights, func(w float64) bool { left -= w; return left < 0 }), 0)
}

// pick returns a place in movable, with a bias to the tasks whose key is low.
func (s *dayShift) pick(movable []int, key func(i int) float64) int {
	keys := map[int]float64{}
	for _, i := range movable {
		keys[i] = key(i)
	}
	slices.SortStableFunc(movable, func(a, b int) int { return cmp.Compare(keys[a], keys[b]) })
	return int(math.Pow(s.rng.Float64(), thesisBias) * float64(len(movable)))
}

func (s *dayShift) atRandom(int) float64 { return s.rng.Float64() }

// worst routes the day without the task.
func (s *dayShift) worst(i int) float64 {
	others := slices.DeleteFunc(slices.Clone(s.tasks), func(t task) bool { return t.first > s.obs.Day || t.ID == s.tasks[i].ID })
	return s.solve(others, s.plan, 0.05/thesisIterations).cost
}

// approximateWorst only cuts the task out of its tour.
func (s *dayShift) approximateWorst(i int) float64 {
	sc, t := s.obs.Scenario, &s.tasks[i]
	for r, trip := range s.plan.tours {
		at := slices.IndexFunc(trip.stops, func(st Stop) bool { return st.Order == t.ID })
		if at < 0 {
			continue
		}
		before := sc.Strategy.Facilities[sc.Strategy.Fleets[r.fleet].Facility].Place
		after := before
		for _, other := range s.tasks {
			if at > 0 && other.ID == trip.stops[at-1].Order {
				before = other.Place
			}
			if at+1 < len(trip.stops) && other.ID == trip.stops[at+1].Order {
				after = other.Place
			}
		}
		return sc.Travel.Distance(before, after) - sc.Travel.Distance(before, t.Place) - sc.Travel.Distance(t.Place, after)
	}
	return math.Inf(-1)
}

// correlation sums 1/(distance + 2)^1.5 over today's other tasks within 20 km.
func (s *dayShift) correlation(i int) (sum float64) {
	for j, other := range s.tasks {
		if d := s.obs.Scenario.Travel.Distance(s.tasks[i].Place, other.Place); j != i && other.first == s.obs.Day && d <= 20 {
			sum += math.Pow(d+2, -1.5)
		}
	}
	return sum
}

// neighbourhood prefers the west on even days and the east on odd ones.
func (s *dayShift) neighbourhood(i int) float64 {
	return s.tasks[i].Place.X * float64(1-s.obs.Day%2*2)
}
