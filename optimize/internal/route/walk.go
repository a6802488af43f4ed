package route

import (
	"slices"

	"github.com/lastmile/lastmile/optimize/internal/model"
	"github.com/lastmile/lastmile/optimize/internal/network"
	"github.com/lastmile/lastmile/optimize/internal/span"
)

// A walker measures trips stop by stop. It holds only scratch space.
type walker struct {
	model     *model.Model
	onlyDoors bool // walkDoors will do
	carriers  carriers
	tally     []int64 // by order; zero between uses
	aboard    []int64

	// These hold a splice while it is timed.
	spliced course
	altered Trip
	list    []int32
}

func newWalker(m *model.Model) walker {
	w := walker{model: m, onlyDoors: !m.Has.Sites && !m.Has.Cargo && !m.Has.SharedStops}
	if m.Has.Pickups {
		w.tally = make([]int64, m.EndOrder)
	}
	return w
}

// walk makes t a trip of f through the listed nodes, whatever they are. It changes nothing but t.
func (w *walker) walk(t *Trip, f *model.Fleet, list []int32) {
	m := w.model
	t.Fleet = f
	t.itinerary.fresh = false
	if w.onlyDoors {
		w.walkDoors(t, f, list)
		return
	}
	t.Summary = Summary{Deadline: span.Never}
	sum := &t.Summary
	stops := t.Stops[:0]
	home := network.Stop{Node: f.Facility, Spot: f.Facility}
	here := home
	for _, v := range list {
		n := &m.Nodes[v]
		if n.Spot != here.Spot {
			here.Leg = f.Network.Distance(here.Spot, n.Spot)
			sum.Distance += here.Leg
		}
		stops = append(stops, here)
		here = network.Stop{Node: v, Spot: n.Spot}
		if n.Site != model.AtDoor {
			sum.SiteStops++
		}
		if n.Pickup == model.NoPickup {
			sum.add(n, m.Terms(n.Owner, f.Facility))
		}
	}
	here.Leg = f.Network.Distance(here.Spot, f.Facility)
	sum.Distance += here.Leg
	t.Stops = append(stops, here, home)
	if m.Has.Cargo {
		w.weigh(t)
	} else if m.Has.Pickups && !t.IsPlain() {
		sum.Rise = w.rise(t)
	}
	if m.Has.Time {
		w.time(t)
	}
}

// time works out t's driving span, and its clocks if the model has any.
func (w *walker) time(t *Trip) {
	f, stops := t.Fleet, t.Stops
	last := len(stops) - 1
	if !w.model.Has.Clocks {
		duration := t.driveFrom(0)
		for i := 1; i < last; i++ {
			own := w.stopSpan(stops[i].Node, f, w.opens(stops[i-1], stops[i]))
			duration += own.Duration + t.driveFrom(i)
		}
		t.Summary.Driving = span.Taking(duration)
		return
	}
	clocks := slices.Grow(t.Clocks[:0], last+1)[:last+1]
	t.Clocks = clocks
	clocks[0] = Clock{Forward: leaving(f), Drive: f.Drive(stops[0].Spot, stops[1].Spot, stops[0].Leg)}
	for i := 1; i < last; i++ {
		st, clock := stops[i], &clocks[i]
		clock.own = w.stopSpan(st.Node, f, w.opens(stops[i-1], st))
		clock.charging = w.charging(st.Node)
		clock.Drive = legTime(f, st.Spot, stops[i+1].Spot, st.Leg, clock.charging)
	}
	clocks[last] = Clock{Backward: f.Close}
	w.joinClocks(t, 1, last-1)
}

// joinClocks renews t's forward spans from stop first on, and its backward spans from stop last down,
// from the times of its stops and legs.
func (w *walker) joinClocks(t *Trip, first, last int) {
	clocks := t.Clocks
	run, work := clocks[first-1].Forward, clocks[first-1].work
	for i := first; i < len(clocks)-1; i++ {
		run = run.Then(clocks[i-1].Drive, clocks[i].own)
		work += clocks[i-1].Drive + clocks[i].own.Duration
		clocks[i].Forward, clocks[i].work = run, work
	}
	run = clocks[last+1].Backward
	for i := last; i > 0; i-- {
		run = clocks[i].own.Then(clocks[i].Drive, run)
		clocks[i].Backward = run
	}
	t.Summary.Driving = clocks[0].Forward.Then(clocks[0].Drive, run)
	if t.Summary.Sorties > 0 && t.Fleet.SortieShift < span.Never {
		t.Summary.launches = w.findLaunches(t)
	}
}

