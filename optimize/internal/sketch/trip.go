package sketch

// newTrip is the id of a trip that a new vehicle would make.
const newTrip = -1

// A trip is the sketch's account of one trip.
type trip struct {
	id, fleet int32
	vehicle   int32 // the id of its vehicle's first trip
	day       int32 // the first trip on the board that has this vehicle
	stops     int32
	first     int32 // the removed order that it now starts with, or 0

	blocks, open uint64 // its blocks on the board, and those with a dead lane

	urgency   float32 // 1 if it pays its orders' urgent costs, and else 0
	hire      float32 // what its vehicle saves if the trip is empty
	rate      float32 // cost for each unit of length, with the refuelling that follows
	pace      float32 // and time, likewise
	perPace   float32
	rangeLeft float32
	room      int64

	free, returnBy  int64 // what the rest of its vehicle's day leaves it
	start, deadline int64 // of its loading
	shiftLeft       int64
	latestStart     int64 // without windows, as of the step's beginning
	slack           int64 // how much work the step may add to its vehicle's day

	// Under windows.
	loading, latestDepart int64
	lateOnTheWay          int64 // however early it departs

	// Where waiting counts.
	idleFrom, idleUntil int64
	earliestDepart      int64 // that avoids a wait
	wait                int64

	late int64 // by all limits but the slack
}

// reckon brings slack and late up to date.
func (t *trip) reckon() {
	t.slack = min(t.latestStart-t.start, t.shiftLeft)
	t.late = max(0, t.lateOnTheWay, t.start-min(t.deadline, t.latestDepart-t.loading))
}

// lastFreeStart returns the latest start of the loading that costs no wait before it.
func (t *trip) lastFreeStart() int64 { return min(t.deadline, t.idleFrom) }

// waiting returns how long the trip makes its vehicle wait, on the way or beside it.
func (t *trip) waiting() int64 {
	return max(max(t.earliestDepart, t.start+t.loading)-min(t.latestDepart, t.lastFreeStart()+t.loading), 0)
}

// setTimes takes over what a timer has found.
func (t *trip) setTimes(timer *timer) {
	t.latestDepart, t.lateOnTheWay = int64(timer.latest), int64(timer.late)
	t.earliestDepart = max(int64(timer.earliest), t.idleUntil-int64(timer.work))
}

// spaceAt returns what the step has left of a site's capacity.
func (k *Sketch) spaceAt(site int32) *int64 {
	if k.space[site].step != k.step {
		k.space[site] = spare{k.step, k.state.SiteRoom(site)}
	}
	return &k.space[site].left
}

// book takes (sign +1) or frees (-1) the space of node v at its site, and returns the change in the penalty.
func (k *Sketch) book(v int32, sign int64) float32 {
	n := &k.model.Nodes[v]
	left := k.spaceAt(n.Site)
	over := max(-*left, 0)
	*left -= sign * n.Space
	return k.weights.site * float32(max(-*left, 0)-over)
}

// account notes that a trip has gained so much size, length and time at stops.
func (k *Sketch) account(t *trip, size int64, length float32, service int64) {
	f := &k.fleets[t.fleet]
	t.room -= size
	t.rangeLeft -= length
	t.loading += size * f.loadTime
	k.worked[t.day%maxTrips] += int64(t.pace*length) + service + size*f.loadTime
	k.room[f.facility].left -= size
}

// settle brings a trip's times up to date after an edit, and returns the change in the pay for waiting.
func (k *Sketch) settle(t *trip) (pay float32) {
	if k.model.Has.Time {
		t.reckon()
	}
	if k.query.waits {
		more := t.waiting() - t.wait
		t.wait += more
		k.worked[t.day%maxTrips] += more
		pay = k.fleets[t.fleet].pay * float32(more)
	}
	return pay
}

// penalty returns the price of the rules that a trip breaks.
func (k *Sketch) penalty(t *trip) float32 {
	w, has := &k.weights, &k.model.Has
	penalty := w.load * float32(max(-t.room, 0))
	if has.Time {
		penalty += w.time * float32(max(t.late, k.worked[t.day]-t.slack))
	}
	if has.Ranges {
		penalty += w.distance * max(-t.rangeLeft, 0)
	}
	if has.FacilityLimits {
		penalty += w.facility * float32(max(-k.room[k.fleets[t.fleet].facility].left, 0))
	}
	return penalty
}
