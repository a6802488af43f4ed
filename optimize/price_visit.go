package optimize

import (
	"math"
	"slices"
)

// A frame is the rest of a vehicle's day around one trip, and the trip's terms with the order
// that is being priced.
type frame struct {
	before, after span
	refuels       bool
	loading       span
}

func (v *vehicle) frameOf(t *trip) frame {
	k := v.turnOf(t)
	return frame{before: v.turns[k].before, after: v.turns[k].after, refuels: k < len(v.turns)-1}
}

// value returns the penalised cost of a trip's distance and load, and of its vehicle's time.
func (s *state) value(f *fleet, in *frame, distance float64, peak int64, driving span) float64 {
	cost := f.perDistance*distance + s.weights[overLoad]*float64(max(peak-f.capacity, 0)) + s.weights[overRange]*float64(f.overRange(distance))
	if s.timed {
		var gap int64
		if in.refuels {
			gap = f.refuelling(distance)
		}
		day := in.before.then(0, in.loading).then(0, driving).then(gap, in.after)
		cost += f.perTick*float64(day.duration) + s.weights[overTime]*float64(f.lateness(day))
	}
	return cost
}

// tryVisits is tryTrip for a problem with Sites.
func (s *state) tryVisits(c int32, t *trip, best *slot) {
	f := t.fleet
	base := s.admission(c, f.depot)
	over := min(t.load+s.nodes[c].size-f.capacity, s.nodes[c].size)
	if base+s.weights[overLoad]*float64(max(over-t.rise, 0)) >= best.cost {
		return
	}
	in := t.vehicle.frameOf(t)
	in.loading = f.loading(t.load, t.release, t.deadline)
	now := s.value(f, &in, t.distance, t.load+t.rise, t.driving)
	if v, at, added := s.bestWay(c, t, &in, now, best.cost-base); v != 0 {
		*best = slot{cost: base + added, fleet: f, trip: t, at: at, way: v}
		if len(s.ways[c].pickups) > 0 {
			best.way, s.chosenList = drafted, append(s.chosenList[:0], s.wayList...)
		}
	}
}

// drafted is the way of a slot whose whole trip is in chosenList.
const drafted = -1

// bestWay returns the way and the gap in t that add least for c, if that is less than limit; else
// way 0. For an order with pick-ups, wayList then holds the whole trip.
func (s *state) bestWay(c int32, t *trip, in *frame, now, limit float64) (way int32, at int, added float64) {
	f, n := t.fleet, &s.nodes[c]
	in.loading = f.loading(t.load+n.size, max(t.release, s.source(c, f.depot).release), min(t.deadline, n.deadline))
	ways, added := s.ways[c].ways, limit
	gaps := s.everyGap[:len(t.stops)-1]
	brief := len(ways) > 1 && len(gaps) > 4*shortGaps && !s.windows && !s.blinking
	if brief {
		s.surveyGaps(c, t)
	}
	// Joining a visit is cheap to find and hard to beat, so the door comes last.
	for k := len(ways) - 1; k >= 0; k-- {
		v := ways[k]
		terms := s.siteCost(v) - s.siteBonus*float64(min(k, 1))
		if terms >= added || !s.mayStop(f, v) || s.blinking && len(ways) > 1 && s.random.chance(blinkRate) {
			continue
		}
		if brief {
			gaps = s.shortlist[:shortGaps]
			if site := s.ways[v].site; site != atDoor && s.visitEnd[site].survey == s.surveys {
				gaps = s.visitEnd[site].gap[:]
			}
		}
		var i int
		var cost float64
		if len(s.ways[c].pickups) > 0 {
			i, cost = s.draftPickups(v, t, in, now, added-terms)
		} else {
			i, cost = s.bestGap(v, t, in, gaps, nil, now, added-terms)
		}
		if i >= 0 {
			way, at, added = v, i, terms+cost
		}
	}
	return way, at, added
}

// surveyGaps spares each way of c a pass over t. It lists the gaps nearest to c's own place, and
// notes where t's visits end.
func (s *state) surveyGaps(c int32, t *trip) {
	s.surveys++
	net, stops := t.fleet.net, t.stops
	least := [shortGaps]int64{noOfferYet, noOfferYet, noOfferYet}
	from := net.distance(c, stops[0].spot)
	for i, st := range stops[1:] {
		if st.spot == stops[i].spot {
			continue
		}
		if site := stops[i].spot - s.end; site >= 0 {
			s.visitEnd[site] = visitEnd{s.surveys, [1]int{i}}
		}
		to := net.distance(c, st.spot)
		rank := ranking(from+to-stops[i].leg, i)
		least[0], least[1], least[2] = min(least[0], rank), min(least[1], max(least[0], rank)), min(least[2], max(least[1], rank))
		from = to
	}
	for k, rank := range least {
		s.shortlist[k] = min(int(rank&indexMask), len(stops)-2)
	}
}

// siteCost returns the price of handing over at v, with the penalty if its site is full.
func (s *state) siteCost(v int32) float64 {
	way := &s.ways[v]
	if way.space == 0 {
		return way.cost
	}
	return way.cost + s.weights[overSite]*float64(min(max(s.held[way.site]+way.space-s.sites[way.site].capacity, 0), way.space))
}