// stopSpan returns the span of a stop at node v. It opens a visit, or goes on with the one that the walker is at.
func (w *walker) stopSpan(v int32, f *model.Fleet, opens bool) span.Span {
	m := w.model
	n := &m.Nodes[v]
	if n.Site == model.AtDoor {
		if !opens {
			return n.Service
		}
		return m.DoorStop(v, f)
	}
	site := &m.Sites[n.Site]
	own := n.Service
	if site.Carriers > 0 {
		if opens {
			w.carriers.begin(site.Carriers, f)
		}
		own = w.carriers.serve(n)
	}
	if opens {
		own.Duration += site.Setup + f.StopTime
		own = site.Hours.Then(0, own)
	}
	if site.Carriers > 0 && f.SortiesEnd < span.Never {
		own = own.Then(0, span.Span{Late: f.SortiesEnd})
	}
	return own
}

// spanInGap returns the span of a stop at node v in gap i of t. If v goes in front of stops of its own visit,
// their spans change too, and this is only an estimate of what it adds.
func (w *walker) spanInGap(v int32, t *Trip, i int) span.Span {
	m := w.model
	if v < m.EndOrder {
		if m.SharesStop(v, t.Stops[i].Node) {
			return m.Nodes[v].Service
		}
		return m.DoorStop(v, t.Fleet)
	}
	n := &m.Nodes[v]
	joins := t.Stops[i].Spot == n.Spot || t.Stops[i+1].Spot == n.Spot
	if joins && m.Sites[n.Site].Carriers > 0 {
		w.carriers.begin(m.Sites[n.Site].Carriers, t.Fleet)
		first := i + 1
		for t.Stops[first-1].Spot == n.Spot {
			first--
		}
		for _, st := range t.Stops[first : i+1] {
			w.carriers.serve(&m.Nodes[st.Node])
		}
	}
	return w.stopSpan(v, t.Fleet, !joins)
}

// durationWith returns t's driving time with node v in gap i, whose two new legs have the given lengths.
// It is drivingWith for a model without clocks.
func (w *walker) durationWith(v int32, t *Trip, i int, there, onward float64) int64 {
	f := t.Fleet
	a, spot, b := t.Stops[i].Spot, w.model.Nodes[v].Spot, t.Stops[i+1].Spot
	duration := t.Summary.Driving.Duration + legTime(f, a, spot, there, 0) + legTime(f, spot, b, onward, 0)
	duration -= t.driveFrom(i)
	if w.model.Has.SharedStops {
		duration += nextDoorDelay(w.model, t, i, v)
	} else if v < w.model.EndOrder {
		return duration + w.model.DoorStop(v, f).Duration
	}
	return duration + w.spanInGap(v, t, i).Duration
}

// drivingWith returns t's driving span with node v in gap i, whose two new legs have the given lengths.
// It also returns the spans from leaving the facility until the arrival at v, and until the end of that stop.
func (w *walker) drivingWith(v int32, t *Trip, i int, there, onward float64) (driving, arrival, end span.Span) {
	f := t.Fleet
	a, spot, b := t.Stops[i].Spot, w.model.Nodes[v].Spot, t.Stops[i+1].Spot
	arrival = t.Clocks[i].Forward
	arrival.Duration += legTime(f, a, spot, there, t.Clocks[i].charging)
	end = arrival.Then(0, w.spanInGap(v, t, i))
	rest := t.Clocks[i+1].Backward
	if w.model.Has.SharedStops && altersNextDoor(w.model, t, i, v) {
		rest = w.nextDoorWith(v, t, i).Then(t.Clocks[i+1].Drive, t.Clocks[i+2].Backward)
	}
	return end.Then(legTime(f, spot, b, onward, w.charging(v)), rest), arrival, end
}
