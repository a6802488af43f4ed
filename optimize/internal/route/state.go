package route

import (
	"github.com/lastmile/lastmile/optimize/internal/model"
	"github.com/lastmile/lastmile/optimize/internal/span"
)

// A State is the plan being worked on. Other packages read its fields, and change it through its methods.
// Only Weights, Available, Estimating and the order of Removed are theirs to set.
type State struct {
	Model     *model.Model
	Totals    Totals
	Committed Totals // as of the last commit
	Commits   int    // how many there have been
	Weights   Weights

	Trips    []*Trip    // by ID; a spare one has no vehicle
	Vehicles []*Vehicle // a spare one has no turns
	Where    []Position // by order
	Room     []int64    // each trip's spare capacity, at its ID plus Unplaced; negative below that
	Used     []int      // vehicles, by fleet
	Removed  []int32    // orders that wait to be put back
	Absent   []int32    // orders that are left out

	Available []int // vehicles, by fleet: its Count, unless a search holds some back

	Hopeless []bool  // by order: no vehicle can serve it, even alone
	MissCost float64 // per unit of size of a required order that is left out: above any saving

	// While Estimating, edits and prices only estimate the pauses, and PlacePauses must come before a commit.
	// A search may set it before its first edit. Undo ends it.
	Estimating bool

	// What the edits since the last commit have touched.
	TouchedTrips    []*Trip
	TouchedVehicles []*Vehicle
	CutNeighbours   []int32 // the orders on either side of each cut in a plain trip

	through []int64 // size, by facility; kept only if facilities have limits
	held    []int64 // space, by site

	spareTrips    []*Trip
	spareVehicles []*Vehicle
	savedAbsent   []int32
	absentTouched bool

	pauser    pauser
	quote     pauseQuote
	walker    walker
	timer     timer
	list      []int32    // scratch for the stops of a trip that is being edited
	summaries []*Summary // scratch for the trips of a vehicle
}

// A Position is where an order is handed over: stop At of a trip.
type Position struct{ Trip, At int32 }

// The values of Position.Trip for an order that is on no trip.
const (
	IsRemoved = -1
	IsAbsent  = -2
	Unplaced  = 2 // how many such values there are
)

// newState returns the empty plan, with every order removed.
func newState(m *model.Model) *State {
	s := &State{
		Model:   m,
		Weights: Strict(),
		Where:   make([]Position, m.EndOrder),
		Room:    []int64{-span.Never, -span.Never},
		Used:    make([]int, len(m.Fleets)),
		Removed: make([]int32, 0, m.EndOrder),
		through: make([]int64, len(m.Facilities)),
		held:    make([]int64, len(m.Sites)),
		walker:  newWalker(m),
	}
	for _, f := range m.Fleets {
		s.Available = append(s.Available, f.Count)
	}
	for c := m.FirstOrder; c < m.EndOrder; c++ {
		s.markRemoved(c)
	}
	return s
}

// TripOf returns the trip that serves order c, or nil.
func (s *State) TripOf(c int32) *Trip {
	if id := s.Where[c].Trip; id >= 0 {
		return s.Trips[id]
	}
	return nil
}

// TripCount returns the number of trips that are not spare.
func (s *State) TripCount() int { return len(s.Trips) - len(s.spareTrips) }

// CanHire reports whether fleet f has a vehicle left.
func (s *State) CanHire(f *model.Fleet) bool { return s.Used[f.Index] < s.Available[f.Index] }

// VehicleCount returns the number of vehicles in use.
func (s *State) VehicleCount() (count int) {
	for _, used := range s.Used {
		count += used
	}
	return count
}

func (s *State) markRemoved(c int32) {
	s.Where[c].Trip = IsRemoved
	s.Removed = append(s.Removed, c)
}

// Relist makes Removed list each removed order once, and no other.
func (s *State) Relist() {
	s.Removed = s.Removed[:0]
	for c := s.Model.FirstOrder; c < s.Model.EndOrder; c++ {
		if s.Where[c].Trip == IsRemoved {
			s.Removed = append(s.Removed, c)
		}
	}
}

// LeaveOut gives up on a removed order.
func (s *State) LeaveOut(c int32) {
	s.touchAbsent()
	s.Where[c] = Position{IsAbsent, int32(len(s.Absent))}
	s.Absent = append(s.Absent, c)
	s.chargeAbsence(c, +1)
}

// Recall moves an absent order to Removed, for another try.
func (s *State) Recall(c int32) {
	s.touchAbsent()
	at := s.Where[c].At
	last := s.Absent[len(s.Absent)-1]
	s.Absent[at] = last
	s.Where[last].At = at
	s.Absent = s.Absent[:len(s.Absent)-1]
	s.markRemoved(c)
	s.chargeAbsence(c, -1)
}

func (s *State) chargeAbsence(c int32, sign int64) {
	if order := &s.Model.Orders[c]; order.Optional {
		s.Totals.Cost += float64(sign) * order.Prize
	} else {
		s.Totals.Missing += sign * s.Model.Amount(c)
	}
}

// AbsenceCost returns what leaving order c out adds to the penalised cost.
func (s *State) AbsenceCost(c int32) float64 {
	if m := s.Model; m.Has.Optional && m.Orders[c].Optional {
		return m.Orders[c].Prize
	}
	return s.MissCost * float64(s.Model.Amount(c))
}
