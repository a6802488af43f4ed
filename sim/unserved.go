package sim

import (
	"math"
	"slices"

	"github.com/lastmile/lastmile/policy"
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
	{"too-large", []string{"capacity"}},
	{"no-road", []string{"road"}},
	{"out-of-range", []string{"range"}},
	{"out-of-time", []string{"window", "opening hours", "end of day", "shift"}},
}

const crowdedOut = "crowded-out"

// maxAttempts bounds the ways of collecting one order's items that are tried for a proof.
const maxAttempts = 5000

// whyUnserved tries the order alone on a fresh vehicle of every fleet, in every way. If one could
// serve it, it was crowded out.
func (d *day) whyUnserved(o *order) string {
	load := d.Calendar.Start
	if o.Day == d.number && d.foresees && !d.atStart {
		load = max(load, o.Placed)
	} else if o.Day == d.number && !d.foresees {
		load = d.Calendar.Seen(o.Placed)
	}
	if math.IsInf(load, 1) {
		return "placed-too-late"
	}
	approaches := d.approaches(o, nil)
	if len(approaches) > maxAttempts {
		return crowdedOut
	}
	farthest := 0
	for i := range d.Strategy.Fleets {
		if d.Strategy.Fleets[i].Feeder || d.fleets[i].limit == 0 {
			continue
		}
		for _, handover := range d.handovers(i, o) {
			for _, pickups := range approaches {
				f := d.alone(i, load, o, append(slices.Clip(pickups), handover))
				if f == nil {
					return crowdedOut
				}
				for k, r := range reasons {
					if slices.Contains(r.rules, f.rule) {
						farthest = max(farthest, k)
					}
				}
			}
		}
	}
	return reasons[farthest].name
}

func (d *day) handovers(fleet int, o *order) []policy.Stop {
	f, stops := &d.Strategy.Fleets[fleet], []policy.Stop{{Order: o.ID}}
	for i, p := range d.Strategy.Points {
		if float64(d.Collection.Space(&o.Order.Order)) <= p.Capacity {
			stops = append(stops, policy.Stop{Order: o.ID, Kind: policy.Point, Site: i})
		}
	}
	if f.Carrier != nil { // one that is out of range, so that the reason is met if there is no other
		stops = append(stops, policy.Stop{Order: o.ID, Kind: policy.Launch, Place: o.Place})
	}
	for _, place := range d.LaunchStops(f, o.Place) {
		stops = append(stops, policy.Stop{Order: o.ID, Kind: policy.Launch, Place: place})
	}
	return stops
}

// approaches lists the ways to complete a sequence of pick-ups for o.
func (d *day) approaches(o *order, begun []policy.Stop) (all [][]policy.Stop) {
	if len(begun) == len(o.Items) {
		return [][]policy.Stop{begun}
	}
	for item := range o.Items {
		for site, v := range d.Vendors {
			if len(all) <= maxAttempts && slices.Contains(v.Products, o.Items[item].Product) && !slices.ContainsFunc(begun, func(st policy.Stop) bool { return st.Item == item }) {
				all = append(all, d.approaches(o, append(slices.Clip(begun), policy.Stop{Order: o.ID, Kind: policy.Pickup, Site: site, Item: item}))...)
			}
		}
	}
	return all
}

// alone returns the rule that stops a fresh vehicle from serving only o, loading at load or later.
func (d *day) alone(fleet int, load float64, o *order, stops []policy.Stop) *fault {
	base := d.Strategy.Fleets[fleet].Facility
	if hub := &d.Strategy.Facilities[base]; d.Strategy.Fed(base) {
		v := hub.SuppliedBy
		_, seconds := d.Travel.Leg(v, d.Strategy.Facilities[hub.Supplier].Place, hub.Place)
		load += v.LoadTime*float64(o.Parcels) + seconds + v.StopTime + hub.HandlingTime
	}
	orders := slices.Repeat([]*order{o}, len(stops))
	it, f := d.itinerary(policy.Trip{Fleet: fleet, Load: load, Stops: stops}, orders)
	if f != nil && f.rule == "shift" {
		_, f = d.itinerary(policy.Trip{Fleet: fleet, Load: load + it.waited, Stops: stops}, orders)
	}
	for _, i := range d.Strategy.Chain(base) {
		if f == nil && float64(o.Parcels) > d.Strategy.Facilities[i].Capacity {
			f = breaks("capacity", "")
		}
	}
	return f
}
