package route

import (
	"github.com/lastmile/lastmile/optimize/internal/model"
	"github.com/lastmile/lastmile/optimize/internal/random"
)

// BlinkRate is the share of the slots that a blinking evaluator overlooks.
const BlinkRate = 0.3

// An Evaluator finds slots for removed orders, and puts the orders in them.
type Evaluator struct {
	State  *State
	Random *random.Source

	// Blinking makes it overlook some slots at random.
	Blinking bool
	// Bias, if it is not nil, steers the choice among an order's nodes. By node, it is added to the price of
	// handing over there. A pick-up is never made at a node whose bias is +Inf.
	Bias []float64

	model        *model.Model
	onlyDistance bool // tryWithFleet would have nothing to add, and would always choose the shortest gap
	uneven       bool // a door on a plain trip needs tryUnevenDoor

	walker walker
	row    []float64 // distances, where they are not tabulated
	trial  Summary   // of the trip that is being priced
	draft  Trip      // the same in full, where it takes a walk
	list   []int32   // its stops
	chosen []int32   // the stops of the best slot so far, if that is a whole trip

	unused  Vehicle // stands for a vehicle that is yet to be hired
	empty   Trip    // and this for a trip that has no stops yet
	survey  survey
	outlook []float64
	vendors []int32
	offers  []offer

	splice     splice // the stops of the trial, where times vary
	candidates []candidate
}

// A Slot is a place for a removed order: in gap At of a Trip, or on a new trip as turn At of a Vehicle, or on a new
// vehicle of a Fleet. With no Fleet it is no place at all. Only the last slot that an evaluator found can be used.
type Slot struct {
	Cost    float64 // what it adds to the penalised cost
	Fleet   *model.Fleet
	Vehicle *Vehicle
	Trip    *Trip
	At      int
	node    int32 // at which the order is handed over
	drafted bool  // the order has pick-ups, and the evaluator holds all the stops of its trip
}

// New returns an evaluator of the empty plan, in which every order is removed.
func New(m *model.Model, seed uint64) *Evaluator {
	e := &Evaluator{
		State:  newState(m),
		Random: random.New(seed),
		model:  m,
		walker: newWalker(m),
		row:    make([]float64, m.Networks[0].Spots),
		survey: newSurvey(m),
	}
	has := &m.Has
	e.onlyDistance = m.Cutoff == 0 && !has.FacilityLimits && !has.Sources && !has.Sites && !has.Clocks && !has.Walks
	e.uneven = has.Cargo || has.SharedStops
	e.onlyDistance = e.onlyDistance && !e.uneven && !has.Pauses
	e.assessOrders()
	if has.Varies {
		e.priceMargins()
	}
	return e
}

// RandomOrder draws an order.
func (e *Evaluator) RandomOrder() int32 {
	return e.model.FirstOrder + int32(e.Random.Below(e.model.OrderCount()))
}

func (e *Evaluator) blinks() bool { return e.Blinking && e.Random.Chance(BlinkRate) }

// Cheapest returns the best of all slots for removed order c that cost less than limit, or no slot.
func (e *Evaluator) Cheapest(c int32, limit float64) Slot {
	best := Slot{Cost: limit}
	tryAll := func() {
		e.TryAllTrips(c, &best)
		e.TryNewTrips(c, &best)
	}
	if e.State.Hopeless[c] {
		e.TryStrictly(&best, tryAll)
	} else {
		tryAll()
	}
	return best
}

// TryStrictly runs try, which may lower best, under strict weights. It is for a hopeless order: a rule that it broke
// could never be mended. In a plan that breaks a rule already, such a price means nothing, and best stays as it was.
func (e *Evaluator) TryStrictly(best *Slot, try func()) {
	s := e.State
	weights, was := s.Weights, *best
	s.Weights = Strict()
	try()
	s.Weights = weights
	if !s.Totals.Feasible() {
		*best = was
	}
}

// TryAllTrips lowers best if any trip has a cheaper slot for c.
func (e *Evaluator) TryAllTrips(c int32, best *Slot) {
	for _, t := range e.State.Trips {
		if t.Vehicle != nil {
			e.TryTrip(c, t, best)
		}
	}
}

// Place puts removed order c in its slot, or leaves it out if it has none. The caller takes it off Removed.
func (e *Evaluator) Place(c int32, to *Slot) {
	s := e.State
	if to.Fleet == nil {
		s.LeaveOut(c)
		return
	}
	var before Totals
	if checked {
		before = s.Totals
	}
	v := to.Vehicle
	if t := to.Trip; t != nil {
		v = t.Vehicle
		if to.Fleet != t.Fleet {
			s.resize(v, to.Fleet)
		}
		if to.drafted {
			s.Rewrite(t, e.chosen)
		} else {
			s.insert(t, to.At, to.node)
		}
	} else {
		if v == nil {
			v = s.Hire(to.Fleet)
		}
		if !to.drafted {
			e.chosen = append(e.chosen[:0], to.node)
		}
		s.AddTrip(v, to.At, e.chosen)
	}
	s.Settle(v)
	if checked {
		s.checkPrice(&before, v, to.Cost-e.bias(to.node))
	}
}

// PlaceSafely is Place that keeps a feasible plan feasible. A price can be out by a tick of rounding, and under
// strict weights nothing would mend a rule that was broken by so little.
func (e *Evaluator) PlaceSafely(c int32, to *Slot) {
	s := e.State
	wasFeasible := s.Totals.Feasible()
	waiting := len(s.Removed)
	e.Place(c, to)
	if wasFeasible && !s.Totals.Feasible() && s.IsStrict() {
		s.Remove(c)
		s.Removed = s.Removed[:waiting]
		s.LeaveOut(c)
	}
}

// Complete puts every removed order in its cheapest slot, in the order that they stand.
func (e *Evaluator) Complete() {
	s := e.State
	e.Blinking = false
	for _, c := range s.Removed {
		best := e.Cheapest(c, s.AbsenceCost(c))
		e.PlaceSafely(c, &best)
	}
	s.Removed = s.Removed[:0]
}

// Construct makes a plan for a search to start from: it inserts the removed orders in a random order, and commits.
func (e *Evaluator) Construct() {
	e.Random.Shuffle(e.State.Removed)
	e.Complete()
	e.State.Commit()
}

func (e *Evaluator) bias(v int32) float64 {
	if e.Bias == nil {
		return 0
	}
	return e.Bias[v]
}
