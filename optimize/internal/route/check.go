package route

import (
	"fmt"
	"math"
	"slices"
)

// These assertions run only under the build tag "checked". They panic, since a failure is a fault in this package.

// checkTrip asserts that what the edits have made of t is what a walk makes of its stops.
func (s *State) checkTrip(t *Trip) {
	var walked Trip
	general := s.walker
	general.onlyDoors = false
	general.walk(&walked, t.Fleet, t.AppendAll(nil))
	got, want := t.Summary, walked.Summary
	near := func(a, b float64) bool { return math.Abs(a-b) <= 1e-7*(1+math.Abs(b)) }
	same := got.Load == want.Load && got.Rise == want.Rise && got.SiteStops == want.SiteStops &&
		got.Sorties == want.Sorties && near(got.Distance, want.Distance) && near(got.Fees, want.Fees)
	if len(t.peaks) > 0 {
		s.walker.findPeaks(&walked)
	}
	same = same && got.Bulk == want.Bulk && slices.Equal(t.peaks, walked.peaks)
	if s.Model.Has.Time {
		same = same && got.Release == want.Release && got.Deadline == want.Deadline &&
			got.Driving == want.Driving && got.launches == want.launches && near(got.Urgent, want.Urgent)
	}
	if !same {
		panic(fmt.Sprintf("route: the trip through %v is kept as %+v, but a walk gives %+v", t.Stops, got, want))
	}
}

// roundingTicks is how far a predicted time may be from the real one. A detour's time is rounded once when it is
// priced, and leg by leg when it is made. The same goes for a length, and so for the refuelling after it.
const roundingTicks = 4

// checkPrice asserts that an edit of v has changed the penalised cost by what was predicted.
func (s *State) checkPrice(before *Totals, v *Vehicle, predicted float64) {
	actual := s.changeSince(before)
	allowed := 1e-9*(1+math.Abs(before.Cost)+math.Abs(actual)) + roundingTicks*v.Fleet.PerTick
	for _, rule := range []int{OverTime, OverRange, OverSortieShift} {
		// A forbidding weight would hide any other error, so it counts only where its rule is broken.
		if !s.IsStrict() || v.Bill.Excess[rule] > 0 {
			allowed += roundingTicks * s.Weights[rule]
		}
	}
	if v.Bill.Excess[OverPauses] != before.Excess[OverPauses] {
		if s.Estimating {
			return // a tick of rounding may tip an estimate
		}
		allowed += 1e-9 * s.Weights[OverPauses] // it may cancel out against another forbidding weight
	}
	if !(math.Abs(actual-predicted) <= allowed) {
		panic(fmt.Sprintf("route: a change of %g was predicted, but it was %g: from %+v to %+v, on the route %v",
			predicted, actual, *before, s.Totals, v.AppendRoute(nil)))
	}
}

// checkPauses asserts that the pauses that were just placed afresh for v are those that its bill was made from.
func (s *State) checkPauses(v *Vehicle, placed pausedDay, found bool) {
	bill := &v.Bill
	billed := bill.pauses.cost + v.Fleet.PerTick*float64(bill.day.Duration) + bill.urgent + bill.risk
	if !found || math.Abs(placed.cost-billed) > 1e-9*(1+math.Abs(billed)) {
		panic(fmt.Sprintf("route: the day with pauses was billed at %g, but is now %+v, on the route %v",
			billed, placed, v.AppendRoute(nil)))
	}
}
