package route

import (
	"math"

	"github.com/lastmile/lastmile/optimize/internal/model"
	"github.com/lastmile/lastmile/optimize/internal/span"
)

// The rules of charging and breaks. Pauses are no stops of the plan: they follow from a vehicle's stops, and package
// pause finds them. So a trip's summary and a vehicle's day are those without pauses, and the bill has a surcharge.
// A vehicle for which no pauses will do breaks the rule OverPauses, whose weight is always forbidding.

// A pauseBill is what a vehicle's pauses add to its day.
type pauseBill struct {
	cost          float64
	risk          float64   // the part of cost that is the price of missing margins
	longer, later int64     // than the day's duration, and than its earliest finish
	need          pauseNeed // of the day for which these were worked out
}

// A pauseNeed is a lower bound on the pauses of a day, from its length and duration alone.
type pauseNeed struct {
	count  int64   // of charges and breaks; with 0, the day needs none
	energy float64 // its cost
	time   int64   // a bound only if the day has no waiting
}

// needOf returns what a day with the given trips needs.
func needOf(f *model.Fleet, day span.Span, trips []*Summary) (need pauseNeed) {
	refuel := f.Open.Duration // the time at the facility, which may be a break
	var charging int64
	for k, trip := range trips {
		refuels := k < len(trips)-1
		if trip.Distance > f.Battery {
			time, cost := f.LeastCharge(trip.Distance-f.Battery, refuels)
			charging += time
			need.energy += cost
			need.count += int64(min(trip.Distance/f.Battery, model.Unlimited))
		} else if refuels {
			refuel += refuelling(f, trip.Distance)
		}
	}
	need.count += f.BreaksIn(day.Duration - f.Rested)
	need.time = max(charging, f.BreaksIn(day.Duration-refuel-min(f.Rested, 0))*f.BreakLasts-refuel)
	return need
}

// estimatePauses is the fast case of placing the pauses of v, if it had the given day and trips. It takes those that v
// has, and adds by how much the need has grown. It reports false if they will not fit: for certain, unless the
// state is Estimating.
func (s *State) estimatePauses(v *Vehicle, day span.Span, trips []*Summary) (bill pauseBill, fits bool) {
	f := v.Fleet
	need := needOf(f, day, trips)
	if need.count == 0 {
		return pauseBill{}, true
	}
	if need.count >= v.Bill.pauses.need.count {
		bill = v.Bill.pauses
	}
	more := s.timeNeeded(need) - s.timeNeeded(bill.need)
	bill.cost += need.energy - bill.need.energy + f.PerTick*float64(more)
	bill.longer += more
	bill.later += more
	bill.need = need
	longer, later := bill.longer, bill.later
	if !s.Estimating {
		longer = s.timeNeeded(need) - roundingTicks*int64(len(trips))
		later = longer
	}
	closes := s.Model.Has.Varies || day.Finish()+later <= f.Close.Late // where times vary, day has no earliest finish
	return bill, day.Warp == 0 && day.Duration+longer <= f.Shift && closes
}

// timeNeeded returns as much of a need's time as may be counted on.
func (s *State) timeNeeded(need pauseNeed) int64 {
	if (s.Model.Has.Waiting || s.Model.Has.Varies) && !s.Estimating {
		return 0
	}
	return need.time
}

// settlePauses brings the pauses on v's bill up to date, and returns their cost. The rest of the bill must be so.
func (s *State) settlePauses(v *Vehicle) float64 {
	f, day := v.Fleet, v.Bill.day
	var bill pauseBill
	fits := true
	if len(v.Turns) > 0 {
		bill, fits = s.estimatePauses(v, day, s.summariesOf(v))
	}
	if fits && bill.need.count > 0 && !s.Estimating {
		var paused pausedDay
		s.pauser.route = v.AppendRoute(s.pauser.route[:0])
		paused, fits = s.pausedDay(f, math.Inf(1))
		bill.cost = paused.cost - f.PerTick*float64(day.Duration) - v.Bill.urgent - v.Bill.risk
		bill.risk = paused.risk - v.Bill.risk
		bill.longer = paused.duration - day.Duration
		bill.later = paused.finish - day.Finish()
	}
	var excess int64
	if !fits {
		bill = pauseBill{}
		excess = 1
	}
	s.charge(v, OverPauses, excess)
	v.Bill.pauses = bill
	return bill.cost
}

// PlacePauses ends Estimating, and places the pauses of the vehicles that have been touched. It gives up, and returns
// false, once the change since the last commit is more than allowed.
func (s *State) PlacePauses(allowed float64) bool {
	s.Estimating = false
	for _, v := range s.TouchedVehicles {
		if v.Fleet.MayPause && len(v.Turns) > 0 {
			s.Settle(v)
			if s.Change() > allowed {
				return false
			}
		}
	}
	return true
}

// HasLongPausedTrips reports whether it pays to estimate pauses: whether most stops of the vehicles that may
// pause are on long trips. Where many stops may have to wait for a window, an estimate says less,
// so the trips must be longer.
func (s *State) HasLongPausedTrips() bool {
	balance := 0
	for _, v := range s.Vehicles {
		if len(v.Turns) == 0 || !v.Fleet.MayPause {
			continue
		}
		stops, opening := 0, 0
		for _, turn := range v.Turns {
			stops += turn.Trip.Size()
			for _, st := range turn.Trip.Stops {
				if s.Model.Nodes[st.Node].Service.Early > v.Fleet.Open.Finish() {
					opening++
				}
			}
		}
		long := longPausedTrip
		if 4*opening > stops {
			long *= 3
		}
		balance += stops * (stops - long)
	}
	return balance > 0
}
