package optimize

// The rules that the search may break for a while, at a price.
const (
	overLoad = iota
	overTime
	overRange
	overFacility
	overSite
	rules
)

type (
	excess  [rules]int64
	weights [rules]float64
)

// forbidding is a weight that no saving outweighs.
const forbidding = 1e60

var strict = weights{forbidding, forbidding, forbidding, forbidding, forbidding}

// totals is all that the search judges a plan by.
type totals struct {
	cost    float64
	missing int64 // size of the required orders left out
	excess  excess
}

func (t *totals) feasible() bool {
	return t.excess[overLoad]|t.excess[overTime]|t.excess[overRange]|t.excess[overFacility]|t.excess[overSite] == 0
}

// beats reports whether t is the better of two feasible plans, by more than rounding.
func (t *totals) beats(u *totals) bool {
	return t.missing < u.missing || t.missing == u.missing && t.cost < u.cost-1e-11*u.cost
}

// A state is the plan being worked on. Every edit since the last commit can be undone, at a cost
// proportional to the trips that were touched.
type state struct {
	*model
	totals
	committed totals
	weights   weights
	random    random

	trips    []*trip    // by id; a spare one has no vehicle
	vehicles []*vehicle // by id; a spare one has no trips
	where    []position // by node
	room     []int64    // spare capacity, by trip id plus unplaced
	used     []int      // vehicles, by fleet
	through  []int64    // size, by facility; kept only if the model is sited

	removed []int32 // orders waiting to be put back
	absent  []int32 // orders left out

	spareTrips      []*trip
	spareVehicles   []*vehicle
	touchedTrips    []*trip
	touchedVehicles []*vehicle
	savedAbsent     []int32
	absentTouched   bool

	visitMark uint64  // marks the trips seen by one search for a slot
	blinking  bool    // whether that search overlooks some slots
	long      bool    // trips are so long that it looks only beside neighbours and scars
	onShort   []bool  // by node: its fleet has short trips, so long does not apply to it
	scars     []int32 // the stops on either side of each cut of this edit
	scratch   []int32 // for rewriting trips
	scratch2  []int32
	keys      []float64 // for sorting removed

	workshop
}

// A workshop is what the state needs only for a problem with Sites.
type workshop struct {
	held      []int64 // space taken, by site
	siteBonus float64 // by which an option looks cheaper than it is
	pinned    []int32 // by the first choice of a pick-up: the only one allowed, or 0

	crew                      crew
	draft, emptyTrip          trip
	list, wayList, chosenList []int32
	ruined                    []*trip
	tally                     []int64 // by order; zero between uses
	aboard                    []int64
	outlook                   []float64

	everyGap  []int // 0, 1, 2 and so on
	shortlist [shortGaps]int
	visitEnd  []visitEnd // by site
	surveys   int
}

const shortGaps = 3

type visitEnd struct {
	survey int // that found it
	gap    [1]int
}

// A position is where an order is: stop at of a trip, or one of these.
type position struct{ trip, at int32 }

const (
	isRemoved = -1
	isAbsent  = -2
	unplaced  = 2 // how many such marks there are
)

// newState returns the empty plan, with every order removed.
func newState(m *model, seed uint64) *state {
	s := &state{
		model: m, weights: strict, random: random{seed},
		where: make([]position, m.end), used: make([]int, len(m.fleets)), through: make([]int64, m.depots),
	}
	s.room = []int64{-never, -never}
	s.random.state = s.random.next()
	for _, buffer := range []*[]int32{&s.removed, &s.absent, &s.savedAbsent, &s.scratch, &s.scratch2} {
		*buffer = make([]int32, 0, len(m.nodes))
	}
	s.keys = make([]float64, len(m.nodes))
	for c := m.depots; c < m.end; c++ {
		s.where[c].trip = isRemoved
		s.removed = append(s.removed, c)
	}
	if m.shared {
		s.held, s.tally = make([]int64, len(m.sites)), make([]int64, m.end)
		s.visitEnd = make([]visitEnd, len(m.sites))
		for i := range m.nodes {
			s.everyGap = append(s.everyGap, i)
		}
		s.assessShared()
	}
	return s
}

// change returns by how much the edits since the last commit raise the penalised cost.
func (s *state) change() float64 {
	was := &s.committed
	return s.cost - was.cost + s.missCost*float64(s.missing-was.missing) +
		s.weights[overLoad]*float64(s.excess[overLoad]-was.excess[overLoad]) +
		s.weights[overTime]*float64(s.excess[overTime]-was.excess[overTime]) +
		s.weights[overRange]*float64(s.excess[overRange]-was.excess[overRange]) +
		s.weights[overFacility]*float64(s.excess[overFacility]-was.excess[overFacility]) +
		s.weights[overSite]*float64(s.excess[overSite]-was.excess[overSite])
}

// tripOf returns the trip that serves c, or nil.
func (s *state) tripOf(c int32) *trip {
	if id := s.where[c].trip; id >= 0 {
		return s.trips[id]
	}
	return nil
}

func (s *state) randomOrder() int32 { return s.depots + int32(s.random.below(s.orders())) }

