package arrays

import (
	"cmp"
	"math"

	"github.com/lastmile/lastmile/internal/plumbing/input"
)

// check finds the faults that the optimiser would not, or would name by an order's number instead of its place.
func (r *request) check(places int) error {
	err := cmp.Or(
		checkAmounts("demand", r.Demand, places),
		checkAmounts("service", r.Service, places),
		checkAmounts("release", r.Release, places),
		checkAmounts("prizes", r.Prizes, places),
		checkLength("windows", r.Windows, places),
	)
	if err != nil {
		return err
	}
	for place, size := range r.Demand {
		if size != math.Trunc(size) || size > math.MaxInt32 {
			return input.Errorf("", 0, "demand[%d] is %g; it must be a whole number up to %d, so change its unit",
				place, size, math.MaxInt32)
		}
	}
	for place, w := range r.Windows {
		if len(w) != 2 || w[0] < 0 || w[1] < w[0] {
			return input.Errorf("", 0, "windows[%d] is %g; give the earliest time, from 0, and then the latest",
				place, w)
		}
	}
	return r.checkFleets(places)
}

func (r *request) checkFleets(places int) error {
	if len(r.Fleets) == 0 {
		return input.Errorf("", 0, "fleets is empty; give at least one")
	}
	for i, f := range r.Fleets {
		switch {
		case f.Depot < 0 || f.Depot >= places:
			return input.Errorf("", 0, "the depot of fleet %d is %d, and there are %d places, counted from 0",
				i, f.Depot, places)
		case f.Speed <= 0:
			return input.Errorf("", 0, "the speed of fleet %d is %g; it must be above 0", i, f.Speed)
		case f.Speed != 1 && r.Durations != nil:
			return input.Errorf("", 0, "the speed of fleet %d does not apply, since there are durations; remove it", i)
		}
	}
	return nil
}

func checkLength[T any](key string, array []T, places int) error {
	if array != nil && len(array) != places {
		return input.Errorf("", 0, "%s has %d entries for %d places; give one for each, depots too",
			key, len(array), places)
	}
	return nil
}

func checkAmounts(key string, array []float64, places int) error {
	for place, v := range array {
		if v < 0 {
			return input.Errorf("", 0, "%s[%d] is %g; it must be 0 or more", key, place, v)
		}
	}
	return checkLength(key, array, places)
}
