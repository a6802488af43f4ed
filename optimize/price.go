package optimize

import "math"

// A slot is a place for a removed order: after stop at of a trip, or on a new trip as turn at of
// a vehicle, or on a new vehicle of a fleet. With no fleet it is no place at all.
type slot struct {
	cost    float64 // what it adds to the penalised cost
	fleet   *fleet
	vehicle *vehicle
	trip    *trip
	at      int
	way     int32 // the order's node, in a problem with Sites
}

// place puts removed order c in its slot.
func (s *state) place(c int32, to *slot) {
	switch {
	case to.trip != nil && s.shared:
		s.placeVisit(to)
	case to.trip != nil:
		if to.fleet != to.trip.fleet {
			s.resize(to.trip.vehicle, to.fleet)
		}
		s.insert(to.trip, to.at, c)
		s.settle(to.trip.vehicle)
	case to.fleet != nil:
		v := to.vehicle
		if v == nil {
			v = s.hire(to.fleet)
		}
		if !s.shared {
			s.chosenList = append(s.chosenList[:0], c)
		}
		s.addTrip(v, to.at, s.chosenList)
		s.settle(v)
	default:
		s.leaveOut(c)
	}
}

// admission returns what it costs to send c through a facility: +Inf if that is not allowed.
func (s *state) admission(c, depot int32) float64 {
	cost := s.source(c, depot).cost
	if size := s.nodes[c].size; s.sited && size > 0 {
		for _, d := range s.facilities[depot].chain {
			f := &s.facilities[d]
			if s.through[d] == 0 {
				cost += f.opening
			}
			if over := s.through[d] + size - f.capacity; over > 0 {
				cost += s.weights[overFacility] * float64(min(over, size))
			}
		}
	}
	return cost
}

// tryTrip lowers best if trip t has a cheaper slot for c.
func (s *state) tryTrip(c int32, t *trip, best *slot) {
	if s.shared {
		s.tryVisits(c, t, best)
		return
	}
	f, size := t.fleet, s.nodes[c].size
	over := max(t.load+size-f.capacity, 0)
	if s.cutoff > 0 && t.paid != 0 && s.nodes[c].urgent < 0 {
		// A reward would be lost to the bounds, which take the rest of the price as positive.
		was := best.cost
		best.cost -= s.nodes[c].urgent
		offered := *best
		s.tryWith(c, t, f, s.weights[overLoad]*float64(min(over, size)), &offered)
		if best.cost = was; offered.cost < was {
			*best = offered
		}
		return
	}
	if base := s.weights[overLoad] * float64(min(over, size)); base < best.cost {
		s.tryWith(c, t, f, base, best)
	}
	if s.sized && over > 0 {
		s.tryLarger(c, t, best)
	}
}

// tryWith is tryTrip with a vehicle of f, where base is the price of the load.
func (s *state) tryWith(c int32, t *trip, f *fleet, base float64, best *slot) {
	if s.sited || s.sources != nil {
		if base += s.admission(c, f.depot); base >= best.cost {
			return
		}
	}
	if s.windows {
		s.tryStops(c, t, f, base, best)
		return
	}
	// Without windows, every cost grows with distance: only the shortest detour needs a price.
	var at int
	var detour float64
	if t.offer != noOfferYet {
		at = int(t.offer & indexMask)
		detour = f.net.distance(t.stops[at].node, c) + f.net.distance(c, t.stops[at+1].node) - t.stops[at].leg
	} else {
		at, detour = s.shortestDetour(c, t)
	}
	cost := base + f.perDistance*detour
	if cost >= best.cost {
		return
	}
	if s.ranged {
		cost += s.rangePenalty(t, detour)
	}
	if s.timed {
		work := int64(detour*f.pace) + s.visit(c, f).duration
		cost += s.timeCost(c, t, taking(t.driving.duration+work), detour)
	}
	if cost < best.cost {
		*best = slot{cost: cost, fleet: f, trip: t, at: at}
	}
}

// shortestDetour returns the stop after which c lengthens t least, and by how much.
func (s *state) shortestDetour(c int32, t *trip) (int, float64) {
	stops := t.stops
	in, out := t.fleet.net.rows(c, stops)
	at := 0
	if s.blinking {
		least := math.Inf(1)
		for i := range len(stops) - 1 {
			if d := in[stops[i].node] + out[stops[i+1].node] - stops[i].leg; d < least && !s.random.chance(blinkRate) {
				at, least = i, d
			}
		}
	} else {
		at = leastDetour(stops, in, out)
	}
	return at, in[stops[at].node] + out[stops[at+1].node] - stops[at].leg
}

const indexMask = 1<<22 - 1

// leastDetour is the hottest loop. Non-negative floats sort as their bits do, so with the stop's
// index in the low bits one integer minimum finds it, with no branch to mispredict. A negative
// detour, which only rounding or a non-metric matrix can give, wins over all others.
func leastDetour(stops []stop, in, out []float64) int {
	out = out[:len(in)]
	least := int64(math.MaxInt64)
	from := in[stops[0].node] - stops[0].leg
	for i, st := range stops[1:] {
		least = min(least, ranking(from+out[st.node], i))
		from = in[st.node] - st.leg
	}
	return int(least & indexMask)
}

