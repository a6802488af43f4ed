package optimize

import "slices"

// A vehicle is one route of the working plan.
type vehicle struct {
	vehicleState
	touched    bool
	unrecorded bool // changed since the best plan was last recorded
	saved      vehicleState
}

type vehicleState struct {
	fleet *fleet
	turns []turn

	// What settle last charged to the state.
	cost                   float64
	load                   int64
	overLoad, late, beyond int64
	day                    span
}

// A turn is a trip in its place in the vehicle's day.
type turn struct {
	trip   *trip
	before span // the day until this trip's loading, refuelling included
	after  span // the day from the next trip's loading
}

// hire returns an unused vehicle of f, which must be given a trip before it is settled.
func (s *state) hire(f *fleet) *vehicle {
	var v *vehicle
	if n := len(s.spareVehicles); n > 0 {
		v, s.spareVehicles = s.spareVehicles[n-1], s.spareVehicles[:n-1]
	} else {
		v = &vehicle{}
		s.vehicles = append(s.vehicles, v)
	}
	s.touchVehicle(v)
	v.fleet = f
	return v
}

// addTrip gives v a new trip, as its turn k. The caller settles the vehicle.
func (s *state) addTrip(v *vehicle, k int, orders []int32) {
	var t *trip
	if n := len(s.spareTrips); n > 0 {
		t, s.spareTrips = s.spareTrips[n-1], s.spareTrips[:n-1]
	} else {
		t = &trip{id: int32(len(s.trips)), offer: noOfferYet}
		s.trips, s.room = append(s.trips, t), append(s.room, 0)
	}
	s.touch(t)
	s.touchVehicle(v)
	if len(v.turns) == 0 {
		s.used[v.fleet.index]++
	}
	t.vehicle = v
	v.turns = slices.Insert(v.turns, k, turn{trip: t})
	s.rewrite(t, orders)
}

// turnOf returns t's place in its vehicle's day.
func (v *vehicle) turnOf(t *trip) int {
	k := 0
	for v.turns[k].trip != t {
		k++
	}
	return k
}

// settle drops v's empty trips, and brings its summaries and the state's totals up to date.
func (s *state) settle(v *vehicle) {
	f := v.fleet
	var cost float64
	var load, over, beyond int64
	kept := 0
	for k := range v.turns {
		t := v.turns[k].trip
		if t.size() == 0 {
			t.vehicle = nil
			continue
		}
		if kept != k {
			v.turns[kept].trip = t
		}
		kept++
		s.room[t.id+unplaced] = f.capacity - t.load
		cost += f.perDistance*t.distance + t.sourceCost
		load += t.load
		over += max(t.load+t.rise-f.capacity, 0)
		beyond += f.overRange(t.distance)
	}
	if kept == 0 && len(v.turns) > 0 {
		s.used[f.index]--
	}
	v.turns = v.turns[:kept]
	var late int64
	if kept > 0 {
		cost += f.fixed
		if s.timed {
			v.timeDay()
			cost += f.perTick * float64(v.day.duration)
			late = f.lateness(v.day)
			if s.cutoff > 0 {
				cost += s.chargeUrgency(v)
			}
		}
	}
	s.cost += cost - v.cost
	s.excess[overLoad] += over - v.overLoad
	s.excess[overTime] += late - v.late
	s.excess[overRange] += beyond - v.beyond
	if s.sited {
		s.pass(f.depot, load-v.load)
	}
	v.cost, v.load, v.overLoad, v.late, v.beyond = cost, load, over, late, beyond
}

func (v *vehicle) timeDay() {
	f, last := v.fleet, len(v.turns)-1
	run := f.open
	for k := range v.turns {
		t := v.turns[k].trip
		v.turns[k].before = run
		run = run.then(0, t.whole())
		if k < last {
			run.duration += f.refuelling(t.distance)
		}
	}
	v.day = run.then(0, f.close)
	run = f.close
	for k := last; ; k-- {
		v.turns[k].after = run
		if k == 0 {
			return
		}
		t := v.turns[k].trip
		run = t.whole().then(v.gapAfter(k, t.distance), run)
	}
}

// chargeUrgency returns the urgent costs of v's trips.
func (s *state) chargeUrgency(v *vehicle) (cost float64) {
	for k, turn := range v.turns {
		t := turn.trip
		s.touch(t) // since its charge may change with the other trips
		t.urgent, t.paid = 0, 0
		for _, st := range t.stops {
			t.urgent += s.nodes[st.node].urgent
		}
		if s.isUrgent(v, k, t.whole(), t.distance) {
			t.paid = t.urgent
		}
		cost += t.paid
	}
	return cost
}

// isUrgent reports whether a trip as turn k of v would load before the cutoff. A vehicle that is
// already being paid loads as soon as it can.
func (s *state) isUrgent(v *vehicle, k int, trip span, distance float64) bool {
	if f := v.fleet; f.patient {
		return false
	} else if f.perTick > 0 && (k > 0 || f.open.late < never) {
		return max(v.turns[k].before.finish(), trip.early) < s.cutoff
	}
	return trip.then(v.gapAfter(k, distance), v.turns[k].after).late < s.cutoff
}

func (f *fleet) refuelling(distance float64) int64 { return int64(distance * f.refuel) }

// gapAfter returns the refuelling time after turn k, were its trip that long. The last needs none.
func (v *vehicle) gapAfter(k int, distance float64) int64 {
	if k == len(v.turns)-1 {
		return 0
	}
	return v.fleet.refuelling(distance)
}

// refit moves v, with its trips, to fleet f. The caller has checked that f may serve them.
func (s *state) refit(v *vehicle, f *fleet) {
	s.touchVehicle(v)
	s.account(v, -1)
	v.fleet = f
	s.account(v, +1)
	for _, turn := range v.turns {
		t := turn.trip
		s.scratch = t.appendOrders(s.scratch[:0], 1, t.size()+1)
		s.rewrite(t, s.scratch)
	}
	s.settle(v)
}

// remove takes one order off its trip.
func (s *state) remove(c int32) {
	t, at := s.tripOf(c), int(s.where[c].at)
	s.cut(t, at, at+1)
	s.settle(t.vehicle)
}
