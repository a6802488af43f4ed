package sisr

import (
	"math"

	"github.com/lastmile/lastmile/optimize/internal/model"
	"github.com/lastmile/lastmile/optimize/internal/route"
)

// A reducer looks for a plan with fewer vehicles, by the absence counters of Christiaens and Vanden Berghe (2020).
// It takes a vehicle away, and ruins and recreates within the rules until that vehicle's orders have found room.
// An order counts for more the more often it was left out, so the hard orders push the easy ones out.
type reducer struct {
	search   *search
	costly   []bool  // by fleet: its fixed cost dominates
	absences []int64 // by order: the steps that have ended without it
}

// reduceFleet takes vehicles away for as long as that pays and succeeds, and returns to the best plan.
// It does nothing, and reports false, unless the fixed cost of some fleet dominates.
func (a *search) reduceFleet() bool {
	s, b := a.state, a.budget
	costly := costlyFleets(s)
	if costly == nil || a.best.Totals.Missing > s.Unservable() {
		return false
	}
	r := reducer{search: a, costly: costly, absences: make([]int64, a.model.EndOrder)}
	left := 1 - b.Progress
	until := b.Progress + reduceShare*left
	a.returnToBest()
	for b.Progress < until && r.dismissVehicle() && r.findRoom(until, reducePatience*left) {
		if !s.Totals.Beats(&a.best.Totals) {
			break
		}
		s.Record(&a.best)
	}
	for _, f := range a.model.Fleets {
		s.Available[f.Index] = f.Count
	}
	a.returnToBest()
	a.vehicles = s.VehicleCount()
	return true
}

// costlyFleets says which fleets' vehicles cost more to have than to run. It returns nil if none do, or if
// vehicles come in sizes, where fewer need not be cheaper.
func costlyFleets(s *route.State) (costly []bool) {
	m := s.Model
	if m.Has.Sizes {
		return nil
	}
	running := make([]float64, len(m.Fleets))
	for _, v := range s.Vehicles {
		if len(v.Turns) > 0 {
			running[v.Fleet.Index] += v.Bill.Cost - v.Fleet.FixedCost
		}
	}
	for i, f := range m.Fleets {
		if f.FixedCost > 0 && s.Used[i] > 1 && f.FixedCost*float64(s.Used[i]) > dominance*running[i] {
			if costly == nil {
				costly = make([]bool, len(m.Fleets))
			}
			costly[i] = true
		}
	}
	return costly
}

// dismissVehicle leaves out the orders of the vehicle that is easiest to do without, and bars hiring another.
// It reports false if no vehicle can be spared.
func (r *reducer) dismissVehicle() bool {
	s := r.search.state
	var easiest *route.Vehicle
	least := int64(math.MaxInt64)
	for _, v := range s.Vehicles {
		if len(v.Turns) == 0 || !r.costly[v.Fleet.Index] {
			continue
		}
		if hardness := r.hardness(v); hardness < least && r.hasRoomWithout(v.Fleet) {
			easiest = v
			least = hardness
		}
	}
	if easiest == nil {
		return false
	}
	for _, turn := range easiest.Turns {
		s.Cut(turn.Trip, 1, turn.Trip.Size()+1)
	}
	s.Settle(easiest)
	for _, c := range s.Removed {
		s.LeaveOut(c)
	}
	s.Removed = s.Removed[:0]
	s.Commit()
	for i, f := range s.Model.Fleets {
		if f.FixedCost > 0 {
			s.Available[i] = s.Used[i]
		}
	}
	return true
}

// hardness returns the number of v's stops, plus their orders' absences.
func (r *reducer) hardness(v *route.Vehicle) (sum int64) {
	for _, turn := range v.Turns {
		for _, st := range turn.Trip.Stops[1 : turn.Trip.Size()+1] {
			sum += 1 + r.absences[r.search.model.Owner(st.Node)]
		}
	}
	return sum
}

// hasRoomWithout reports whether the vehicles in use, less one of fleet f, have the capacity for the required orders.
func (r *reducer) hasRoomWithout(f *model.Fleet) bool {
	m, s := r.search.model, r.search.state
	room := 0.0
	for i, g := range m.Fleets {
		count := s.Used[i]
		if g == f {
			count--
		}
		room += float64(count) * float64(g.MaxTrips) * float64(g.Capacity)
	}
	for c := m.FirstOrder; c < m.EndOrder; c++ {
		if r.needs(c) {
			room -= float64(m.Nodes[c].Size)
		}
	}
	return room >= 0
}

// needs reports whether a plan is complete only with order c.
func (r *reducer) needs(c int32) bool {
	return !r.search.model.Orders[c].Optional && !r.search.state.Hopeless[c]
}

// overreaches reports whether the step has given up a vehicle at the price of a broken rule. Once the fleet is
// reduced, the saving would outweigh any penalty, and the search would spend its steps on plans that it cannot mend.
func (a *search) overreaches() bool {
	s := a.state
	return !s.Totals.Feasible() && s.VehicleCount() < a.vehicles
}