// touch must come before any edit of t.
func (s *state) touch(t *trip) {
	if t.touched {
		return
	}
	t.touched = true
	stops, clocks := t.saved.stops[:0], t.saved.clocks[:0]
	t.saved = t.tripState
	t.saved.stops = append(stops, t.stops...)
	t.saved.clocks = clocks
	if s.windows {
		t.saved.clocks = append(clocks, t.clocks...)
	}
	s.touchedTrips = append(s.touchedTrips, t)
	if t.vehicle != nil {
		s.touchVehicle(t.vehicle)
	}
}

func (s *state) touchVehicle(v *vehicle) {
	if v.touched {
		return
	}
	v.touched = true
	turns := v.saved.turns[:0]
	v.saved = v.vehicleState
	v.saved.turns = append(turns, v.turns...)
	s.touchedVehicles = append(s.touchedVehicles, v)
}

// commit keeps the edits. No order may be waiting in removed.
func (s *state) commit() {
	for _, v := range s.touchedVehicles {
		v.unrecorded = true
	}
	s.committed = s.totals
	s.release()
}

// undo takes back every edit since the last commit.
func (s *state) undo() {
	for _, t := range s.touchedTrips {
		if s.shared {
			s.book(t, -1)
		}
		stops, clocks := t.stops, t.clocks
		t.tripState = t.saved
		t.saved.stops, t.saved.clocks = stops, clocks
		if t.vehicle != nil {
			if s.shared {
				s.book(t, +1)
				s.locateOwners(t)
			} else {
				s.locate(t, 1)
			}
			s.room[t.id+unplaced] = t.fleet.capacity - t.load
		}
	}
	for _, v := range s.touchedVehicles {
		s.account(v, -1)
		turns := v.turns
		v.vehicleState = v.saved
		v.saved.turns = turns
		s.account(v, +1)
	}
	if s.absentTouched {
		s.absent, s.savedAbsent = s.savedAbsent, s.absent
		for i, c := range s.absent {
			s.where[c] = position{isAbsent, int32(i)}
		}
	}
	s.totals = s.committed
	s.removed = s.removed[:0]
	s.release()
}

// release ends an edit. Only now do emptied trips and vehicles become spare, so that undo finds them.
func (s *state) release() {
	for _, t := range s.touchedTrips {
		t.touched = false
		if t.vehicle == nil {
			s.spareTrips = append(s.spareTrips, t)
		}
	}
	for _, v := range s.touchedVehicles {
		v.touched = false
		if len(v.turns) == 0 {
			s.spareVehicles = append(s.spareVehicles, v)
		}
	}
	s.touchedTrips, s.touchedVehicles, s.absentTouched = s.touchedTrips[:0], s.touchedVehicles[:0], false
	s.scars = s.scars[:0]
}

// account adds (sign +1) or takes away (-1) a vehicle's use of its fleet and facilities.
func (s *state) account(v *vehicle, sign int) {
	if len(v.turns) == 0 {
		return
	}
	s.used[v.fleet.index] += sign
	if s.sited {
		s.pass(v.fleet.depot, int64(sign)*v.load)
	}
}

// pass sends more size, or less, through a facility and its suppliers.
func (s *state) pass(depot int32, size int64) {
	for _, d := range s.facilities[depot].chain {
		f, was := &s.facilities[d], s.through[d]
		now := was + size
		s.through[d] = now
		s.excess[overFacility] += max(now-f.capacity, 0) - max(was-f.capacity, 0)
		if was == 0 && now > 0 {
			s.cost += f.opening
		} else if was > 0 && now == 0 {
			s.cost -= f.opening
		}
	}
}

func (s *state) touchAbsent() {
	if !s.absentTouched {
		s.absentTouched = true
		s.savedAbsent = append(s.savedAbsent[:0], s.absent...)
	}
}

// leaveOut gives up on a removed order.
func (s *state) leaveOut(c int32) {
	s.touchAbsent()
	s.where[c] = position{isAbsent, int32(len(s.absent))}
	s.absent = append(s.absent, c)
	s.chargeAbsence(c, +1)
}

// recall moves an absent order to removed, for another try.
func (s *state) recall(c int32) {
	s.touchAbsent()
	at, last := s.where[c].at, s.absent[len(s.absent)-1]
	s.absent[at], s.where[last].at = last, at
	s.absent = s.absent[:len(s.absent)-1]
	s.where[c].trip = isRemoved
	s.removed = append(s.removed, c)
	s.chargeAbsence(c, -1)
}

func (s *state) chargeAbsence(c int32, sign int64) {
	if n := &s.nodes[c]; n.optional {
		s.cost += float64(sign) * n.prize
	} else {
		s.missing += sign * max(n.size, 1)
	}
}

// absenceCost returns what leaving c out adds to the penalised cost.
func (m *model) absenceCost(c int32) float64 {
	n := &m.nodes[c]
	if n.optional {
		return n.prize
	}
	return m.missCost * float64(max(n.size, 1))
}

// recount sums the cost afresh, so that rounding does not build up. The state must be committed.
func (s *state) recount() {
	s.cost = 0
	for _, v := range s.vehicles {
		s.cost += v.cost
	}
	for d, f := range s.facilities {
		if s.through[d] > 0 {
			s.cost += f.opening
		}
	}
	for _, c := range s.absent {
		if s.nodes[c].optional {
			s.cost += s.nodes[c].prize
		}
	}
	s.committed = s.totals
}
