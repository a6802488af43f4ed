package route

import (
	"github.com/lastmile/lastmile/optimize/internal/model"
	"github.com/lastmile/lastmile/optimize/internal/network"
	"github.com/lastmile/lastmile/optimize/internal/span"
)

// A Trip is one round of a vehicle in the working plan.
type Trip struct {
	Fleet    *model.Fleet // its vehicle's
	Vehicle  *Vehicle
	Stops    []network.Stop // the facility, the stops, and the facility again
	ID       int32
	Revision int // the state's Commits, when it or its vehicle last changed
	touched  bool
	Summary  Summary
	Clocks   []Clock // parallel to Stops; only if the model has clocks

	// With cargo, the peaks around each gap: of size, and then of each measure of bulk. An edit empties it.
	peaks []peaksAround

	saved struct {
		fleet   *model.Fleet
		vehicle *Vehicle
		summary Summary
		stops   []network.Stop
		clocks  []Clock
	}
	itinerary itinerary // only if times vary
}

// A Summary is all that the rules need to know of a trip.
type Summary struct {
	Load      int64 // taken on at the facility
	Rise      int64 // by how much pick-ups and collections lift the greatest load above that
	Distance  float64
	Fees      float64 // the costs of its orders' sources and options
	SiteStops int     // how many of its stops are at sites

	Bulk model.Bulk // the greatest on any leg

	// These are kept only if the model has time.
	Release, Deadline int64     // of its loading
	Driving           span.Span // from leaving to returning
	Urgent            float64   // its orders' urgent costs

	Sorties  int64
	launches launches // only if it has sorties, and its fleet a SortieShift
}

// A Clock holds the times around one stop.
type Clock struct {
	Drive    int64     // to the next stop
	Forward  span.Span // from leaving the facility to the end of this stop
	Backward span.Span // from the start of this stop to the return
	own      span.Span // of this stop, given those before it in its visit
	work     int64     // from leaving the facility to the end of this stop, without waiting
	charging int64     // from the end of this stop until all carriers are charged
}

// Size returns the number of stops, without the facility. They are numbered from 1.
func (t *Trip) Size() int { return len(t.Stops) - 2 }

// SizeBefore returns the size that a touched trip had at the last commit.
func (t *Trip) SizeBefore() int { return len(t.saved.stops) - 2 }

// IsPlain reports whether all of the trip's stops are at doors.
func (t *Trip) IsPlain() bool { return t.Summary.SiteStops == 0 }

// Append appends the nodes of stops [from, to) to a list.
func (t *Trip) Append(list []int32, from, to int) []int32 {
	for _, st := range t.Stops[from:to] {
		list = append(list, st.Node)
	}
	return list
}

// AppendAll appends the nodes of all the stops to a list.
func (t *Trip) AppendAll(list []int32) []int32 { return t.Append(list, 1, len(t.Stops)-1) }

// VisitAround returns the stops [from, to) of the visit that stop at belongs to. A door is a visit of one stop.
func (t *Trip) VisitAround(at int) (from, to int) {
	from, to = at, at+1
	for t.Stops[from-1].Spot == t.Stops[at].Spot {
		from--
	}
	for t.Stops[to].Spot == t.Stops[at].Spot {
		to++
	}
	return from, to
}

// timeOfGap returns the time from stop i to the next.
func (t *Trip) timeOfGap(i int) int64 {
	if len(t.Clocks) > 0 {
		return t.Clocks[i].Drive
	}
	return t.driveFrom(i)
}

// driveFrom returns the driving time from stop i to the next.
func (t *Trip) driveFrom(i int) int64 {
	return legTime(t.Fleet, t.Stops[i].Spot, t.Stops[i+1].Spot, t.Stops[i].Leg, 0)
}

// add counts a delivery, on its facility's terms. It leaves distance and driving to the caller.
func (sum *Summary) add(n *model.Node, terms model.Terms) {
	sum.Load += n.Size
	sum.Fees += terms.Cost + n.Cost
	sum.Release = max(sum.Release, terms.Release)
	sum.Deadline = min(sum.Deadline, n.Deadline)
	sum.Urgent += n.Urgent
	sum.Sorties += n.Sorties
}
