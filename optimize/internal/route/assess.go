package route

import (
	"math"

	"github.com/lastmile/lastmile/optimize/internal/span"
)

// assessOrders tries each order on the empty plan. That finds the hopeless ones, and a MissCost above any saving.
func (e *Evaluator) assessOrders() {
	m, s := e.model, e.State
	s.Hopeless = make([]bool, m.EndOrder)
	var atDoors, atSites float64
	for _, f := range m.Facilities {
		atDoors += f.OpeningCost
	}
	for c := m.FirstOrder; c < m.EndOrder; c++ {
		atDoors += e.costliestDoorTrip(c) + math.Abs(m.Nodes[c].Urgent)
		alone := e.Cheapest(c, Forbidding/2)
		s.Hopeless[c] = alone.Fleet == nil
		if (m.Has.Sites || m.Has.Pauses) && alone.Fleet != nil {
			costliest := 0.0
			for _, v := range m.Orders[c].Choices {
				costliest = max(costliest, m.Nodes[v].Cost)
			}
			atSites += max(alone.Cost, 0) + costliest
		}
	}
	s.MissCost = 2*atDoors + 1 + 4*atSites
}

// costliestDoorTrip returns the most that a vehicle could cost for going to the door of c alone, with c's prize.
func (e *Evaluator) costliestDoorTrip(c int32) (most float64) {
	m := e.model
	for _, f := range m.Fleets {
		if f.Count == 0 || !m.Serves(c, f.Facility) {
			continue
		}
		trip := e.doorAlone(c, f, f.Network.Distance(f.Facility, c), f.Network.Distance(c, f.Facility))
		day := f.Open.Then(0, trip.whole(f)).Then(0, f.Close)
		pay := f.PerTick * span.TicksPerUnit * span.Units(day.Duration+day.Early)
		most = max(most, m.Orders[c].Prize+m.Terms(c, f.Facility).Cost+f.FixedCost+f.PerDistance*trip.Distance+pay)
	}
	return most
}

// Unservable returns the size that is missing from every plan.
func (s *State) Unservable() (size int64) {
	m := s.Model
	for c := m.FirstOrder; c < m.EndOrder; c++ {
		if s.Hopeless[c] && !m.Orders[c].Optional {
			size += m.Amount(c)
		}
	}
	return size
}

// TypicalLeg returns the mean cost of a leg between two visits. It is the scale of a search's temperatures.
func (s *State) TypicalLeg() float64 {
	var inner, all float64
	legs := 0
	for _, t := range s.Trips {
		if t.Vehicle == nil {
			continue
		}
		rate := t.Fleet.DrivingRate()
		all += rate * t.Summary.Distance
		inner += rate * (t.Summary.Distance - t.Stops[0].Leg - t.Stops[t.Size()].Leg)
		for i := 1; i < t.Size(); i++ {
			if t.Stops[i].Spot != t.Stops[i+1].Spot {
				legs++
			}
		}
	}
	if inner > 0 && legs >= 10 {
		return inner / float64(legs)
	}
	if all <= 0 {
		all = max(s.Totals.Cost, 1e-9)
	}
	return all / float64(s.Model.OrderCount())
}