// bestGap returns the one of the gaps where node v adds least to t's value now, or -1 if none
// adds less than limit. bias, if given, is added by gap. It splits no visit. With pick-ups, the gaps must be the first so many.
func (s *state) bestGap(v int32, t *trip, in *frame, gaps []int, bias []float64, now, limit float64) (int, float64) {
	f, stops, spot := t.fleet, t.stops, s.ways[v].spot
	best := -1
	var peaks []int64
	for _, i := range gaps {
		a, b := stops[i].spot, stops[i+1].spot
		joins := a == spot || b == spot
		if !s.windows && b == spot || a == b && !joins && i > 0 {
			continue
		}
		there, onward := f.net.toward(a, spot), f.net.distance(spot, b)
		detour, extra := there+onward-stops[i].leg, 0.0
		if bias != nil {
			extra = bias[i]
		}
		rate := f.perDistance
		if !s.waiting {
			rate += f.perTick * f.pace
		}
		if rate*detour+extra >= limit || s.blinking && s.random.chance(blinkRate) {
			continue
		}
		peak := t.load + t.rise + s.nodes[v].size
		if s.pickups && peak > f.capacity {
			if peaks == nil {
				peaks = s.peaksWith(v, t, len(gaps))
			}
			peak = peaks[i]
		}
		var driving span
		if s.timed {
			driving = s.drivingWith(v, t, i, there, onward)
		}
		if added := s.value(f, in, t.distance+detour, peak, driving) - now + extra; added < limit {
			best, limit = i, added
		}
	}
	return best, limit
}

// drivingWith returns t's span with node v after stop i. It is an estimate only if v goes in
// front of stops of its own visit.
func (s *state) drivingWith(v int32, t *trip, i int, there, onward float64) span {
	f, stops, way := t.fleet, t.stops, &s.ways[v]
	a, b := stops[i].spot, stops[i+1].spot
	joins := a == way.spot || b == way.spot
	if joins && s.sites[way.site].carriers > 1 {
		s.crew.begin(s.sites[way.site].carriers)
		first := i + 1
		for stops[first-1].spot == way.spot {
			first--
		}
		for _, st := range stops[first : i+1] {
			s.crew.serve(s.nodes[st.node].visit, s.ways[st.node].sorties)
		}
	}
	own, to, from := s.stopSpan(v, f, !joins), f.drive(a, way.spot, there), f.drive(way.spot, b, onward)
	if !s.windows {
		return taking(t.driving.duration + to + own.duration + from - f.drive(a, b, stops[i].leg))
	}
	return t.clocks[i].forward.then(to, own).then(from, t.clocks[i+1].backward)
}

// peaksWith returns, for each gap before stop end, t's greatest load with node v in that gap. A
// delivery rides from the facility to its gap, and a pick-up from its gap to stop end.
func (s *state) peaksWith(v int32, t *trip, end int) []int64 {
	peaks, size, highest := s.loadsAboard(t)[:end], s.nodes[v].size, t.load+t.rise
	for k := range peaks {
		if s.ways[v].pickup != noPickup {
			k = end - 1 - k
		}
		highest = max(highest, peaks[k]+size)
		peaks[k] = highest
	}
	return peaks
}

// tryNewVisits is tryNewTrips for a problem with Sites.
func (s *state) tryNewVisits(c int32, f *fleet, best *slot) {
	base := s.admission(c, f.depot)
	hire, further := s.used[f.index] < f.count, f.maxTrips > 1 && s.used[f.index] > 0
	if base >= best.cost || !hire && !further {
		return
	}
	t, in := &s.emptyTrip, frame{before: f.open, after: f.close}
	s.measure(t, f, nil)
	idle := f.perTick * float64(f.open.duration)
	if !further {
		idle = -f.fixed
	} else if s.waiting {
		idle = math.Inf(1) // another trip may fill a wait, so its hours say little
	}
	v, _, added := s.bestWay(c, t, &in, 0, min(best.cost-base+idle, forbidding/2))
	if v == 0 {
		return
	}
	if len(s.ways[c].pickups) == 0 {
		s.wayList = append(s.wayList[:0], v)
	}
	found := *best
	if cost := base + f.fixed + added; hire && cost < found.cost {
		found = slot{cost: cost, fleet: f}
	}
	if further {
		s.measure(t, f, s.wayList)
		base += s.siteCost(v) + f.perDistance*t.distance + s.weights[overLoad]*float64(max(t.load+t.rise-f.capacity, 0)) +
			s.weights[overRange]*float64(f.overRange(t.distance))
		s.tryFurtherTrip(f, t.whole(), t.distance, base, &found)
	}
	if found.cost < best.cost {
		found.way, s.chosenList = drafted, append(s.chosenList[:0], s.wayList...)
		*best = found
	}
}

// placeVisit puts an order on the trip of its slot.
func (s *state) placeVisit(to *slot) {
	t, list := to.trip, s.chosenList
	if to.way != drafted {
		s.list = slices.Insert(t.appendOrders(s.list[:0], 1, t.size()+1), to.at, to.way)
		list = s.list
	}
	s.rewrite(t, list)
	s.settle(t.vehicle)
}
