package sim

import (
	"fmt"
	"math"
	"slices"

	"github.com/lastmile/lastmile/internal/plumbing/input"
	"github.com/lastmile/lastmile/policy"
)

// tolerance is the rounding allowed in a plan's times, in seconds.
const tolerance = 1e-3

// A fault is a rule that a trip breaks.
type fault struct{ rule, detail string }

func breaks(rule, format string, args ...any) *fault {
	return &fault{rule, fmt.Sprintf(format, args...)}
}

func (d *day) clock() string {
	return fmt.Sprintf("on day %d at %s", d.number, input.FormatClock(d.events.Now()))
}

// check returns the trip's itinerary, or the first rule that it breaks. The rules that a trip can
// break on its own are in the itinerary; those here depend on the day so far.
func (d *day) check(t policy.Trip) (*itinerary, *fault) {
	if t.Fleet < 0 || t.Fleet >= len(d.fleets) {
		return nil, breaks("fleet", "there is no fleet %d; the strategy has %d, counted from 0", t.Fleet, len(d.fleets))
	}
	if !(t.Load >= d.events.Now()-tolerance) || math.IsInf(t.Load, 1) {
		return nil, breaks("time", "its Load is %g s, and it must be a time from now on", t.Load)
	}
	orders := make([]*order, len(t.Stops))
	for i, st := range t.Stops {
		if orders[i] = d.known[st.Order]; orders[i] == nil {
			return nil, breaks("known orders", "the order %q is not among those waiting", st.Order)
		} else if orders[i].committed {
			return nil, breaks("one delivery", "the order %s is already on a committed trip", st.Order)
		}
	}
	it, f := d.itinerary(t, orders)
	for _, rule := range []func(*itinerary) *fault{d.checkVehicle, d.checkReadiness, d.checkRoom, d.checkNearest} {
		if f == nil {
			f = rule(it)
		}
	}
	return it, f
}

func (d *day) checkVehicle(it *itinerary) *fault {
	state, kind := &d.fleets[it.Fleet], it.fleet.Vehicle
	if it.Vehicle < 0 || it.Vehicle > len(state.used) {
		return breaks("vehicle", "there is no vehicle %d; %d are in use, counted from 0, and the next number takes on another", it.Vehicle, len(state.used))
	}
	if it.Vehicle == len(state.used) {
		if float64(it.Vehicle) >= state.limit {
			return breaks("fleet size", "only %g of %s can be had at %s today", state.limit, kind.Name, it.base.Name)
		}
		return nil
	}
	switch v := state.used[it.Vehicle]; {
	case float64(v.Trips) >= kind.MaxTrips:
		return breaks("max_trips", "the vehicle has made its %g trips", kind.MaxTrips)
	case it.Load < v.Free-tolerance:
		return breaks("busy vehicle", "it loads at %s, and is back and refuelled at %s", input.FormatClock(it.Load), input.FormatClock(v.Free))
	case it.back-v.FirstLoad > kind.Shift+tolerance:
		return breaks("shift", "the vehicle would work from %s to %s", input.FormatClock(v.FirstLoad), input.FormatClock(it.back))
	}
	return nil
}

func (d *day) checkReadiness(it *itinerary) *fault {
	base := it.fleet.Facility
	for _, o := range it.loaded {
		switch {
		case o.Day == d.number && !d.atStart && it.Load < o.Placed-tolerance:
			return breaks("release", "the order %s is loaded before it is placed", o.ID)
		case it.fleet.Feeder && o.Hub >= 0:
			return breaks("supply", "the order %s already has a feeder", o.ID)
		case it.fleet.Feeder:
		case o.Hub >= 0 && o.Hub != base, o.Hub < 0 && d.Strategy.Fed(base):
			return breaks("supply", "no feeder brings the order %s to %s", o.ID, it.base.Name)
		case o.Hub >= 0 && it.Load < o.AtHub-tolerance:
			return breaks("supply", "the order %s is loaded at %s, and reaches %s at %s", o.ID, input.FormatClock(it.Load), it.base.Name, input.FormatClock(o.AtHub))
		}
	}
	return nil
}

func (d *day) checkRoom(it *itinerary) *fault {
	if it.fleet.Feeder {
		return nil // a parcel counts against its facilities when its delivery is committed
	}
	for _, i := range d.Strategy.Chain(it.fleet.Facility) {
		if f := &d.Strategy.Facilities[i]; float64(d.through[i]+it.parcels) > f.Capacity {
			return breaks("facility capacity", "%s would pass %d parcels, and its capacity is %g", f.Name, d.through[i]+it.parcels, f.Capacity)
		}
	}
	held := slices.Clone(d.held)
	for _, c := range it.calls {
		if c.Kind == policy.Point {
			p := &d.Strategy.Points[c.Site]
			if held[c.Site] += d.Collection.Space(&c.order.Order.Order); float64(held[c.Site]) > p.Capacity {
				return breaks("compartments", "%s has only %g", p.Name, p.Capacity)
			}
		}
	}
	return nil
}

// checkNearest refuses an order that passes by its nearest hub when that could certainly have
// served it: the hub can hire, and it has room for every waiting order that is nearest to it.
func (d *day) checkNearest(it *itinerary) *fault {
	if !d.Strategy.Nearest || d.Strategy.Routed || !math.IsInf(it.base.Reach, 1) {
		return nil
	}
	var claims []int
	for _, o := range it.loaded {
		hub := d.nearestHub(o)
		if hub < 0 {
			continue
		}
		if claims == nil {
			claims = make([]int, len(d.through))
			for _, other := range d.waiting {
				if i := d.nearestHub(other); i >= 0 && !other.committed {
					claims[i] += other.Parcels
				}
			}
		}
		f := &d.Strategy.Facilities[hub]
		if float64(d.through[hub]+claims[hub]) > f.Capacity || f.Supplier != it.fleet.Facility || len(o.Items) > 0 {
			continue
		}
		for i, fleet := range d.Strategy.Fleets {
			if fleet.Facility == hub && fleet.Door && math.IsInf(d.fleets[i].limit, 1) && d.alone(i, it.Load+d.Calendar.Slot, o, []policy.Stop{{Order: o.ID}}) == nil {
				return breaks("assign", "the order %s passes by %s, which is nearest and has room", o.ID, f.Name)
			}
		}
	}
	return nil
}

// nearestHub returns the nearest facility with vehicles and a reach, if o is within that; or -1.
func (d *day) nearestHub(o *order) int {
	hub, least := -1, math.Inf(1)
	for _, fleet := range d.Strategy.Fleets {
		f := &d.Strategy.Facilities[fleet.Facility]
		if km := d.Travel.Distance(f.Place, o.Place); !math.IsInf(f.Reach, 1) && km <= least {
			if km == least && hub != fleet.Facility {
				return -1 // a tie prefers neither
			}
			hub, least = fleet.Facility, km
		}
	}
	if hub < 0 || least > d.Strategy.Facilities[hub].Reach {
		return -1
	}
	return hub
}
