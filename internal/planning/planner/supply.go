package planner

import (
	"math"

	"github.com/lastmile/lastmile/optimize"
	"github.com/lastmile/lastmile/scenario"
)

// Closed is the Reach of a facility or a point that a trial of the design leaves out.
const Closed = -1

// A supply says which facilities may deliver a task, from when, and at what price.
type supply struct {
	model  *model
	bases  []base
	offers offers // of today's feeders; nil if they are estimated

	// prohibitive is more than any one order can cost to serve.
	prohibitive float64
}

// A base is a facility that has delivery vehicles.
type base struct {
	facility  int
	largest   float64 // the capacity of its largest vehicle
	perParcel float64 // for the supply legs that are charged by the parcel
	feeder    *feederLeg
}

func newSupply(m *model, feeders offers) *supply {
	s := &supply{model: m, bases: basesOf(m.scenario), offers: feeders}
	s.estimateFeeders()
	s.prohibitive = s.costliestOrder()
	return s
}

func basesOf(s *scenario.Scenario) []base {
	strategy := &s.Strategy
	var bases []base
	for i, facility := range strategy.Facilities {
		b := base{facility: i}
		for _, f := range strategy.Fleets {
			if f.Facility == i && !f.Feeder {
				b.largest = max(b.largest, f.Vehicle.Capacity)
			}
		}
		if b.largest == 0 || facility.Reach == Closed {
			continue
		}
		for _, k := range strategy.Chain(i) {
			v := strategy.Facilities[k].SuppliedBy
			switch {
			case strategy.Fed(k):
				b.feeder = newFeederLeg(s, k)
			case strategy.Facilities[k].Supplier >= 0:
				km, seconds := s.SupplyTrip(k)
				b.perParcel += (km*kmCost(s, v) + seconds/3600*v.CostPerHour + s.SupplyCharges(k)) / v.Capacity
			}
		}
		bases = append(bases, b)
	}
	return bases
}

// nearest returns the nearest base to a place if it has the place in reach, or -1. Bases with a
// reach come before those without, which count only if orAny is set or no base has a reach.
func (s *supply) nearest(p scenario.Place, orAny bool) int {
	facilities := s.model.scenario.Strategy.Facilities
	best, distance := s.nearestOf(p, true)
	if best < 0 || orAny && distance > facilities[best].Reach {
		best, distance = s.nearestOf(p, false)
	}
	if best < 0 || distance > facilities[best].Reach {
		return -1
	}
	return best
}

func (s *supply) nearestOf(p scenario.Place, onlyWithReach bool) (best int, least float64) {
	best, least = -1, math.Inf(1)
	for _, b := range s.bases {
		f := &s.model.scenario.Strategy.Facilities[b.facility]
		distance := s.model.scenario.Travel.Distance(f.Place, p)
		if distance < least && !(onlyWithReach && math.IsInf(f.Reach, 1)) {
			best, least = b.facility, distance
		}
	}
	return best, least
}

func (s *supply) costliestOrder() float64 {
	m := s.model
	farthest := 0.0
	most := 1.0
	for _, b := range s.bases {
		home := m.scenario.Strategy.Facilities[b.facility].Place
		for _, t := range m.tasks {
			farthest = max(farthest, m.scenario.Travel.Distance(home, t.Place))
		}
		most += b.perParcel
		if b.feeder != nil {
			most += b.feeder.tripCost
		}
	}
	day := m.scenario.Calendar.End - m.scenario.Calendar.Start
	for _, f := range m.problem.Fleets {
		most = max(most, f.FixedCost+f.TimeCost*day+f.DistanceCost*4*farthest)
	}
	return 4 * (most + m.scenario.Prices.Delay*float64(m.days()))
}

// preferred returns the facility that assign = "nearest" wants t to go through, or -1.
func (s *supply) preferred(t *Task) int {
	if !s.model.scenario.Strategy.Nearest || t.Hub != NoHub {
		return -1
	}
	return s.nearest(t.Place, false)
}

// sources lists each base and day from which t can be delivered. It is never nil, which would mean all.
func (s *supply) sources(t *Task) []optimize.Source {
	m := s.model
	sources := []optimize.Source{}
	preferred := s.preferred(t)
	for i := range s.bases {
		b := &s.bases[i]
		f := &m.scenario.Strategy.Facilities[b.facility]
		if m.scenario.Travel.Distance(f.Place, t.Place) > f.Reach {
			continue
		}
		for day := t.FirstDay; day <= t.LastDay; day++ {
			at, possible := s.arrival(t, b, day)
			if earliest, latest := t.windowOn(day); !possible || earliest > latest {
				continue
			}
			perParcel := b.perParcel + at.perParcel
			if preferred >= 0 && b.facility != preferred {
				perParcel += s.prohibitive
			}
			sources = append(sources, optimize.Source{
				Facility: m.facility(day, b.facility),
				Cost:     min(s.priceOn(t, day, perParcel), largestPrice),
				Release:  s.release(at.ready, day),
			})
		}
	}
	return sources
}

// priceOn returns what it costs to bring t to a base, and to let it wait until a day.
func (s *supply) priceOn(t *Task, day int, perParcel float64) float64 {
	price := perParcel*float64(t.Parcels) + s.model.scenario.Prices.Delay*float64(day-t.FirstDay)
	switch {
	case !s.model.state.LastDecision():
		return price
	case day == t.FirstDay: // at the last decision, going now is going today
		return price + max(t.PriceNow, 0)
	default:
		return price + max(-t.PriceNow, 0)
	}
}

// release puts a time of a day on the problem's clock. It is 0 if no vehicle could load sooner, since
// the search is faster without.
func (s *supply) release(ready float64, day int) float64 {
	m := s.model
	if ready <= m.scenario.Calendar.Start || day == m.state.Day && ready <= m.state.Now {
		return 0
	}
	return m.midnight(day) + ready
}

// bypassCost returns the part of a plan's cost that only keeps its tasks at their nearest hubs.
func (s *supply) bypassCost(p Plan) float64 {
	m := s.model
	if !m.scenario.Strategy.Nearest {
		return 0
	}
	cost := 0.0
	for route, trip := range p.Trips {
		for _, stop := range trip.Stops {
			t := &m.tasks[m.taskOf[stop.Order]]
			hub := s.preferred(t)
			if stop.Kind != Pickup && hub >= 0 && hub != m.scenario.Strategy.Fleets[route.Fleet].Facility {
				cost += s.prohibitive * float64(t.Parcels)
			}
		}
	}
	return cost
}
