package itinerary

import (
	"math"
	"slices"

	"github.com/lastmile/lastmile/policy"
)

// Revise replaces all but the first fixed stops with some of them, in any order, and with the doors of any of the
// collections, which are by ID. It returns the orders that are cut, and so ride back. After a fault the itinerary
// is of no further use.
func (it *Itinerary) Revise(
	fixed int, rest []policy.Stop, collections map[string]*policy.Order,
) (cut []*policy.Order, _ *Fault) {
	left := slices.Clone(it.Stops[fixed:])
	it.Stops = slices.Clip(it.Stops[:fixed])
	for _, planned := range rest {
		i := slices.IndexFunc(left, func(stop Stop) bool { return stop.is(planned) })
		switch o := collections[planned.Order]; {
		case i >= 0:
			it.Stops = append(it.Stops, left[i])
			left = slices.Delete(left, i, i+1)
		case o != nil && planned.Kind == policy.Door:
			it.Stops = append(it.Stops, newStop(planned, o))
			if fault := it.locate(&it.Stops[len(it.Stops)-1]); fault != nil {
				return nil, fault
			}
		default:
			return nil, Breaks("revision", "the trip has no %s stop left for the order %q", planned.Kind, planned.Order)
		}
	}
	for _, stop := range left {
		switch {
		case stop.Diverted:
			return nil, Breaks("revision", "the order %s must go on to %s", stop.Order.ID, stop.SiteName)
		case stop.Kind == policy.Break || stop.WithBreak:
			return nil, Breaks("revision", "the driver's break cannot be cut")
		case stop.Serves():
			cut = append(cut, stop.Order)
		}
	}
	return cut, it.weigh(fixed)
}

func (stop *Stop) is(planned policy.Stop) bool {
	switch {
	case stop.Kind != planned.Kind:
		return false
	case stop.IsPause():
		return stop.Site == planned.Site && stop.WantedKm == planned.Km && stop.WithBreak == planned.WithBreak
	default:
		return stop.Order.ID == planned.Order && (stop.Kind != policy.Pickup || stop.Item == planned.Item)
	}
}

// Divert adds a stop that takes the order of a failed attempt to a point. It goes where it adds the least
// distance, if the point is expected to be open then and the range allows. Divert reports whether it does.
func (it *Itinerary) Divert(failed *Stop, point int) bool {
	p := &it.scenario.Strategy.Points[point]
	stop := Stop{
		Kind: policy.Point, Order: failed.Order, Site: point, SiteName: p.Name, Place: p.Place, Size: failed.Size,
		Diverted: true, PlannedArrive: math.NaN(),
	}
	var best []Stop
	shortest := math.Inf(1)
	for gap := it.At.Done; gap <= len(it.Stops); gap++ {
		trial := it.From(it.At)
		trial.Stops = slices.Insert(trial.Stops, gap, stop)
		trial.Finish()
		if trial.CheckRange() == nil && trial.Stops[gap].Late == 0 && trial.At.Km < shortest {
			best = trial.Stops
			shortest = trial.At.Km
		}
	}
	if best != nil {
		it.Stops = best
	}
	return best != nil
}