// tryStops prices every slot of a trip under windows, each in constant time.
func (s *state) tryStops(c int32, t *trip, f *fleet, base float64, best *slot) {
	stops := t.stops
	clocks := t.clocks[:len(stops)]
	visit, weight := s.visit(c, f), s.weights[overTime]
	depart := max(t.release, s.source(c, f.depot).release) + (t.load+s.nodes[c].size)*f.loadTime
	if base+weight*float64(max(depart-t.driving.late-t.vehicle.late, 0)) >= best.cost {
		return
	}
	in, out := f.net.rows(c, stops)
	for i := range len(stops) - 1 {
		a, b := stops[i].node, stops[i+1].node
		detour := in[a] + out[b] - stops[i].leg
		cost := base + f.perDistance*detour
		if cost >= best.cost {
			continue
		}
		// The warp that the trip would gain on its own is a cheap bound on what the day gains.
		head, tail := &clocks[i].forward, &clocks[i+1].backward
		there, onward := f.drive(a, c, in[a]), f.drive(c, b, out[b])
		arrive := max(head.early, min(depart, head.late)) + head.duration - head.warp + there
		leave := min(max(arrive, visit.early), visit.late) + visit.duration
		warp := head.warp + max(arrive-visit.late, 0) + max(leave+onward-tail.late, 0) + tail.warp
		if cost+weight*float64(max(warp-t.vehicle.late, 0)) >= best.cost || s.blinking && s.random.chance(blinkRate) {
			continue
		}
		if s.ranged {
			cost += s.rangePenalty(t, detour)
		}
		cost += s.timeCost(c, t, head.then(there, visit).then(onward, *tail), detour)
		if cost < best.cost {
			*best = slot{cost: cost, fleet: f, trip: t, at: i}
		}
	}
}

func (s *state) rangePenalty(t *trip, detour float64) float64 {
	return s.weights[overRange] * float64(t.fleet.overRange(t.distance+detour)-t.fleet.overRange(t.distance))
}

// timeCost returns the pay and penalty added if t also loaded c, and drove as given.
func (s *state) timeCost(c int32, t *trip, driving span, detour float64) float64 {
	f, v, n := t.fleet, t.vehicle, &s.nodes[c]
	k := v.turnOf(t)
	loading := f.loading(t.load+n.size, max(t.release, s.source(c, f.depot).release), min(t.deadline, n.deadline))
	day := v.turns[k].before.then(0, loading).then(0, driving).then(v.gapAfter(k, t.distance+detour), v.turns[k].after)
	if s.cutoff == 0 {
		return s.dayCost(v, day)
	}
	if s.isUrgent(v, k, loading.then(0, driving), t.distance+detour) {
		return s.dayCost(v, day) + t.urgent + n.urgent - t.paid
	}
	return s.dayCost(v, day) - t.paid
}

// dayCost returns the pay and penalty added if v's day became day.
func (s *state) dayCost(v *vehicle, day span) float64 {
	return v.fleet.perTick*float64(day.duration-v.day.duration) + s.weights[overTime]*float64(v.fleet.lateness(day)-v.late)
}

// tryNewTrips lowers best if c is cheaper on a trip of its own with a vehicle of f.
func (s *state) tryNewTrips(c int32, f *fleet, best *slot) {
	base := s.source(c, f.depot).cost
	if base >= best.cost {
		return
	}
	if s.shared {
		s.tryNewVisits(c, f, best)
		return
	}
	distance := f.net.distance(f.depot, c) + f.net.distance(c, f.depot)
	base = f.perDistance * distance
	if base >= best.cost {
		return
	}
	base += s.admission(c, f.depot) + s.weights[overLoad]*float64(max(s.nodes[c].size-f.capacity, 0)) +
		s.weights[overRange]*float64(f.overRange(distance))
	if base >= best.cost {
		return
	}
	var trip span
	if s.timed {
		_, trip = s.solo(c, f)
	}
	if s.used[f.index] < f.count {
		cost := base + f.fixed
		if s.timed {
			day := f.open.then(0, trip).then(0, f.close)
			cost += f.perTick*float64(day.duration) + s.weights[overTime]*float64(f.lateness(day))
		}
		if cost < best.cost {
			*best = slot{cost: cost, fleet: f}
		}
	}
	s.tryFurtherTrip(f, trip, distance, base, best)
}

// tryFurtherTrip prices a trip on each vehicle of f that is in use.
func (s *state) tryFurtherTrip(f *fleet, trip span, distance, base float64, best *slot) {
	// With no waiting to absorb it, another trip is paid for in full.
	if f.maxTrips == 1 || s.used[f.index] == 0 || !s.waiting && base+f.perTick*float64(trip.duration) > best.cost {
		return
	}
	for _, v := range s.vehicles {
		if v.fleet == f && len(v.turns) > 0 && len(v.turns) < f.maxTrips {
			s.tryTurns(v, trip, distance, base, best)
		}
	}
}

// tryTurns prices a further trip at each turn of v's day.
func (s *state) tryTurns(v *vehicle, trip span, distance, base float64, best *slot) {
	f, last := v.fleet, len(v.turns)-1
	for k := last + 1; k >= 0; k-- {
		cost := base
		if s.timed {
			beside := &v.turns[min(k, last)]
			var day span
			if k > last {
				day = beside.before.then(0, beside.trip.whole()).then(f.refuelling(beside.trip.distance), trip).then(0, f.close)
			} else {
				day = beside.before.then(0, trip).then(f.refuelling(distance), beside.trip.whole()).
					then(v.gapAfter(k, beside.trip.distance), beside.after)
			}
			cost += s.dayCost(v, day)
		}
		if cost < best.cost && !(s.blinking && s.random.chance(blinkRate)) {
			*best = slot{cost: cost, fleet: f, vehicle: v, at: k}
		}
	}
}

func ranking(detour float64, at int) int64 {
	return int64(math.Float64bits(detour))&^indexMask | int64(at)
}
