package policy

import (
	"math"

	"github.com/lastmile/lastmile/optimize"
	"github.com/lastmile/lastmile/scenario"
)

// A base is a facility that has delivery vehicles, and the terms of sending a parcel through it.
type base struct {
	facility  int
	perParcel float64
	lead      float64 // from ordering a feeder until its parcels can be loaded
}

func (m *model) addOrders() {
	bases := m.bases()
	m.costly = m.costliest(bases)
	mixed := false
	for _, t := range m.tasks {
		mixed = mixed || !t.spare
	}
	m.problem.Orders = make([]optimize.Order, len(m.tasks))
	for i := range m.tasks {
		t := &m.tasks[i]
		o := optimize.Order{
			Place: m.place(t.Place), Size: t.Parcels, Service: t.Service, Earliest: t.Earliest, Latest: latest(t.Latest, m.Calendar.End, t.Earliest),
			LatestLoad: optimize.AtMost(t.leaveBy), Sources: m.sources(t, bases), Options: m.options(t), Pickups: m.pickups(t),
		}
		if !math.IsInf(m.obs.Next, 1) {
			o.UrgentCost = t.priceNow
		}
		if t.prize > 0 {
			o.Optional, o.Prize = true, min(t.prize, 1e9)
		} else if t.spare && mixed {
			o.Optional, o.Prize = true, min(10*m.costly*float64(t.Parcels), 1e9)
		}
		m.problem.Orders[i] = o
	}
}

// latest drops a deadline that the end of the day makes idle, so that the search can do without windows.
func latest(deadline, end, earliest float64) optimize.Limit {
	if deadline >= end {
		return optimize.Limit{}
	}
	return optimize.AtMost(max(deadline, earliest))
}

func (m *model) bases() (bases []base) {
	s := &m.Strategy
	largest := make([]float64, len(s.Facilities))
	for _, f := range s.Fleets {
		if !f.Feeder && s.Facilities[f.Facility].Reach != closed {
			largest[f.Facility] = max(largest[f.Facility], f.Vehicle.Capacity)
		}
	}
	for i := range s.Facilities {
		if largest[i] > 0 {
			bases = append(bases, base{facility: i})
		}
	}
	unfed := make([]float64, len(s.Facilities))
	for _, t := range m.tasks {
		if !s.Routed {
			break
		}
		if hub := m.nearest(t.Place, bases, true); hub >= 0 && t.Hub < 0 {
			unfed[hub] += float64(t.Parcels) / float64(m.days)
		}
	}
	for k := range bases {
		b := &bases[k]
		for _, i := range s.Chain(b.facility) {
			f := &s.Facilities[i]
			if f.Supplier < 0 {
				break
			}
			km, seconds := m.SupplyTrip(i)
			v, load := f.SuppliedBy, f.SuppliedBy.Capacity
			if s.Fed(i) {
				// The feeder is shared by what now waits for this hub, and waits for one vehicle's load at most.
				// The second stop time is what its plan allows for the orders that are not first off.
				load = max(min(load, unfed[i]), 1)
				_, there := m.Travel.Leg(v, s.Facilities[f.Supplier].Place, f.Place)
				b.lead = v.LoadTime*min(load, largest[i]) + there + 2*v.StopTime + f.HandlingTime
				seconds += v.LoadTime*load + v.StopTime
			}
			b.perParcel += (km*kmCost(m.Scenario, v) + seconds/3600*v.CostPerHour) / load
		}
	}
	return bases
}

// nearest returns the nearest base to a place if it has the place in reach, or -1. Bases with a
// reach come before those without, which count only if orAny is set or no base has a reach.
func (m *model) nearest(p scenario.Place, bases []base, orAny bool) int {
	pick := func(hubsOnly bool) (best int, least float64) {
		best, least = -1, math.Inf(1)
		for _, b := range bases {
			f := &m.Strategy.Facilities[b.facility]
			if d := m.Travel.Distance(f.Place, p); d < least && (!hubsOnly || !math.IsInf(f.Reach, 1)) {
				best, least = b.facility, d
			}
		}
		return best, least
	}
	best, distance := pick(true)
	if best < 0 || orAny && distance > m.Strategy.Facilities[best].Reach {
		best, distance = pick(false)
	}
	if best < 0 || distance > m.Strategy.Facilities[best].Reach {
		return -1
	}
	return best
}

func (m *model) costliest(bases []base) float64 {
	farthest, most := 0.0, 1.0
	for _, b := range bases {
		for _, t := range m.tasks {
			farthest = max(farthest, m.Travel.Distance(m.Strategy.Facilities[b.facility].Place, t.Place))
		}
		most += b.perParcel
	}
	for _, f := range m.problem.Fleets {
		most = max(most, f.FixedCost+f.TimeCost*(m.Calendar.End-m.Calendar.Start)+f.DistanceCost*4*farthest)
	}
	return 4 * (most + m.Prices.Delay*float64(m.days))
}

func (m *model) sources(t *task, bases []base) []optimize.Source {
	sources, preferred := []optimize.Source{}, -1
	if m.Strategy.Nearest && t.Hub < 0 {
		preferred = m.nearest(t.Place, bases, false)
	}
	for _, b := range bases {
		f := &m.Strategy.Facilities[b.facility]
		if t.Hub >= 0 && t.Hub != b.facility || m.Travel.Distance(f.Place, t.Place) > f.Reach {
			continue
		}
		cost, lead := b.perParcel, b.lead
		if t.Hub >= 0 {
			cost, lead = 0, 0
		} else if preferred >= 0 && b.facility != preferred {
			cost += m.costly
		}
		for day := t.first; day <= t.last; day++ {
			release := m.Calendar.Start + lead
			if day == t.first {
				release = t.release + lead
			}
			if day == m.obs.Day && t.Hub >= 0 {
				release = max(release, t.AtHub)
			}
			if release <= m.Calendar.Start || day == m.obs.Day && release <= m.obs.Now {
				release = 0 // no vehicle loads earlier, and the search is faster without
			}
			price := cost*float64(t.Parcels) + m.Prices.Delay*float64(day-t.first)
			if math.IsInf(m.obs.Next, 1) { // going now is going today
				price += max(t.priceNow*(1-2*one(day > t.first)), 0)
			}
			sources = append(sources, optimize.Source{Facility: m.facility(day-m.obs.Day, b.facility), Cost: min(price, 1e9), Release: release})
		}
	}
	return sources
}
