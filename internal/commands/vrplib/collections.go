package vrplib

import (
	"math"
	"slices"
	"strings"
)

const collectionSection = "PICKUP_AND_DELIVERY_SECTION"

// collects reports whether the file's type is simultaneous (VRPSPD) or mixed (VRPMPD, MVRPB) pick-up and delivery.
func collects(d *document) bool {
	kind := strings.ToUpper(d.text("TYPE"))
	return strings.HasPrefix(kind, "VRPSPD") || strings.HasPrefix(kind, "VRPMPD") || kind == "MVRPB"
}

// readCollections reads the section in which LKH-3 gives simultaneous pick-up and delivery: each customer gets
// a delivery from the depot, and hands over a pick-up that rides back to it.
func (in *Instance) readCollections(d *document) error {
	const key = collectionSection
	if _, err := d.need(key); err != nil {
		return err
	}
	for _, other := range []string{"DEMAND_SECTION", "TIME_WINDOW_SECTION", "SERVICE_TIME_SECTION"} {
		if p := d.parts[other]; p != nil {
			return p.line.errorf("%s gives these figures too; remove one of the two sections", key)
		}
	}
	if !collects(d) {
		// In other types, such as PDPTW, the last two columns are the numbers of nodes.
		return d.parts[key].line.errorf("%s needs a TYPE that says what its columns mean, such as VRPSPD", key)
	}
	return d.table(key, "DIMENSION", len(in.nodes), func(l line, i int, v []float64) error {
		n := &in.nodes[i]
		n.early, n.late = v[1], v[2]
		if d.parts["SERVICE_TIME"] == nil || v[3] > 0 {
			n.service = v[3]
		}
		n.collect = int(v[4])
		n.demand = int(v[5])
		n.line = l.number
		return l.window(n.early, n.late)
	}, "unused demand", "earliest time", "latest time", "service time", "pick-up", "delivery")
}

// dropIdleLimits lifts the limits on time that no route can reach. LKH-3's files write a large number for
// "no limit", or 0 for DISTANCE, and the search is much quicker without any.
func (in *Instance) dropIdleLimits(d *document) error {
	if !collects(d) {
		return nil
	}
	latest := in.latestReturn()
	for i := range in.nodes {
		if in.nodes[i].late >= latest {
			in.nodes[i].late = math.Inf(1)
		}
	}
	for i := range in.vehicles {
		if v := &in.vehicles[i]; v.maxDuration >= latest || v.maxDuration == 0 {
			v.maxDuration = math.Inf(1)
		}
	}
	return nil
}

// latestReturn returns a time by which any route is back, even one that reloads after every customer.
func (in *Instance) latestReturn() float64 {
	var longestLeg, lastOpening, service float64
	for i, n := range in.nodes {
		lastOpening = max(lastOpening, n.early, n.release)
		service += n.service
		if in.matrix != nil {
			longestLeg = max(longestLeg, slices.Max(in.matrix[i]))
		} else {
			// No leg is longer than the way through the first node, under any metric and rounding.
			first := in.nodes[0].at
			longestLeg = max(longestLeg, 2*(math.Abs(n.at.X-first.X)+math.Abs(n.at.Y-first.Y))+1)
		}
	}
	return lastOpening + service + 2*float64(len(in.nodes))*longestLeg
}
