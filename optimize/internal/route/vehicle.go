package route

import (
	"slices"

	"github.com/lastmile/lastmile/optimize/internal/model"
	"github.com/lastmile/lastmile/optimize/internal/span"
)

// A Vehicle is one route of the working plan.
type Vehicle struct {
	Fleet *model.Fleet
	Turns []Turn
	Bill  Bill

	touched    bool
	unrecorded bool // it has changed since the best plan was last recorded
	saved      struct {
		fleet *model.Fleet
		turns []Turn
		bill  Bill
	}
	gaps []gapTime // by step, where times vary; empty until they are needed
}

// A Turn is a trip in its place in the vehicle's day.
type Turn struct {
	Trip   *Trip
	Before span.Span // the day until this trip's loading, refuelling included
	Whole  span.Span // its loading and driving
	after  span.Span // the day from the next trip's loading
}

// A Bill is what Settle last charged to the state for a vehicle.
type Bill struct {
	Cost   float64
	Excess [vehicleRules]int64
	load   int64
	urgent float64 // the part of Cost that is urgent costs
	day    span.Span
	pauses pauseBill

	// These are kept only if times vary.
	risk          float64 // the part of Cost that is the price of missing margins
	start, waited float64
}

// Feasible reports whether the vehicle keeps the rules that bind it by itself.
func (v *Vehicle) Feasible() bool { return v.Bill.Excess == [vehicleRules]int64{} }

// turnOf returns t's place in its vehicle's day.
func (v *Vehicle) turnOf(t *Trip) int {
	k := 0
	for v.Turns[k].Trip != t {
		k++
	}
	return k
}

// Hire returns an unused vehicle of f, which must be given a trip before it is settled.
func (s *State) Hire(f *model.Fleet) *Vehicle {
	var v *Vehicle
	if n := len(s.spareVehicles); n > 0 {
		v = s.spareVehicles[n-1]
		s.spareVehicles = s.spareVehicles[:n-1]
	} else {
		v = &Vehicle{}
		s.Vehicles = append(s.Vehicles, v)
	}
	s.touchVehicle(v)
	v.Fleet = f
	return v
}

// AddTrip gives v a new trip through the listed nodes, as its turn k. The caller settles the vehicle.
func (s *State) AddTrip(v *Vehicle, k int, list []int32) {
	var t *Trip
	if n := len(s.spareTrips); n > 0 {
		t = s.spareTrips[n-1]
		s.spareTrips = s.spareTrips[:n-1]
	} else {
		t = &Trip{ID: int32(len(s.Trips))}
		s.Trips = append(s.Trips, t)
		s.Room = append(s.Room, 0)
	}
	s.touch(t)
	s.touchVehicle(v)
	if len(v.Turns) == 0 {
		s.Used[v.Fleet.Index]++
	}
	t.Vehicle = v
	v.Turns = slices.Insert(v.Turns, k, Turn{Trip: t})
	s.Rewrite(t, list)
}

// Settle drops v's empty trips, and brings its bill and the state's totals up to date.
func (s *State) Settle(v *Vehicle) {
	m, f := s.Model, v.Fleet
	var cost float64
	var load, overload, beyond, late int64
	kept := 0
	for k := range v.Turns {
		t := v.Turns[k].Trip
		if t.Size() == 0 {
			t.Vehicle = nil
			continue
		}
		if checked {
			s.checkTrip(t)
		}
		if kept != k {
			v.Turns[kept].Trip = t
		}
		kept++
		sum := &t.Summary
		s.Room[t.ID+Unplaced] = f.Capacity - sum.Load
		cost += f.PerDistance*sum.Distance + sum.Fees
		load += sum.Load
		overload += overLoad(f, sum.Peak())
		beyond += overRange(f, sum.Distance)
	}
	if kept == 0 && len(v.Turns) > 0 {
		s.Used[f.Index]--
		v.Bill.risk = 0
	}
	v.Turns = v.Turns[:kept]
	if kept > 0 {
		cost += f.FixedCost
		if m.Has.Time {
			v.timeDay()
			if m.Has.Varies {
				cost += s.timeVaried(v)
			}
			cost += f.PerTick * float64(v.Bill.day.Duration)
			late = overTime(f, v.Bill.day)
		}
	}
	if m.Has.Bulk {
		s.chargeBulk(v)
	}
	if f.HasRouteRules {
		judged := s.judgeRoute(f, v.Bill.day, s.summariesOf(v))
		cost += judged.urgent
		v.Bill.urgent = judged.urgent
		s.charge(v, OverSorties, judged.overSorties)
		s.charge(v, OverSortieShift, judged.overSortieShift)
		if f.MayPause {
			cost += s.settlePauses(v)
		}
	}
	s.charge(v, OverLoad, overload)
	s.charge(v, OverTime, late)
	s.charge(v, OverRange, beyond)
	s.Totals.Cost += cost - v.Bill.Cost
	v.Bill.Cost = cost
	if m.Has.FacilityLimits {
		s.pass(f.Facility, load-v.Bill.load)
	}
	v.Bill.load = load
}

// charge sets v's excess over a rule.
func (s *State) charge(v *Vehicle, rule int, excess int64) {
	s.Totals.Excess[rule] += excess - v.Bill.Excess[rule]
	v.Bill.Excess[rule] = excess
}

// account adds (sign +1) or takes away (-1) a vehicle's use of its fleet and facilities.
func (s *State) account(v *Vehicle, sign int) {
	if len(v.Turns) == 0 {
		return
	}
	s.Used[v.Fleet.Index] += sign
	if s.Model.Has.FacilityLimits {
		s.pass(v.Fleet.Facility, int64(sign)*v.Bill.load)
	}
}

// MayTakeOver reports whether a vehicle of f could make v's trips, limits of load, time and range aside.
func (s *State) MayTakeOver(f *model.Fleet, v *Vehicle) bool {
	if len(v.Turns) > f.MaxTrips {
		return false
	}
	for _, turn := range v.Turns {
		s.list = turn.Trip.AppendAll(s.list[:0])
		if !s.MayServe(f, s.list) {
			return false
		}
	}
	return true
}

// Refit moves v, with its trips, to a fleet that may take them over, and settles it.
func (s *State) Refit(v *Vehicle, f *model.Fleet) {
	s.touchVehicle(v)
	s.account(v, -1)
	s.dropRouteRules(v)
	v.Fleet = f
	s.account(v, +1)
	for _, turn := range v.Turns {
		s.list = turn.Trip.AppendAll(s.list[:0])
		s.Rewrite(turn.Trip, s.list)
	}
	s.Settle(v)
}
