package engine

import (
	"math"
	"slices"

	"github.com/lastmile/lastmile/policy"
	"github.com/lastmile/lastmile/scenario"
	"github.com/lastmile/lastmile/sim/internal/itinerary"
)

// The proven reasons, in the order in which an attempt meets them. The attempt that gets farthest
// gives the reason.
var reasons = []struct {
	name  string
	rules []string
}{
	{"no-vehicle", nil},
	{"out-of-reach", []string{"reach", "door", "collection"}},
	{"out-of-carrier-range", []string{"carrier range"}},
	{"too-large", []string{"capacity", "carrier's max_trips"}},
	{"no-road", []string{"road"}},
	{"out-of-range", []string{"range"}},
	{"out-of-time", []string{"window", "opening hours", "zone", "end of day", "shift", "carrier's shift"}},
	{"facility-closed", []string{"closed"}},
}

const crowdedOut = "crowded-out"

// maxAttempts bounds the ways of collecting one order's items that are tried for a proof.
const maxAttempts = 5000

// whyUnserved tries the order alone on a fresh vehicle of every fleet, in every way. If one could
// serve it, it was crowded out.
func (d *day) whyUnserved(o *order) string {
	if o.broughtBack == d.number {
		return "brought-back" // too late to go out again
	}
	load := d.firstLoading(o)
	if math.IsInf(load, 1) {
		return "placed-too-late"
	}
	approaches := d.approaches(o, nil)
	if len(approaches) > maxAttempts {
		return crowdedOut
	}
	farthest := 0
	for i, f := range d.scenario.Strategy.Fleets {
		if f.Feeder || d.fleets[i].limit == 0 || o.supplied && o.Hub != f.Facility {
			continue
		}
		for _, handover := range d.handovers(i, o) {
			s := d.forProof(i, o, handover)
			for _, pickups := range approaches {
				fault := d.tryAlone(s, i, load, &o.Order, append(slices.Clip(pickups), handover))
				if fault == nil {
					return crowdedOut
				}
				for k, reason := range reasons {
					if slices.Contains(reason.rules, fault.Rule) {
						farthest = max(farthest, k)
					}
				}
			}
		}
	}
	return reasons[farthest].name
}

// forProof returns the scenario in which a fault of a fleet's trip without pauses is a proof. Its drivers need
// no break there, and its range does not bind if chargers bring the handover within it.
func (d *day) forProof(fleet int, o *order, handover policy.Stop) *scenario.Scenario {
	s := d.scenario
	if len(s.Strategy.Chargers) == 0 && s.Strategy.Fleets[fleet].Vehicle.Break.After == 0 {
		return s
	}
	place := o.Place
	switch handover.Kind {
	case policy.Point:
		place = s.Strategy.Points[handover.Site].Place
	case policy.Launch:
		place = handover.Place
	default:
	}
	s = s.Clone()
	f := &s.Strategy.Fleets[fleet]
	f.Vehicle.Break = scenario.Break{}
	if f.CanCharge() && inRangeByChargers(s, f, place) {
		f.Vehicle.Range = math.Inf(1)
	}
	return s
}

// firstLoading returns the first time today at which the policy could have loaded o.
func (d *day) firstLoading(o *order) float64 {
	calendar := d.scenario.Calendar
	switch {
	case o.Day < d.number || d.engine.atStart:
		return calendar.Start
	case d.engine.foresees && o.Parcels == 0:
		return calendar.Start
	case d.engine.foresees:
		return max(calendar.Start, o.Placed)
	default:
		return calendar.Seen(o.Placed)
	}
}

// handovers lists the last stops by which a fleet might serve o.
func (d *day) handovers(fleet int, o *order) []policy.Stop {
	s := d.scenario
	f := &s.Strategy.Fleets[fleet]
	stops := []policy.Stop{{Order: o.ID}}
	for i, p := range s.Strategy.Points {
		if float64(s.Collection.Space(&o.Order.Order)) <= p.Capacity {
			stops = append(stops, policy.Stop{Order: o.ID, Kind: policy.Point, Site: i})
		}
	}
	if f.Carrier != nil { // this is no launch stop, so that its reason is met if there is no other
		stops = append(stops, policy.Stop{Order: o.ID, Kind: policy.Launch, Place: o.Place})
	}
	for _, place := range s.LaunchStops(f, o.Place) {
		stops = append(stops, policy.Stop{Order: o.ID, Kind: policy.Launch, Place: place})
	}
	return stops
}

// approaches lists the ways to complete a sequence of pick-ups for o.
func (d *day) approaches(o *order, begun []policy.Stop) [][]policy.Stop {
	if len(begun) == len(o.Items) {
		return [][]policy.Stop{begun}
	}
	var all [][]policy.Stop
	for item := range o.Items {
		if slices.ContainsFunc(begun, func(stop policy.Stop) bool { return stop.Item == item }) {
			continue
		}
		for site, v := range d.scenario.Vendors {
			if len(all) <= maxAttempts && slices.Contains(v.Products, o.Items[item].Product) {
				pickup := policy.Stop{Order: o.ID, Kind: policy.Pickup, Site: site, Item: item}
				all = append(all, d.approaches(o, append(slices.Clip(begun), pickup))...)
			}
		}
	}
	return all
}

// tryAlone returns the rule that stops a fresh vehicle from serving only o, loading at load or later.
func (d *day) tryAlone(
	s *scenario.Scenario, fleet int, load float64, o *policy.Order, stops []policy.Stop,
) *itinerary.Fault {
	strategy := &s.Strategy
	base := strategy.Fleets[fleet].Facility
	var unsupplied *itinerary.Fault
	if strategy.Fed(base) && o.Parcels > 0 {
		load, unsupplied = d.feedAlone(base, load, o)
	}
	trip := policy.Trip{Fleet: fleet, Load: load, Stops: stops}
	orders := slices.Repeat([]*policy.Order{o}, len(stops))
	it, fault := itinerary.New(s, d.number, trip, orders, nil)
	if fault != nil && fault.Rule == "shift" {
		trip.Load += it.At.Waited
		it, fault = itinerary.New(s, d.number, trip, orders, nil)
	}
	switch {
	case it == nil:
		return fault
	case unsupplied != nil:
		return unsupplied
	}
	for _, i := range strategy.Chain(base) {
		switch f := &strategy.Facilities[i]; {
		case fault != nil:
		case closes(d.luck.Disruptions, f.Name):
			fault = itinerary.Breaks("closed", "%s is closed", f.Name)
		case float64(o.Parcels) > f.Capacity:
			fault = itinerary.Breaks("capacity", "%s passes only %g parcels a day", f.Name, f.Capacity)
		}
	}
	return fault
}

// feedAlone returns when a feeder of its own would have o ready at a hub, or the rule that stops it.
func (d *day) feedAlone(hub int, load float64, o *policy.Order) (ready float64, _ *itinerary.Fault) {
	strategy := &d.scenario.Strategy
	trip := policy.Trip{Load: load, Stops: []policy.Stop{{Order: o.ID, Kind: policy.Feed, Site: hub}}}
	for i, f := range strategy.Fleets {
		if f.Feeds(strategy.Facilities[hub]) {
			trip.Fleet = i
		}
	}
	it, fault := itinerary.New(d.scenario, d.number, trip, []*policy.Order{o}, nil)
	if fault != nil {
		return load, fault
	}
	return it.Stops[0].Leave + strategy.Facilities[hub].HandlingTime, nil
}
